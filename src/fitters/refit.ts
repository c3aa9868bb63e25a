import { SQP } from "../optimize/constrained/sqp.js";
import { CornerCrossing } from "../optimize/least-squares/corner-crossing.js";
import { LEVENBERG_MARQUARDT_DEFAULTS } from "../optimize/least-squares/levenberg-marquardt.js";
import { linearize } from "../optimize/least-squares/linearization.js";
import type { LeastSquaresProblem } from "../optimize/least-squares/problem.js";
import { gaussNewtonStart } from "../optimize/quasi-newton/gauss-newton-start.js";
import { type SolverResult, run } from "../optimize/run.js";
import type { Bounds, Constraints, Objective } from "../optimize/solver.js";

/** A cost that either method can minimise. */
export type Cost = Objective & LeastSquaresProblem;

/** A refit starts beside its minimum, so one that takes longer than this is running away. */
const CONTROLS = { maxIterations: 500 };
/** It needs the cost to many digits, but the parameters only to a small share of their errors. */
const OPTIONS = { ...LEVENBERG_MARQUARDT_DEFAULTS, tolerance: 1e-7 };

/** Minimises again from nearby. Equal bounds hold a parameter, so that the fit's own kernels serve. */
export function refit(
  cost: Cost,
  start: Float64Array,
  bounds: Bounds,
  constraints: Constraints | undefined,
): SolverResult {
  if (!constraints) return run(new CornerCrossing(cost, start, bounds, OPTIONS), CONTROLS);
  const hessian = gaussNewtonStart(linearize(cost, start));
  return run(new SQP(cost, constraints, start, bounds, { hessian }), CONTROLS);
}
