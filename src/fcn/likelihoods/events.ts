import type { Rows } from "../../formula/kernel/kernel.js";
import { lastNotAbove } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { addScaled, clamp, sumOf } from "../../math/vector.js";
import type { FittedRows } from "../data-set/bound-rows.js";
import { eventTotal, inputOf, rowStatistics, weightedColumns } from "../data-set/data-set.js";
import { countNoise, mooreCellSize, POISSON_COUNTS, poissonBars } from "./counts.js";
import { binEvents, type BinnedEvents, countFrom } from "./event-bins.js";
import { griddedModel, gridSampler, observeGrid } from "./event-grid.js";
import { observeHistogram } from "./event-histogram.js";
import type { Cells, GoodnessTest, Likelihood } from "./likelihood.js";

/** Each interval between two quantiles of the events is cut into so many bins: for a test, and for drawing new events. */
const TEST_BINS = 6;
const DRAWING_BINS = 64;
const WEIGHTED_CELL = 4;

/** Events whose number is fixed, so that only the shape of the model counts. */
export const UNBINNED: Likelihood = {
  family: "unbinned",
  rowsAre: "events",
  minimumName: "-2 ln L",
  hasKnownDispersion: true,
  isNormalised: true,
  modelRange: [0, Infinity],
  defaultCovariance: () => "hessian",
  observe: (rows) => (rows.curve.across ? observeGrid(rows) : observeHistogram(rows)),
  goodness: (fitted) => goodnessOf(fitted, true),
  simulate: (fitted) => eventSampler(fitted, () => fitted.dataSet.count),
  areRowsExchangeable: () => true,
  newMeasurements: {
    keys: [],
    noise: (places) => (row) => countNoise(POISSON_COUNTS, places.rowsFitted * places.binWidth, places, row),
  },
  errorBars: poissonBars,
};

/** Events whose number is a Poisson count, with the model's integral as its mean. */
export const EXTENDED: Likelihood = {
  ...UNBINNED,
  family: "extended",
  isNormalised: false,
  goodness: (fitted) => goodnessOf(fitted, false),
  simulate: (fitted) => eventSampler(fitted, (total, random) => random.poisson(total)),
  drawRowCount: (count, random) => random.poisson(count),
  newMeasurements: { keys: [], noise: (places) => (row) => countNoise(POISSON_COUNTS, places.binWidth, places, row) },
};

/** A grid cannot cover a range without end. */
function goodnessOf(fitted: FittedRows, hasFixedTotal: boolean): GoodnessTest | undefined {
  const { curve, domain } = fitted.dataSet;
  const isEndless = curve.across && ![...curve.across, ...domain.flat()].every(Number.isFinite);
  return isEndless ? undefined : { bias: Infinity, cells: () => cellsOf(fitted, hasFixedTotal) };
}

function binnedModel(fitted: FittedRows): BinnedEvents {
  const binned = binEvents(fitted, TEST_BINS);
  const [centres, , low] = binned.dataSet.rows.columns;
  const [events] = fitted.dataSet.rows.columns;
  return { centres, columns: weightedColumns(binned), sumsOf: (weights) => countFrom(low, events, weights) };
}

function cellsOf(fitted: FittedRows, hasFixedTotal: boolean): Cells {
  const { dataSet } = fitted;
  const { centres, columns, sumsOf } = dataSet.curve.across ? griddedModel(fitted) : binnedModel(fitted);
  const weights = inputOf(dataSet, "weights");
  const [count, counts] = [eventTotal(dataSet), sumsOf(weights)];
  const model = columns[columns.length - 1];
  if (hasFixedTotal) {
    const total = sumOf(model);
    for (const column of columns.slice(0, -1)) addScaled(column, -sumOf(column) / total, model);
    for (const column of columns) column.forEach((value, i) => (column[i] = (value * count) / total));
  }
  const lowest = Math.min(...model);
  const negativeAt = lowest < -1e-9 ? centres[model.indexOf(lowest)] : undefined;
  const variance = weights ? sumsOf(weights.map((weight) => weight ** 2)) : model.slice();
  addScaled(model, -1, counts);
  // The variance of weighted events is known only from themselves, so their cells are larger.
  const fullVariance = weights
    ? (WEIGHTED_CELL * mooreCellSize(weights.length) * sumOf(variance)) / weights.length
    : mooreCellSize(count);
  return { columns, variance, fullVariance, hasFixedTotal, negativeAt };
}

/** The model's integral, and the inverse of its distribution function, on bins so fine that it is as good as flat in each. */
export function quantileFunction(fitted: FittedRows): { total: number; quantile: (probability: number) => number } {
  const bins = binEvents(fitted, DRAWING_BINS).dataSet;
  const [, , low, high] = bins.rows.columns;
  const contents = rowStatistics(bins, fitted.values).expected.map(Math.abs);
  let total = 0;
  const starts = contents.map((content) => (total += content) - content);
  const quantile = (probability: number): number => {
    const bin = lastNotAbove(starts, total * probability);
    const [width, fraction] = [high[bin] - low[bin], clamp((total * probability - starts[bin]) / contents[bin], 0, 1)];
    return width < Infinity ? low[bin] + width * fraction : low[bin] > -Infinity ? low[bin] : high[bin];
  };
  return { total, quantile };
}

function eventSampler(
  fitted: FittedRows,
  drawCount: (total: number, random: Random) => number,
): (random: Random) => Rows {
  if (fitted.dataSet.curve.across) return gridSampler(fitted, drawCount);
  const { total, quantile } = quantileFunction(fitted);
  return (random) => {
    const length = drawCount(total, random);
    return { columns: [new Float64Array(length).map(() => quantile(random.uniform()))], length };
  };
}
