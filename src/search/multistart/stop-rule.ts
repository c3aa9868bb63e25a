// Whether a trial is as good as a fit can be. This only says when to stop looking, so it errs towards doubt.
import { dot } from "../../math/vector.js";
import { isTally, type Observations } from "../surrogate/observations.js";
import type { Surrogate } from "../surrogate/surrogate.js";

/** Residuals below this share of the data are what an optimiser leaves of exact values. */
const EXACT = 1e-9;
/** In standard deviations. */
const DOUBTFUL = 3;
/** Noise alone lets a search take about this much off chi-squared with each parameter. */
export const CHANCE_GAIN = 8;

export function isPlausible(sketch: Surrogate, values: Float64Array, rows: Observations = sketch.rows): boolean {
  const residuals = sketch.residuals(values, rows);
  const [n, parameters] = [residuals.length, sketch.parameters.length];
  const [misfit, spread] = [dot(residuals, residuals), spreadOf(rows)];
  if (misfit <= EXACT ** 2 * spread) return true;
  const isAbsolute = isTally(sketch.dataSet) || sketch.dataSet.inputs.includes("sigma");
  if (isAbsolute && misfit > n + 2 * DOUBTFUL * Math.sqrt(2 * n)) return false;
  return (
    (spread - misfit) * (n - parameters) > CHANCE_GAIN * (parameters + 1) * misfit && !hasPattern(residuals, misfit / n)
  );
}

/** The weighted sum of squares about the mean. */
export function spreadOf({ y, weight }: Observations): number {
  let [mass, mean, squares] = [0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    const [own, step] = [weight[i] ** 2, y[i] - mean];
    mass += own;
    mean += (step * own) / mass || 0;
    squares += own * step * (y[i] - mean);
  }
  return squares;
}

/** Looks for neighbours that are alike and for single lumps, in the rows and then in ever longer runs of them. */
function hasPattern(residuals: Float64Array, variance: number): boolean {
  const lump = (Math.sqrt(2 * Math.log(residuals.length)) + 1.2) * Math.sqrt(variance);
  for (let n = residuals.length; n >= 4; n >>= 1) {
    let [products, squares] = [0, 0];
    for (let i = 0; i < n; i++) {
      if (Math.abs(residuals[i]) > lump) return true;
      squares += residuals[i] ** 2;
      if (i > 0) products += residuals[i] * residuals[i - 1];
    }
    // Long runs alternate because the fit has taken out what is slow; only rows that do so are a sign of a quick wave.
    const correlation = (products / squares) * Math.sqrt(n);
    if (correlation > DOUBTFUL || (correlation < -DOUBTFUL - 0.5 && 2 * n >= residuals.length - 1)) return true;
    for (let i = 0; 2 * i + 1 < n; i++) residuals[i] = (residuals[2 * i] + residuals[2 * i + 1]) / Math.SQRT2;
  }
  return false;
}
