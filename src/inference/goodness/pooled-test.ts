// Pearson's test on cells that are pooled until each expects enough counts. The fit did not minimise this chi-squared,
// so what a further step of the parameters could gain is taken off (Dzhaparidze and Nikulin, 1974).
import { type DataSet, inputOf, isCounted } from "../../fcn/data-set/data-set.js";
import { ascendingOrder } from "../../math/order.js";
import { addScaled, sumOf } from "../../math/vector.js";
import { NormalEquations } from "../../optimize/least-squares/normal-equations.js";
import { type FittedDataSet, weightedColumns } from "../fitted-data-set.js";
import { binEvents, PLAIN_MODEL } from "./event-bins.js";

export interface PooledTest {
  readonly chiSquared: number;
  readonly dof: number;
  /** Where an unbinned fit's density is below zero. */
  readonly negative?: { readonly dataSet: DataSet; readonly at: number };
}

/** Rows of counts: the slopes of the expected count in each free parameter, then the residual. */
interface Counts {
  readonly columns: readonly Float64Array[];
  readonly variance: Float64Array;
  /** Rows are pooled in this order, if not in their own. Small ones that tie in it stay together, as y may sort them. */
  readonly key?: Float64Array;
  /** The variance at which a cell is full. */
  readonly enough: number;
}

const LEAST_VARIANCE = 8;
const PARTS = 6;
/** A parameter that adds less than this share of its own information is one that the cells do not see. */
const LEAST_PIVOT = 1e-9;

export function pooledTest(dataSets: readonly FittedDataSet[], size: number): PooledTest {
  const normal = new NormalEquations(size);
  let [cells, negative]: [number, PooledTest["negative"]] = [0, undefined];
  for (const fitted of dataSets) {
    const { dataSet } = fitted;
    const places = [...fitted.slots, size];
    const add = (row: Float64Array): void => {
      normal.addRow(row, places);
      cells++;
    };
    if (dataSet.cost.events) {
      const binned = binEvents(fitted, PARTS);
      const counts = eventCounts(binned);
      const lowest = Math.min(...counts.variance);
      if (lowest < -1e-9) negative ??= { dataSet, at: binned.dataSet.rows.columns[0][counts.variance.indexOf(lowest)] };
      pool(counts).forEach(add);
      // Normalising makes the cells add up to the number of events.
      if (!dataSet.cost.countTerm) cells--;
    } else pool(isCounted(dataSet) ? rowCounts(fitted) : measurements(fitted)).forEach(add);
  }
  const rank = eliminateParameters(normal);
  return { chiSquared: Math.max(0, normal.rss), dof: cells - rank, negative };
}

function measurements(fitted: FittedDataSet): Counts {
  const variance = new Float64Array(fitted.dataSet.rows.length).fill(1);
  return { columns: weightedColumns(fitted), variance, enough: 1 };
}

function rowCounts(fitted: FittedDataSet): Counts {
  const { dataSet } = fitted;
  const [y, trials] = [inputOf(dataSet, "y") as Float64Array, inputOf(dataSet, "trials")];
  const columns = weightedColumns({ ...fitted, dataSet: { ...dataSet, cost: PLAIN_MODEL } });
  const model = columns[columns.length - 1];
  const variance = model.map((value, i) => (trials ? trials[i] * value * (1 - value) : value));
  // With several variables, rows are alike if the model expects the same of them (Hosmer and Lemeshow, 1980).
  const key = dataSet.curve.variables.length === 1 ? dataSet.rows.columns[0] : model.slice();
  if (trials) for (const column of columns) column.forEach((value, i) => (column[i] = value * trials[i]));
  addScaled(model, -1, y);
  // Single trials cannot be overdispersed, so small cells would only drown what a wrong shape leaves.
  const enough = trials?.every((count) => count === 1) ? cellSize(sumOf(variance)) : LEAST_VARIANCE;
  return { columns, variance, key, enough };
}

function eventCounts(binned: FittedDataSet): Counts {
  const { costName, count, rows } = binned.dataSet;
  const columns = weightedColumns(binned);
  const model = columns[columns.length - 1];
  if (costName === "unbinned") {
    const total = sumOf(model);
    for (const column of columns.slice(0, -1)) addScaled(column, -sumOf(column) / total, model);
    for (const column of columns) column.forEach((value, i) => (column[i] = (value * count) / total));
  }
  const variance = model.slice();
  addScaled(model, -1, rows.columns[1]);
  return { columns, variance, enough: cellSize(count) };
}

/** By Moore's rule for the number of cells, 2n^0.4. */
function cellSize(total: number): number {
  return Math.max(LEAST_VARIANCE, total ** 0.6 / 2);
}

/** Adds neighbouring rows up into cells, each in units of its standard deviation. What is left joins the last. */
function pool({ columns, variance, key, enough }: Counts): Float64Array[] {
  const cells = [{ sums: new Float64Array(columns.length), variance: 0 }];
  const order = key && ascendingOrder(key);
  for (let place = 0; place < variance.length; place++) {
    const row = order ? order[place] : place;
    const isTied = key && key[row] === key[order ? order[place - 1] : place - 1] && variance[row] < enough;
    if (cells[cells.length - 1].variance >= enough && !isTied)
      cells.push({ sums: new Float64Array(columns.length), variance: 0 });
    const cell = cells[cells.length - 1];
    for (let k = 0; k < columns.length; k++) cell.sums[k] += columns[k][row];
    cell.variance += variance[row];
  }
  const [before, last] = cells.slice(-2);
  if (last && last.variance < enough) {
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
    if (!(normal.diagonal(k) > LEAST_PIVOT * diagonal[k])) continue;
    normal.eliminate(k);
    rank++;
  }
  return rank;
}
