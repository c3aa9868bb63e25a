import { HippofitError } from "../../error.js";
import { inputOf, isCounted, isRobust, rowFigures, type Sample, withRows } from "../../fcn/data-set/data-set.js";
import { lastNotAbove } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { type FittedSample, weightedColumns } from "../fitted-data-set.js";
import { binEvents } from "../goodness/event-bins.js";
import { leverageOf, standardise } from "../leverage.js";
import { curvatureAxes, type Optimum } from "../solution.js";

export const METHODS = ["rows", "residuals", "parametric"] as const;

/** What a bootstrap draws anew: the rows, the residuals about the fit, or noise from the distribution that the cost assumes. */
export type BootstrapMethod = (typeof METHODS)[number];

/** Draws another sample that might have been measured. */
export type Resampler = (random: Random) => Sample;

/** So many parts to a quantile make a density as good as flat within each. */
const EVENT_PARTS = 64;

/** Each data set or group is drawn by itself, and so keeps its size. */
export function resamplers(optimum: Optimum, samples: readonly FittedSample[], method: BootstrapMethod): Resampler[] {
  if (method === "rows") return samples.map(({ sample }) => drawRows(sample));
  if (method === "residuals") {
    const axes = curvatureAxes(optimum.fcn, "gauss-newton");
    return samples.map((fitted) => drawResiduals(fitted, axes));
  }
  return samples.map((fitted) => {
    if (fitted.sample.cost.events) return drawEvents(fitted);
    if (isCounted(fitted.sample)) return drawCounts(fitted);
    return addNoise(fitted, (random) => optimum.estimate.scatter * random.normal());
  });
}

function drawRows(sample: Sample): Resampler {
  if (sample.whitening)
    throw unsuited("rows", "would break up the correlations of yCovariance", '"residuals" or "parametric"');
  const { length } = sample.rows;
  return (random) => {
    // In an extended fit the number of events is itself a measurement.
    const count = sample.cost.countTerm ? random.poisson(length) : length;
    return {
      ...withRows(
        sample,
        new Int32Array(count).map(() => random.integer(length)),
      ),
      count,
    };
  };
}

/** The fit has shrunk each residual, which its leverage undoes (Davison and Hinkley, 1997, algorithm 6.1). */
function drawResiduals(fitted: FittedSample, axes: readonly Float64Array[]): Resampler {
  const { sample, values } = fitted;
  if (sample.costName !== "chi2")
    throw unsuited("residuals", `is for least squares, not for cost "${sample.costName}"`, '"parametric" or "rows"');
  const pulls = sample.whitening ? (weightedColumns(fitted).at(-1) as Float64Array) : rowFigures(sample, values).pull;
  const pool = leverageOf(fitted, axes)
    .map((leverage, row) => standardise(pulls[row], leverage))
    .filter(Number.isFinite);
  if (pool.length < 2)
    throw unsuited("residuals", "has none to draw from where the fit goes through every row", '"parametric"');
  // Outliers would drag a mean with them, and a robust fit has centred its residuals in its own way.
  const mean = isRobust(sample) ? 0 : pool.reduce((sum, pull) => sum + pull) / pool.length;
  return addNoise(fitted, (random) => pool[random.integer(pool.length)] - mean);
}

/** The fitted curve plus noise, which `draw` gives in units of sigma. */
function addNoise({ sample, values }: FittedSample, draw: (random: Random) => number): Resampler {
  const { expected, variance } = rowFigures(sample, values);
  const { whitening } = sample;
  return (random) => {
    const noise = expected.map(() => draw(random));
    const correlated = (row: number, factor: Float64Array): number =>
      noise.reduce((sum, entry, k) => sum + factor[k * noise.length + row] * entry, 0);
    return withY(
      sample,
      expected.map(
        (value, row) => value + (whitening ? correlated(row, whitening) : Math.sqrt(variance[row]) * noise[row]),
      ),
    );
  };
}

function drawCounts({ sample, values }: FittedSample): Resampler {
  const { expected } = rowFigures(sample, values);
  const trials = inputOf(sample, "trials");
  if (trials && !trials.every(Number.isInteger))
    throw unsuited("parametric", "needs whole numbers of trials", '"rows"');
  return (random) =>
    withY(
      sample,
      expected.map((mean, row) => (trials ? random.binomial(trials[row], mean) : random.poisson(mean))),
    );
}

/** By inverting the fitted density's integral. */
function drawEvents(fitted: FittedSample): Resampler {
  const { sample } = fitted;
  const bins = binEvents(fitted, EVENT_PARTS).sample;
  const [, , low, high] = bins.rows.columns;
  let total = 0;
  const starts = rowFigures(bins, fitted.values).expected.map((share) => {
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
    const count = sample.cost.countTerm ? random.poisson(total) : sample.count;
    return { ...sample, count, rows: { columns: [new Float64Array(count).map(() => draw(random))], length: count } };
  };
}

function withY(sample: Sample, y: Float64Array): Sample {
  const { rows, curve, inputs } = sample;
  return { ...sample, rows: { ...rows, columns: rows.columns.with(curve.variables.length + inputs.indexOf("y"), y) } };
}

function unsuited(method: BootstrapMethod, cause: string, others: string): HippofitError {
  return new HippofitError("conflicting-options", `The bootstrap method "${method}" ${cause}. Use ${others}.`);
}
