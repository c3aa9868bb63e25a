// On an active bound the cost rises linearly, so the error comes from its slope as well as its curvature.

import type { CostPoint } from "../fcn/objective/cost-function.js";
import { bisect } from "../math/bisect.js";
import { dot } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";

/** An edge of the cost's domain counts as a limit within this fraction of the parameter's error. */
const NEAR_EDGE = 1e-3;

/** The end of a plateau is sought between e to the minus and the plus of this. */
const LOG_REACH = 50;

/** Whether a parameter is on a limit, or on the edge of the cost's domain, with a slope that outweighs its curvature. */
export function isOnActiveBound(point: CostPoint, j: number, secondOrder: number): boolean {
  const { objective, bounds, x, normal } = point;
  const [halfGradient, curvature] = [normal.halfGradient(j), Math.max(0, normal.diagonal(j) + secondOrder)];
  const rise = Dispersion.at(point).errorDef;
  if (halfGradient === 0 && curvature === 0) return endOfPlateau(point, j) !== undefined;
  if (!(4 * halfGradient ** 2 > curvature * rise)) return false;
  if (x[j] === (halfGradient > 0 ? bounds.lower[j] : bounds.upper[j])) return true;
  const margin = NEAR_EDGE * distanceForRise(halfGradient, curvature, rise);
  return Math.abs(x[j]) <= margin && Number.isNaN(objective.value(x.with(j, x[j] - Math.sign(halfGradient) * margin)));
}

/** The covariance axis of a parameter on an active bound: its one-sided error, with the others refitted. */
export function oneSidedAxis(
  point: CostPoint,
  secondOrder: Float64Array,
  j: number,
  others: readonly Float64Array[],
): Float64Array {
  const { x, normal } = point;
  const n = x.length;
  const coupling = x.map((_, i) => normal.entry(j, i) + secondOrder[j * n + i]);
  const curvature = others.reduce((left, axis) => left - dot(axis, coupling) ** 2, coupling[j]);
  const rise = Dispersion.at(point).errorDef;
  const distance = distanceForRise(normal.halfGradient(j), Math.max(0, curvature), rise);
  return new Float64Array(n).with(
    j,
    (distance < Infinity ? distance : (endOfPlateau(point, j) ?? distance)) / Math.sqrt(rise),
  );
}

/**
 * A parameter of the noise may have no derivatives at its lower limit, as the memory has in exp(−Δx/memory). This is how
 * far from the limit the cost has risen by one standard error. Undefined if it falls first, or never rises.
 */
function endOfPlateau(point: CostPoint, j: number): number | undefined {
  const { objective, bounds, x, value } = point;
  if (x[j] !== bounds.lower[j] || !objective.isOfNoise(j)) return undefined;
  const { errorDef } = Dispersion.at(point);
  const riseAt = (logDistance: number): number =>
    (objective.value(x.with(j, x[j] + Math.exp(logDistance))) - value) / errorDef;
  for (let far = -LOG_REACH; far < LOG_REACH; far += 1) {
    const rise = riseAt(far);
    if (!(rise > -NEAR_EDGE)) return undefined;
    if (rise >= 1) return Math.exp(bisect((middle) => riseAt(middle) < 1, far - 1, far, 1e-3)[1]);
  }
  return undefined;
}

/** The root d of 2|halfGradient|·d + curvature·d² = rise. */
function distanceForRise(halfGradient: number, curvature: number, rise: number): number {
  return rise / (Math.abs(halfGradient) + Math.sqrt(halfGradient ** 2 + curvature * rise));
}
