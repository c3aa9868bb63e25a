// Whether the data determine each parameter, and whether its standard error means what it seems to.
import { activeSetAt } from "../../covariance/active-constraints.js";
import { probeAxis } from "../../covariance/axis-probe.js";
import { indicesOf, undeterminedIn } from "../../covariance/covariance.js";
import { combine } from "../../covariance/factor.js";
import type { ParameterStatus } from "../../covariance/identifiability.js";
import { relationsOf } from "../../fcn/parameters/constraints.js";
import { isAtLimit } from "../../fcn/parameters/parameter.js";
import {
  atJump,
  atLimit,
  atSaddle,
  collinear,
  errorTooSmall,
  faintFeature,
  heldByConstraint,
  meanAtBoundary,
  nearLimit,
  noEffect,
} from "../../findings/catalogue/parameters.js";
import type { Warning } from "../../findings/warning.js";
import { standardError } from "../../inference/estimate.js";
import { isValid } from "../strategy/run-fitter.js";
import { type CheckContext, freeNames } from "./context.js";
import { farVariable, parameterLikeColumn } from "./set-up.js";

export function checkIdentifiability(context: CheckContext): Warning[] {
  const { fcn, outcome, covariance } = context.found;
  if (outcome.termination.reason === "not-finite" || undeterminedIn(covariance).length === 0) return [];
  const { dataSets, options } = fcn.problem();
  const { status, factor } = covariance;
  const isNormalised = dataSets.some(({ likelihood }) => likelihood.isNormalised);
  const redundant = status.length - factor.length - indicesOf(status, "flat", "discontinuous").length;
  const warnIf = (wanted: ParameterStatus, say: (names: string[]) => Warning): Warning[] =>
    status.includes(wanted) ? [say(freeNames(context, indicesOf(status, wanted)))] : [];
  return [
    // Where the fit has not converged, it is no news that the cost falls.
    ...(outcome.converged ? warnIf("falling", atSaddle) : []),
    ...warnIf("discontinuous", atJump),
    ...warnIf("flat", (names) => noEffect(names, isNormalised || dataSets.some(({ curve }) => curve.hasPdf))),
    ...warnIf("collinear", (names) =>
      collinear(names, {
        redundant: options.constraints ? 1 : redundant,
        isNormalised,
        likeColumn: parameterLikeColumn(names, dataSets),
        farVariable: farVariable(dataSets),
      }),
    ),
  ];
}

export function checkLimits({ found: { fcn, outcome, covariance } }: CheckContext): Warning[] {
  const warnings: Warning[] = [];
  if (outcome.termination.reason === "not-finite") return warnings;
  fcn.freeParameters().forEach((parameter, slot) => {
    const isOneSided = covariance.status[slot] === "one-sided";
    if (isOneSided || isAtLimit(parameter)) warnings.push(atLimit(parameter, isOneSided));
  });
  return warnings;
}

export function checkBoundary(context: CheckContext): Warning[] {
  const { onBoundary = [] } = context.found.covariance;
  return onBoundary.length > 0 ? [meanAtBoundary(freeNames(context, onBoundary))] : [];
}

/** An active inequality narrows the errors as an equality would. */
export function checkConstraints({ found: { fcn, outcome, point } }: CheckContext): Warning[] {
  if (!point.constraints || !outcome.converged) return [];
  const { isActive } = activeSetAt(point);
  const relations = relationsOf(fcn.problem().constraints());
  return relations.flatMap(({ isEquality, text }, i) => (isActive[i] && !isEquality ? [heldByConstraint(text)] : []));
}

export function checkErrorsWithinLimits(context: CheckContext): Warning[] {
  const { x, bounds, objective } = context.found.point;
  const near: number[] = [];
  for (let slot = 0; slot < x.length; slot++) {
    const room = Math.min(x[slot] - bounds.lower[slot], bounds.upper[slot] - x[slot]);
    // The noise often has a part that the data hardly need, which says nothing against the model's errors.
    if (room > 0 && room < Infinity && !objective.isOfNoise(slot) && room < standardError(context.estimate, slot))
      near.push(slot);
  }
  return near.length > 0 && isValid(context.found) ? [nearLimit(freeNames(context, near))] : [];
}

/** Beside a break point the cost may curve far more at the minimum than around it. Warns if Δχ² at ±4σ is below 4. */
export function checkErrorsNearBreakpoints(context: CheckContext): Warning[] {
  const { found, estimate } = context;
  const { point, covariance } = found;
  const slots = point.objective.breakVariables("any");
  // The sandwich is not the inverse of the cost's curvature, so the cost cannot check it.
  if (slots.length === 0 || point.constraints || covariance.kind === "sandwich" || !isValid(found)) return [];
  const tooSmall = slots.filter((slot) => {
    // This column of the covariance moves one parameter with the others at their best.
    const column = combine(
      estimate.factor,
      Float64Array.from(estimate.factor, (axis) => axis[slot]),
      point.x.length,
    );
    const variance = estimate.scale ** 2;
    const ratios = probeAxis(point, column, (4 * variance) / standardError(estimate, slot), 4 ** 2 * variance);
    return ratios.some((ratio) => ratio < 1 / 4);
  });
  return tooSmall.length > 0 ? [errorTooSmall(freeNames(context, tooSmall))] : [];
}

/** A search finds a best position for a peak or a wave whether or not there is one. */
export function checkFaintComponents(context: CheckContext): Warning[] {
  const { found, request } = context;
  if (!found.searched || !isValid(found)) return [];
  const { start = {} } = request.options;
  const names = freeNames(context, found.assessment.faintPositions).filter((name) => !Object.hasOwn(start, name));
  return names.length > 0 ? [faintFeature(names)] : [];
}
