// Derivatives can mistake rounding noise for a slope or a saddle, and say nothing of the cost one standard error away.
// So a suspect direction is always tested in one way: by comparing the real rise of the cost with the parabola's.
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { clamp } from "../math/vector.js";
import { longestStep } from "../optimize/bounds.js";

/** The change of the cost over a step, projected onto the limits, as a multiple of the `predicted` change. */
export function riseRatio({ objective, bounds, x, value }: CostPoint, step: Float64Array, predicted: number): number {
  const moved = x.map((entry, j) => clamp(entry + step[j], bounds.lower[j], bounds.upper[j]));
  return (objective.value(moved) - value) / predicted;
}

/** `riseRatio` at ±`distance` times an axis, on each side that is within the limits. */
export function probeAxis(point: CostPoint, axis: Float64Array, distance: number, predicted: number): number[] {
  return [distance, -distance]
    .map((multiple) => axis.map((entry) => multiple * entry))
    .filter((step) => longestStep(point.bounds, point.x, step) >= 1)
    .map((step) => riseRatio(point, step, predicted));
}
