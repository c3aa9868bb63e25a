// Whether the variance goes as exp(slope·z), where z is the size of the fit or a variable, and each data set has a scale
// of its own. The score test of Breusch and Pagan screens, and a likelihood ratio decides.
import { chiSquaredSurvival } from "../../math/distributions.js";
import { scratch } from "../../math/scratch.js";
import { clamp, extent, sumOf } from "../../math/vector.js";
import { MAX_VARIABLES } from "../serial-correlation.js";
import { NOISE_LEVELS } from "../significance.js";
import type { ScatterTrend } from "./noise-fault.js";
import { type Propagation, weightedSquares } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

/** A score statistic below this seldom leads to a significant likelihood ratio, which is above 10. */
const SCREENING_SCORE = 6;
/** Noise that grows with the signal has a floor, which is taken to matter below this fraction of the largest signal. */
const FLOOR = 0.05;
/** A positive variable whose mean lies in this lowest part of its range, as doses do, is taken on a log scale. */
const SKEWED = 0.25;
/** The logarithm of the largest ratio of variances that is tried. It ends the search where some residuals are zero. */
const MAX_LOG_RATIO = 30;
const NEWTON_STEPS = 50;

interface Covariate {
  readonly set: ResidualSet;
  readonly z: Float64Array;
  readonly isLogarithm: boolean;
}

/** The likelihood of the trend in one data set, with the scale at its best. */
interface TrendTerms {
  /** −2 ln L, and its first two derivatives in the slope. */
  readonly cost: number;
  readonly gradient: number;
  readonly curvature: number;
  readonly variance: Float64Array;
}

export function scatterTrend(sets: readonly ResidualSet[], propagation: Propagation): ScatterTrend | undefined {
  const variables = sets.reduce((least, { dataSet }) => Math.min(least, dataSet.curve.variables.length), MAX_VARIABLES);
  const candidates = sets.length > 0 ? variables + 1 : 0;
  const trends: (ReturnType<typeof likelihoodRatio> & { variable?: number; covariates: Covariate[] })[] = [];
  for (let k = 0; k < candidates; k++) {
    const variable = k === 0 ? undefined : k - 1;
    const covariates = sets.map((set) => (variable === undefined ? sizeOfFit(set) : variableOf(set, variable)));
    if (scoreStatistic(covariates) > SCREENING_SCORE)
      trends.push({ ...likelihoodRatio(covariates), variable, covariates });
  }
  if (trends.length === 0) return undefined;
  const strongest = trends.reduce((best, each) => (each.statistic > best.statistic ? each : best));
  const pValue = candidates * chiSquaredSurvival(strongest.statistic, 1);
  if (!(pValue < NOISE_LEVELS.scatterTrend)) return undefined;

  // Along a monotonic curve the two cannot be told apart, and noise that grows with the signal is the usual cause.
  const [first] = trends;
  const growsWithFit = first.variable === undefined && first.slope > 0 && first.statistic > 0.7 * strongest.statistic;
  const { variable, slope, covariates } = growsWithFit ? first : strongest;
  const variances = new Map(covariates.map((each) => [each.set, termsAt(each, slope).variance]));
  const widest = covariates.reduce((best, each) => (widthOf(each) > widthOf(best) ? each : best));
  return {
    kind: "scatter-trend",
    pValue,
    dataSet: widest.set.dataSet,
    variable,
    variances,
    isPower: widest.isLogarithm,
    growth: Math.exp((slope * widthOf(widest)) / 2),
    errorRatios: propagation.errorRatiosBySet((set, g) => {
      const variance = variances.get(set);
      return variance && weightedSquares(g, variance);
    }),
  };
}

function sizeOfFit(set: ResidualSet): Covariate {
  const { expected, length } = set;
  const [low, high] = extent(expected);
  const largest = Math.max(-low, high) || 1;
  const z = scratch(length);
  for (let i = 0; i < length; i++) z[i] = Math.log(Math.abs(expected[i]) / largest + FLOOR);
  return { set, z, isLogarithm: true };
}

function variableOf(set: ResidualSet, variable: number): Covariate {
  const x = set.dataSet.rows.columns[variable];
  const [low, high] = extent(x);
  const isLogarithm = low > 0 && sumOf(x) / x.length - low < SKEWED * (high - low);
  const z = scratch(x.length);
  for (let i = 0; i < x.length; i++) z[i] = isLogarithm ? Math.log(x[i] / low) : x[i] - low;
  return { set, z, isLogarithm };
}

function widthOf({ z }: Covariate): number {
  const [low, high] = extent(z);
  return high - low;
}

function scoreStatistic(covariates: readonly Covariate[]): number {
  let [score, information] = [0, 0];
  for (const { set, z } of covariates) {
    const { pulls, length } = set;
    let sum = 0;
    for (let i = 0; i < length; i++) sum += z[i];
    const mean = sum / length;
    let squares = 0;
    let moment = 0;
    let spread = 0;
    for (let i = 0; i < length; i++) {
      const offset = z[i] - mean;
      const square = pulls[i] * pulls[i];
      squares += square;
      moment += offset * square;
      spread += offset * offset;
    }
    information += 2 * spread;
    score += (length * moment) / squares;
  }
  return score ** 2 / information;
}

/** The best slope, by Newton's method on a convex cost, and the statistic, which is a chi-squared of one degree. */
function likelihoodRatio(covariates: readonly Covariate[]): { slope: number; statistic: number } {
  const width = covariates.reduce((most, each) => Math.max(most, widthOf(each)), 0);
  const total = (terms: readonly TrendTerms[], key: "cost" | "gradient" | "curvature"): number =>
    sumOf(terms.map((each) => each[key]));
  let terms = covariates.map((each) => termsAt(each, 0));
  const flatCost = total(terms, "cost");
  let [slope, low, high] = [0, -MAX_LOG_RATIO / width, MAX_LOG_RATIO / width];
  for (let count = 0; count < NEWTON_STEPS; count++) {
    const step = -total(terms, "gradient") / total(terms, "curvature");
    if (!(Math.min(Math.abs(step), high - low) * width > 1e-2)) break;
    if (step > 0) low = slope;
    else high = slope;
    const next = slope + step > low && slope + step < high ? slope + step : (low + high) / 2;
    terms = covariates.map((each) => termsAt(each, next));
    slope = next;
  }
  return { slope, statistic: (flatCost - total(terms, "cost")) / kurtosisFactor(covariates, terms) || 0 };
}

/** A row of leverage h leaves 1 − h of its variance in its residual, and counts as that fraction of a row. */
function termsAt({ set, z }: Covariate, slope: number): TrendTerms {
  const { residuals, leverage, dof } = set.regression;
  const variance = scratch(z.length);
  let [centre, sum, first, second] = [0, 0, 0, 0];
  for (let i = 0; i < z.length; i++) centre += ((1 - leverage[i]) * z[i]) / dof;
  for (let i = 0; i < z.length; i++) {
    const offset = z[i] - centre;
    variance[i] = Math.exp(slope * offset);
    const term = residuals[i] ** 2 / variance[i];
    sum += term;
    first += term * offset;
    second += term * offset ** 2;
  }
  for (let i = 0; i < z.length; i++) variance[i] *= sum / dof;
  const mean = first / sum;
  return { cost: dof * Math.log(sum), gradient: -dof * mean, curvature: dof * (second / sum - mean ** 2), variance };
}

/** Heavy tails make the squares scatter more than normal noise does, which inflates the statistic by this factor. */
function kurtosisFactor(covariates: readonly Covariate[], terms: readonly TrendTerms[]): number {
  let [spread, count] = [0, 0];
  covariates.forEach(({ set }, k) => {
    const { residuals, leverage } = set.regression;
    for (let i = 0; i < set.length; i++) {
      const share = clamp(1 - leverage[i], 0, 1);
      spread += (residuals[i] ** 2 / terms[k].variance[i] - share) ** 2;
      count += share ** 2;
    }
  });
  return Math.max(1, spread / (2 * count));
}
