// Whether a trial is as good as a fit can be. This only says when to stop looking, so it errs towards doubt.
import { explainsMoreThanChance } from "../../assessment/significance.js";
import { covarianceFactor, varianceOf } from "../../covariance/factor.js";
import type { Observations } from "../../fcn/data-set/observations.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { dot } from "../../math/vector.js";
import { linearize } from "../../optimize/least-squares/linearization.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import type { Trial } from "./local-solve.js";

/** Residuals below this share of the data are what an optimiser leaves of exact values. */
const EXACT = 1e-9;
/** In standard deviations. */
const DOUBTFUL = 3;
/** An amplitude is significant beyond this many standard errors. */
const SIGNIFICANT = 10;

/** Whether the residuals look like noise and every component of the model is significant. */
export function isGoodFit(reduced: ReducedProblem, trial: Trial): boolean {
  return (
    trial.cost < Infinity &&
    reduced.surrogates.every((surrogate) => residualsLookRandom(surrogate, trial.values)) &&
    hasSignificantAmplitudes(reduced, trial)
  );
}

/** A model with a peak or a wave to place can leave a faint one in the noise, and then has a component to spare. */
function hasSignificantAmplitudes(reduced: ReducedProblem, { values, cost }: Trial): boolean {
  const { free, surrogates, structure, solver } = reduced;
  const checked = surrogates.flatMap(({ features: { components }, parameters }) =>
    components.some(({ positions }) => positions.length > 0)
      ? components.map(({ amplitude }) => parameters[amplitude]).filter((index) => free.includes(index))
      : [],
  );
  if (checked.length === 0) return true;
  const order = [...structure.linear, ...structure.nonlinear];
  const { determined } = covarianceFactor(linearize(solver.costOf(values, order), pick(values, order)));
  const variance = (index: number): number => varianceOf(determined, order.indexOf(index));
  return checked.every((index) => values[index] ** 2 > SIGNIFICANT ** 2 * reduced.unit(cost) * variance(index));
}

export function residualsLookRandom(
  surrogate: Surrogate,
  values: Float64Array,
  rows: Observations = surrogate.rows,
): boolean {
  const residuals = surrogate.residuals(values, rows);
  const [n, parameters] = [residuals.length, surrogate.parameters.length];
  const [misfit, spread] = [dot(residuals, residuals), spreadOf(rows)];
  if (misfit <= EXACT ** 2 * spread) return true;
  const isAbsolute =
    surrogate.dataSet.likelihood.rowsAre !== "measurements" || surrogate.dataSet.inputs.includes("sigma");
  if (isAbsolute && misfit > n + 2 * DOUBTFUL * Math.sqrt(2 * n)) return false;
  return (
    explainsMoreThanChance(1 - misfit / spread, parameters + 1, n - parameters) && !hasPattern(residuals, misfit / n)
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
