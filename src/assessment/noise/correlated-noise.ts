// The Durbin-Watson test of each data set, combined by Fisher's method, with the errors that AR(1) noise would give.
import { pick } from "../../fcn/data-set/select-rows.js";
import { chiSquaredSurvival } from "../../math/distributions.js";
import { dot, sumOf } from "../../math/vector.js";
import { matchedSpectrum, neighbourCorrelation, upperTail } from "../durbin-watson.js";
import { MAX_VARIABLES, orderOf } from "../serial-correlation.js";
import { NOISE_LEVELS } from "../significance.js";
import type { CorrelatedNoise } from "./noise-fault.js";
import type { Propagation } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

/** A correlation fewer standard deviations than this above its lowest possible mean is not significant. */
const SCREENING_SIGMAS = 2;

/** One data set's rows in order of a variable. */
interface OrderedSet {
  readonly set: ResidualSet;
  readonly order: readonly number[] | undefined;
}

interface TestedSet extends OrderedSet {
  readonly pValue: number;
  /** The estimate of the AR(1) coefficient. */
  readonly correlation: number;
}

/** `variances` are those of the rows, where they are known to differ. */
export function correlatedNoise(
  sets: readonly ResidualSet[],
  propagation: Propagation,
  variances?: ReadonlyMap<ResidualSet, Float64Array>,
): CorrelatedNoise | undefined {
  const variablesOf = ({ dataSet }: ResidualSet): number => Math.min(dataSet.curve.variables.length, MAX_VARIABLES);
  const variables = sets.reduce((most, set) => Math.max(most, variablesOf(set)), 0);
  let strongest: { pValue: number; variable: number; tested: TestedSet[] } | undefined;
  for (let variable = 0; variable < variables; variable++) {
    const ordered = sets
      .filter((set) => variable < variablesOf(set))
      .map((set) => ({ set, order: orderOf(set.dataSet.rows.columns[variable]) }));
    if (!isSuspect(ordered)) continue;
    const tested = ordered.map((each) => test(each, variances?.get(each.set)));
    const pValue = variables * combinedPValue(tested);
    if (pValue < (strongest?.pValue ?? NOISE_LEVELS.correlation)) strongest = { pValue, variable, tested };
  }
  if (!strongest) return undefined;
  const { pValue, variable, tested } = strongest;
  const pooled = withPooledCorrelation(tested);
  const worst = pooled.reduce((best, each) => (each.pValue < best.pValue ? each : best));
  const noises = new Map(pooled.map((each) => [each.set, autoregressiveNoise(each)]));
  return {
    kind: "correlation",
    pValue,
    variable,
    dataSet: worst.set.dataSet,
    isWidespread: combinedPValue(pooled.filter((each) => each !== worst)) < NOISE_LEVELS.correlation,
    correlation: worst.correlation,
    scatters: pooled.map(
      ({
        set: {
          regression: { residuals, dof },
        },
        correlation,
      }) => ({
        dof: effectiveDof(dof, correlation),
        variance: dot(residuals, residuals) / dof,
      }),
    ),
    errorRatios: propagation.errorRatiosBySet((set, g) => noises.get(set)?.(g)),
  };
}

function combinedPValue(tested: readonly TestedSet[]): number {
  return chiSquaredSurvival(-2 * sumOf(tested.map(({ pValue }) => Math.log(pValue))), 2 * tested.length);
}

/** Spares most fits their derivatives. Each parameter lowers the correlation's mean by at most 1/rows. */
function isSuspect(ordered: readonly OrderedSet[]): boolean {
  const scores = ordered.map(({ set: { pulls, length, rows }, order }) => {
    const dof = length - rows.free.length;
    return (neighbourCorrelation(pick(pulls, order), length) + rows.free.length / dof) * Math.sqrt(length);
  });
  return scores.some((z) => z > SCREENING_SIGMAS) || sumOf(scores) > SCREENING_SIGMAS * Math.sqrt(scores.length);
}

function test({ set, order }: OrderedSet, variance: Float64Array | undefined): TestedSet {
  const { length } = set;
  const regression = variance ? set.weightedRegression(variance) : set.regression;
  const residuals = pick(regression.residuals, order);
  const basis = regression.basis.map((q) => pick(q, order));
  const spectrum = matchedSpectrum(basis, length);
  // The fit takes out the slowest part of the noise, so to order 1/rows the statistic's mean is μ + ρ(1 + μ − 2/rows).
  const [seen, mean] = [neighbourCorrelation(residuals, length), sumOf(spectrum) / spectrum.length];
  const corrected = (seen - mean) / Math.max(1 + mean - 2 / length, 0.5);
  // A memory of more than a quarter of the table cannot be told from the curve.
  const correlation = Math.min(corrected, Math.max(seen, 1 - 4 / length)) || 0;
  return { set, order, correlation, pValue: seen > mean ? upperTail(residuals, length, spectrum) : 1 };
}

/** The estimate from one short data set is rough, so those that agree with the mean of all are given that. */
function withPooledCorrelation(tested: readonly TestedSet[]): TestedSet[] {
  const rows = sumOf(tested.map(({ set }) => set.length));
  const pooled = sumOf(tested.map(({ set, correlation }) => set.length * correlation)) / rows;
  const agrees = ({ set, correlation }: TestedSet): boolean =>
    Math.abs(correlation - pooled) < 3 / Math.sqrt(set.length);
  return tested.map((each) => (agrees(each) ? { ...each, correlation: pooled } : each));
}

/** A sum of squares of AR(1) noise is as uncertain as one of this many independent rows. */
function effectiveDof(dof: number, correlation: number): number {
  return (dof * (1 - correlation ** 2)) / (1 + correlation ** 2);
}

/** gᵀΣg for Σ = σ²R with R = ρ^|i − j|. The residuals' sum of squares has the mean σ²·tr(MR), which gives σ². */
function autoregressiveNoise({ set, order, correlation }: TestedSet): (g: Float64Array) => number {
  const quadraticForm = (vector: Float64Array): number => {
    let [sum, earlier] = [0, 0];
    for (const entry of pick(vector, order)) {
      sum += entry * (entry + 2 * earlier);
      earlier = correlation * (earlier + entry);
    }
    return sum;
  };
  const { residuals, basis, dof } = set.regression;
  const estimate = dot(residuals, residuals) / (set.length - sumOf(basis.map(quadraticForm)));
  // A stated sigma is believed if it lies within three standard errors of that estimate, which correlation makes rough.
  const relativeError = Math.sqrt(2 / effectiveDof(dof, correlation));
  const variance = estimate < 1 && estimate * Math.exp(3 * relativeError) > 1 ? 1 : estimate;
  return (g) => variance * quadraticForm(g);
}
