import { unitVectors } from "../../math/jacobi.js";
import { addScaled, dot, norm } from "../../math/vector.js";

/** The sine of the angle within which a vector counts as lying in a span. */
const DEPENDENT = 1e-12;

/** A vector as coordinates in a basis, and the rest of it. */
export interface Projection {
  readonly along: Float64Array;
  readonly remainder: Float64Array;
  /** The length of the rest; 0 if it is only rounding error. */
  readonly distance: number;
}

/** The thin QR factors N = QT of a growing list of columns N, by Gram-Schmidt done twice. */
export class Basis {
  readonly q: Float64Array[] = [];
  /** Column k of the triangle T, down to its diagonal. */
  private readonly t: Float64Array[] = [];

  project(vector: Float64Array): Projection {
    const [along, remainder] = [new Float64Array(this.q.length), vector.slice()];
    for (let pass = 0; pass < 2; pass++) {
      for (const [k, axis] of this.q.entries()) {
        const part = dot(axis, remainder);
        along[k] += part;
        addScaled(remainder, -part, axis);
      }
    }
    const distance = norm(remainder);
    return { along, remainder, distance: distance > DEPENDENT * norm(vector) ? distance : 0 };
  }

  /** Appends the column that was split, unless it lies in the span already. */
  append({ along, remainder, distance }: Projection): void {
    if (distance === 0) return;
    this.q.push(remainder.map((entry) => entry / distance));
    this.t.push(Float64Array.of(...along, distance));
  }

  /** Removes column k, and rotates the later ones back into a triangle. */
  remove(k: number): void {
    const { q, t } = this;
    t.splice(k, 1);
    for (let i = k; i < t.length; i++) {
      const length = Math.hypot(t[i][i], t[i][i + 1]);
      const [cos, sin] = [t[i][i] / length, t[i][i + 1] / length];
      const turned = (a: number, b: number): [number, number] => [cos * a + sin * b, cos * b - sin * a];
      for (const column of t.slice(i)) [column[i], column[i + 1]] = turned(column[i], column[i + 1]);
      for (let j = 0; j < q[i].length; j++) [q[i][j], q[i + 1][j]] = turned(q[i][j], q[i + 1][j]);
    }
    q.pop();
  }

  /** The weights w for which Nw has these coordinates: T⁻¹·along. */
  weights(along: Float64Array): Float64Array {
    const w = along.slice();
    for (let k = w.length - 1; k >= 0; k--) {
      w[k] /= this.t[k][k];
      for (let i = 0; i < k; i++) w[i] -= w[k] * this.t[k][i];
    }
    return w;
  }

  /** Adds to z the shortest vector that changes Nᵀz by `changes`. */
  shift(z: Float64Array, changes: readonly number[]): void {
    const along = new Float64Array(changes.length);
    for (const [k, column] of this.t.entries()) {
      along[k] = (changes[k] - dot(along.subarray(0, k), column)) / column[k];
      addScaled(z, along[k], this.q[k]);
    }
  }
}

/** An orthonormal basis of the vectors of length n that are orthogonal to all these. */
export function orthogonalComplement(vectors: readonly Float64Array[], n: number): Float64Array[] {
  if (vectors.length === 0) return unitVectors(n);
  const basis = new Basis();
  for (const vector of vectors) basis.append(basis.project(vector));
  const rank = basis.q.length;
  for (const axis of unitVectors(n)) {
    const project = basis.project(axis);
    // While the basis is short, some axis is at least 1/√n from its span.
    if (project.distance > 0.5 / Math.sqrt(n)) basis.append(project);
  }
  return basis.q.slice(rank);
}
