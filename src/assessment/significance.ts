import { chiSquaredSurvival } from "../math/distributions.js";

/** Every test that can set off a search is made at this level: a right model fails each once in 10,000 fits. */
export const SIGNIFICANCE_LEVEL = 1e-4;

/**
 * The levels of the tests of the noise, which only warn. Those that apply to any one fit add up to less than 2%.
 * Serial correlation has the most, since a correlation that doubles the errors is only just visible in 50 rows.
 * Data sets come next, as a dozen rows in each barely show that one scatters three times as much as another.
 */
export const NOISE_LEVELS = {
  correlation: 0.01,
  scatterTrend: 0.002,
  excessScatter: 0.002,
  unequalDataSets: 0.005,
  wildRows: 0.001,
  lackOfFit: 0.001,
} as const;

/**
 * The probability that noise alone lets a peak, step or wave take this much off χ², with `amplitudes` linear parameters.
 * Its position is free, so there is a trials factor: about one independent position or frequency for each row.
 */
export function componentPValue(deltaChiSquared: number, amplitudes: number, rows: number): number {
  return Math.min(1, rows * chiSquaredSurvival(deltaChiSquared, amplitudes));
}

/** Noise alone lets a global search take about this much off χ² with each parameter. */
const CHANCE_REDUCTION = 8;

/** Whether a model explains more of the variance than a search could with so many parameters, besides the mean. */
export function explainsMoreThanChance(rSquared: number, parameters: number, dof: number): boolean {
  return rSquared * dof >= CHANCE_REDUCTION * parameters * (1 - rSquared);
}

/** With fewer degrees of freedom than this, no test of the residuals has much power. */
export const FEW_DOF = 25;
