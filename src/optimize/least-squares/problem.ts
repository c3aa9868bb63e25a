import type { NormalEquations } from "./normal-equations.js";

/**
 * A cost with the local form of a sum of squares: its gradient is 2Jᵀr and 2JᵀJ stands for its Hessian. For least
 * squares r is the residual. Likelihoods and robust losses supply the working residuals of reweighted least squares.
 */
export interface LeastSquaresProblem {
  /** n, the number of variables. */
  readonly size: number;
  readonly rows: number;
  /** The length of the data in units of r, from which r's rounding error follows. */
  readonly magnitude: number;
  /** The relative accuracy of J. */
  readonly precision: number;
  /** That of the model itself, if it is computed less accurately than to rounding. */
  readonly valuePrecision?: number;
  /** Whether J is the same everywhere and the cost is rᵀr. */
  readonly isLinear: boolean;
  /** The residuals are in units of their standard deviation. If not, the cost is in the units of y². */
  readonly hasKnownDispersion?: boolean;
  /** Writes the normal equations at x and returns the cost. */
  linearize(x: Float64Array, normal: NormalEquations): number;
  /** Writes the upper triangular factor of a QR decomposition of [J r], n + 1 by n + 1 and by rows. */
  triangularize(x: Float64Array, triangle: Float64Array): void;
  /** S, n by n, where half the exact Hessian is JᵀJ + S. */
  secondOrderTerm?(x: Float64Array): Float64Array;
}

/** Below this Cholesky pivot ratio JᵀJ has lost half its digits, and J itself must be factored. */
export const MIN_PIVOT = 1e-7;

/** The angle within which columns of J count as dependent. */
export function rankTolerance(problem: LeastSquaresProblem): number {
  return 100 * problem.precision;
}
