// The moves that lead from nothing to one good minimum.

import type { Observations } from "../../fcn/data-set/observations.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { breakParameters, jumpParameters, scanBreaks } from "./breaks.js";
import { byCost, type Trial } from "./local-solve.js";

const SHORT = 20;
const LONG = 100;
const DRAWS_PER_PARAMETER = 12;
/** Of the draws of a function model, few have every parameter on a sensible scale. */
const BLIND_DRAWS = 4;
const WINDOW_GROWTH = 1.5;
/** For each row that goes into a surrogate. */
const CONDENSING_WORK = 300;

/** Draws all nonlinear parameters many times, and follows the best few downhill. */
export function freshStart(reduced: ReducedProblem): Trial {
  const { base, structure, context } = reduced;
  const count = Math.min(structure.nonlinear.length, 6) * DRAWS_PER_PARAMETER * context.rng.scaleBetween(0.5, 3);
  return bestOf(reduced, count, 3, () => reduced.draw(base, structure.nonlinear));
}

/** Goes to the bottom of a trial's valley, over any steps on the way. */
export function refine(reduced: ReducedProblem, values: Float64Array, growth = 1.5): Trial {
  let trial = reduced.localSolve(values, { iterations: LONG });
  const parameters = reduced.isBlackBox ? jumpParameters(reduced, trial) : breakParameters(reduced);
  for (let round = 0; round < 4 && parameters.length > 0 && trial.cost < Infinity; round++) {
    const scanned = scanBreaks(reduced, trial, {
      parameters,
      growth,
      reach: Infinity,
      rowsOf: ({ rows }) => rows.variables,
      assess: (moved) => reduced.project(moved),
    });
    if (!reduced.isLower(scanned, trial)) return scanned;
    trial = reduced.localSolve(scanned.values, { iterations: LONG });
  }
  return trial;
}

/**
 * Takes out one block of parameters at a time and draws it again where the residuals point, until no block gains. This
 * is how a missing peak or frequency is added, and how two peaks that one component covered are told apart.
 */
export function rebuild(reduced: ReducedProblem, from: Trial, mayGoOn: () => boolean): Trial {
  const { context, structure } = reduced;
  const blocks = context.rng.shuffled(structure.blocks);
  let best = from;
  let residualFeatures = reduced.residualFeaturesAt(best.values);
  for (let turn = 0, failures = 0; failures < blocks.length && best.cost < Infinity && mayGoOn(); turn++) {
    const block = blocks[turn % blocks.length];
    const { values } = best;
    const redraw = (): Float64Array => reduced.draw(values, partOf(reduced, block), residualFeatures);
    const redrawn = bestOf(reduced, DRAWS_PER_PARAMETER * block.length, 2, redraw, best.cost);
    const trial = reduced.isLower(redrawn, best) ? redrawn : exchange(reduced, best, block);
    // A small gain is a valley being followed further, and no reason to go round again.
    failures = best.cost - trial.cost > reduced.unit(trial.cost) ? 0 : failures + 1;
    if (!reduced.isLower(trial, best)) continue;
    best = refine(reduced, trial.values);
    residualFeatures = reduced.residualFeaturesAt(best.values);
  }
  return best;
}

/**
 * Fits a short stretch of the rows and widens it step by step. Over a few cycles any phase is easy to match, so this
 * follows a wave whose frequency changes, which no periodogram shows.
 */
export function widen(reduced: ReducedProblem, mayGoOn: () => boolean): Trial {
  const { context, surrogates, base, free } = reduced;
  const least = (4 * free.length) / Math.min(...surrogates.map(({ all }) => all.y.length));
  const centre = context.rng.uniform();
  const window = (share: number): ReducedProblem => {
    const from = centre * (1 - share);
    const cut = surrogates.map((surrogate) =>
      surrogate.of(
        sliceOf(
          surrogate.all,
          Math.floor(from * surrogate.all.y.length),
          Math.ceil((from + share) * surrogate.all.y.length),
        ),
      ),
    );
    for (const { all } of cut) context.budget.spent += CONDENSING_WORK * all.y.length;
    return new ReducedProblem(context, cut, base, free, { like: reduced });
  };
  let share = Math.min(context.rng.scaleBetween(least, 0.4), 0.5);
  const first = window(share);
  let trial = rebuild(first, freshStart(first), mayGoOn);
  while ((share *= WINDOW_GROWTH) < 1) trial = window(share).localSolve(trial.values, { iterations: SHORT });
  return reduced.localSolve(trial.values, { iterations: SHORT });
}

/** Screens `count` draws by their cost, and refines `kept` of them: the lowest, and one more for variety. */
function bestOf(
  reduced: ReducedProblem,
  count: number,
  kept: number,
  draw: () => Float64Array,
  rival = Infinity,
): Trial {
  const { rng, budget } = reduced.context;
  const wanted = reduced.isBlackBox ? BLIND_DRAWS * count : count;
  const trials = [reduced.project(draw())];
  while (trials.length < wanted && !budget.isOutOfTime) trials.push(reduced.project(draw()));
  const finite = trials.filter(({ cost }) => cost < Infinity).sort(byCost);
  if (finite.length === 0) return trials[0];
  const chosen = [
    ...finite.splice(0, kept - 1),
    ...rng.shuffled(finite.slice(0, Math.ceil(finite.length / 3))).slice(0, 1),
  ];
  return chosen.reduce((best, { values }) => {
    const trial = reduced.localSolve(values, { iterations: SHORT, rival: Math.min(rival, best.cost) });
    return trial.cost < best.cost ? trial : best;
  }, chosen[0]);
}

/** Most of a block, but seldom a parameter that other blocks rely on too. */
function partOf({ context, structure }: ReducedProblem, block: readonly number[]): readonly number[] {
  const isShared = (index: number): boolean =>
    structure.blocks.some((other) => other !== block && other.includes(index));
  const part = block.filter((index) => context.rng.chance(isShared(index) ? 0.3 : 0.9));
  return part.length > 0 ? part : block;
}

/** Lets a block change places with each of the others, as when a narrow line shape has taken the broad peak. */
function exchange(reduced: ReducedProblem, from: Trial, block: readonly number[]): Trial {
  const swaps = reduced.structure.blocks
    .filter((other) => other !== block)
    .map((other) => swapped(from.values, block, other))
    .filter((values) => reduced.context.isWithinLimits(values))
    .map((values) => reduced.project(values))
    .filter((trial) => reduced.isLower(from, trial) || reduced.isLower(trial, from));
  const [best] = swaps.sort(byCost);
  return best ? reduced.localSolve(best.values, { iterations: SHORT, rival: from.cost }) : from;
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

function sliceOf({ variables, y, weight }: Observations, from: number, to: number): Observations {
  const cut = (column: Float64Array): Float64Array => column.subarray(from, to);
  return { variables: variables.map(cut), y: cut(y), weight: cut(weight) };
}
