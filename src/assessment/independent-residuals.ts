// The residuals that are tested for structure, and the directions that the fit has taken out of them.
import { costGraphOf, type DataSet, inputOf, rowStatistics, weightedColumns } from "../fcn/data-set/data-set.js";
import type { FittedDataSet } from "../fcn/fitted-data-set.js";
import { PLAIN_MODEL } from "../fcn/likelihoods/event-bins.js";
import { CUSTOM } from "../fcn/likelihoods/measurements.js";
import { solveUpperTransposed } from "../math/cholesky.js";

/** Residuals below this fraction of y's spread are what an optimiser leaves of exact data. */
const EXACT = 1e-7;

/** Events have no residuals, and that of a censored row is a conditional mean, which scatters less than the others. */
export function hasResiduals({ y, inputs }: DataSet): boolean {
  return y !== undefined && !inputs.includes("censored");
}

/** Whether the rows are measurements whose pulls are standard normal if the stated noise is right. */
export function hasNormalPulls({ likelihood }: DataSet): boolean {
  return likelihood.rowsAre === "measurements" && likelihood !== CUSTOM && !likelihood.loss;
}

/**
 * Fills `out`, which holds three numbers for each row, with the fitted means, then residuals that are independent
 * about zero if the model and the noise are right, then the variances. Returns false for exact data.
 */
export function independentResiduals(fitted: FittedDataSet, out: Float64Array): boolean {
  const { dataSet, values } = fitted;
  const n = dataSet.rows.length;
  costGraphOf(dataSet).rowStatistics().evaluate(values, dataSet.rows, 0, n, out);
  const y = inputOf(dataSet, "y") as Float64Array;
  const weights = dataSet.likelihood.loss?.weights(fitted);
  // The deviance residuals of small counts have a mean that follows the model, and Pearson's have none.
  const isPearson = !hasNormalPulls(dataSet);
  let misfit = 0;
  let spread = 0;
  for (let i = 0; i < n; i++) {
    const residual = y[i] - out[i];
    // A robust fit balances its residuals as it weights them, so the unweighted ones are biased away from any outliers.
    const weight = weights ? weights[i] : 1;
    misfit += weight * residual ** 2;
    spread += (y[i] - y[0]) ** 2;
    if (isPearson) out[n + i] = weight * (residual / Math.sqrt(out[2 * n + i]) || 0);
  }
  if (!(misfit > EXACT ** 2 * spread + n * (100 * Number.EPSILON * y[0]) ** 2)) return false;
  if (dataSet.whitening) solveUpperTransposed(dataSet.whitening, n, out.subarray(n));
  return true;
}

/** The derivative of each row's mean in each free parameter, in units of the row's standard deviation. */
export function regressorsOf(fitted: FittedDataSet): Float64Array[] {
  const { dataSet, values } = fitted;
  const { cost, inputs, likelihood } = dataSet;
  const hasFixedWeights =
    hasNormalPulls(dataSet) && cost.term === undefined && inputs.every((name) => name === "y" || name === "sigma");
  if (hasFixedWeights || dataSet.whitening) return weightedColumns(fitted).slice(0, -1);
  // The J of any other cost may hold derivatives of the weights too, and its rows may differ in sign.
  const columns = weightedColumns({ ...fitted, dataSet: { ...dataSet, cost: PLAIN_MODEL } }).slice(0, -1);
  const { variance } = rowStatistics(dataSet, values);
  const [trials, weights] = [inputOf(dataSet, "trials"), likelihood.loss?.weights(fitted)];
  const scales = variance.map((v, i) => (v > 0 ? (trials?.[i] ?? 1) * Math.sqrt((weights?.[i] ?? 1) / v) : 0));
  return columns.map((column) => column.map((entry, i) => entry * scales[i]));
}
