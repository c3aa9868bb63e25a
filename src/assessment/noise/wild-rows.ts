// Rows are deleted one by one, each time that with the largest externally studentised residual, which is tested against
// Student's t with Bonferroni's bound. As in Rosner's generalised ESD test the last significant deletion counts, since
// several wild rows mask each other.
import { combine } from "../../covariance/factor.js";
import { inputOf } from "../../fcn/data-set/data-set.js";
import { fSurvival } from "../../math/distributions.js";
import { robustScatter, sortedSample } from "../../math/order-statistics.js";
import { scratchCopy } from "../../math/scratch.js";
import { addScaled, dot, maxAbs, sumOf } from "../../math/vector.js";
import { NOISE_LEVELS } from "../significance.js";
import type { WildRows } from "./noise-fault.js";
import type { Propagation } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

/** More than this fraction of the degrees of freedom are not a few wild rows, but a wider noise. */
const MAX_FRACTION = 0.15;
/** Bounds the deletions times the rows, so that a long table takes a fraction of a second. */
const MAX_WORK = 2e7;
/** Deletion ends at a row within this many standard deviations. Even the most rows that may be wild stand out further. */
const ORDINARY = 2.4;
/** In fewer rows than this the fit may follow a wild one so closely that its plain residual does not stand out. */
const FEW_ROWS = 20;
/** A row is looked at if it is this many standard deviations beyond √(2 ln rows), which chance seldom passes. */
const SCREENING_MARGIN = 0.6;

/** A data set without its wild rows. */
interface Cleaned {
  readonly set: ResidualSet;
  readonly pValue: number;
  readonly rows: readonly number[];
  /** Of all rows, about a fit of the rest. */
  readonly residuals: Float64Array;
  /** Of the rest. */
  readonly variance: number;
}

/** `scale` is the factor on the reported errors, if they are scaled by the scatter of the rows. */
export function wildRows(
  sets: readonly ResidualSet[],
  propagation: Propagation,
  scale: number | undefined,
): WildRows | undefined {
  const rowCount = sumOf(sets.map(({ length }) => length));
  const cleaned = sets.flatMap((set) => (isSuspect(set) && withoutWildRows(set, rowCount)) || []);
  if (cleaned.length === 0) return undefined;
  const bySet = new Map(cleaned.map((each) => [each.set, each]));
  const dofOf = (set: ResidualSet): number => set.regression.dof - (bySet.get(set)?.rows.length ?? 0);
  const squaresOf = (set: ResidualSet): number => {
    const clean = bySet.get(set);
    return clean ? clean.variance * dofOf(set) : dot(set.pulls, set.pulls);
  };
  const scatter = Math.sqrt(sumOf(sets.map(squaresOf)) / sumOf(sets.map(dofOf)));
  const errorRatio = scale === undefined ? 1 : scatter;
  const changes = cleaned.map(
    ({ set, residuals }) => [set, residuals.map((e, i) => e - set.regression.residuals[i])] as const,
  );
  const shifts = [...propagation.shifts(new Map(changes))];
  const rows = cleaned.flatMap(({ set: { dataSet }, rows: wild, residuals, variance }) =>
    wild.map((row) => ({ dataSet, row, distance: Math.abs(residuals[row]) / Math.sqrt(variance) })),
  );
  return {
    kind: "wild-rows",
    pValue: cleaned.reduce((least, { pValue }) => Math.min(least, pValue), 1),
    rows: rows.sort((a, b) => b.distance - a.distance),
    scatters: sets.map((set) => ({ dof: dofOf(set), variance: squaresOf(set) / dofOf(set) })),
    // Under very heavy tails the rows that are left are still ruled by a few.
    scatter: Math.min(scatter, 2 * robustScatter(cleaned[0].residuals) || Infinity) * (scale ?? 1),
    shifts: new Map(shifts.map(([slot, shift]) => [slot, shift / errorRatio])),
    errorRatios: new Map(shifts.map(([slot]) => [slot, errorRatio])),
  };
}

/** Whether a residual is larger than the largest of so many usually is. The scale is from the mean absolute residual. */
function isSuspect({ pulls, length }: ResidualSet): boolean {
  if (length < FEW_ROWS) return true;
  let sum = 0;
  for (let i = 0; i < length; i++) sum += Math.abs(pulls[i]);
  return maxAbs(pulls) > (Math.sqrt(2 * Math.log(length)) + SCREENING_MARGIN) * Math.sqrt(Math.PI / 2) * (sum / length);
}

/** `rowCount` is the number of rows that could have been the furthest. */
function withoutWildRows(set: ResidualSet, rowCount: number): Cleaned | undefined {
  const fit = new DeletionFit(set);
  const limit = Math.min(Math.ceil(MAX_FRACTION * fit.dof), Math.ceil(MAX_WORK / set.length));
  let cleaned: Cleaned | undefined;
  while (fit.deleted.length < limit) {
    const { row, reduction } = fit.furthest();
    // What is left of exact data is rounding, in which no further row is wild.
    const rounding = Number.EPSILON * fit.squares;
    const variance = Math.max(fit.squares - reduction, rounding) / (fit.dof - 1);
    if (!(reduction > ORDINARY ** 2 * variance)) break;
    const isRestExact = fit.squares - reduction < 1e3 * rounding;
    // Each further deletion is a further chance of a false alarm, so the k-th has a share of the level of 1/k².
    const pValue = (fit.deleted.length + 1) ** 2 * rowCount * fSurvival(reduction / variance, 1, fit.dof - 1);
    fit.delete(row);
    if (pValue < NOISE_LEVELS.wildRows) {
      const least = Math.min(pValue, cleaned?.pValue ?? 1);
      cleaned = { set, pValue: least, rows: [...fit.deleted], residuals: fit.residuals.slice(), variance };
    }
    if (isRestExact) break;
  }
  return cleaned && isBeyondResolution(cleaned) ? cleaned : undefined;
}

/** Where readings are so coarse that most repeat, one that is a step or two from the rest is not wild. */
function isBeyondResolution({ set: { dataSet, expected }, rows: [row] }: Cleaned): boolean {
  const y = inputOf(dataSet, "y") as Float64Array;
  const sorted = sortedSample(y, 1000);
  const steps = sorted.map((value, i) => (i > 0 ? value - sorted[i - 1] : 0)).filter((step) => step > 0);
  const isCoarse = steps.length > 0 && steps.length < sorted.length / 2;
  return !isCoarse || Math.abs(y[row] - expected[row]) > 2.5 * Math.min(...steps);
}

/** A linear fit from which rows are deleted, by the Sherman-Morrison formula. */
class DeletionFit {
  readonly deleted: number[] = [];
  readonly residuals: Float64Array;
  squares: number;
  dof: number;
  /** Orthonormal over the rows that are left. */
  private readonly basis: Float64Array[];
  /** It is 1 for a deleted row. */
  private readonly leverage: Float64Array;

  constructor({ regression }: ResidualSet) {
    this.residuals = scratchCopy(regression.residuals);
    this.leverage = scratchCopy(regression.leverage);
    this.basis = regression.basis.map(scratchCopy);
    this.squares = dot(this.residuals, this.residuals);
    this.dof = regression.dof;
  }

  /** The row whose deletion takes most off the sum of squares. One that alone fixes a parameter cannot be judged. */
  furthest(): { row: number; reduction: number } {
    const { residuals, leverage } = this;
    let [row, reduction] = [0, 0];
    for (let i = 0; i < residuals.length; i++) {
      const own = leverage[i] < 1 - 1e-6 ? residuals[i] ** 2 / (1 - leverage[i]) : 0;
      if (own > reduction) [row, reduction] = [i, own];
    }
    return { row, reduction };
  }

  delete(row: number): void {
    const { residuals, leverage, basis } = this;
    const share = 1 - leverage[row];
    const entries = Float64Array.from(basis, (q) => q[row]);
    const hatColumn = combine(basis, entries, residuals.length);
    addScaled(residuals, residuals[row] / share, hatColumn);
    const stretch = 1 / (share + Math.sqrt(share));
    basis.forEach((q, k) => addScaled(q, stretch * entries[k], hatColumn));
    leverage[row] = 1;
    this.squares = 0;
    for (let i = 0; i < residuals.length; i++) {
      leverage[i] += hatColumn[i] ** 2 / share;
      if (leverage[i] < 1) this.squares += residuals[i] ** 2;
    }
    this.deleted.push(row);
    this.dof--;
  }
}
