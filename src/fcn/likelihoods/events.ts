import type { Rows } from "../../formula/kernel/kernel.js";
import { lastNotAbove } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { addScaled, sumOf } from "../../math/vector.js";
import type { FittedRows } from "../data-set/bound-rows.js";
import { rowStatistics, weightedColumns } from "../data-set/data-set.js";
import { countNoise, mooreCellSize, POISSON_COUNTS, poissonBars } from "./counts.js";
import { binEvents } from "./event-bins.js";
import { observeHistogram } from "./event-histogram.js";
import type { Cells, Likelihood } from "./likelihood.js";

/** Each interval between two quantiles of the events is cut into so many bins: for a test, and for drawing new events. */
const TEST_BINS = 6;
const DRAWING_BINS = 64;

/** Events whose number is fixed, so that only the shape of the model counts. */
export const UNBINNED: Likelihood = {
  family: "unbinned",
  rowsAre: "events",
  minimumName: "-2 ln L",
  hasKnownDispersion: true,
  isNormalised: true,
  modelRange: [0, Infinity],
  defaultCovariance: () => "hessian",
  observe: observeHistogram,
  goodness: (fitted) => ({ bias: Infinity, cells: () => cellsOf(fitted, true) }),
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
  goodness: (fitted) => ({ bias: Infinity, cells: () => cellsOf(fitted, false) }),
  simulate: (fitted) => eventSampler(fitted, (total, random) => random.poisson(total)),
  drawRowCount: (count, random) => random.poisson(count),
  newMeasurements: { keys: [], noise: (places) => (row) => countNoise(POISSON_COUNTS, places.binWidth, places, row) },
};

function cellsOf(fitted: FittedRows, hasFixedTotal: boolean): Cells {
  const binned = binEvents(fitted, TEST_BINS);
  const { count, rows } = binned.dataSet;
  const [centres, counts] = rows.columns;
  const columns = weightedColumns(binned);
  const model = columns[columns.length - 1];
  if (hasFixedTotal) {
    const total = sumOf(model);
    for (const column of columns.slice(0, -1)) addScaled(column, -sumOf(column) / total, model);
    for (const column of columns) column.forEach((value, i) => (column[i] = (value * count) / total));
  }
  const variance = model.slice();
  addScaled(model, -1, counts);
  const lowest = Math.min(...variance);
  const negativeAt = lowest < -1e-9 ? centres[variance.indexOf(lowest)] : undefined;
  return { columns, variance, fullVariance: mooreCellSize(count), hasFixedTotal, negativeAt };
}

/** Inverse transform sampling, on bins so fine that the density is as good as flat within each. */
function eventSampler(
  fitted: FittedRows,
  drawCount: (total: number, random: Random) => number,
): (random: Random) => Rows {
  const bins = binEvents(fitted, DRAWING_BINS).dataSet;
  const [, , low, high] = bins.rows.columns;
  let total = 0;
  const starts = rowStatistics(bins, fitted.values).expected.map((content) => {
    const start = total;
    total += Math.abs(content);
    return start;
  });
  const draw = (random: Random): number => {
    const bin = lastNotAbove(starts, total * random.uniform());
    const width = high[bin] - low[bin];
    return width < Infinity ? low[bin] + width * random.uniform() : low[bin] > -Infinity ? low[bin] : high[bin];
  };
  return (random) => {
    const length = drawCount(total, random);
    return { columns: [new Float64Array(length).map(() => draw(random))], length };
  };
}
