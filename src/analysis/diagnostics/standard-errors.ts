// Where a fit is valid, but its standard errors say less than they seem to.

import { listNames } from "../../did-you-mean.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { type Estimate, freeValues, standardError } from "../../inference/estimate.js";
import { addScaled } from "../../math/vector.js";
import type { ParameterSpec } from "../spec/spec.js";
import type { Minimum } from "../strategy/find-minimum.js";
import { breakSlots, placesInNoise } from "./significance.js";

/** An error is too small if a parameter can move by so many of them as cheaply as it should by half as many. */
const PROBED = 4;

export function errorDoubts(
  { fcn, covariance, searched }: Minimum,
  estimate: Estimate,
  spec: ParameterSpec,
): Warning[] {
  const doubts = nearLimits(fcn, estimate);
  // The sandwich is not the inverse of the cost's curvature, so the cost cannot check it.
  if (covariance.kind !== "sandwich") doubts.push(...unevenErrors(fcn, estimate));
  if (searched) doubts.push(...faintFeatures(fcn, estimate, spec));
  return doubts;
}

/** An error that reaches past a limit is no interval: the cost is far from a parabola there. */
function nearLimits(fcn: StatedFCN, estimate: Estimate): Warning[] {
  const near = fcn.freeParameters().filter(({ value, lower, upper }, k) => {
    const room = Math.min(value - lower, upper - value);
    return room > 0 && room < Infinity && room < standardError(estimate, k);
  });
  if (near.length === 0) return [];
  const parameters = near.map(({ name }) => name);
  const message = `The error of ${listNames(parameters)} reaches past a limit, so it cannot be symmetric. Quote a profile interval.`;
  return [{ code: "near-limit", message, parameters }];
}

/** Beside a break, and most of all beside the foot of a root, the cost may curve far more at the minimum than around it. */
function unevenErrors(fcn: StatedFCN, estimate: Estimate): Warning[] {
  const slots = breakSlots(fcn);
  if (slots.length === 0 || fcn.constraints()) return [];
  const [objective, { lower, upper }, best] = [fcn.objective(), fcn.bounds(), freeValues(estimate)];
  const minimum = objective.value(best);
  const riseAt = (k: number, errors: number): number => {
    const x = best.slice();
    const share = (errors * estimate.scale ** 2) / standardError(estimate, k);
    for (const axis of estimate.factor) addScaled(x, share * axis[k], axis);
    const isInside = x.every((value, j) => value >= lower[j] && value <= upper[j]);
    return isInside ? (objective.value(x) - minimum) / estimate.scale ** 2 : Infinity;
  };
  const free = fcn.freeParameters();
  const uneven = slots.filter((k) => Math.min(riseAt(k, -PROBED), riseAt(k, PROBED)) < (PROBED / 2) ** 2);
  if (uneven.length === 0) return [];
  const parameters = uneven.map((k) => free[k].name);
  const message = `The error of ${listNames(parameters)} is too small: beyond a corner nearby, the cost rises far more slowly than at the minimum. Quote a profile interval.`;
  return [{ code: "uneven-error", message, parameters }];
}

/** A search finds a best place for a peak or a wave whether or not there is one. */
function faintFeatures(fcn: StatedFCN, { scale }: Estimate, { start = {} }: ParameterSpec): Warning[] {
  const parameters = placesInNoise(fcn, scale).filter((name) => !Object.hasOwn(start, name));
  if (parameters.length === 0) return [];
  const cause = `The peak, step or wave that the search placed by ${listNames(parameters)} is under five standard errors strong, as noise alone can be somewhere`;
  const message = `${cause}. The errors hold only if it is the real one: give a start where you know its place, or add data.`;
  return [{ code: "faint-feature", message, parameters }];
}
