import type { CostPoint } from "../fcn/objective/cost-function.js";
import { roundingErrorOf } from "../fcn/objective/residual-block.js";
import { effectiveValue } from "../fcn/parameters/parameter.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { vectorOf } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { divergentVariable } from "../optimize/least-squares/divergence.js";
import { NEGLIGIBLE_DISTANCE } from "../optimize/least-squares/levenberg-marquardt.js";
import type { Termination } from "../optimize/solver.js";

/** Why a solver's convergence at this point is false, if it is. */
export function falseConvergence(
  fcn: StatedFCN,
  point: CostPoint,
  { isOnBreak, gaussNewtonDistance }: { readonly isOnBreak?: boolean; readonly gaussNewtonDistance?: number },
): Termination | undefined {
  if (isOnBreak) return lostInRounding(fcn, point);
  const slot = point.constraints ? undefined : divergentVariable(point, point.bounds, gaussNewtonDistance);
  if (slot === undefined) return undefined;
  const { name, value } = fcn.freeParameters()[slot];
  const message = `"${name}" ran away: the cost still falls as it moves beyond ${value.toExponential(1)}, so there may be no minimum.`;
  return { reason: "unbounded", message };
}

/** Rounding makes a staircase of the cost, whose every step looks like a minimum on a break point. */
function lostInRounding(fcn: StatedFCN, point: CostPoint): Termination | undefined {
  const values = vectorOf(fcn.parameters(), effectiveValue);
  const error = Math.hypot(...fcn.problem().residualBlocks.map((block) => roundingErrorOf(block, values)));
  const distance = error / Math.sqrt(Dispersion.at(point).resolution);
  if (!(distance > NEGLIGIBLE_DISTANCE)) return undefined;
  const message = `No step lowers the cost, but terms of the model cancel, and its rounding error is ${distance.toPrecision(2)} standard errors.`;
  return { reason: "no-progress", message };
}
