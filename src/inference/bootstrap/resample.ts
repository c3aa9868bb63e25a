import { covarianceAt } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import { type DataSet, rowStatistics, weightedColumns, withRows } from "../../fcn/data-set/data-set.js";
import type { FittedDataSet } from "../../fcn/fitted-data-set.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { Random } from "../../math/random.js";
import { leverageOf, standardise } from "../leverage.js";
import type { Optimum } from "../solution.js";

export const METHODS = ["rows", "residuals", "parametric"] as const;

/** What a bootstrap draws anew: the rows, the residuals about the fit, or noise from the distribution that the cost assumes. */
export type BootstrapMethod = (typeof METHODS)[number];

/** Draws another data set that might have been measured. */
export type Resampler = (random: Random) => DataSet;

/** Each data set or group is drawn by itself, and so keeps its size. */
export function resamplers(optimum: Optimum, dataSets: readonly FittedDataSet[], method: BootstrapMethod): Resampler[] {
  if (method === "rows") return drawWholeRows(dataSets.map(({ dataSet }) => dataSet));
  if (method === "residuals") {
    const axes = covarianceAt(optimum.fcn.linearize(), "gauss-newton").factor;
    return dataSets.map((fitted) => drawResiduals(fitted, axes));
  }
  return dataSets.map((fitted) => {
    const { dataSet } = fitted;
    const simulate = dataSet.likelihood.simulate?.(fitted, optimum.estimate.scatter);
    if (simulate) return (random) => withNewRows(dataSet, simulate(random));
    throw unsuited(
      "parametric",
      `needs the distribution of y, which cost "${dataSet.costName}" does not give`,
      '"rows"',
    );
  });
}

/** The responses of a row may be correlated, so they are drawn together. The resamplers must be called in order. */
function drawWholeRows(dataSets: readonly DataSet[]): Resampler[] {
  const families = new Map<string, { readonly members: DataSet[]; rows?: readonly number[]; drawn: number[] }>();
  const tableRows = ({ used, rows }: DataSet): number[] => [...(used ?? new Int32Array(rows.length).keys())];
  return dataSets.map((dataSet) => {
    if (dataSet.response === undefined || dataSet.whitening) return drawRows(dataSet);
    const key = `${dataSet.origin} ${dataSet.group?.label}`;
    const family = families.get(key) ?? { members: [], drawn: [] };
    families.set(key, family);
    const isFirst = family.members.push(dataSet) === 1;
    const places = new Map(tableRows(dataSet).map((row, k) => [row, k]));
    return (random) => {
      const rows = (family.rows ??= [...new Set(family.members.flatMap(tableRows))]);
      if (isFirst) family.drawn = rows.map(() => rows[random.integer(rows.length)]);
      const chosen = Int32Array.from(family.drawn.flatMap((row) => places.get(row) ?? []));
      return { ...withRows(dataSet, chosen), count: chosen.length };
    };
  });
}

function drawRows(dataSet: DataSet): Resampler {
  if (dataSet.whitening)
    throw unsuited("rows", "would break up the correlations of yCovariance", '"residuals" or "parametric"');
  const { length } = dataSet.rows;
  return (random) => {
    const count = dataSet.likelihood.drawRowCount?.(length, random) ?? length;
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
  const { likelihood } = dataSet;
  if (!likelihood.addNoise)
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
  const mean = likelihood.loss ? 0 : pool.reduce((sum, pull) => sum + pull) / pool.length;
  const draw = likelihood.addNoise(fitted, (random) => pool[random.integer(pool.length)] - mean);
  return (random) => withNewRows(dataSet, draw(random));
}

function withNewRows(dataSet: DataSet, rows: Rows): DataSet {
  return { ...dataSet, rows, count: rows.length };
}

function unsuited(method: BootstrapMethod, cause: string, others: string): HippofitError {
  return new HippofitError("conflicting-options", `The bootstrap method "${method}" ${cause}. Use ${others}.`);
}
