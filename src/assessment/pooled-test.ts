// Pearson's test on cells that are pooled until each expects enough counts. The fit did not minimise this chi-squared,
// so what a further step of the parameters could gain is taken off (Dzhaparidze and Nikulin, 1974).
import type { DataSet } from "../fcn/data-set/data-set.js";
import type { FittedDataSet } from "../fcn/fitted-data-set.js";
import type { Cells, GoodnessTest } from "../fcn/likelihoods/likelihood.js";
import { ascendingOrder } from "../math/order.js";
import { addScaled } from "../math/vector.js";
import { NormalEquations } from "../optimize/least-squares/normal-equations.js";

export interface DataSetTest {
  readonly fitted: FittedDataSet;
  readonly test: GoodnessTest;
}

export interface PooledTest {
  readonly chiSquared: number;
  readonly dof: number;
  /** Where an unbinned fit's density is below zero. */
  readonly negative?: { readonly dataSet: DataSet; readonly at: number };
}

/** A parameter that adds less than this fraction of its own information is one that the cells do not see. */
const MIN_PIVOT = 1e-9;

/** `size` is the number of free parameters. */
export function pooledTest(tests: readonly DataSetTest[], size: number): PooledTest {
  const normal = new NormalEquations(size);
  let [count, negative]: [number, PooledTest["negative"]] = [0, undefined];
  for (const { fitted, test } of tests) {
    const cells = test.cells();
    const rows = pool(cells);
    for (const row of rows) normal.addRow(row, [...fitted.slots, size]);
    count += rows.length - (cells.hasFixedTotal ? 1 : 0);
    if (cells.negativeAt !== undefined) negative ??= { dataSet: fitted.dataSet, at: cells.negativeAt };
  }
  const rank = eliminateParameters(normal);
  return { chiSquared: Math.max(0, normal.rss), dof: count - rank, negative };
}

/** Adds neighbouring rows up into cells, each in units of its standard deviation. What is left joins the last. */
function pool({ columns, variance, order: key, fullVariance }: Cells): Float64Array[] {
  const cells = [{ sums: new Float64Array(columns.length), variance: 0 }];
  const order = key && ascendingOrder(key);
  for (let place = 0; place < variance.length; place++) {
    const row = order ? order[place] : place;
    // Small rows that tie in the order stay together, since the table may be sorted by y within the tie.
    const isTied = key && key[row] === key[order ? order[place - 1] : place - 1] && variance[row] < fullVariance;
    if (cells[cells.length - 1].variance >= fullVariance && !isTied)
      cells.push({ sums: new Float64Array(columns.length), variance: 0 });
    const cell = cells[cells.length - 1];
    for (let k = 0; k < columns.length; k++) cell.sums[k] += columns[k][row];
    cell.variance += variance[row];
  }
  const [before, last] = cells.slice(-2);
  if (last && last.variance < fullVariance) {
    addScaled(before.sums, 1, last.sums);
    before.variance += last.variance;
    cells.pop();
  }
  return cells.map((cell) => cell.sums.map((sum) => sum / Math.sqrt(cell.variance)));
}

/** Leaves in rᵀr what the parameters cannot explain, and returns J's rank. */
function eliminateParameters(normal: NormalEquations): number {
  const diagonal = Array.from({ length: normal.size }, (_, k) => normal.diagonal(k));
  let rank = 0;
  for (let k = 0; k < normal.size; k++) {
    if (!(normal.diagonal(k) > MIN_PIVOT * diagonal[k])) continue;
    normal.eliminate(k);
    rank++;
  }
  return rank;
}
