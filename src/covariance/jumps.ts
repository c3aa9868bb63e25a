// A parameter may move a jump and also act smoothly, as k does in (x > k)*exp(k − x). Derivatives see only the latter.

import type { CostPoint } from "../fcn/objective/cost-function.js";
import { clamp, sumOf } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { varianceOf } from "./factor.js";

const STEPS = 8;
/** The part of the cost's change that corners and the midpoint rule can account for. */
const SMOOTH_SLACK = 0.05;
const HALVINGS = 36;
/** In standard errors squared. */
const LEAST_JUMP = 0.02;

/** The parameters in which the cost jumps by more than a standard error's worth, within one of their standard errors. */
export function jumpingParameters(point: CostPoint, axes: readonly Float64Array[]): number[] {
  return point.objective.switching().filter((j) => {
    const error = Math.sqrt(Dispersion.at(point).errorDef * varianceOf(axes, j));
    return error > 0 && error < Infinity && (jumpsWithin(point, j, -error) || jumpsWithin(point, j, error));
  });
}

/** A stretch of one parameter, with the cost at its ends. */
interface Stretch {
  readonly ends: readonly [number, number];
  readonly costs: readonly [number, number];
  /** The change of cost that the slope in its middle predicts, and what that leaves. */
  readonly smooth: number;
  readonly excess: number;
}

/** Jumps are what is left of the cost's change once its slope has been integrated, however closely one looks. */
function jumpsWithin(point: CostPoint, j: number, distance: number): boolean {
  const { objective, bounds, x } = point;
  const gradient = new Float64Array(x.length);
  const divide = ([from, to]: Stretch["ends"], parts: number): Stretch[] => {
    const places = Array.from({ length: parts + 1 }, (_, k) => (k === parts ? to : from + ((to - from) * k) / parts));
    const costs = places.map((place) => objective.value(x.with(j, place)));
    return places.slice(1).map((end, k) => {
      objective.gradient(x.with(j, (places[k] + end) / 2), gradient);
      const smooth = gradient[j] * (end - places[k]);
      return {
        ends: [places[k], end],
        costs: [costs[k], costs[k + 1]],
        smooth,
        excess: costs[k + 1] - costs[k] - smooth,
      };
    });
  };
  const roughest = (stretches: Stretch[]): Stretch =>
    stretches.reduce((most, next) => (Math.abs(next.excess) <= Math.abs(most.excess) ? most : next));

  const stretches = divide([x[j], clamp(x[j] + distance, bounds.lower[j], bounds.upper[j])], STEPS);
  const excess = sumOf(stretches.map((stretch) => stretch.excess));
  if (!stretches.every(({ costs }) => Number.isFinite(costs[1]))) return true;
  if (
    Math.abs(excess) <=
    Dispersion.at(point).errorDef + SMOOTH_SLACK * sumOf(stretches.map(({ smooth }) => Math.abs(smooth)))
  )
    return false;
  // The unbounded slope of a root misleads the midpoint rule too, but its rise vanishes with the stretch.
  let stretch = roughest(stretches);
  for (let halving = 0; halving < HALVINGS; halving++) stretch = roughest(divide(stretch.ends, 2));
  return !(Math.abs(stretch.costs[1] - stretch.costs[0]) < LEAST_JUMP * Dispersion.at(point).errorDef);
}
