// The steps from which the moves of a multistart are made.

import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { breakParameters, jumpParameters, scanBreaks } from "./gaps.js";
import { byCost, type Trial } from "./local-solve.js";

/** The iterations of a local solve that only screens a trial, and of one that is to converge. */
export const SHORT_SOLVE = 20;
const LONG_SOLVE = 100;
const DRAWS_PER_PARAMETER = 12;
/** A function model gets this many times more draws, since few have every parameter on a sensible scale. */
const BLACK_BOX_DRAWS = 4;

/** Draws all nonlinear parameters many times, and minimises from the best few. */
export function randomStart(reduced: ReducedProblem): Trial {
  const { base, structure, context } = reduced;
  const count = Math.min(structure.nonlinear.length, 6) * DRAWS_PER_PARAMETER * context.rng.scaleBetween(0.5, 3);
  return bestOf(reduced, count, 3, () => reduced.draw(base, structure.nonlinear));
}

/** Converges to the local minimum. Break points are also scanned, at offsets that grow by the factor `growth`. */
export function refine(reduced: ReducedProblem, values: Float64Array, growth = 1.5): Trial {
  let trial = reduced.localSolve(values, { iterations: LONG_SOLVE });
  const parameters = reduced.isBlackBox ? jumpParameters(reduced, trial) : breakParameters(reduced);
  for (let round = 0; round < 4 && parameters.length > 0 && trial.cost < Infinity; round++) {
    const scanned = scanBreaks(reduced, trial, {
      parameters,
      growth,
      maxOffset: Infinity,
      rowsOf: ({ rows }) => rows.variables,
      evaluate: (moved) => reduced.project(moved),
    });
    if (!reduced.isLower(scanned, trial)) return scanned;
    trial = reduced.localSolve(scanned.values, { iterations: LONG_SOLVE });
  }
  return trial;
}

/**
 * Draws one block of parameters at a time again, where the residuals are large, until no block lowers the cost. This
 * is how a missing peak or frequency is added, and how two peaks that one component covered are told apart.
 */
export function redrawBlocks(reduced: ReducedProblem, from: Trial, mayGoOn: () => boolean): Trial {
  const { context, structure } = reduced;
  // In differential equations every parameter shapes the whole solution, so whole restarts pay better.
  if (reduced.hasEquations) return from;
  const blocks = context.rng.shuffled(structure.blocks);
  let best = from;
  let residualFeatures = reduced.residualFeaturesAt(best.values);
  for (let turn = 0, failures = 0; failures < blocks.length && best.cost < Infinity && mayGoOn(); turn++) {
    const block = blocks[turn % blocks.length];
    const { values } = best;
    const redraw = (): Float64Array => reduced.draw(values, subsetOf(reduced, block), residualFeatures);
    const trial = bestOf(reduced, DRAWS_PER_PARAMETER * block.length, 2, redraw, best.cost);
    // A reduction below one standard error is only further convergence, and no reason for another round.
    failures = best.cost - trial.cost > reduced.resolution(trial.cost) ? 0 : failures + 1;
    if (!reduced.isLower(trial, best)) continue;
    best = refine(reduced, trial.values);
    residualFeatures = reduced.residualFeaturesAt(best.values);
  }
  return best;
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
  const wanted = reduced.isBlackBox ? BLACK_BOX_DRAWS * count : count;
  const trials = [reduced.project(draw())];
  while (trials.length < wanted && !budget.isSpent) trials.push(reduced.project(draw()));
  const finite = trials.filter(({ cost }) => cost < Infinity).sort(byCost);
  if (finite.length === 0) return trials[0];
  const chosen = [
    ...finite.splice(0, kept - 1),
    ...rng.shuffled(finite.slice(0, Math.ceil(finite.length / 3))).slice(0, 1),
  ];
  return chosen.reduce((best, { values }) => {
    const trial = reduced.localSolve(values, { iterations: SHORT_SOLVE, rival: Math.min(rival, best.cost) });
    return trial.cost < best.cost ? trial : best;
  }, chosen[0]);
}

/** Most of a block, but seldom a parameter that other blocks rely on too. */
function subsetOf({ context, structure }: ReducedProblem, block: readonly number[]): readonly number[] {
  const isShared = (index: number): boolean =>
    structure.blocks.some((other) => other !== block && other.includes(index));
  const subset = block.filter((index) => context.rng.chance(isShared(index) ? 0.3 : 0.9));
  return subset.length > 0 ? subset : block;
}
