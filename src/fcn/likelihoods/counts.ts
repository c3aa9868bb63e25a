import { chiSquaredQuantile, ONE_SIGMA } from "../../math/distributions.js";
import { incompleteGamma } from "../../math/special/incomplete.js";
import { addScaled, sumOf } from "../../math/vector.js";
import type { FittedRows } from "../data-set/bound-rows.js";
import { inputOf, rowStatistics, weightedColumns } from "../data-set/data-set.js";
import { PLAIN_MODEL } from "./event-bins.js";
import type { Bars, Cells, GoodnessTest, Likelihood } from "./likelihood.js";
import type { NewRows, Noise } from "./new-measurements.js";

/** The distribution of a count of which the model is the rate, and `size` the exposure or the number of trials. */
export interface CountDistribution {
  variance(rate: number, size: number): number;
  /** The logarithms of the probabilities of `count` or more, and of fewer. */
  tails(count: number, rate: number, size: number): { readonly logLower: number; readonly logUpper: number };
  /** The largest rate that it can have. */
  readonly maxRate: number;
}

export const POISSON_COUNTS: CountDistribution = {
  variance: (rate, size) => rate * size,
  tails: (count, rate, size) => incompleteGamma(count, rate * size),
  maxRate: Infinity,
};

/** The variance from which a pooled count is taken as normal. */
export const FULL_VARIANCE = 8;
/** A small count says little of its own variance, so neighbours are added to it until they hold this many. */
const SMOOTHED_COUNT = 12;
/** The most neighbours on each side that are added. */
const SMOOTHING_ROWS = 16;
/** Above this a count's interval is found from a closed form, good to a part in a thousand of its width. */
const SMALL_COUNT = 30;

/** What holds for any cost on counts. */
export const COUNTS = {
  rowsAre: "counts",
  hasKnownDispersion: true,
  isNormalised: false,
  defaultCovariance: () => "hessian",
  areRowsExchangeable: (_, isScaled) => isScaled,
} satisfies Partial<Likelihood>;

/** The cell size by Moore's rule for the number of cells, 2n^0.4. */
export function mooreCellSize(total: number): number {
  return Math.max(FULL_VARIANCE, total ** 0.6 / 2);
}

/** The tests of rows that follow a distribution of counts. Without `sizes` each row has the size 1. */
export function countGoodness(fitted: FittedRows, distribution: CountDistribution, sizes?: Float64Array): GoodnessTest {
  const { dataSet, values } = fitted;
  const { expected, variance, pull } = rowStatistics(dataSet, values);
  const seen = inputOf(dataSet, "y") as Float64Array;
  const tailProbability = (row: number): number => {
    const size = sizes?.[row] ?? 1;
    const rate = expected[row] / size;
    if (!(rate > 0 && rate < distribution.maxRate)) return 1;
    const isAbove = seen[row] > expected[row];
    const { logLower, logUpper } = distribution.tails(isAbove ? seen[row] : seen[row] + 1, rate, size);
    return Math.exp(isAbove ? logLower : logUpper);
  };
  const cells = (): Cells => {
    const columns = weightedColumns({ ...fitted, dataSet: { ...dataSet, cost: PLAIN_MODEL } });
    const model = columns[columns.length - 1];
    // With several variables, rows are alike if the model expects the same of them (Hosmer and Lemeshow, 1980).
    const order = dataSet.curve.variables.length === 1 ? dataSet.rows.columns[0] : model.slice();
    if (sizes) for (const column of columns) column.forEach((value, i) => (column[i] = value * sizes[i]));
    addScaled(model, -1, seen);
    // Single trials cannot be overdispersed, so small cells would only hide the misfit of a wrong shape.
    const fullVariance = sizes?.every((size) => size === 1) ? mooreCellSize(sumOf(variance)) : FULL_VARIANCE;
    return { columns, variance, order, fullVariance };
  };
  return { bias: devianceBias(variance, sizes), counts: { seen, expected, variance, pull, tailProbability }, cells };
}

/**
 * The tests of counts whose variance is not their mean. `effective` is the Poisson count with each row's relative error. No
 * exact distribution is known for single rows.
 */
export function scaledCountGoodness(fitted: FittedRows): GoodnessTest {
  const { expected, variance } = rowStatistics(fitted.dataSet, fitted.values);
  const effective = expected.map((mean, row) => mean ** 2 / variance[row] || 0);
  const plain = countGoodness(fitted, POISSON_COUNTS);
  const fullVariance = (FULL_VARIANCE * sumOf(variance)) / sumOf(effective);
  return { bias: devianceBias(effective), cells: () => ({ ...plain.cells(), fullVariance }) };
}

/**
 * About how far the mean of the rows' deviance may lie from their number. A row's is 1 + (1 + 1/v)/(6v) for a large
 * variance v; it peaks at 1.16, or at 1.39 for a few trials, and falls to 0 with v.
 */
function devianceBias(variance: Float64Array, trials?: Float64Array): number {
  let bias = 0;
  for (let i = 0; i < variance.length; i++) {
    const v = Math.max(variance[i], 0);
    const peak = trials && trials[i] < 10 ? 0.39 : 0.16;
    bias += Math.max(Math.min(peak, (1 + 1 / v) / (6 * v)), 1 - 2 * v);
  }
  return bias;
}

/** The noise of a new count, in the units of the rate. Scaled errors leave only its standard deviation known. */
export function countNoise(distribution: CountDistribution, size: number, places: NewRows, row: number): Noise {
  const { scatter, level } = places;
  const rate = places.value[row];
  const variance = distribution.variance(rate, size);
  const noise: Noise = { sd: (scatter * Math.sqrt(variance)) / size, support: [0, distribution.maxRate] };
  // The tails of so wide a distribution are slow to sum, and it is as good as normal.
  if (scatter !== 1 || !(variance >= 0 && variance < 1e6)) return noise;
  if (variance === 0) return { ...noise, range: [rate, rate] };
  const atMost = (count: number): number =>
    count >= size * distribution.maxRate ? 1 : Math.exp(distribution.tails(count + 1, rate, size).logUpper);
  return { ...noise, range: [quantile(atMost, (1 - level) / 2) / size, quantile(atMost, (1 + level) / 2) / size] };
}

/** The least count at which a distribution function reaches a probability. */
function quantile(atMost: (count: number) => number, probability: number): number {
  let [below, above] = [-1, 0];
  while (atMost(above) < probability) [below, above] = [above, 2 * above + 1];
  while (above - below > 1) {
    const middle = Math.floor((below + above) / 2);
    if (atMost(middle) < probability) below = middle;
    else above = middle;
  }
  return above;
}

/** An estimate of each count's mean from it and its neighbours, which needs no model and is never zero. */
export function smoothedCounts(counts: Float64Array, exposure?: Float64Array): Float64Array {
  return counts.map((count, i) => {
    const own = exposure?.[i] ?? 1;
    let [pooled, exposed] = [count, own];
    for (let offset = 1; offset <= SMOOTHING_ROWS && pooled < SMOOTHED_COUNT; offset++) {
      for (let j = i - offset; j <= i + offset; j += 2 * offset) {
        if (j < 0 || j >= counts.length) continue;
        pooled += counts[j];
        exposed += exposure?.[j] ?? 1;
      }
    }
    return Math.max(((pooled + 0.5) * own) / exposed, count / 4);
  });
}

/** Garwood's (1936) one-sigma intervals, which do not vanish for an empty bin. */
export function poissonBars(counts: Float64Array): Bars {
  const end = (side: -1 | 1): Float64Array => {
    const known = new Map<number, number>();
    return counts.map((count) => {
      const shape = side > 0 ? count + 1 : count;
      // Wilson and Hilferty's (1931) cube root.
      if (shape > SMALL_COUNT || !Number.isInteger(shape))
        return shape * Math.max(0, 1 - 1 / (9 * shape) + side / (3 * Math.sqrt(shape))) ** 3;
      if (!known.has(shape))
        known.set(shape, shape === 0 ? 0 : chiSquaredQuantile((1 + side * ONE_SIGMA) / 2, 2 * shape) / 2);
      return known.get(shape) as number;
    });
  };
  return [end(-1), end(1)];
}
