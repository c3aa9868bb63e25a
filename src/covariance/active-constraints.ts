import type { CostPoint } from "../fcn/objective/cost-function.js";
import { SQP } from "../optimize/constrained/sqp.js";
import { gaussNewtonStart } from "../optimize/quasi-newton/gauss-newton-start.js";

/** The constraints that hold a point where it is. */
export interface ActiveSet {
  /** For each constraint. */
  readonly isActive: readonly boolean[];
  /** The gradients of the active ones. */
  readonly normals: readonly Float64Array[];
}

const UNCONSTRAINED: ActiveSet = { isActive: [], normals: [] };

/** An inequality is active if it is met exactly and has a positive multiplier in the quadratic subproblem of SQP. */
export function activeSetAt(point: CostPoint): ActiveSet {
  const { objective, constraints, x, bounds } = point;
  if (!constraints) return UNCONSTRAINED;
  const subproblem = new SQP(objective, constraints, x, bounds, { hessian: gaussNewtonStart(point) });
  return { isActive: subproblem.active(), normals: subproblem.tangent().normals };
}
