import { covarianceAt } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import { type DataSet, inputOf, isCounted, isRobust, rowStatistics, withRows } from "../../fcn/data-set/data-set.js";
import { lastNotAbove } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { type FittedDataSet, weightedColumns } from "../fitted-data-set.js";
import { binEvents } from "../goodness/event-bins.js";
import { leverageOf, standardise } from "../leverage.js";
import type { Optimum } from "../solution.js";

export const METHODS = ["rows", "residuals", "parametric"] as const;

/** What a bootstrap draws anew: the rows, the residuals about the fit, or noise from the distribution that the cost assumes. */
export type BootstrapMethod = (typeof METHODS)[number];

/** Draws another data set that might have been measured. */
export type Resampler = (random: Random) => DataSet;

/** So many parts to a quantile make a density as good as flat within each. */
const EVENT_PARTS = 64;

/** Each data set or group is drawn by itself, and so keeps its size. */
export function resamplers(optimum: Optimum, dataSets: readonly FittedDataSet[], method: BootstrapMethod): Resampler[] {
  if (method === "rows") return dataSets.map(({ dataSet }) => drawRows(dataSet));
  if (method === "residuals") {
    const axes = covarianceAt(optimum.fcn.linearize(), "gauss-newton").factor;
    return dataSets.map((fitted) => drawResiduals(fitted, axes));
  }
  return dataSets.map((fitted) => {
    if (fitted.dataSet.cost.events) return drawEvents(fitted);
    if (isCounted(fitted.dataSet)) return drawCounts(fitted);
    return addNoise(fitted, (random) => optimum.estimate.scatter * random.normal());
  });
}

function drawRows(dataSet: DataSet): Resampler {
  if (dataSet.whitening)
    throw unsuited("rows", "would break up the correlations of yCovariance", '"residuals" or "parametric"');
  const { length } = dataSet.rows;
  return (random) => {
    // In an extended fit the number of events is itself a measurement.
    const count = dataSet.cost.countTerm ? random.poisson(length) : length;
    return {
      ...withRows(
        dataSet,
        new Int32Array(count).map(() => random.integer(length)),
      ),
      count,
    };
  };
}

/** The fit has shrunk each residual, which its leverage undoes (Davison and Hinkley, 1997, algorithm 6.1). */
function drawResiduals(fitted: FittedDataSet, axes: readonly Float64Array[]): Resampler {
  const { dataSet, values } = fitted;
  if (dataSet.costName !== "chi2")
    throw unsuited("residuals", `is for least squares, not for cost "${dataSet.costName}"`, '"parametric" or "rows"');
  const pulls = dataSet.whitening
    ? (weightedColumns(fitted).at(-1) as Float64Array)
    : rowStatistics(dataSet, values).pull;
  const pool = leverageOf(fitted, axes)
    .map((leverage, row) => standardise(pulls[row], leverage))
    .filter(Number.isFinite);
  if (pool.length < 2)
    throw unsuited("residuals", "has none to draw from where the fit goes through every row", '"parametric"');
  // Outliers would drag a mean with them, and a robust fit has centred its residuals in its own way.
  const mean = isRobust(dataSet) ? 0 : pool.reduce((sum, pull) => sum + pull) / pool.length;
  return addNoise(fitted, (random) => pool[random.integer(pool.length)] - mean);
}

/** The fitted curve plus noise, which `draw` gives in units of sigma. */
function addNoise({ dataSet, values }: FittedDataSet, draw: (random: Random) => number): Resampler {
  const { expected, variance } = rowStatistics(dataSet, values);
  const { whitening } = dataSet;
  return (random) => {
    const noise = expected.map(() => draw(random));
    const correlated = (row: number, factor: Float64Array): number =>
      noise.reduce((sum, entry, k) => sum + factor[k * noise.length + row] * entry, 0);
    return withY(
      dataSet,
      expected.map(
        (value, row) => value + (whitening ? correlated(row, whitening) : Math.sqrt(variance[row]) * noise[row]),
      ),
    );
  };
}

function drawCounts({ dataSet, values }: FittedDataSet): Resampler {
  const { expected } = rowStatistics(dataSet, values);
  const trials = inputOf(dataSet, "trials");
  if (trials && !trials.every(Number.isInteger))
    throw unsuited("parametric", "needs whole numbers of trials", '"rows"');
  return (random) =>
    withY(
      dataSet,
      expected.map((mean, row) => (trials ? random.binomial(trials[row], mean) : random.poisson(mean))),
    );
}

/** By inverting the fitted density's integral. */
function drawEvents(fitted: FittedDataSet): Resampler {
  const { dataSet } = fitted;
  const bins = binEvents(fitted, EVENT_PARTS).dataSet;
  const [, , low, high] = bins.rows.columns;
  let total = 0;
  const starts = rowStatistics(bins, fitted.values).expected.map((share) => {
    const start = total;
    total += Math.abs(share);
    return start;
  });
  const draw = (random: Random): number => {
    const bin = lastNotAbove(starts, total * random.uniform());
    const width = high[bin] - low[bin];
    return width < Infinity ? low[bin] + width * random.uniform() : low[bin] > -Infinity ? low[bin] : high[bin];
  };
  return (random) => {
    const count = dataSet.cost.countTerm ? random.poisson(total) : dataSet.count;
    return { ...dataSet, count, rows: { columns: [new Float64Array(count).map(() => draw(random))], length: count } };
  };
}

function withY(dataSet: DataSet, y: Float64Array): DataSet {
  const { rows, curve, inputs } = dataSet;
  return { ...dataSet, rows: { ...rows, columns: rows.columns.with(curve.variables.length + inputs.indexOf("y"), y) } };
}

function unsuited(method: BootstrapMethod, cause: string, others: string): HippofitError {
  return new HippofitError("conflicting-options", `The bootstrap method "${method}" ${cause}. Use ${others}.`);
}
