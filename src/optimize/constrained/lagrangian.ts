import { dot } from "../../math/vector.js";
import type { Objective } from "../solver.js";
import type { LinearizedConstraints } from "./linearized-constraints.js";

/**
 * f − λᵀc at fixed multipliers. Along the constraints it changes as f does, to second order, so its curvature tells a
 * constrained minimum from a saddle. Its `value` is NaN where a constraint is broken by more than its `leeway`.
 */
export function lagrangian(
  objective: Objective,
  local: LinearizedConstraints,
  multipliers: Float64Array,
  tolerances: Float64Array,
): Objective {
  return {
    budget: objective.budget,
    precision: Math.max(objective.precision ?? Number.EPSILON, local.constraints.precision ?? 0),
    hessian: multipliers.every((lambda) => lambda === 0) ? objective.hessian?.bind(objective) : undefined,
    value(x) {
      const violations = local.evaluateAt(x).violations();
      const isNear = violations.every((violation, i) => Math.abs(violation) <= tolerances[i]);
      return isNear ? objective.value(x) - dot(multipliers, local.values) : NaN;
    },
    gradient(x, out) {
      const value = objective.gradient(x, out);
      local.linearizeAt(x).subtractFrom(out, multipliers);
      return value - dot(multipliers, local.values);
    },
  };
}
