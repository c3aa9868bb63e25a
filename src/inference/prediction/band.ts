import type { CurveDerivatives } from "../../fcn/curve/prediction.js";
import type { Noise } from "../../fcn/likelihoods/new-measurements.js";
import { clamp } from "../../math/vector.js";
import { type Estimate, propagate } from "../estimate.js";
import { criticalValue } from "../level.js";
import type { Solution } from "../solution.js";

/** A band about the fitted curve: at one place, or with a `Float64Array` for many. It holds at each place singly. */
export interface Band<Values = Float64Array> {
  /** The curve. For a prediction band of a binomial fit, the fraction of hits among the trials. */
  readonly value: Values;
  /** One standard deviation: of the curve, or for a prediction band of a new measurement about it. */
  readonly error: Values;
  /** The band's lower edge. */
  readonly lower: Values;
  /** The band's upper edge. */
  readonly upper: Values;
}

/** The standard error of a curve at each row, to first order. `names` are the fit's names of its parameters. */
export function curveErrors(
  estimate: Estimate,
  names: readonly string[],
  { value, gradient }: CurveDerivatives,
): Float64Array {
  const slots = names.map((name) => estimate.free.indexOf(estimate.names.indexOf(name)));
  const own = [...slots.keys()].filter((k) => slots[k] >= 0);
  // Cut down to this curve's parameters, so that a row's work does not grow with a joint fit's other curves.
  const reduced = {
    factor: estimate.factor
      .map((axis) => Float64Array.from(own, (k) => axis[slots[k]]))
      .filter((axis) => axis.some(Boolean)),
    scale: estimate.scale,
    undetermined: [...own.keys()].filter((j) => estimate.undetermined.includes(slots[own[j]])),
  };
  const rowGradient = new Float64Array(own.length);
  return value.map((_, row) => {
    for (let j = 0; j < own.length; j++) rowGradient[j] = gradient[own[j]][row];
    return propagate(reduced, rowGradient);
  });
}

/** A confidence band or, given the `noise` of each row, a prediction band. */
export function bandOf(
  solution: Solution,
  level: number,
  curve: Pick<Band, "value" | "error">,
  noise: (row: number) => Noise = () => ({ sd: 0 }),
): Band {
  const critical = criticalValue(solution, level);
  const { value } = curve;
  const [error, lower, upper] = [value.slice(), value.slice(), value.slice()];
  value.forEach((centre, row) => {
    const { sd, range, support = [-Infinity, Infinity] } = noise(row);
    // Each side's two distances add in quadrature (Zou and Donner, 2008), which keeps the skew of a small count.
    const distance = (side: 0 | 1): number =>
      Math.hypot(
        critical * curve.error[row],
        range ? Math.max(0, (2 * side - 1) * (range[side] - centre)) : critical * sd,
      );
    error[row] = Math.hypot(curve.error[row], sd);
    lower[row] = clamp(centre - distance(0), ...support);
    upper[row] = clamp(centre + distance(1), ...support);
  });
  return { value, error, lower, upper };
}

export function atFirstPlace({ value, error, lower, upper }: Band): Band<number> {
  return { value: value[0], error: error[0], lower: lower[0], upper: upper[0] };
}
