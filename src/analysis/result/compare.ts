import { rule } from "../../check.js";
import { covarianceAt } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import { inputOf } from "../../fcn/data-set/data-set.js";
import { comparedFitNotValid, nestedAtLimit, notNested } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { responseNames } from "../../inference/prediction/points.js";
import { chiSquaredSurvival, fSurvival } from "../../math/distributions.js";
import { concatenate, dot, sumOf } from "../../math/vector.js";
import { FitResult } from "./fit-result.js";
import type { FitRecord } from "./record.js";

/** Which of two fits to the same data is the better. */
export interface Comparison {
  /** `F` for scaled errors, `likelihood-ratio` for absolute ones; `none` if both have as many free parameters. */
  readonly test: "F" | "likelihood-ratio" | "none";
  /** F, or the reduction of the minimum from the simpler fit to the fuller. */
  readonly statistic: number;
  /** How many more free parameters the fuller fit has. */
  readonly dof: number;
  /**
   * The chance of so large a reduction if the simpler model is right. It assumes that the simpler is a special case of the
   * fuller, which only you can tell; the criteria below do not.
   */
  readonly pValue: number;
  /** Akaike's criterion of each fit, in the order given. The lower is the better. */
  readonly aic: readonly [number, number];
  /** The Bayesian information criterion of each. */
  readonly bic: readonly [number, number];
  /** The second's AIC less the first's: negative where the second is the better. */
  readonly deltaAic: number;
  /** The second's BIC less the first's. */
  readonly deltaBic: number;
  /** All warnings. Each message says what to do. */
  readonly warnings: readonly Warning[];
}

const resultRule = rule("the result of a fit", (value) => value instanceof FitResult);

/**
 * Compares two models fitted to the same rows with the same cost, in either order: by the F test or the likelihood
 * ratio, and by the information criteria.
 */
export function compare(first: FitResult, second: FitResult): Comparison {
  if (arguments.length > 2)
    throw new HippofitError("bad-option", "compare takes two results. Compare more of them in pairs.");
  resultRule(first, "The first argument");
  resultRule(second, "The second argument");
  requireComparable(first, second);
  const [simpler, fuller] = first.dof >= second.dof ? [first, second] : [second, first];
  const both = (key: "aic" | "bic"): [number, number] => [criterionOf(first, key), criterionOf(second, key)];
  const [aic, bic] = [both("aic"), both("bic")];
  const criteria = { aic, bic, deltaAic: aic[1] - aic[0], deltaBic: bic[1] - bic[0] };
  return { ...testOf(simpler, fuller), ...criteria, warnings: comparisonWarnings(simpler, fuller) };
}

function testOf(simpler: FitResult, fuller: FitResult): Pick<Comparison, "test" | "statistic" | "dof" | "pValue"> {
  const dof = simpler.dof - fuller.dof;
  const reduction =
    (simpler.minimum - fuller.minimum) /
    (dof > 0 && isWeighted(fuller) ? (varianceRatio(fuller) - varianceRatio(simpler)) / dof : 1);
  if (dof === 0) return { test: "none", statistic: NaN, dof, pValue: NaN };
  if (fuller.record.errorScale === "absolute")
    return { test: "likelihood-ratio", statistic: reduction, dof, pValue: chiSquaredSurvival(reduction, dof) };
  const statistic = fuller.dof > 0 ? reduction / dof / (fuller.minimum / fuller.dof) : NaN;
  return { test: "F", statistic, dof, pValue: fSurvival(statistic, dof, fuller.dof) };
}

const isWeighted = ({ record }: FitResult): boolean =>
  record.request.specs.some(({ weights, bins }) => weights !== undefined && bins === undefined);

/**
 * The cost of weighted events is no likelihood. Each parameter lowers it by the ratio of its sandwich variance to that from
 * the Hessian, and this is the sum of those ratios (Rao and Scott, 1981).
 */
function varianceRatio(result: FitResult): number {
  const point = result.fcn().linearize();
  const [scores, n] = [point.objective.scoreCovariance(point.x), point.x.length];
  const along = (axis: Float64Array): number =>
    sumOf(scores.map((entry, at) => entry * axis[Math.floor(at / n)] * axis[at % n]));
  return sumOf(covarianceAt(point, "hessian").factor.map(along));
}

/** For weighted events, the cost is first scaled to that of as many plain events as hold the same information. */
function criterionOf(result: FitResult, key: "aic" | "bic"): number {
  const criterion = result.statistics[key] ?? NaN;
  if (!isWeighted(result)) return criterion;
  const weights = concatenate(
    result
      .fcn()
      .problem()
      .dataSets.map((dataSet) => inputOf(dataSet, "weights") ?? new Float64Array(dataSet.rows.length).fill(1)),
  );
  return criterion + result.minimum * (sumOf(weights) / dot(weights, weights) - 1);
}

function requireComparable(first: FitResult, second: FitResult): void {
  if ([first, second].some(({ record }) => record.request.specs.some(({ loss }) => loss))) {
    throw new HippofitError(
      "not-comparable",
      "A robust loss is no likelihood, so its minima cannot be compared. Look at the intervals of the further parameters instead.",
    );
  }
  const [ours, theirs] = [first, second].map(({ record }) => factsOf(record));
  const difference =
    Object.keys(ours).find((key) => String(ours[key]) !== String(theirs[key])) ?? otherRows(first, second);
  if (difference === undefined) return;
  throw new HippofitError(
    "not-comparable",
    `The two fits differ in their ${difference}, so their minima cannot be compared. Change only the model or what is fixed.`,
  );
}

/** What two minima must have in common, as far as a result tells without its data. */
function factsOf({ request, dataSets, errorScale }: FitRecord): Record<string, unknown> {
  const bySpec = request.specs.map((_, k) => dataSets.filter(({ spec }) => spec === k));
  return {
    cost: bySpec.map(([{ costName }]) => (costName === "negative-binomial" ? "poisson" : costName)),
    "number of rows": bySpec.map((sets) => sets.reduce((sum, { rowsUsed }) => sum + rowsUsed, 0)),
    y: bySpec.map(responseNames),
    uncertainties: request.specs.map((spec) => {
      // These costs hold the logarithm of the noise, so fits with different noise can be compared.
      const isWhole = (spec.noise ?? spec.autocorrelation) !== undefined;
      const { sigmaX, xErrors = "effective", yCovariance, trials, weights, weightsSquared } = spec;
      return JSON.stringify([isWhole ? "" : spec.sigma, sigmaX, xErrors, yCovariance, trials, weights, weightsSquared]);
    }),
    censoring: request.specs.map(({ censored }) => censored),
    range: bySpec.map(([{ y, domain, curve }]) => (y === undefined ? [domain, curve.across] : "")),
    errorScale,
    priors: Object.values(request.options.priors ?? {})
      .map(String)
      .sort(),
  };
}

/** Groups put rows in another order, so they are sorted. */
function otherRows(first: FitResult, second: FitResult): string | undefined {
  if (!first.hasData || !second.hasData) return undefined;
  const [ours, theirs] = [first, second].map((result) => {
    const { dataSets } = result.fcn().problem();
    return concatenate(dataSets.map((dataSet) => inputOf(dataSet, "y") ?? dataSet.rows.columns[0])).sort();
  });
  return ours.every((value, row) => value === theirs[row]) ? undefined : "data";
}

function comparisonWarnings(simpler: FitResult, fuller: FitResult): Warning[] {
  const warnings: Warning[] = [];
  if (!simpler.valid || !fuller.valid) warnings.push(comparedFitNotValid());
  if (simpler.dof === fuller.dof) return warnings;
  if (fuller.minimum - simpler.minimum > 1e-8 * Math.abs(simpler.minimum)) warnings.push(notNested());
  const further = fuller.free.filter((name) => !simpler.free.includes(name));
  const isOnLimit = (name: string): boolean =>
    fuller.record.request.options.limits?.[name]?.includes(simpler.values[name] ?? 0) === true ||
    (!simpler.values[name] && fuller.record.dataSets.some(({ curve }) => curve.noise?.nonNegative.includes(name)));
  const parameters = further.filter(isOnLimit);
  if (parameters.length > 0) warnings.push(nestedAtLimit(parameters));
  return warnings;
}
