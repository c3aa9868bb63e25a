import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { canonicalize, isPreferred } from "../symmetry/canonicalize.js";
import { byCost, type Trial } from "./local-solve.js";
import { freshStart, rebuild, refine, widen } from "./moves.js";
import { isGoodFit } from "./stop-rule.js";

/** How long a search goes on. */
export interface MultistartOptions {
  /** The restarts in a row that may fail to gain, when the best fit looks right and when it does not. */
  readonly content: number;
  readonly doubtful: number;
  /** The most work, in operations on one row, for up to four nonlinear parameters. */
  readonly work: number;
}

export const THOROUGH: MultistartOptions = { content: 3, doubtful: 24, work: 6e8 };

const MOST_MINIMA = 6;
/** In standard errors squared. */
const NOTABLE = 0.1;
/** A restart that comes to the best minimum by a way of its own counts as this many that fail. */
const CONFIRMATION = 1.5;

/** The lowest minima of a reduced problem, lowest first, from `seeds` and from restarts that start at random. */
export function multistart(
  reduced: ReducedProblem,
  seeds: readonly Float64Array[],
  options: MultistartOptions,
): Trial[] {
  const { context, structure, surrogates, base } = reduced;
  const { budget } = context;
  const size = structure.nonlinear.length;
  if (size === 0) return [reduced.project(base.slice())];
  const [began, maxWork] = [budget.spent, options.work * Math.min(Math.max(1, size / 4) ** 1.5, 20)];
  const mayGoOn = (): boolean => budget.spent - began < maxWork && !budget.isOutOfTime;
  const hasWaves = surrogates.some(({ features }) => features.waves.length > 0 || features.isBlackBox);

  const minima: Trial[] = [];
  for (const seed of seeds) enter(reduced, minima, refine(reduced, seed));
  let isGood = minima.length > 0 && isGoodFit(reduced, minima[0]);
  const limit = (): number => (isGood ? options.content : options.doubtful * Math.min(1, size / 3));
  for (let restart = 0, failures = 0; minima.length === 0 || (failures < limit() && mayGoOn()); restart++) {
    const [best] = minima;
    const resumes = restart % 3 === (seeds.length > 0 ? 0 : 2) && best.cost < Infinity && structure.blocks.length > 0;
    const widens = hasWaves && !isGood && restart % 3 === 1;
    const start = resumes ? best : refine(reduced, (widens ? widen(reduced, mayGoOn) : freshStart(reduced)).values);
    const trial = rebuild(reduced, start, mayGoOn);
    enter(reduced, minima, trial);
    const gain = best ? (best.cost - trial.cost) / reduced.unit(trial.cost) : Infinity;
    failures = gain > NOTABLE ? 0 : failures + (gain > -NOTABLE && !resumes ? CONFIRMATION : 1);
    if (minima[0] !== best) isGood = isGoodFit(reduced, minima[0]);
    budget.report(Math.max((budget.spent - began) / maxWork, restart / (restart + limit() - failures + 1)));
  }
  enter(reduced, minima, refine(reduced, minima[0].values, 1));
  return minima;
}

/** The minima that the true cost could yet put first, each in its preferred form. */
export function bestCandidates(reduced: ReducedProblem, minima: readonly Trial[], margin: number): Trial[] {
  const [{ cost }] = minima;
  const close = minima.filter((trial, k) => k === 0 || trial.cost < cost + margin * reduced.unit(cost));
  return close.map((trial) => canonicalize(reduced, trial));
}

function enter(reduced: ReducedProblem, minima: Trial[], trial: Trial): void {
  const twin = minima.findIndex((other) => !reduced.isLower(other, trial) && !reduced.isLower(trial, other));
  if (twin < 0) minima.push(trial);
  else if (!isPreferred(reduced, minima[twin].values, trial.values)) minima[twin] = trial;
  minima.sort(byCost).splice(MOST_MINIMA);
}
