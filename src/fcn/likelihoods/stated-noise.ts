// Normal errors whose standard deviation is a formula, with parameters that are fitted along with the model's.
import { GAUSSIAN } from "./gaussian.js";
import type { Likelihood } from "./likelihood.js";
import type { RowCost, RowSource } from "./row-cost.js";

/** A row's standard deviation as the cost's formulas write it, and what they need for that. */
export interface StandardDeviation extends Pick<RowCost, "inputs" | "stated"> {
  readonly sd: string;
}

export function standardDeviation(noise: RowSource | undefined, sigma: RowSource): StandardDeviation {
  // Only the size of the noise counts. Unlike abs, the root does not mark a break point.
  return noise === undefined
    ? { sd: "sigma", inputs: { sigma } }
    : { sd: "sqrt(noise^2)", stated: { noise: String(noise) } };
}

/** Σ ((y − f)/s)² + 2 ln s */
export function noiseCost({ sd, ...needs }: StandardDeviation): RowCost {
  return { ...needs, residual: `(y - f)/${sd}`, term: `r^2 + 2*log(${sd})`, variance: `${sd}^2` };
}

/** The noise is fitted to the residuals, so their size cannot also test the model. */
export const STATED_NOISE: Likelihood = {
  ...GAUSSIAN,
  minimumName: "-2 ln L",
  magnitude: (rows) => (rows.inputs.includes("sigma") ? (GAUSSIAN.magnitude?.(rows) ?? 0) : 0),
  defaultCovariance: () => "hessian",
  goodness: () => undefined,
  totalSumOfSquares: undefined,
};
