// A parameter that the cost presses against a limit is held by the slope there, of which the curvature knows nothing.

import type { CostPoint } from "../fcn/objective/cost-function.js";
import { dot } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";

/** An edge of the cost's domain counts as a limit within this part of the parameter's error. */
const NEAR_EDGE = 1e-3;

/** The parameters on a limit, or on the edge of where the cost is defined, whose slope matters beside their curvature. */
export function pinnedParameters(point: CostPoint, excess: Float64Array): number[] {
  const { objective, bounds, x, normal } = point;
  const n = x.length;
  const rise = Dispersion.at(point).errorDef;
  const pinned: number[] = [];
  for (let j = 0; j < n; j++) {
    const slope = normal.halfGradient(j);
    const curvature = Math.max(0, normal.diagonal(j) + excess[j * (n + 1)]);
    if (!(4 * slope ** 2 > curvature * rise)) continue;
    const nudge = NEAR_EDGE * reach(slope, curvature, rise);
    const isOnLimit = x[j] === (slope > 0 ? bounds.lower[j] : bounds.upper[j]);
    if (
      isOnLimit ||
      (Math.abs(x[j]) <= nudge && Number.isNaN(objective.value(x.with(j, x[j] - Math.sign(slope) * nudge))))
    )
      pinned.push(j);
  }
  return pinned;
}

/** A pinned parameter's own axis: how far it can leave its limit for one sigma's rise, with the others following. */
export function pinnedAxis(
  point: CostPoint,
  excess: Float64Array,
  j: number,
  others: readonly Float64Array[],
): Float64Array {
  const { x, normal } = point;
  const n = x.length;
  const coupling = x.map((_, i) => normal.entry(j, i) + excess[j * n + i]);
  const curvature = others.reduce((left, axis) => left - dot(axis, coupling) ** 2, coupling[j]);
  const rise = Dispersion.at(point).errorDef;
  return new Float64Array(n).with(j, reach(normal.halfGradient(j), Math.max(0, curvature), rise) / Math.sqrt(rise));
}

/** The root d of 2|slope|·d + curvature·d² = rise. */
function reach(slope: number, curvature: number, rise: number): number {
  return rise / (Math.abs(slope) + Math.sqrt(slope ** 2 + curvature * rise));
}
