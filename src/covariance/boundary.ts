// A steep penalty keeps the mean of a count from going below 0. Where it holds the fit, its curvature would give errors
// of next to nothing. But the cost rises only linearly away from the boundary, so those errors are one-sided.
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { bisect } from "../math/bisect.js";
import { probeAxis } from "./axis-probe.js";

/** An axis is held by the penalty if the cost rises by less than this fraction of the parabola on one side, or has no value. */
const MIN_RISE = 0.01;
const MAX_DOUBLINGS = 40;

/** Whether the penalty gives the cost its curvature along an axis, which is one standard error long by that curvature. */
export function isHeldByBoundary(point: CostPoint, axis: Float64Array): boolean {
  if (!point.hasZeroVariance) return false;
  const ratios = probeAxis(point, axis, 1, 1);
  return ratios.some(Number.isNaN) && !ratios.some((ratio) => ratio > MIN_RISE);
}

/** The axes that the penalty holds, each lengthened to where the cost has risen by 1. */
export function oneSidedAxes(point: CostPoint, held: readonly Float64Array[]): Float64Array[] {
  const lengths = held.map((axis) => distanceInwards(point, axis));
  // Between two rows on the boundary an axis has no feasible side. The penalty is as steep for it as for the others.
  const usual = lengths.find(Number.isFinite) ?? 1;
  return held.map((axis, k) => axis.map((entry) => entry * (Number.isFinite(lengths[k]) ? lengths[k] : usual)));
}

function distanceInwards(point: CostPoint, axis: Float64Array): number {
  const isInside = (distance: number): boolean => probeAxis(point, axis, distance, 1).some((rise) => rise < 1);
  if (!isInside(1)) return NaN;
  let distance = 1;
  for (let k = 0; k < MAX_DOUBLINGS && isInside(2 * distance); k++) distance *= 2;
  return bisect(isInside, distance, 2 * distance, 1e-3 * distance)[0];
}
