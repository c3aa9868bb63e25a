import type { Linearization } from "../least-squares/linearization.js";
import { QuasiHessian } from "./quasi-hessian.js";

/** The least damping, which keeps the matrix definite where the data do not determine every parameter. */
const MIN_DAMPING = 1e-14;
const MAX_DAMPING = 1e30;

/**
 * B₀ for a fit: the Gauss-Newton matrix 2JᵀJ, which knows every parameter's scale. It is damped as Levenberg's is
 * until its step moves no parameter by more than its `reach`, where it has one. Undefined if J is not finite.
 */
export function gaussNewtonStart(
  { x, normal }: Linearization,
  maxSteps: Float64Array = x.slice().fill(NaN),
): QuasiHessian | undefined {
  const n = x.length;
  const gradient = x.map((_, j) => 2 * normal.halfGradient(j));
  const diagonal = x.map((_, j) => 2 * normal.diagonal(j));
  const maxCurvature = diagonal.reduce((most, entry, j) => Math.max(most, entry * maxSteps[j] ** 2 || 0), 0) || 1;
  // A parameter with no effect yet, such as the rate of a term with no amplitude, is as stiff as the residuals allow.
  const fallbackCurvature = (j: number): number => (2 * normal.rss || 1) / (maxSteps[j] || 1) ** 2;
  for (let damping = MIN_DAMPING; damping < MAX_DAMPING; damping *= 4) {
    const matrix = normal.matrix().map((entry) => 2 * entry);
    for (let j = 0; j < n; j++) {
      const weight = maxSteps[j] > 0 ? maxCurvature / maxSteps[j] ** 2 : diagonal[j];
      matrix[j * (n + 1)] = (diagonal[j] || fallbackCurvature(j)) + damping * (weight || fallbackCurvature(j));
    }
    const hessian = QuasiHessian.fromMatrix(matrix, n);
    const step = hessian?.solve(hessian.solveTransposed(gradient.slice()));
    if (step?.every((move, j) => !(Math.abs(move) > maxSteps[j]))) return hessian;
  }
  return undefined;
}
