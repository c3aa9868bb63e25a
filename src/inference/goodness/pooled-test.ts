// Pearson's test on cells that are pooled until each expects enough counts. The fit did not minimise this chi-squared,
// so what a further step of the parameters could gain is taken off (Dzhaparidze and Nikulin, 1974).
import { type DataSet, inputOf, isCounted } from "../../fcn/data-set/data-set.js";
import { ascendingOrder } from "../../math/order.js";
import { addScaled, sumOf } from "../../math/vector.js";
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
  const products = new Float64Array((size + 1) ** 2);
  let [cells, negative]: [number, PooledTest["negative"]] = [0, undefined];
  for (const fitted of dataSets) {
    const { dataSet } = fitted;
    const places = [...fitted.slots, size];
    const add = (row: Float64Array): void => {
      places.forEach((i, a) => places.forEach((j, b) => (products[i * (size + 1) + j] += row[a] * row[b])));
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
  const rank = eliminate(products, size);
  return { chiSquared: Math.max(0, products[products.length - 1]), dof: cells - rank, negative };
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

/** Gaussian elimination of the parameters from [J r]ᵀ[J r], which leaves what they cannot explain. Returns J's rank. */
function eliminate(products: Float64Array, size: number): number {
  const rows = Array.from({ length: size + 1 }, (_, i) => products.subarray(i * (size + 1), (i + 1) * (size + 1)));
  const diagonal = rows.map((row, i) => row[i]);
  let rank = 0;
  for (let k = 0; k < size; k++) {
    if (!(rows[k][k] > LEAST_PIVOT * diagonal[k])) continue;
    for (let i = k + 1; i <= size; i++) if (rows[i][k] !== 0) addScaled(rows[i], -rows[i][k] / rows[k][k], rows[k]);
    rank++;
  }
  return rank;
}
