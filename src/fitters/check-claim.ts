import type { CostPoint } from "../fcn/objective/cost-function.js";
import { LinearizedConstraints } from "../optimize/constrained/linearized-constraints.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { linearize } from "../optimize/least-squares/linearization.js";
import type { Termination } from "../optimize/solver.js";
import { brief } from "../optimize/termination/convergence.js";
import { refit } from "./refit.js";

/** In standard errors: how far from the minimum a method with its own stop test may end. */
const DISTANCE_TOLERANCE = 0.01;

/**
 * Checks the claim of a user's fitter that it has converged to this point. The point must meet the constraints, and a
 * built-in method that starts from it must not lower the cost significantly.
 */
export function checkClaim(point: CostPoint): Termination {
  const { objective, x, value, bounds, constraints } = point;
  const violation = significantViolation(point);
  if (violation > 0) {
    const message = `The fitter reported success, but a constraint is violated by ${brief(violation)}. Use a method that takes constraints, such as "bfgs".`;
    return { reason: "infeasible", message };
  }
  const reference = refit(objective, x.slice(), bounds, constraints);
  const reduction = Math.max(value - reference.value, 0);
  const { resolution, estimated } = Dispersion.at(linearize(objective, reference.x));
  // An exact fit has no standard errors, so there the residuals need only be small beside the data.
  const isExactFit = resolution > 2 * estimated;
  const tolerance = isExactFit ? Number.EPSILON * objective.magnitude ** 2 : DISTANCE_TOLERANCE ** 2 * resolution;
  const evidence = `a refit from its result lowers the cost by ${brief(reduction)}`;
  if (reduction > tolerance) {
    const message = `The fitter reported success, but ${evidence}, more than the tolerance of ${brief(tolerance)}.`;
    return { reason: "no-progress", message };
  }
  if (reference.termination.reason === "unbounded") return reference.termination;
  const message = `The fitter reported success, and ${evidence}, within the tolerance of ${brief(tolerance)}.`;
  return { reason: "small-change", message };
}

/** The largest violation of a constraint that rounding the parameters to half their digits cannot explain, or 0. */
function significantViolation(point: CostPoint): number {
  const { constraints, x, normal } = point;
  if (!constraints) return 0;
  const { resolution } = Dispersion.at(point);
  // A parameter at zero is measured by its standard error with the others fixed.
  const sizes = x.map((entry, j) => Math.abs(entry) + Math.sqrt(resolution / (normal.diagonal(j) || Infinity)));
  const local = new LinearizedConstraints(constraints, x.length).linearizeAt(x);
  const tolerance = (i: number): number =>
    Math.sqrt(Number.EPSILON) * local.normals[i].reduce((sum, entry, j) => sum + Math.abs(entry) * sizes[j], 0);
  const violations = local.violations().map((entry) => (Number.isNaN(entry) ? Infinity : Math.abs(entry)));
  return Math.max(0, ...violations.filter((violation, i) => !(violation <= tolerance(i))));
}
