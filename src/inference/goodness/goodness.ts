import { type DataSet, inputOf, isCounted, isRobust } from "../../fcn/data-set/data-set.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { chiSquaredSurvival } from "../../math/distributions.js";
import { fittedDataSets } from "../fitted-data-set.js";
import { type CountedRows, countedRows, devianceBias, type RowTest, rowTest } from "./count-tests.js";
import { type PooledTest, pooledTest } from "./pooled-test.js";

/** How well a model fits. A figure that has no meaning for the cost is left out. */
export interface Statistics {
  /** minimum/dof. Without uncertainties it is the variance of the residuals. */
  readonly reducedChiSquared?: number;
  /** The chance of a worse fit if the model and the uncertainties are right. */
  readonly pValue?: number;
  /** For events and small counts, whose minimum is no chi-squared: Pearson's on pooled bins, which gives `pValue`. */
  readonly pooledChiSquared?: number;
  /** The degrees of freedom of `pooledChiSquared`. */
  readonly pooledDof?: number;
  /** The share of y's weighted variance that the model explains. */
  readonly rSquared?: number;
  /** Akaike's criterion, up to a constant of the data: only differences mean anything. */
  readonly aic?: number;
  /** The Bayesian information criterion, up to the same constant. */
  readonly bic?: number;
}

export interface Goodness {
  /** It holds the best values. */
  readonly fcn: StatedFCN;
  readonly minimum: number;
  readonly dof: number;
  readonly isScaled: boolean;
}

/** A right model with right uncertainties is called poor once in so many fits. */
export const TINY_P_VALUE = 1e-4;

/** What counts and events need beside the minimum, which for them is at best nearly a chi-squared. */
export interface CountTests {
  /** It stands in for a minimum that is no chi-squared. */
  readonly pooled?: PooledTest;
  /** Only if single rows show a misfit. */
  readonly rows?: RowTest;
  /** By how much the mean of a minimum that is taken for a chi-squared may exceed `dof`. */
  readonly bias?: number;
}

export function countTests({ fcn, minimum, isScaled }: Goodness): CountTests {
  const { dataSets } = fcn.problem();
  const hasEvents = dataSets.some(({ cost }) => cost.events);
  if (isScaled || !Number.isFinite(minimum) || !(hasEvents || dataSets.some(isCounted))) return {};
  const fitted = fittedDataSets(fcn);
  const counts = fitted.filter(({ dataSet }) => isCounted(dataSet)).map(countedRows);
  const test = rowTest(counts);
  const rows = test.pValue < TINY_P_VALUE ? test : undefined;
  const bias = counts.reduce((sum, each) => sum + devianceBias(each), 0);
  const isSparse = hasEvents || bias > bearableBias(counts);
  return isSparse ? { rows, pooled: pooledTest(fitted, fcn.freeParameters().length) } : { rows, bias };
}

/** A tenth of the minimum's standard deviation. A short table is allowed more, as pooling would leave little of it. */
function bearableBias(counts: readonly CountedRows[]): number {
  const rows = counts.reduce((sum, { seen }) => sum + seen.length, 0);
  return Math.max(0.1 * Math.sqrt(2 * rows), Math.min(2.5, rows / 4));
}

export function statisticsOf({ fcn, minimum, dof, isScaled }: Goodness, { pooled, rows }: CountTests): Statistics {
  const { dataSets, rowsUsed, priors } = fcn.problem();
  const statistics: { -readonly [Key in keyof Statistics]: number } = {};
  if (dataSets.some(isRobust) || !Number.isFinite(minimum)) return statistics;
  if (!pooled && dof > 0) {
    statistics.reducedChiSquared = minimum / dof;
    if (!isScaled) statistics.pValue = chiSquaredSurvival(minimum, dof);
  }
  const pooledChance = pooled ? chiSquaredSurvival(pooled.chiSquared, pooled.dof) : NaN;
  if (pooled && rows && !(pooledChance < TINY_P_VALUE)) statistics.pValue = rows.pValue;
  else if (pooled && Number.isFinite(pooled.chiSquared + pooledChance)) {
    statistics.pValue = pooledChance;
    statistics.pooledChiSquared = pooled.chiSquared;
    statistics.pooledDof = pooled.dof;
  }
  if (priors.length === 0 && dataSets.every(isPlainLeastSquares)) {
    const total = dataSets.reduce((sum, dataSet) => sum + squaresAboutMean(dataSet), 0);
    if (total > 0) statistics.rSquared = 1 - minimum / total;
  }
  // With the variance unknown, −2 ln L is n·ln(minimum/n) once it has been estimated too.
  const deviance = isScaled ? rowsUsed * Math.log(minimum / rowsUsed) : minimum;
  const parameters = rowsUsed + priors.length - dof;
  if (Number.isFinite(deviance)) {
    statistics.aic = deviance + 2 * parameters;
    statistics.bic = deviance + Math.log(rowsUsed) * parameters;
  }
  return statistics;
}

function isPlainLeastSquares({ costName, inputs, whitening }: DataSet): boolean {
  return costName === "chi2" && !inputs.includes("sigmaX") && !whitening;
}

/** One pass, about a first estimate of the mean that keeps it from cancelling (Chan, Golub and LeVeque, 1983). */
function squaresAboutMean(dataSet: DataSet): number {
  const y = inputOf(dataSet, "y") as Float64Array;
  const sigma = inputOf(dataSet, "sigma");
  const moments = (origin: number, stride: number): { offset: number; squares: number } => {
    let weights = 0;
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < y.length; i += stride) {
      const root = sigma ? 1 / sigma[i] : 1;
      const term = root * (y[i] - origin);
      weights += root * root;
      sum += root * term;
      squares += term * term;
    }
    return { offset: sum / weights, squares: squares - sum * (sum / weights) };
  };
  return moments(y[0] + moments(y[0], Math.ceil(y.length / 1000)).offset, 1).squares;
}
