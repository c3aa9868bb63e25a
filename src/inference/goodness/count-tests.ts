// What pooling would hide: counts that scatter too much from row to row, and one count that chance cannot give.
import { type DataSet, inputOf, rowStatistics } from "../../fcn/data-set/data-set.js";
import { chiSquaredSurvival } from "../../math/distributions.js";
import { incompleteBeta, incompleteGamma } from "../../math/special/incomplete.js";
import type { FittedDataSet } from "../fitted-data-set.js";

/** The rows of one data set of counts, as the fit expects them. */
export interface CountedRows {
  readonly dataSet: DataSet;
  readonly seen: Float64Array;
  readonly trials: Float64Array | undefined;
  readonly expected: Float64Array;
  readonly variance: Float64Array;
  readonly pull: Float64Array;
}

export interface RowTest {
  readonly pValue: number;
  /** The one count that is to blame, if it is not their scatter as a whole. */
  readonly outlier?: { readonly counts: CountedRows; readonly row: number };
}

export function countedRows({ dataSet, values }: FittedDataSet): CountedRows {
  const { expected, variance, pull } = rowStatistics(dataSet, values);
  const [seen, trials] = [inputOf(dataSet, "y") as Float64Array, inputOf(dataSet, "trials")];
  return { dataSet, seen, trials, expected: trials ? expected.map((p, i) => p * trials[i]) : expected, variance, pull };
}

/**
 * About how far the mean of the rows' deviance may lie from their number. A row's is 1 + (1 + 1/v)/(6v) for a large
 * variance v; it peaks at 1.16, or at 1.39 for a few trials, and falls to 0 with v.
 */
export function devianceBias({ variance, trials }: CountedRows): number {
  let bias = 0;
  for (let i = 0; i < variance.length; i++) {
    const v = Math.max(variance[i], 0);
    const peak = trials && trials[i] < 10 ? 0.39 : 0.16;
    bias += Math.max(Math.min(peak, (1 + 1 / v) / (6 * v)), 1 - 2 * v);
  }
  return bias;
}

/** The stronger of the two tests. Its p-value allows for there being two. */
export function rowTest(all: readonly CountedRows[]): RowTest {
  const rows = all.reduce((sum, { seen }) => sum + seen.length, 0);
  let strongest: RowTest = { pValue: scatterChance(all) };
  for (const counts of all) {
    const row = furthestRow(counts);
    const pValue = 2 * rows * tailChance(counts, row);
    if (pValue < strongest.pValue) strongest = { pValue, outlier: { counts, row } };
  }
  return { ...strongest, pValue: Math.min(1, 2 * strongest.pValue) };
}

/**
 * Pearson's sum with no variance taken below 1, so that nearly empty rows cannot rule it, against the chi-squared with
 * the same three cumulants. They are those of Poisson counts and a known curve; trials and fitting only lessen them.
 */
function scatterChance(all: readonly CountedRows[]): number {
  let [excess, second, third] = [0, 0, 0];
  for (const { seen, expected, variance } of all) {
    for (let i = 0; i < seen.length; i++) {
      const v = Math.max(variance[i], 0);
      const weight = 1 / Math.max(v, 1);
      excess += weight * ((seen[i] - expected[i]) ** 2 - v);
      second += weight * weight * v * (2 * v + 1);
      third += weight * weight * weight * v * (8 * v * v + 22 * v + 1);
    }
  }
  const scale = third / (4 * second);
  const dof = second / (2 * scale * scale);
  return dof > 0 ? chiSquaredSurvival(dof + excess / scale, dof) : 1;
}

function furthestRow({ pull }: CountedRows): number {
  let furthest = 0;
  for (let i = 1; i < pull.length; i++) if (Math.abs(pull[i]) > Math.abs(pull[furthest])) furthest = i;
  return furthest;
}

/** The exact chance of a count at least as far out on the same side. */
function tailChance({ seen, expected, trials }: CountedRows, row: number): number {
  const [count, mean] = [seen[row], expected[row]];
  if (!(mean > 0 && mean < (trials?.[row] ?? Infinity))) return 1;
  const from = count > mean ? count : count + 1;
  const { logLower, logUpper } = trials
    ? incompleteBeta(from, trials[row] - from + 1, mean / (trials[row] - mean))
    : incompleteGamma(from, mean);
  return Math.exp(count > mean ? logLower : logUpper);
}
