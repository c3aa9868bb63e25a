import type { FittedDataSet } from "../fcn/fitted-data-set.js";
import type { CountedRows } from "../fcn/likelihoods/likelihood.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { chiSquaredSurvival } from "../math/distributions.js";
import { type RowTest, rowTest } from "./count-tests.js";
import { type DataSetTest, type PooledTest, pooledTest } from "./pooled-test.js";
import { SIGNIFICANCE_LEVEL } from "./significance.js";

/** How well a model fits. A figure that has no meaning for the cost is left out. */
export interface Statistics {
  /** minimum/dof. Without uncertainties it is the variance of the residuals. */
  readonly reducedChiSquared?: number;
  /** The probability of a worse fit if the model and the uncertainties are right. */
  readonly pValue?: number;
  /** For events and small counts, whose minimum is no chi-squared: Pearson's on pooled bins, which gives `pValue`. */
  readonly pooledChiSquared?: number;
  /** The degrees of freedom of `pooledChiSquared`. */
  readonly pooledDof?: number;
  /** The fraction of y's weighted variance that the model explains. */
  readonly rSquared?: number;
  /** Akaike's criterion, up to a constant of the data: only differences mean anything. */
  readonly aic?: number;
  /** The Bayesian information criterion, up to the same constant. */
  readonly bic?: number;
}

/** A fit at its minimum. */
export interface Goodness {
  /** It holds the best values. */
  readonly fcn: StatedFCN;
  readonly fitted: readonly FittedDataSet[];
  readonly minimum: number;
  readonly dof: number;
  readonly isScaled: boolean;
}

/** What counts and events need beside the minimum, which for them is at best nearly a chi-squared. */
export interface CountTests {
  /** It stands in for a minimum that is no chi-squared. */
  readonly pooled?: PooledTest;
  /** Only if single rows show a misfit. */
  readonly rows?: RowTest;
  /** By how much the mean of a minimum that is taken for a chi-squared may exceed `dof`. */
  readonly bias?: number;
}

export function countTests({ fcn, fitted: all, minimum, isScaled }: Goodness): CountTests {
  const tests: DataSetTest[] = [];
  for (const fitted of Number.isFinite(minimum) ? all : []) {
    const test = fitted.dataSet.likelihood.goodness(fitted);
    if (!test) return {};
    tests.push({ fitted, test });
  }
  const bias = tests.reduce((sum, { test }) => sum + test.bias, 0);
  if (isScaled || bias === 0) return { bias: 0 };
  const counts = tests.flatMap(({ fitted, test }) =>
    test.counts ? [{ ...test.counts, dataSet: fitted.dataSet }] : [],
  );
  const test = rowTest(counts);
  const rows = test.pValue < SIGNIFICANCE_LEVEL ? test : undefined;
  return bias > toleratedBias(counts)
    ? { rows, bias, pooled: pooledTest(tests, fcn.freeParameters().length) }
    : { rows, bias };
}

/** A tenth of the minimum's standard deviation. A short table is allowed more, as pooling would leave little of it. */
function toleratedBias(counts: readonly CountedRows[]): number {
  const rows = counts.reduce((sum, { seen }) => sum + seen.length, 0);
  return Math.max(0.1 * Math.sqrt(2 * rows), Math.min(2.5, rows / 4));
}

export function statisticsOf(
  { fcn, minimum, dof, isScaled }: Goodness,
  { pooled, rows, bias }: CountTests,
): Statistics {
  const { dataSets, rowsUsed, priors } = fcn.problem();
  const statistics: { -readonly [Key in keyof Statistics]: number } = {};
  if (dataSets.some(({ likelihood }) => likelihood.loss) || !Number.isFinite(minimum)) return statistics;
  if (!pooled && bias !== undefined && dof > 0) {
    statistics.reducedChiSquared = minimum / dof;
    if (!isScaled) statistics.pValue = chiSquaredSurvival(minimum, dof);
  }
  const pooledPValue = pooled ? chiSquaredSurvival(pooled.chiSquared, pooled.dof) : NaN;
  if (pooled && rows && !(pooledPValue < SIGNIFICANCE_LEVEL)) statistics.pValue = rows.pValue;
  else if (pooled && Number.isFinite(pooled.chiSquared + pooledPValue)) {
    statistics.pValue = pooledPValue;
    statistics.pooledChiSquared = pooled.chiSquared;
    statistics.pooledDof = pooled.dof;
  }
  if (priors.length === 0) {
    const total = dataSets.reduce((sum, dataSet) => sum + (dataSet.likelihood.totalSumOfSquares?.(dataSet) ?? NaN), 0);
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
