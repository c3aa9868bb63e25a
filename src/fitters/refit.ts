import { SQP } from "../optimize/constrained/sqp.js";
import { NonsmoothLevenbergMarquardt } from "../optimize/least-squares/nonsmooth.js";
import { LEVENBERG_MARQUARDT_DEFAULTS } from "../optimize/least-squares/levenberg-marquardt.js";
import { linearize } from "../optimize/least-squares/linearization.js";
import type { LeastSquaresProblem } from "../optimize/least-squares/problem.js";
import { gaussNewtonStart } from "../optimize/quasi-newton/gauss-newton-start.js";
import { run, type SolverResult } from "../optimize/run.js";
import type { Bounds, Constraints, Objective } from "../optimize/solver.js";
import { VerifiedSolver } from "../optimize/termination/verify-minimum.js";

/** A cost that either method can minimise. */
export type Cost = Objective & LeastSquaresProblem;

/** A refit starts beside its minimum, so one that takes longer than this is running away. */
const CONTROLS = { maxIterations: 500 };
/** It needs the cost to many digits, but the parameters only to a small fraction of their errors. */
const OPTIONS = { ...LEVENBERG_MARQUARDT_DEFAULTS, tolerance: 1e-7 };

/** Minimises again from nearby. Equal bounds hold a parameter, so that the fit's own kernels serve. */
export function refit(
  cost: Cost,
  start: Float64Array,
  bounds: Bounds,
  constraints: Constraints | undefined,
): SolverResult {
  if (!constraints) return run(new NonsmoothLevenbergMarquardt(cost, start, bounds, OPTIONS), CONTROLS);
  const hessian = gaussNewtonStart(linearize(cost, start));
  return run(new VerifiedSolver(new SQP(cost, constraints, start, bounds, { hessian })), CONTROLS);
}
