// The 7-point Gauss rule and its 15-point Kronrod extension on [−1, 1].

import { BATCH_PANELS, batches, type QuadraturePanel } from "./panels.js";
import type { IntegrandSample } from "../sampler.js";

/** From the outermost node to the centre. */
const HALF_NODES = [
  0.9914553711208126, 0.9491079123427585, 0.8648644233597691, 0.7415311855993945, 0.5860872354676911,
  0.4058451513773972, 0.20778495500789848, 0,
];
const KRONROD = [
  0.022935322010529224, 0.06309209262997856, 0.10479001032225019, 0.14065325971552592, 0.1690047266392679,
  0.19035057806478542, 0.20443294007529889, 0.20948214108472782,
];
const GAUSS = [0, 0.1294849661688697, 0, 0.27970539148927664, 0, 0.3818300505051189, 0, 0.4179591836734694];

/** An enum is inlined by the bundler, where a constant would be loaded at each use. */
const enum KronrodRule {
  Centre = 7,
  Nodes = 15,
  /** The nodes, then both ends. */
  Points = 17,
}

const NODES = [...HALF_NODES.map((node) => -node), ...HALF_NODES.toReversed().slice(1)];
/** Lagrange weights that extrapolate the polynomial through the nodes to the end point +1. */
const TO_END = NODES.map((node) =>
  NODES.reduce((weight, other) => (other === node ? weight : (weight * (1 - other)) / (node - other)), 1),
);
const EVEN_TO_END = TO_END.map((weight, j) => (TO_END[KronrodRule.Nodes - 1 - j] + weight) / 2);
const ODD_TO_END = TO_END.map((weight, j) => (TO_END[KronrodRule.Nodes - 1 - j] - weight) / 2);
/** The width between the outermost node and the end. */
const END_GAP = 1 - HALF_NODES[0];
/** For each node up to the centre: its Kronrod, Gauss, even extrapolation and odd extrapolation weight. */
const WEIGHTS = Float64Array.from(KRONROD.flatMap((weight, j) => [weight, GAUSS[j], EVEN_TO_END[j], ODD_TO_END[j]]));
const FROM_LOW = Float64Array.from(NODES, (node) => 1 + node);

/** For integrand k on panel i, at i·integrandCount + k: ∫f, ∫|f|, and an estimate of the error of ∫f. */
export interface Estimates {
  readonly value: Float64Array;
  readonly absolute: Float64Array;
  readonly error: Float64Array;
}

/** Applies the rule to several integrands on finite panels. */
export function applyRule(
  sample: IntegrandSample,
  integrandCount: number,
  panels: readonly QuadraturePanel[],
): Estimates {
  const count = integrandCount * panels.length;
  // Allocating takes as long as the sums, so it is done once.
  const space = new Float64Array(3 * count + KronrodRule.Points * Math.min(BATCH_PANELS, panels.length));
  const [value, absolute, error] = [0, 1, 2].map((part) => space.subarray(part * count, (part + 1) * count));
  const estimates = { value, absolute, error };
  let done = 0;
  for (const batch of batches(panels)) {
    const x = space.subarray(3 * count, 3 * count + KronrodRule.Points * batch.length);
    placePoints(batch, x);
    const values = sample(x, (point) => batch[Math.floor(point / KronrodRule.Points)].row);
    for (let i = 0; i < batch.length; i++) {
      const halfWidth = (batch[i].high - batch[i].low) / 2;
      for (let k = 0; k < integrandCount; k++)
        estimate(values, (k * batch.length + i) * KronrodRule.Points, halfWidth, estimates, done++);
    }
  }
  return estimates;
}

export const POINTS_PER_PANEL: number = KronrodRule.Points;

/** Writes the nodes and both ends of each panel to x. */
export function placePoints(panels: readonly QuadraturePanel[], x: Float64Array): void {
  const fromLow = FROM_LOW;
  for (let i = 0, at = 0; i < panels.length; i++) {
    const { low, high, shift = 0 } = panels[i];
    const halfWidth = (high - low) / 2;
    for (let j = 0; j < KronrodRule.Nodes; j++) x[at++] = low + halfWidth * fromLow[j] + shift;
    x[at++] = low;
    x[at++] = high;
  }
}

/** The estimates for one integrand on one panel, whose values begin at `at`. Symmetric nodes are summed in pairs. */
function estimate(values: Float64Array, at: number, halfWidth: number, estimates: Estimates, index: number): void {
  const weights = WEIGHTS;
  const middle = values[at + KronrodRule.Centre];
  let kronrod = weights[4 * KronrodRule.Centre] * middle;
  let gauss = weights[4 * KronrodRule.Centre + 1] * middle;
  let absolute = Math.abs(kronrod);
  let even = weights[4 * KronrodRule.Centre + 2] * middle;
  let odd = 0;
  for (let j = 0; j < KronrodRule.Centre; j++) {
    const left = values[at + j];
    const right = values[at + KronrodRule.Nodes - 1 - j];
    kronrod += weights[4 * j] * (left + right);
    gauss += weights[4 * j + 1] * (left + right);
    absolute += weights[4 * j] * (Math.abs(left) + Math.abs(right));
    even += weights[4 * j + 2] * (left + right);
    odd += weights[4 * j + 3] * (right - left);
  }
  // Both rules miss a step or a steep decay between the outermost node and the end of the panel. To detect one, the
  // value at each end is compared with the value extrapolated from the nodes.
  const endError =
    extrapolationError(values[at + KronrodRule.Nodes], even - odd, values[at], values[at + 1]) +
    extrapolationError(
      values[at + KronrodRule.Nodes + 1],
      even + odd,
      values[at + KronrodRule.Nodes - 1],
      values[at + KronrodRule.Nodes - 2],
    );
  estimates.value[index] = halfWidth * kronrod;
  estimates.absolute[index] = halfWidth * absolute;
  estimates.error[index] = halfWidth * (Math.abs(kronrod - gauss) + END_GAP * endError);
}

/**
 * The integrand may be singular at an end point, so a value that is not finite is ignored. Just beside a singularity it
 * is finite but vast. So the error is capped if the two outermost nodes rise no faster than an integrable power does.
 */
function extrapolationError(actual: number, predicted: number, outermost: number, next: number): number {
  if (!Number.isFinite(actual)) return 0;
  const error = Math.abs(actual - predicted);
  const rise = outermost / next;
  return rise > 1 && rise < 10 ? Math.min(error, 1000 * Math.abs(outermost)) : error;
}
