import type { CurveDerivatives } from "../../fcn/curve/prediction.js";
import { incompleteBeta, incompleteGamma } from "../../math/special/incomplete.js";
import { clamp } from "../../math/vector.js";
import { type Estimate, propagate } from "../estimate.js";
import { reachOf } from "../level.js";
import type { Solution } from "../solution.js";

/** A band about the fitted curve: at one place, or with a `Float64Array` for many. It holds at each place singly. */
export interface Band<Values = Float64Array> {
  /** The curve. For a prediction band of a binomial fit, the share of hits among the trials. */
  readonly value: Values;
  /** One standard deviation: of the curve, or for a prediction band of a new measurement about it. */
  readonly error: Values;
  /** The band's lower edge. */
  readonly lower: Values;
  /** The band's upper edge. */
  readonly upper: Values;
}

/** How a new measurement scatters about the true curve, in the curve's units. */
export interface Noise {
  readonly sd: number;
  /** The range that holds it with the band's level, if it is not normal. */
  readonly range?: readonly [number, number];
  /** What it can be at all. */
  readonly support?: readonly [number, number];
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
  const spread = {
    factor: estimate.factor
      .map((axis) => Float64Array.from(own, (k) => axis[slots[k]]))
      .filter((axis) => axis.some(Boolean)),
    scale: estimate.scale,
    undetermined: [...own.keys()].filter((j) => estimate.undetermined.includes(slots[own[j]])),
  };
  const slopes = new Float64Array(own.length);
  return value.map((_, row) => {
    for (let j = 0; j < own.length; j++) slopes[j] = gradient[own[j]][row];
    return propagate(spread, slopes);
  });
}

/** A confidence band or, given the `noise` of each row, a prediction band. */
export function bandOf(
  solution: Solution,
  level: number,
  curve: Pick<Band, "value" | "error">,
  noise: (row: number) => Noise = () => ({ sd: 0 }),
): Band {
  const reach = reachOf(solution, level);
  const { value } = curve;
  const [error, lower, upper] = [value.slice(), value.slice(), value.slice()];
  value.forEach((centre, row) => {
    const { sd, range, support = [-Infinity, Infinity] } = noise(row);
    // Each side's two distances add in quadrature (Zou and Donner, 2008), which keeps the skew of a small count.
    const distance = (side: 0 | 1): number =>
      Math.hypot(reach * curve.error[row], range ? Math.max(0, (2 * side - 1) * (range[side] - centre)) : reach * sd);
    error[row] = Math.hypot(curve.error[row], sd);
    lower[row] = clamp(centre - distance(0), ...support);
    upper[row] = clamp(centre + distance(1), ...support);
  });
  return { value, error, lower, upper };
}

/** A Poisson count whose mean is `rate` times `size`, as a rate. */
export function poissonNoise(rate: number, size: number, level: number): Noise {
  const mean = rate * size;
  const atMost = (count: number): number => (mean > 0 ? Math.exp(incompleteGamma(count + 1, mean).logUpper) : 1);
  return countNoise(mean, atMost, { size, level, most: Infinity });
}

/** The share of hits in some trials. */
export function binomialNoise(chance: number, trials: number, level: number): Noise {
  const atMost = (hits: number): number => {
    if (hits >= trials || chance === 0) return 1;
    return chance === 1 ? 0 : Math.exp(incompleteBeta(hits + 1, trials - hits, chance / (1 - chance)).logUpper);
  };
  return countNoise(trials * chance * (1 - chance), atMost, { size: trials, level, most: trials });
}

function countNoise(
  variance: number,
  atMost: (count: number) => number,
  { size, level, most }: { size: number; level: number; most: number },
): Noise {
  const [sd, support] = [Math.sqrt(variance) / size, [0, most / size] as const];
  // The tails of so wide a distribution are slow to sum, and it is as good as normal.
  if (!(variance >= 0 && variance < 1e6)) return { sd, support };
  const [low, high] = [(1 - level) / 2, (1 + level) / 2].map((probability) => leastCountWith(atMost, probability));
  return { sd, range: [low / size, high / size], support };
}

function leastCountWith(atMost: (count: number) => number, probability: number): number {
  let [below, above] = [-1, 0];
  while (atMost(above) < probability) [below, above] = [above, 2 * above + 1];
  while (above - below > 1) {
    const middle = Math.floor((below + above) / 2);
    if (atMost(middle) < probability) below = middle;
    else above = middle;
  }
  return above;
}
