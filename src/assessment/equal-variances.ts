import { rowStatistics } from "../fcn/data-set/data-set.js";
import { fittedDataSets } from "../fcn/fitted-data-set.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { chiSquaredSurvival } from "../math/distributions.js";
import { dot, sumOf } from "../math/vector.js";
import { NOISE_LEVELS } from "./significance.js";

/** An estimate of one data set's variance. */
export interface Scatter {
  readonly dof: number;
  readonly variance: number;
}

/** Data sets whose scatters differ by less than this factor lose little by sharing one error scale. */
export const UNEQUAL_SCATTER = 2;

/** The ratio of the largest scatter of any data set to the least. It is 1 unless Bartlett's test finds them unequal. */
export function scatterRatio(fcn: StatedFCN): number {
  const sets = fittedDataSets(fcn).flatMap(({ dataSet, values, free }) => {
    const { pull } = rowStatistics(dataSet, values);
    const dof = pull.length - free.length;
    return dof > 1 ? [{ dof, variance: dot(pull, pull) / dof }] : [];
  });
  return significantRatio(sets, (1e-12 * fcn.objective().magnitude) ** 2);
}

/** The same for given estimates. Variances that are only `rounding` count as equal. */
export function significantRatio(sets: readonly Scatter[], rounding = 0): number {
  const sum = (term: (set: Scatter) => number): number => sumOf(sets.map(term));
  const total = sum(({ dof }) => dof);
  const pooled = sum(({ dof, variance }) => dof * variance) / total;
  const correction = 1 + (sum(({ dof }) => 1 / dof) - 1 / total) / (3 * (sets.length - 1));
  const statistic = sum(({ dof, variance }) => dof * Math.log(pooled / variance)) / correction;
  if (!(pooled > rounding && chiSquaredSurvival(statistic, sets.length - 1) < NOISE_LEVELS.unequalDataSets)) return 1;
  const variances = sets.map(({ variance }) => variance);
  return Math.sqrt(Math.max(...variances) / Math.min(...variances));
}
