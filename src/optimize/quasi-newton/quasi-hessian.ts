import { cholesky } from "../../math/cholesky.js";
import { unitVectors } from "../../math/jacobi.js";
import { addScaled, dot, maxAbs, norm } from "../../math/vector.js";

/** The most by which one update may lower the curvature along its step: beyond this y is rounding error. */
const MIN_CURVATURE_RATIO = 1e-14;

/**
 * The BFGS approximation B of a Hessian, kept as its Cholesky factor: B = RᵀR, with the triangle R packed by rows.
 * Its inverse H is that of the inverse update (Nocedal and Wright, 6.17), but the factor stays positive definite
 * whatever the rounding, and holds condition numbers up to 1/ε² instead of 1/ε.
 *
 * In the whitened coordinates z = Rp the matrix is the identity. The products and solves work in place.
 */
export class QuasiHessian {
  private readonly r: Float64Array;
  private readonly u: Float64Array;
  private readonly v: Float64Array;

  private constructor(readonly n: number) {
    this.r = new Float64Array((n * (n + 1)) / 2);
    this.u = new Float64Array(n);
    this.v = new Float64Array(n);
  }

  /** The diagonal matrix whose entries are the squares of these. */
  static fromRoots(roots: Float64Array): QuasiHessian {
    const made = new QuasiHessian(roots.length);
    for (let i = 0; i < made.n; i++) made.r[made.row(i) + i] = roots[i];
    return made;
  }

  /** From an n by n matrix, if it is positive definite. */
  static fromMatrix(matrix: Float64Array, n: number): QuasiHessian | undefined {
    const factor = new Float64Array(n * n);
    if (cholesky(matrix, n, factor) === 0) return undefined;
    const made = new QuasiHessian(n);
    for (let i = 0; i < n; i++) made.r.set(factor.subarray(i * n + i, (i + 1) * n), made.row(i) + i);
    return made;
  }

  /** From its n by n inverse, if that is positive definite. */
  static fromInverse(inverse: Float64Array, n: number): QuasiHessian | undefined {
    // With the variables in reverse order H = UᵀU, so R is U⁻ᵀ in the original order, and B is never formed.
    const reversed = QuasiHessian.fromMatrix(inverse.toReversed(), n);
    if (!reversed) return undefined;
    const made = new QuasiHessian(n);
    for (const [k, column] of unitVectors(n).entries()) {
      const i = n - 1 - k;
      made.r.set(reversed.solve(column).reverse().subarray(i), made.row(i) + i);
    }
    return made;
  }

  copy(): QuasiHessian {
    const made = new QuasiHessian(this.n);
    made.r.set(this.r);
    return made;
  }

  /** H = B⁻¹, by rows. */
  inverse(): Float64Array[] {
    const whitened = unitVectors(this.n).map((axis) => this.solveTransposed(axis));
    return whitened.map((a) => Float64Array.from(whitened, (b) => dot(a, b)));
  }

  /** v ← Rv, which whitens a step. */
  times(v: Float64Array): Float64Array {
    const { n, r } = this;
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = i, at = this.row(i); j < n; j++) sum += r[at + j] * v[j];
      v[i] = sum;
    }
    return v;
  }

  /** v ← R⁻¹v, which turns a whitened step back. */
  solve(v: Float64Array): Float64Array {
    const { n, r } = this;
    for (let i = n - 1; i >= 0; i--) {
      const at = this.row(i);
      let sum = v[i];
      for (let j = i + 1; j < n; j++) sum -= r[at + j] * v[j];
      v[i] = sum / r[at + i];
    }
    return v;
  }

  /** v ← R⁻ᵀv, which whitens a gradient. */
  solveTransposed(v: Float64Array): Float64Array {
    const { n, r } = this;
    for (let i = 0; i < n; i++) {
      const at = this.row(i);
      const value = v[i] / r[at + i];
      v[i] = value;
      if (value !== 0) for (let j = i + 1; j < n; j++) v[j] -= r[at + j] * value;
    }
    return v;
  }

  /** √(pᵀBp) */
  length(p: Float64Array): number {
    this.u.set(p);
    return norm(this.times(this.u));
  }

  /** The square roots of B's diagonal. */
  roots(): Float64Array {
    const { n, r } = this;
    const squares = new Float64Array(n);
    for (let i = 0; i < n; i++) for (let j = i, at = this.row(i); j < n; j++) squares[j] += r[at + j] ** 2;
    const column = (j: number): Float64Array => Float64Array.from({ length: j + 1 }, (_, i) => r[this.row(i) + j]);
    return squares.map((square, j) => (square < Infinity ? Math.sqrt(square) : norm(column(j))));
  }

  /** B ← factor · B */
  scale(factor: number): void {
    const root = Math.sqrt(factor);
    for (let k = 0; k < this.r.length; k++) this.r[k] *= root;
  }

  /**
   * The BFGS update (6.19) for a step s over which the gradient changed by y. If sᵀy is under `leastShare` of sᵀBs,
   * y is first damped towards Bs until it is that share (Powell; procedure 18.2).
   */
  update(s: Float64Array, y: Float64Array, minRatio = 0): void {
    const { u, v } = this;
    const length = this.length(s);
    v.set(y);
    this.solveTransposed(v);
    for (let i = 0; i < u.length; i++) {
      u[i] /= length;
      v[i] /= length;
    }
    // Now u is the whitened step at unit length, and v the whitened change of gradient over it.
    const measured = dot(s, y) / length / length;
    const ratio = Math.max(measured, minRatio, MIN_CURVATURE_RATIO);
    const theta = measured < ratio ? (1 - ratio) / (1 - measured) : 1;
    if (!(ratio < Infinity && maxAbs(v) < Infinity)) return;
    for (let i = 0; i < v.length; i++) v[i] = (theta * v[i] + (1 - theta) * u[i]) / Math.sqrt(ratio);
    // B₊ = JᵀJ with J = R + u(v − u)ᵀR (Dennis and Schnabel, section 9.2).
    addScaled(v, -1, u);
    this.addOuterProduct(u, this.timesTransposed(v));
  }

  /** Multiplies the curvature along s by a factor, and leaves that along the directions conjugate to s. */
  stretch(s: Float64Array, factor: number): void {
    this.update(s, this.timesTransposed(this.times(s.map((entry) => factor * entry))));
  }

  private timesTransposed(v: Float64Array): Float64Array {
    const { n, r } = this;
    for (let i = n - 1; i >= 0; i--) {
      const [at, value] = [this.row(i), v[i]];
      v[i] = r[at + i] * value;
      for (let j = i + 1; j < n; j++) v[j] += r[at + j] * value;
    }
    return v;
  }

  /** Makes R the triangular factor of R + uvᵀ, by two sweeps of rotations (Golub and Van Loan, section 6.5.1). */
  private addOuterProduct(u: Float64Array, v: Float64Array): void {
    const { n, r } = this;
    const pivots = Float64Array.from(u, (_, i) => Math.abs(r[this.row(i) + i]));
    // Each entry of u, once it is rotated to zero, makes room for the entry that appears below R's diagonal.
    for (let i = n - 2; i >= 0; i--) {
      const length = Math.hypot(u[i], u[i + 1]);
      u[i + 1] = length === 0 ? 0 : this.rotateRows(i, u[i] / length, u[i + 1] / length, 0);
      u[i] = length;
    }
    for (let j = 0; j < n; j++) r[j] += u[0] * v[j];
    for (let i = 0; i < n - 1; i++) {
      const diagonal = r[this.row(i) + i];
      const length = Math.hypot(diagonal, u[i + 1]);
      if (length > 0) this.rotateRows(i, diagonal / length, u[i + 1] / length, u[i + 1]);
    }
    for (let i = 0; i < n; i++) r[this.row(i) + i] ||= Number.EPSILON * pivots[i];
  }

  /** Rotates rows i and i + 1, where `below` is entry (i + 1, i), and returns what that entry becomes. */
  private rotateRows(i: number, cos: number, sin: number, below: number): number {
    const { n, r } = this;
    const [upper, lower] = [this.row(i), this.row(i + 1)];
    const diagonal = r[upper + i];
    r[upper + i] = cos * diagonal + sin * below;
    for (let j = i + 1; j < n; j++) {
      const first = r[upper + j];
      r[upper + j] = cos * first + sin * r[lower + j];
      r[lower + j] = cos * r[lower + j] - sin * first;
    }
    return cos * below - sin * diagonal;
  }

  /** Entry (i, j ≥ i) of R is at row(i) + j. */
  private row(i: number): number {
    return i * this.n - (i * (i + 1)) / 2;
  }
}
