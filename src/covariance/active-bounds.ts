// On an active bound the cost rises linearly, so the error comes from its slope as well as its curvature.

import type { CostPoint } from "../fcn/objective/cost-function.js";
import { dot } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";

/** An edge of the cost's domain counts as a limit within this fraction of the parameter's error. */
const NEAR_EDGE = 1e-3;

/** Whether a parameter is on a limit, or on the edge of the cost's domain, with a slope that outweighs its curvature. */
export function isOnActiveBound(point: CostPoint, j: number, secondOrder: number): boolean {
  const { objective, bounds, x, normal } = point;
  const [halfGradient, curvature] = [normal.halfGradient(j), Math.max(0, normal.diagonal(j) + secondOrder)];
  const rise = Dispersion.at(point).errorDef;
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
  return new Float64Array(n).with(
    j,
    distanceForRise(normal.halfGradient(j), Math.max(0, curvature), rise) / Math.sqrt(rise),
  );
}

/** The root d of 2|halfGradient|·d + curvature·d² = rise. */
function distanceForRise(halfGradient: number, curvature: number, rise: number): number {
  return rise / (Math.abs(halfGradient) + Math.sqrt(halfGradient ** 2 + curvature * rise));
}
