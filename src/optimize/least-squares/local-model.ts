import { cholesky } from "../../math/cholesky.js";
import { foldRow } from "../../math/householder.js";
import { scratch } from "../../math/scratch.js";
import type { NormalEquations } from "./normal-equations.js";
import { MIN_PIVOT, type LeastSquaresProblem, rankTolerance } from "./problem.js";

const MAX_DAMPING_TRIALS = 30;
/** A step this close to the radius is close enough (Moré's σ). */
const RADIUS_SLACK = 0.1;

/**
 * The model ‖Js + r‖² about one point, held as the triangle [R z] of its moving variables, and its minimum within a
 * trust region: Moré, "The Levenberg-Marquardt algorithm: implementation and theory" (1978), sections 3 and 5.
 */
export class LocalModel {
  /** λ of the latest step; 0 for a Gauss-Newton step. */
  damping = 0;
  /** Added to JᵀJ, where the sum is positive definite, to make the model Newton's. */
  secondOrderTerm: Float64Array | undefined;
  /** The variables that may move. */
  private readonly moving: number[] = [];
  private readonly triangle: Float64Array;
  private readonly damped: Float64Array;
  private readonly row: Float64Array;
  /** The QR factor of all of [J r], found only where JᵀJ will not do. */
  private exact: Float64Array | undefined;

  constructor(private readonly problem: LeastSquaresProblem) {
    const width = problem.size + 1;
    this.triangle = scratch(width * width);
    this.damped = scratch(width * width);
    this.row = new Float64Array(width);
  }

  /** Starts on a new point. */
  reset(): void {
    this.exact = undefined;
  }

  /** Factors the model at x over the variables that are not held and on which the residuals depend. */
  factor(x: Float64Array, normal: NormalEquations, held: Uint8Array): void {
    const { moving, problem } = this;
    let count = 0;
    for (let j = 0; j < problem.size; j++) if (!held[j] && normal.diagonal(j) > 0) moving[count++] = j;
    if (moving.length > count) moving.length = count;
    if (this.secondOrderTerm && this.factorNormalEquations(normal, this.secondOrderTerm)) return;
    if (this.factorNormalEquations(normal)) return;
    if (!this.exact) problem.triangularize(x, (this.exact = new Float64Array(this.triangle.length)));
    while (!this.factorExact(this.exact, normal));
  }

  /** The reduction of the cost that a full Gauss-Newton step predicts, ‖z‖². */
  gaussNewtonReduction(): number {
    const m = this.moving.length;
    let sum = 0;
    for (let i = 0; i < m; i++) sum += this.triangle[i * (m + 1) + m] ** 2;
    return sum;
  }

  /** The reduction of the cost that the model predicts for any step, ‖z‖² − ‖Rs + z‖². */
  predictedReduction(step: Float64Array): number {
    const { moving, triangle } = this;
    const m = moving.length;
    let reduction = 0;
    for (let i = 0; i < m; i++) {
      let change = 0;
      for (let j = i; j < m; j++) change += triangle[i * (m + 1) + j] * step[moving[j]];
      reduction -= change * (change + 2 * triangle[i * (m + 1) + m]);
    }
    return reduction;
  }

  /** Writes the best step with ‖Ds‖ ≤ radius, for the diagonal `scale` D, and returns ‖Ds‖. */
  solve(scale: Float64Array, radius: number, step: Float64Array): number {
    let length = this.backSubstitute(this.triangle, scale, step);
    if (length <= (1 + RADIUS_SLACK) * radius) {
      this.damping = 0;
      return length;
    }
    let upper = this.scaledGradientNorm(scale) / radius;
    let lower = this.dampingCorrection(this.triangle, scale, step, length, radius);
    // Along a column that has all but vanished, the full step overflows and gives no bound.
    if (!(lower <= upper)) lower = 0;
    let damping = Math.max(this.damping, lower);
    for (let trial = 0; trial < MAX_DAMPING_TRIALS; trial++) {
      if (!(damping > 0 && damping >= lower && damping <= upper))
        damping = Math.max(1e-3 * upper, Math.sqrt(lower * upper));
      this.damp(damping, scale);
      length = this.backSubstitute(this.damped, scale, step);
      if (Math.abs(length - radius) <= RADIUS_SLACK * radius) break;
      if (length > radius) lower = damping;
      else upper = damping;
      damping = Math.max(lower, damping + this.dampingCorrection(this.damped, scale, step, length, radius));
    }
    this.damping = damping;
    return length;
  }

  /** [R z] by Cholesky's method. False if that loses too many digits. */
  private factorNormalEquations(normal: NormalEquations, secondOrderTerm?: Float64Array): boolean {
    const { moving, triangle } = this;
    const m = moving.length;
    const n = this.problem.size;
    for (let i = 0; i < m; i++) {
      for (let j = i; j < m; j++) triangle[i * (m + 1) + j] = normal.entry(moving[i], moving[j]);
      if (secondOrderTerm)
        for (let j = i; j < m; j++) triangle[i * (m + 1) + j] += secondOrderTerm[moving[i] * n + moving[j]];
      triangle[i * (m + 1) + m] = normal.halfGradient(moving[i]);
    }
    // The corner is of no use, so any value serves that keeps the last pivot safely positive.
    triangle[m * (m + 1) + m] = 4 * normal.rss + Number.MIN_VALUE;
    return cholesky(triangle, m + 1, triangle) >= MIN_PIVOT;
  }

  /** Takes [R z] from the QR factor; false if it had to stop a variable whose column depends on earlier ones. */
  private factorExact(exact: Float64Array, normal: NormalEquations): boolean {
    const { moving, triangle, row } = this;
    const m = moving.length;
    const n = this.problem.size;
    triangle.fill(0);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < m; j++) row[j] = exact[i * (n + 1) + moving[j]];
      row[m] = exact[i * (n + 1) + n];
      foldRow(triangle, m + 1, row);
    }
    const tolerance = rankTolerance(this.problem);
    const dependent = moving.findIndex((j, k) => !(Math.abs(triangle[k * (m + 2)]) > tolerance * normal.columnNorm(j)));
    if (dependent >= 0) moving.splice(dependent, 1);
    return dependent < 0;
  }

  /** Appends the rows √λ·D to the triangle. */
  private damp(damping: number, scale: Float64Array): void {
    const { moving, damped, row } = this;
    damped.set(this.triangle);
    for (let k = 0; k < moving.length; k++) {
      row.fill(0);
      row[k] = Math.sqrt(damping) * scale[moving[k]];
      foldRow(damped, moving.length + 1, row, k);
    }
  }

  private backSubstitute(triangle: Float64Array, scale: Float64Array, step: Float64Array): number {
    const { moving } = this;
    const m = moving.length;
    let squares = 0;
    for (let j = 0; j < step.length; j++) step[j] = 0;
    for (let i = m - 1; i >= 0; i--) {
      let sum = -triangle[i * (m + 1) + m];
      for (let j = i + 1; j < m; j++) sum -= triangle[i * (m + 1) + j] * step[moving[j]];
      step[moving[i]] = sum / triangle[i * (m + 2)];
      squares += (scale[moving[i]] * step[moving[i]]) ** 2;
    }
    return Math.sqrt(squares);
  }

  /** Newton's change of λ towards 1/‖Ds‖ = 1/radius (Moré, equation 5.4). */
  private dampingCorrection(
    triangle: Float64Array,
    scale: Float64Array,
    step: Float64Array,
    length: number,
    radius: number,
  ): number {
    const { moving, row } = this;
    const m = moving.length;
    let squares = 0;
    for (let i = 0; i < m; i++) {
      let sum = (scale[moving[i]] ** 2 * step[moving[i]]) / length;
      for (let k = 0; k < i; k++) sum -= triangle[k * (m + 1) + i] * row[k];
      row[i] = sum / triangle[i * (m + 2)];
      squares += row[i] ** 2;
    }
    return (length - radius) / radius / squares;
  }

  /** ‖D⁻¹Jᵀr‖ */
  private scaledGradientNorm(scale: Float64Array): number {
    const { moving, triangle } = this;
    const m = moving.length;
    let squares = 0;
    for (let j = 0; j < m; j++) {
      let slope = 0;
      for (let i = 0; i <= j; i++) slope += triangle[i * (m + 1) + j] * triangle[i * (m + 1) + m];
      squares += (slope / scale[moving[j]]) ** 2;
    }
    return Math.sqrt(squares);
  }
}
