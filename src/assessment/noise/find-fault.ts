// One fault of the noise fails several tests: a wild row looks like a trend in the scatter, and a missing term like
// all of them. So only the best explanation is reported.
import type { Covariance } from "../../covariance/covariance.js";
import type { Assessment } from "../assess.js";
import { hasNormalPulls } from "../independent-residuals.js";
import { correlatedNoise } from "./correlated-noise.js";
import { excessScatter } from "./excess-scatter.js";
import type { NoiseFault } from "./noise-fault.js";
import { Propagation } from "./propagation.js";
import { replicateMisfit } from "./replicate-misfit.js";
import { ResidualSet } from "./residual-set.js";
import { scatterTrend } from "./scatter-trend.js";
import type { TestedRows } from "./snapshot.js";
import { wildRows } from "./wild-rows.js";

/** Errors that are short by this factor hold the truth 58% of the time in place of 68%. */
const TOO_SMALL = 1.25;
/** Errors that are too large mislead less, so they are allowed more. */
const TOO_LARGE = 1 / 1.5;
/** In standard errors. */
const MATERIAL_SHIFT = 1;

/** The fault that best explains the residuals, among those that make the reported errors materially wrong. */
export function findNoiseFault(
  rows: readonly TestedRows[],
  assessment: Assessment,
  { kind, factor }: Covariance,
): NoiseFault | undefined {
  const { rms, errorScale, statistics, serialCorrelation, lackOfFit } = assessment;
  const isSandwich = kind === "sandwich";
  const all = rows.map((each) => new ResidualSet(each, isSandwich ? undefined : rms)).filter((set) => !set.isExact);
  if (all.length === 0) return undefined;
  const propagation = new Propagation(all, factor, isSandwich);
  // Whitening mixes the rows, so that a whitened residual belongs to none of them.
  const normal = all.filter(({ dataSet }) => hasNormalPulls(dataSet) && !dataSet.whitening);
  const testable = (sets: readonly ResidualSet[]): ResidualSet[] => sets.filter((set) => set.hasEnoughRows);
  // A fit that is poor already needs its cause named, however little that does to the errors.
  const isPoor = (serialCorrelation ?? lackOfFit) !== undefined;
  const ifMaterial = (fault: NoiseFault | undefined): NoiseFault | undefined =>
    fault && (isPoor || isMaterial(fault)) ? fault : undefined;

  // An uneven scatter makes chance patterns likelier, so the tests of structure allow for it.
  const trend = scatterTrend(testable(isSandwich ? all : normal), propagation);
  // Replicates that miss the curve together are also alike as neighbours, and say more.
  const structure =
    ifMaterial(replicateMisfit(isSandwich && trend ? [] : normal, propagation)) ??
    ifMaterial(correlatedNoise(testable(all), propagation, trend?.variances));
  // The sandwich holds under any scatter of independent rows.
  if (isSandwich) return structure;
  if (serialCorrelation) return structure ?? trend;
  const scale = errorScale === "scaled" ? rms : undefined;
  // The weaker of these two is an effect of the stronger, even where that is harmless.
  const spread = ifMaterial(stronger(trend, wildRows(testable(normal), propagation, scale)));
  return (
    stronger(structure, spread) ??
    (scale === undefined ? ifMaterial(excessScatter(all, propagation, statistics)) : undefined)
  );
}

function stronger(first: NoiseFault | undefined, second: NoiseFault | undefined): NoiseFault | undefined {
  return first && second ? (second.pValue < first.pValue ? second : first) : (first ?? second);
}

/** The parameters whose errors or values a fault makes materially wrong, as indices among the free ones. */
export function affectedBy(fault: NoiseFault): number[] {
  // Errors that a correlation or an excess leaves too large are those of overstated sigmas, which is no news.
  const canInflate = fault.kind === "scatter-trend" || fault.kind === "wild-rows";
  const isShifted = (slot: number): boolean =>
    fault.kind === "wild-rows" && (fault.shifts.get(slot) ?? 0) > MATERIAL_SHIFT;
  return [...fault.errorRatios]
    .filter(([slot, ratio]) => ratio > TOO_SMALL || (canInflate && ratio < TOO_LARGE) || isShifted(slot))
    .map(([slot]) => slot);
}

function isMaterial(fault: NoiseFault): boolean {
  return affectedBy(fault).length > 0;
}
