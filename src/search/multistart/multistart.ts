import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { isPreferred, tidy } from "../symmetry/equivalents.js";
import { byCost, type Trial } from "./local-solve.js";
import { deepen, freshStart, rebuild, widen } from "./moves.js";

/** How long a search goes on. */
export interface Patience {
  /** The climbs in a row that may fail to gain, when the best fit looks right and when it does not. */
  readonly content: number;
  readonly doubtful: number;
  /** The most work, in operations on one row, for up to four nonlinear parameters. */
  readonly work: number;
}

export const THOROUGH: Patience = { content: 3, doubtful: 24, work: 6e8 };

const MOST_MINIMA = 6;
/** In standard errors squared. */
const NOTABLE = 0.1;
/** A climb that comes to the best minimum by a way of its own counts as this many that fail. */
const CONFIRMATION = 1.5;

/** The lowest minima of a landscape, lowest first, from `seeds` and from climbs that start at random. */
export function explore(landscape: ReducedProblem, seeds: readonly Float64Array[], patience: Patience): Trial[] {
  const { setting, structure, sketches, base } = landscape;
  const { effort } = setting;
  const size = structure.nonlinear.length;
  if (size === 0) return [landscape.project(base.slice())];
  const [began, budget] = [effort.spent, patience.work * Math.min(Math.max(1, size / 4) ** 1.5, 20)];
  const mayGoOn = (): boolean => effort.spent - began < budget && !effort.isOutOfTime;
  const hasWaves = sketches.some(({ anatomy }) => anatomy.waves.length > 0 || anatomy.isOpaque);

  const minima: Trial[] = [];
  for (const seed of seeds) enter(landscape, minima, deepen(landscape, seed));
  let isContent = minima.length > 0 && landscape.isPlausible(minima[0]);
  const limit = (): number => (isContent ? patience.content : patience.doubtful * Math.min(1, size / 3));
  for (let climb = 0, failures = 0; minima.length === 0 || (failures < limit() && mayGoOn()); climb++) {
    const [best] = minima;
    const resumes = climb % 3 === (seeds.length > 0 ? 0 : 2) && best.cost < Infinity && structure.blocks.length > 0;
    const widens = hasWaves && !isContent && climb % 3 === 1;
    const start = resumes
      ? best
      : deepen(landscape, (widens ? widen(landscape, mayGoOn) : freshStart(landscape)).values);
    const trial = rebuild(landscape, start, mayGoOn);
    enter(landscape, minima, trial);
    const gain = best ? (best.cost - trial.cost) / landscape.unit(trial.cost) : Infinity;
    failures = gain > NOTABLE ? 0 : failures + (gain > -NOTABLE && !resumes ? CONFIRMATION : 1);
    if (minima[0] !== best) isContent = landscape.isPlausible(minima[0]);
    effort.report(Math.max((effort.spent - began) / budget, climb / (climb + limit() - failures + 1)));
  }
  enter(landscape, minima, deepen(landscape, minima[0].values, 1));
  return minima;
}

/** The minima that the true cost could yet put first, each in its preferred form. */
export function finalists(landscape: ReducedProblem, minima: readonly Trial[], margin: number): Trial[] {
  const [{ cost }] = minima;
  const close = minima.filter((trial, k) => k === 0 || trial.cost < cost + margin * landscape.unit(cost));
  return close.map((trial) => tidy(landscape, trial));
}

function enter(landscape: ReducedProblem, minima: Trial[], trial: Trial): void {
  const twin = minima.findIndex((other) => !landscape.isLower(other, trial) && !landscape.isLower(trial, other));
  if (twin < 0) minima.push(trial);
  else if (!isPreferred(landscape, minima[twin].values, trial.values)) minima[twin] = trial;
  minima.sort(byCost).splice(MOST_MINIMA);
}
