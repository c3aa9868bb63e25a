// Doubles cannot resolve a singularity at an end other than zero, such as that of a beta density at 1. The integrals over
// the octaves that lead up to it are nearly a geometric series, whose sum Wynn's epsilon algorithm gives, as in QAGS.
import { sumOf } from "../../../math/vector.js";
import { applyRule } from "./kronrod.js";
import type { QuadraturePanel } from "./panels.js";
import type { IntegrandSample } from "../sampler.js";

/** The octaves beside a panel from which its own integral is extrapolated. */
const OCTAVES = 9;

export interface Extrapolated {
  readonly value: number;
  readonly error: number;
}

/** For each integrand, its integral over a panel at whose lower or upper end it is singular. */
export function integrateToSingularity(
  sample: IntegrandSample,
  integrandCount: number,
  { row, low, high }: QuadraturePanel,
  end: "low" | "high",
): Extrapolated[] {
  const at = (octave: number): number =>
    end === "low" ? low + (high - low) * 2 ** octave : high - (high - low) * 2 ** octave;
  const octaves = Array.from({ length: OCTAVES }, (_, k) => {
    const edges = [at(OCTAVES - k), at(OCTAVES - k - 1)];
    return { row, low: Math.min(...edges), high: Math.max(...edges) };
  });
  const { value } = applyRule(sample, integrandCount, octaves);
  return Array.from({ length: integrandCount }, (_, k) =>
    remainderOf(octaves.map((_octave, i) => value[i * integrandCount + k])),
  );
}

/** The sum of the terms that would follow these. */
function remainderOf(terms: readonly number[]): Extrapolated {
  if (terms.every((term) => term === 0)) return { value: 0, error: 0 };
  let best = { value: NaN, error: Infinity };
  // The ratio is 1/2 beside a mere step, and 1 or more if the integral diverges, to which the algorithm is blind.
  const ratio = terms[terms.length - 1] / terms[terms.length - 2];
  if (!(ratio > 0.501 && ratio < 0.999)) return best;
  let column = terms.map((_, k) => -sumOf(terms.slice(k + 1)));
  let before = column.map(() => 0);
  for (let order = 1; column.length > 2; order++) {
    const [earlier, present] = [before, column];
    [before, column] = [present, present.slice(1).map((entry, k) => earlier[k + 1] + 1 / (entry - present[k]))];
    const [previous, value] = column.slice(-2);
    if (order % 2 === 0 && Math.abs(value - previous) < best.error) best = { value, error: Math.abs(value - previous) };
  }
  return best;
}
