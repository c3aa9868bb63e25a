import { FEW_DOF } from "../../assessment/significance.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { ALIAS_MARGIN, canonicalize, isPreferred } from "../symmetry/canonicalize.js";
import { isUndersampled } from "../symmetry/turning-points.js";
import { redrawBlocks, refine } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";
import { moveFor } from "./moves.js";
import { isGoodFit } from "./stop-rule.js";

/** How long a search goes on. */
export interface MultistartOptions {
  /** The restarts in a row that may fail to lower the cost, when the best fit passes the stop rule and when it does not. */
  readonly failuresIfGood: number;
  readonly failuresIfPoor: number;
  /** The most work, in operations on one row, for up to four nonlinear parameters. */
  readonly work: number;
}

export const THOROUGH: MultistartOptions = { failuresIfGood: 3, failuresIfPoor: 24, work: 6e8 };

/** The distinct minima that are kept. */
export const MAX_MINIMA = 6;
/** A smaller reduction than this, in standard errors squared, is no progress. */
const MIN_PROGRESS = 0.1;
/** A new minimum this close to the lowest, in the same unit, shows that there are more to find, as in a fit to noise. */
const RIVAL_MARGIN = 4;
/** An independent restart that reaches the best minimum again counts as this many failures. */
const CONFIRMATION = 1.5;

/** The lowest minima of a reduced problem, lowest first, from `seeds` and from restarts. */
export function multistart(
  reduced: ReducedProblem,
  seeds: readonly Float64Array[],
  options: MultistartOptions,
): Trial[] {
  const { context, structure, base } = reduced;
  const { budget } = context;
  const size = structure.nonlinear.length;
  if (size === 0) return [reduced.project(base.slice())];
  const [began, maxWork] = [budget.spent, options.work * Math.min(Math.max(1, size / 4) ** 1.5, 20)];
  const mayGoOn = (): boolean => budget.spent - began < maxWork && !budget.isSpent;
  const minima: Trial[] = [];
  for (const seed of seeds) addMinimum(reduced, minima, refine(reduced, seed));
  let isGood = minima.length > 0 && isGoodFit(reduced, minima[0]);
  const ifPoor = options.failuresIfPoor * Math.min(1, (size + 1) / 4);
  const ifGood =
    reduced.rows - reduced.free.length < FEW_DOF
      ? Math.max(options.failuresIfGood, options.failuresIfPoor / 2)
      : options.failuresIfGood;
  const limit = (): number => (isGood ? ifGood : ifPoor);
  for (let restart = 0, failures = 0; minima.length === 0 || (failures < limit() && mayGoOn()); restart++) {
    const [best] = minima;
    const state = { reduced, turn: restart, best, isGood, mayGoOn };
    const move = moveFor(state);
    const [proposed, ...others] = move.propose(state);
    const trial = redrawBlocks(reduced, proposed, mayGoOn);
    for (const other of others) addMinimum(reduced, minima, other);
    const isNew = addMinimum(reduced, minima, trial);
    const gain = best ? (best.cost - trial.cost) / reduced.resolution(trial.cost) : Infinity;
    const isProgress = gain > MIN_PROGRESS || (isNew && gain > -RIVAL_MARGIN);
    failures = isProgress ? 0 : failures + (gain > -MIN_PROGRESS && move.isIndependent ? CONFIRMATION : 1);
    if (minima[0] !== best) isGood = isGoodFit(reduced, minima[0]);
    budget.report(Math.max((budget.spent - began) / maxWork, restart / (restart + limit() - failures + 1)));
  }
  addMinimum(reduced, minima, refine(reduced, minima[0].values, 1));
  return minima;
}

/** The minima that the true cost could yet put first, each in its preferred form. */
export function bestCandidates(reduced: ReducedProblem, found: readonly Trial[], margin: number): Trial[] {
  const minima = withoutAliases(reduced, found);
  const [{ cost }] = minima;
  const close = minima.filter((trial, k) => k === 0 || trial.cost < cost + margin * reduced.resolution(cost));
  return close.map((trial) => canonicalize(reduced, trial));
}

/** Solutions that oscillate between the rows are left out, if a slower one fits about as well. */
function withoutAliases(reduced: ReducedProblem, minima: readonly Trial[]): readonly Trial[] {
  const [{ cost }] = minima;
  const slow = minima.filter(({ values }) => !isUndersampled(reduced.surrogates, values));
  return slow.length > 0 && slow[0].cost < cost + ALIAS_MARGIN * reduced.resolution(cost) ? slow : minima;
}

/** True if the trial is kept as a minimum that was not known before. */
function addMinimum(reduced: ReducedProblem, minima: Trial[], trial: Trial): boolean {
  const equal = minima.findIndex((other) => !reduced.isLower(other, trial) && !reduced.isLower(trial, other));
  if (equal < 0) minima.push(trial);
  else if (!isPreferred(reduced, minima[equal].values, trial.values)) minima[equal] = trial;
  minima.sort(byCost).splice(MAX_MINIMA);
  return equal < 0 && minima.includes(trial);
}
