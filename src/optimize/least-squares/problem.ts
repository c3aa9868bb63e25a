/**
 * A cost with the local form of a sum of squares: its gradient is 2Jᵀr and 2JᵀJ stands for its Hessian. For least
 * squares r is the residual. Likelihoods and robust losses supply the working residuals of reweighted least squares.
 *
 * Both matrices below are of the n + 1 columns [J r], stored by rows.
 */
export interface LeastSquaresProblem {
  /** n, the number of variables. */
  readonly size: number;
  readonly rows: number;
  /** The length of the data in units of r, from which r's rounding error follows. */
  readonly magnitude: number;
  /** The relative accuracy of J. */
  readonly precision: number;
  /** Whether J is the same everywhere and the cost is rᵀr. */
  readonly isLinear: boolean;
  /** Writes the symmetric [J r]ᵀ[J r] and returns the cost. */
  linearize(x: Float64Array, products: Float64Array): number;
  /** Writes the upper triangular factor of a QR decomposition of [J r]. */
  triangularize(x: Float64Array, triangle: Float64Array): void;
  /** Half the exact Hessian less JᵀJ, n by n. */
  secondOrderTerm?(x: Float64Array): Float64Array;
}

/** Below this Cholesky pivot ratio JᵀJ has lost half its digits, and J itself must be factored. */
export const LEAST_PIVOT = 1e-7;

/** The angle within which columns of J count as dependent. */
export function rankTolerance(problem: LeastSquaresProblem): number {
  return 100 * problem.precision;
}

/** An upper estimate of the rounding error in a cost of `value`, whose `products` were taken at x. */
export function costNoise(
  problem: LeastSquaresProblem,
  x: Float64Array,
  value: number,
  products: Float64Array,
): number {
  const stride = problem.size + 2;
  let size = problem.magnitude;
  for (let j = 0; j < x.length; j++) size += Math.sqrt(products[j * stride]) * Math.abs(x[j]);
  const inResiduals = 2 * Number.EPSILON * size;
  const squares = products[problem.size * stride];
  return inResiduals * (2 * Math.sqrt(squares) + inResiduals) + 16 * Number.EPSILON * (Math.abs(value) + squares);
}
