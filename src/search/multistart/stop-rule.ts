// Whether a trial is as good as a fit can be. This only says when to stop looking, so its tests of the residuals are
// more sensitive than those of the assessment: a false alarm costs only time.
import { componentPValue, explainsMoreThanChance, SIGNIFICANCE_LEVEL } from "../../assessment/significance.js";
import { covarianceFactor, varianceOf } from "../../covariance/factor.js";
import type { Observations } from "../../fcn/data-set/observations.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { dot } from "../../math/vector.js";
import { linearize } from "../../optimize/least-squares/linearization.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import { isUndersampled } from "../symmetry/turning-points.js";
import type { Trial } from "./local-solve.js";

/** Residuals below this fraction of the data are what an optimiser leaves of exact values. */
const EXACT = 1e-9;
/** The level of the tests of the residuals, in standard deviations. */
const SCREENING_SIGMAS = 3;

/** Whether the residuals look like noise, every component of the model is significant, and it is no alias. */
export function isGoodFit(reduced: ReducedProblem, trial: Trial): boolean {
  return (
    trial.cost < Infinity &&
    reduced.surrogates.every((surrogate) => residualsLookRandom(surrogate, trial.values)) &&
    hasSignificantAmplitudes(reduced, trial) &&
    !isUndersampled(reduced.surrogates, trial.values)
  );
}

/** An amplitude that is not significant may belong to a component that has missed its peak or wave, or shares one. */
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
  const deltaChiSquared = (index: number): number => values[index] ** 2 / (reduced.resolution(cost) * variance(index));
  return checked.every(
    (index) => componentPValue(deltaChiSquared(index), 1, reduced.context.problem.rowsUsed) < SIGNIFICANCE_LEVEL,
  );
}

export function residualsLookRandom(
  surrogate: Surrogate,
  values: Float64Array,
  rows: Observations = surrogate.rows,
): boolean {
  const residuals = surrogate.residuals(values, rows);
  const [n, parameters] = [residuals.length, surrogate.parameters.length];
  const [rss, tss] = [dot(residuals, residuals), totalSumOfSquares(rows)];
  if (rss <= EXACT ** 2 * tss) return true;
  const isAbsolute =
    surrogate.dataSet.likelihood.rowsAre !== "measurements" || surrogate.dataSet.inputs.includes("sigma");
  if (isAbsolute && rss > n + 2 * SCREENING_SIGMAS * Math.sqrt(2 * n)) return false;
  return explainsMoreThanChance(1 - rss / tss, parameters + 1, n - parameters) && !hasPattern(residuals, rss / n);
}

/** The weighted sum of squares about the mean. */
export function totalSumOfSquares({ y, weight }: Observations): number {
  let [totalWeight, mean, squares] = [0, 0, 0];
  for (let i = 0; i < y.length; i++) {
    const [own, step] = [weight[i] ** 2, y[i] - mean];
    totalWeight += own;
    mean += (step * own) / totalWeight || 0;
    squares += own * step * (y[i] - mean);
  }
  return squares;
}

/** Tests for serial correlation and for outliers, in the rows and then in sums of 2, 4, 8 … of them. */
function hasPattern(residuals: Float64Array, variance: number): boolean {
  const outlierLevel = (Math.sqrt(2 * Math.log(residuals.length)) + 1.2) * Math.sqrt(variance);
  for (let n = residuals.length; n >= 4; n >>= 1) {
    let [products, squares] = [0, 0];
    for (let i = 0; i < n; i++) {
      if (Math.abs(residuals[i]) > outlierLevel) return true;
      squares += residuals[i] ** 2;
      if (i > 0) products += residuals[i] * residuals[i - 1];
    }
    // Long sums alternate because the fit has removed slow trends. Only single rows that do so show a fast wave.
    const correlation = (products / squares) * Math.sqrt(n);
    if (correlation > SCREENING_SIGMAS || (correlation < -SCREENING_SIGMAS - 0.5 && 2 * n >= residuals.length - 1))
      return true;
    for (let i = 0; 2 * i + 1 < n; i++) residuals[i] = (residuals[2 * i] + residuals[2 * i + 1]) / Math.SQRT2;
  }
  return false;
}
