// What pooling would hide: counts that scatter too much from row to row, and one count that chance cannot give.
import type { DataSet } from "../fcn/data-set/data-set.js";
import type { CountedRows } from "../fcn/likelihoods/likelihood.js";
import { chiSquaredSurvival } from "../math/distributions.js";

/** The counts of one data set. */
export interface DataSetCounts extends CountedRows {
  readonly dataSet: DataSet;
}

export interface RowTest {
  readonly pValue: number;
  /** The one count that is to blame, if it is not their scatter as a whole. */
  readonly outlier?: { readonly counts: DataSetCounts; readonly row: number };
}

/** The stronger of the two tests. Its p-value allows for there being two. */
export function rowTest(all: readonly DataSetCounts[]): RowTest {
  const rows = all.reduce((sum, { seen }) => sum + seen.length, 0);
  let strongest: RowTest = { pValue: overdispersionPValue(all) };
  for (const counts of all) {
    const row = furthestRow(counts);
    const pValue = 2 * rows * counts.tailProbability(row);
    if (pValue < strongest.pValue) strongest = { pValue, outlier: { counts, row } };
  }
  return { ...strongest, pValue: Math.min(1, 2 * strongest.pValue) };
}

/**
 * Pearson's sum with no variance taken below 1, so that nearly empty rows cannot rule it, against the chi-squared with
 * the same three cumulants. They are those of Poisson counts and a known curve; trials and fitting only lessen them.
 */
export function overdispersionPValue(all: readonly CountedRows[]): number {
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
