// The moves that lead from nothing to one good minimum.

import { sliceOf } from "../surrogate/observations.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { breakParameters, jumpParameters, scanBreaks } from "./breaks.js";
import { byCost, type Trial } from "./local-solve.js";

const SHORT = 20;
const LONG = 100;
const DRAWS_PER_PARAMETER = 12;
/** Of the draws of a function model, few have every parameter on a sensible scale. */
const BLIND_DRAWS = 4;
const WINDOW_GROWTH = 1.5;
/** For each row that goes into a sketch. */
const SKETCHING_WORK = 300;

/** Draws all nonlinear parameters many times, and follows the best few downhill. */
export function freshStart(landscape: ReducedProblem): Trial {
  const { base, structure, setting } = landscape;
  const count = Math.min(structure.nonlinear.length, 6) * DRAWS_PER_PARAMETER * setting.dice.scaleBetween(0.5, 3);
  return bestOf(landscape, count, 3, () => landscape.draw(base, structure.nonlinear));
}

/** Goes to the bottom of a trial's valley, over any steps on the way. */
export function deepen(landscape: ReducedProblem, values: Float64Array, growth = 1.5): Trial {
  let trial = landscape.refine(values, { iterations: LONG });
  const parameters = landscape.isOpaque ? jumpParameters(landscape, trial) : breakParameters(landscape);
  for (let round = 0; round < 4 && parameters.length > 0 && trial.cost < Infinity; round++) {
    const scanned = scanBreaks(landscape, trial, {
      parameters,
      growth,
      reach: Infinity,
      rowsOf: ({ rows }) => rows.variables,
      assess: (moved) => landscape.project(moved),
    });
    if (!landscape.isLower(scanned, trial)) return scanned;
    trial = landscape.refine(scanned.values, { iterations: LONG });
  }
  return trial;
}

/**
 * Takes out one block of parameters at a time and draws it again where the residuals point, until no block gains. This
 * is how a missing peak or frequency is added, and how two peaks that one component covered are told apart.
 */
export function rebuild(landscape: ReducedProblem, from: Trial, mayGoOn: () => boolean): Trial {
  const { setting, structure } = landscape;
  const blocks = setting.dice.shuffled(structure.blocks);
  let best = from;
  let clues = landscape.cluesAt(best.values);
  for (let turn = 0, failures = 0; failures < blocks.length && best.cost < Infinity && mayGoOn(); turn++) {
    const block = blocks[turn % blocks.length];
    const { values } = best;
    const redraw = (): Float64Array => landscape.draw(values, partOf(landscape, block), clues);
    const redrawn = bestOf(landscape, DRAWS_PER_PARAMETER * block.length, 2, redraw, best.cost);
    const trial = landscape.isLower(redrawn, best) ? redrawn : exchange(landscape, best, block);
    // A small gain is a valley being followed further, and no reason to go round again.
    failures = best.cost - trial.cost > landscape.unit(trial.cost) ? 0 : failures + 1;
    if (!landscape.isLower(trial, best)) continue;
    best = deepen(landscape, trial.values);
    clues = landscape.cluesAt(best.values);
  }
  return best;
}

/**
 * Fits a short stretch of the rows and widens it step by step. Over a few cycles any phase is easy to match, so this
 * follows a wave whose frequency changes, which no periodogram shows.
 */
export function widen(landscape: ReducedProblem, mayGoOn: () => boolean): Trial {
  const { setting, sketches, base, free } = landscape;
  const least = (4 * free.length) / Math.min(...sketches.map(({ all }) => all.y.length));
  const centre = setting.dice.uniform();
  const window = (share: number): ReducedProblem => {
    const from = centre * (1 - share);
    const cut = sketches.map((sketch) =>
      sketch.of(
        sliceOf(sketch.all, Math.floor(from * sketch.all.y.length), Math.ceil((from + share) * sketch.all.y.length)),
      ),
    );
    for (const { all } of cut) setting.effort.spent += SKETCHING_WORK * all.y.length;
    return new ReducedProblem(setting, cut, base, free, { like: landscape });
  };
  let share = Math.min(setting.dice.scaleBetween(least, 0.4), 0.5);
  const first = window(share);
  let trial = rebuild(first, freshStart(first), mayGoOn);
  while ((share *= WINDOW_GROWTH) < 1) trial = window(share).refine(trial.values, { iterations: SHORT });
  return landscape.refine(trial.values, { iterations: SHORT });
}

/** Screens `count` draws by their cost, and refines `kept` of them: the lowest, and one more for variety. */
function bestOf(
  landscape: ReducedProblem,
  count: number,
  kept: number,
  draw: () => Float64Array,
  rival = Infinity,
): Trial {
  const { dice, effort } = landscape.setting;
  const wanted = landscape.isOpaque ? BLIND_DRAWS * count : count;
  const trials = [landscape.project(draw())];
  while (trials.length < wanted && !effort.isOutOfTime) trials.push(landscape.project(draw()));
  const finite = trials.filter(({ cost }) => cost < Infinity).sort(byCost);
  if (finite.length === 0) return trials[0];
  const chosen = [
    ...finite.splice(0, kept - 1),
    ...dice.shuffled(finite.slice(0, Math.ceil(finite.length / 3))).slice(0, 1),
  ];
  return chosen.reduce((best, { values }) => {
    const trial = landscape.refine(values, { iterations: SHORT, rival: Math.min(rival, best.cost) });
    return trial.cost < best.cost ? trial : best;
  }, chosen[0]);
}

/** Most of a block, but seldom a parameter that other blocks rely on too. */
function partOf({ setting, structure }: ReducedProblem, block: readonly number[]): readonly number[] {
  const isShared = (index: number): boolean =>
    structure.blocks.some((other) => other !== block && other.includes(index));
  const part = block.filter((index) => setting.dice.chance(isShared(index) ? 0.3 : 0.9));
  return part.length > 0 ? part : block;
}

/** Lets a block change places with each of the others, as when a narrow line shape has taken the broad peak. */
function exchange(landscape: ReducedProblem, from: Trial, block: readonly number[]): Trial {
  const swaps = landscape.structure.blocks
    .filter((other) => other !== block)
    .map((other) => swapped(from.values, block, other))
    .filter((values) => landscape.setting.isWithinLimits(values))
    .map((values) => landscape.project(values))
    .filter((trial) => landscape.isLower(from, trial) || landscape.isLower(trial, from));
  const [best] = swaps.sort(byCost);
  return best ? landscape.refine(best.values, { iterations: SHORT, rival: from.cost }) : from;
}

/** The values with those of two blocks exchanged in order, as far as the shorter goes. What they share stays. */
export function swapped(values: Float64Array, first: readonly number[], second: readonly number[]): Float64Array {
  const [left, right] = [
    first.filter((index) => !second.includes(index)),
    second.filter((index) => !first.includes(index)),
  ];
  const result = values.slice();
  left.slice(0, right.length).forEach((index, k) => {
    result[index] = values[right[k]];
    result[right[k]] = values[index];
  });
  return result;
}
