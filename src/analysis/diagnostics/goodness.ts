import { type DataSet, placeOf, rowStatistics } from "../../fcn/data-set/data-set.js";
import { fittedDataSets, whichDataSet } from "../../fcn/fitted-data-set.js";
import type { Loss } from "../../fcn/likelihoods/losses.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Warning } from "../../findings/warning.js";
import { formatCost, formatNumber } from "../../format-number.js";
import type { RowTest } from "../../inference/goodness/count-tests.js";
import {
  type CountTests,
  countTests,
  type Statistics,
  statisticsOf,
  TINY_P_VALUE,
} from "../../inference/goodness/goodness.js";
import type { PooledTest } from "../../inference/goodness/pooled-test.js";
import { type ResidualStructure, residualStructure } from "../../inference/goodness/residual-structure.js";
import { mapped } from "../../mapped.js";
import { chiSquaredSurvival } from "../../math/distributions.js";
import { robustScatter } from "../../math/order-statistics.js";
import { concatenate, maxAbs } from "../../math/vector.js";
import { formatPValue } from "../../report/wording.js";
import type { FitRequest, FitSpec } from "../spec/spec.js";
import type { FitterRun } from "../strategy/run-fitter.js";
import { sigmaAdvice } from "./set-up.js";

/** Structure is no matter in residuals whose mean square is this far below what their uncertainties allow. */
const WELL_WITHIN_ERRORS = 0.1;

/** The scale, in standard deviations, at which each loss keeps 95% of the efficiency of least squares on normal noise. */
const USUAL_SCALES: Record<Loss, number> = { huber: 1.345, soft_l1: 1.287, cauchy: 2.385, tukey: 4.685 };

interface Evidence {
  readonly dataSets: readonly DataSet[];
  readonly minimum: number;
  readonly dof: number;
  readonly statistics: Statistics;
  readonly tests: CountTests;
  readonly structure: ResidualStructure;
}

/** How far the rows scatter in units of their sigma. Both are 1 where the errors are absolute. */
export interface Scatter {
  /** √(minimum/dof) */
  readonly rms: number;
  /** The same, or for a robust loss that of the rows that are no outliers. */
  readonly typical: number;
}

/** How well the model describes the data, and what is doubtful about that. */
export interface Judgement {
  readonly errorScale: "absolute" | "scaled";
  readonly statistics: Statistics;
  readonly scatter: Scatter;
  /** Of the residuals, if the fit converged. */
  readonly structure: ResidualStructure | undefined;
  readonly doubts: readonly Warning[];
}

export function judge({ specs, options }: FitRequest, { fcn, outcome }: FitterRun): Judgement {
  const { dataSets } = fcn.problem();
  const errorScale =
    options.errorScale ?? (dataSets.every(({ likelihood }) => !likelihood.hasKnownDispersion) ? "scaled" : "absolute");
  const [minimum, dof, isScaled] = [outcome.value, fcn.calcDegreesOfFreedom(), errorScale === "scaled"];
  const goodness = { fcn, minimum, dof, isScaled };
  const tests = countTests(goodness);
  const statistics = statisticsOf(goodness, tests);
  const robust = mapped(
    specs.filter(({ loss }) => loss),
    (spec) => ({ spec, pulls: pullsOf(fcn, specs.indexOf(spec)) }),
  );
  const rms = isScaled ? Math.sqrt(dof > 0 ? minimum / dof : NaN) : 1;
  const typical = isScaled && dof > 0 && robust.length > 0 ? robustScatter(robust[0].pulls) : rms;
  const doubts = negativeDensity(tests.pooled, dataSets);
  for (const { spec, pulls } of robust) doubts.push(...unsuitedLossScale(spec, pulls));
  const structure = outcome.converged ? residualStructure(fcn) : undefined;
  if (structure) doubts.push(...poorFit({ dataSets, minimum, dof, statistics, tests, structure }));
  return { errorScale, statistics, scatter: { rms, typical }, structure, doubts };
}

/** At most one warning, that the model does not describe the data. */
function poorFit(evidence: Evidence): Warning[] {
  const { dataSets, minimum, dof, statistics, structure } = evidence;
  const unlikely = whatIsUnlikely(evidence);
  const hasStructure = structure.isClear && !(statistics.pValue !== undefined && minimum < WELL_WITHIN_ERRORS * dof);
  if (!unlikely && !hasStructure) return [];
  const sentences = unlikely ? [unlikely] : [];
  if (hasStructure && structure.dataSet) {
    sentences.push(
      `The residuals${whichDataSet(structure.dataSet, dataSets)} run in long stretches along "${structure.variable}", so the model misses something or the rows are correlated, and the errors are too small.`,
      "Look at the residuals, and add a term or change the model.",
    );
  } else sentences.push(remedyForScatter(dataSets));
  return [{ code: "poor-fit", message: sentences.join(" ") + sigmaAdvice(dataSets) }];
}

function whatIsUnlikely({ dataSets, minimum, dof, statistics, tests }: Evidence): string | undefined {
  const { pValue, pooledChiSquared = minimum, pooledDof = dof } = statistics;
  const { pooled, rows, bias = 0 } = tests;
  if (pValue === undefined) return undefined;
  // Small counts raise the deviance a little, which matters this far out in the tail.
  const isTiny =
    pValue < TINY_P_VALUE &&
    (pooled ? "pooledDof" in statistics : chiSquaredSurvival(minimum / (1 + bias / dof), dof) < TINY_P_VALUE);
  if (!isTiny) return rows && aboutRows(rows, dataSets);
  const name = pooled ? "Chi-squared on pooled bins" : "The minimum";
  return `${name} is ${formatCost(pooledChiSquared)} for ${pooledDof} degrees of freedom (${formatPValue(pValue)}).`;
}

function aboutRows({ pValue, outlier }: RowTest, dataSets: readonly DataSet[]): string {
  if (!outlier) return `The counts stray too far from the curve from row to row (${formatPValue(pValue)}).`;
  const { counts, row } = outlier;
  const place = `${placeOf(counts.dataSet, "y", row)}${whichDataSet(counts.dataSet, dataSets)}`;
  return `${place}: the count is ${counts.seen[row]} where ${formatNumber(counts.expected[row], 3)} is expected (${formatPValue(pValue)} for any row to be so far off).`;
}

function remedyForScatter(dataSets: readonly DataSet[]): string {
  if (dataSets.some(({ likelihood }) => likelihood.rowsAre === "events"))
    return "The density does not describe the events. Look at the plot, and add a term or narrow the range.";
  const cause = dataSets.some(({ likelihood }) => likelihood.rowsAre === "counts")
    ? "the counts scatter more than chance allows"
    : "the uncertainties are too small";
  return `The model is wrong, there are outliers, or ${cause}. Look at the residuals; if they are only wide, use errorScale "scaled".`;
}

function negativeDensity(pooled: PooledTest | undefined, dataSets: readonly DataSet[]): Warning[] {
  if (!pooled?.negative) return [];
  const { dataSet, at } = pooled.negative;
  const message = `The fitted density${whichDataSet(dataSet, dataSets)} is negative near ${formatNumber(at)}, where no event holds it up, and that biases the rest. Set limits that keep it positive, or narrow the range.`;
  return [{ code: "negative-density", message }];
}

/** Of all the rows of one spec, in units of sigma. */
function pullsOf(fcn: StatedFCN, origin: number): Float64Array {
  const own = fittedDataSets(fcn).filter(({ dataSet }) => dataSet.origin === origin);
  return concatenate(own.map(({ dataSet, values }) => rowStatistics(dataSet, values).pull));
}

/** A loss sets outliers apart only if its scale is near the scatter of the other rows. */
function unsuitedLossScale({ loss = "huber", lossScale = 1 }: FitSpec, pulls: Float64Array): Warning[] {
  const [scatter, largest] = [robustScatter(pulls), maxAbs(pulls)];
  const usual = USUAL_SCALES[loss] * scatter;
  const isTooSmall = lossScale < usual / 4;
  // Rows that are exact but for rounding have no scatter to match.
  const isTooLarge = lossScale > 10 * usual && lossScale > largest && largest > 1e-9 * lossScale;
  if (!isTooSmall && !isTooLarge) return [];
  const effect = isTooSmall
    ? `far below the residuals' scatter of ${formatNumber(scatter, 2)}, so most rows count as outliers and the errors cannot be trusted`
    : `above even the largest residual, ${formatNumber(largest, 2)}, so any outliers count in full`;
  const message = `lossScale ${lossScale} is ${effect}. For "${loss}", a lossScale of about ${formatNumber(usual, 2)} suits these data.`;
  return [{ code: "loss-scale", message }];
}
