// Derivatives alone can mistake rounding noise for a slope or a saddle, so a doubt is settled on the cost itself.

import type { CostPoint } from "../fcn/objective/cost-function.js";
import { clamp } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { costNoise } from "../optimize/least-squares/linearization.js";

/** A parameter whose own error is this many times its value may have no effect at all. */
const SUSPECT_ERROR = 100;
const PLATEAU_ERROR = 1e6;
/** A parameter whose exact curvature is this many times that of JᵀJ acts only to second order. */
const SECOND_ORDER = 100;

/** The parameters that can move by a standard error, to one side at least, with the cost staying flat, or lie on a plateau. */
export function idleParameters(point: CostPoint): number[] {
  const { x, normal } = point;
  const rise = tellingChange(point);
  const idle: number[] = [];
  for (let j = 0; j < x.length; j++) {
    const error = Math.sqrt(rise) / normal.columnNorm(j);
    const isFlat = error > SUSPECT_ERROR * Math.abs(x[j]) && !changesAround(point, j, error, 1e-3 * rise);
    if (isFlat || isOnPlateau(point, j, normal.diagonal(j))) idle.push(j);
  }
  return idle;
}

/** A value that has run onto a plateau has next to no slope, and so an error that reaches far past the plateau's end. */
function isOnPlateau(point: CostPoint, j: number, curvature: number): boolean {
  const { x } = point;
  const rise = Dispersion.at(point).errorDef;
  const sliver = Math.sqrt(rise / curvature) / PLATEAU_ERROR;
  return x[j] !== 0 && sliver > Math.abs(x[j]) && changesAround(point, j, sliver, rise);
}

/** The parameters that the cost holds although the residuals have no slope in them, as it holds s in s² at s = 0. */
export function secondOrderParameters(point: CostPoint, excess: Float64Array): number[] {
  const { x, normal } = point;
  const found: number[] = [];
  for (let j = 0; j < x.length; j++) {
    const curvature = excess[j * (x.length + 1)];
    if (!(curvature > SECOND_ORDER * normal.diagonal(j)) || isOnPlateau(point, j, curvature)) continue;
    const rise = tellingChange(point);
    if (changesAround(point, j, Math.sqrt(rise / curvature), 0.1 * rise)) found.push(j);
  }
  return found;
}

/** Whether the cost changes by `least` or more at a distance along a parameter, on each side that its limits allow. */
function changesAround(
  { objective, bounds, x, value }: CostPoint,
  j: number,
  distance: number,
  least: number,
): boolean {
  const staysFlat = (moved: number): boolean =>
    moved >= bounds.lower[j] && moved <= bounds.upper[j] && Math.abs(objective.value(x.with(j, moved)) - value) < least;
  return distance > 0 && distance < Infinity && !staysFlat(x[j] + distance) && !staysFlat(x[j] - distance);
}

/** Whether the cost falls along a direction in which it is said to change by curvature·t². */
export function fallsAlong(point: CostPoint, direction: Float64Array, curvature: number): boolean {
  const { objective, bounds, x, value } = point;
  const least = Math.max(100 * costNoise(point), 1e-8 * tellingChange(point));
  for (let fall = tellingChange(point); fall > least; fall /= 16) {
    for (const t of [1, -1].map((sign) => sign * Math.sqrt(fall / -curvature))) {
      const moved = x.map((entry, j) => clamp(entry + t * direction[j], bounds.lower[j], bounds.upper[j]));
      if (objective.value(moved) < value - fall / 4) return true;
    }
  }
  return false;
}

/** A change of cost as large as a row's own, and at least enough to show above rounding. */
function tellingChange(point: CostPoint): number {
  return Math.max(Dispersion.at(point).estimated, 1e5 * costNoise(point));
}
