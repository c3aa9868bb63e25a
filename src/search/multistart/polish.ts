// From a minimum of the surrogates to one of the true cost on all rows.

import { pick } from "../../fcn/data-set/select-rows.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import { dot } from "../../math/vector.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { type Surrogate, unlessThrown } from "../surrogate/surrogate.js";
import { withPhasesWrapped } from "../symmetry/canonicalize.js";
import { withSignsOf } from "../symmetry/mirror.js";
import { breakParameters, jumpParameters, neighbouringStarts, outsideStarts, scanBreaks } from "./gaps.js";
import { byCost, localSolve, type Trial } from "./local-solve.js";
import { withNoiseStarts } from "./noise-start.js";

const ITERATIONS = 30;
/** Each doubles the weights of the rows at which the model is outside the range that the cost allows. */
const MAX_REWEIGHTINGS = 12;
const MAX_DRAWS = 32;
/** The break points that are tried as thresholds, in pairs. */
const MAX_THRESHOLDS = 6;
/** Among more rows than this, the minima of neighbouring gaps hardly differ. */
const FEW_ROWS = 600;

/** `rival` is the lowest true cost so far. */
export function polish(reduced: ReducedProblem, reached: Float64Array, rival: number): Trial {
  const { context, surrogates } = reduced;
  const { ofNoise } = context;
  const free = [...reduced.free, ...ofNoise];
  // A start of the noise that the user gave suits only their start of the model.
  const isWhole = reduced.free.length + ofNoise.length === context.free.length && reduced.free.length > 0;
  const from = withNoiseStarts(
    context,
    reached,
    ofNoise.filter((index) => isWhole || Number.isNaN(context.start[index])),
  );
  const objective = new CostFunction(context.problem.residualBlocks, from, free);
  const evaluate = (values: Float64Array): Trial => {
    const cost = unlessThrown(surrogates, () => objective.value(pick(values, free))) ?? NaN;
    return { values, cost: Number.isFinite(cost) ? cost : Infinity };
  };
  const solveFrom = (trial: Trial): Trial => {
    const start = { values: trial.values, free, limits: context.parameters };
    const solved = unlessThrown(surrogates, () =>
      localSolve(objective, start, { iterations: ITERATIONS, rival }, context.budget),
    );
    if (!solved || !(solved.value < trial.cost)) return trial;
    const values = trial.values.slice();
    free.forEach((index, k) => (values[index] = solved.x[k]));
    // The cost of a mixture falls without bound once it is no density, and such runs would crowd out the true minima.
    const isRunaway = solved.isStillFalling && surrogates.some((surrogate) => isNoDensity(surrogate, values));
    return isRunaway ? trial : { values, cost: solved.value };
  };

  let best = evaluate(from);
  if (best.cost === Infinity) best = withinSupport(reduced, best, evaluate);
  if (best.cost === Infinity) best = withinDomain(reduced, from, evaluate);
  if (best.cost === Infinity) best = randomFeasible(reduced, best, evaluate);
  best = solveFrom(best);
  if (best.cost === Infinity) return best;
  // A step may land on a limit where the gradient vanishes, as s0 = 0 in hypot(s0, s1*f), and no step leads away again.
  const stuck = ofNoise.filter((index) => best.values[index] === context.parameters[index].lower);
  if (stuck.length > 0) [best] = [best, solveFrom(evaluate(withNoiseStarts(context, best.values, stuck)))].sort(byCost);
  const image = withSignsOf(from, best, context.parameters, (values) => evaluate(values).cost);
  if (image) best = { ...best, values: image };
  const parameters = jumpParameters(reduced, reduced.project(best.values.slice()));
  if (parameters.length > 0) {
    const rowsOf = ({ dataSet }: Surrogate): readonly Float64Array[] => dataSet.rows.columns;
    best = solveFrom(
      scanBreaks(reduced, best, { parameters, growth: 1.5, maxOffset: maxOffsetOf(surrogates), rowsOf, evaluate }),
    );
  }
  const isCoarse = context.problem.rowsUsed <= FEW_ROWS && !reduced.isBlackBox && !context.budget.isSpent;
  for (const index of isCoarse ? breakParameters(reduced) : []) {
    for (const start of neighbouringStarts(surrogates, best.values, index)) {
      const trial = context.isWithinLimits(start) && !context.budget.isSpent ? solveFrom(evaluate(start)) : best;
      if (trial.cost < best.cost - 1e-6 * Math.abs(best.cost)) best = trial;
    }
  }
  const wrapped = withPhasesWrapped(reduced, best.values);
  if (wrapped.every((value, index) => value === best.values[index])) return best;
  const trial = evaluate(wrapped);
  return trial.cost <= best.cost + 1e-6 * Math.abs(best.cost) ? trial : best;
}

/** Whether a model of events is negative in some bin, or twice as high as the histogram, so negative between bins. */
function isNoDensity(surrogate: Surrogate, values: Float64Array): boolean {
  if (surrogate.dataSet.likelihood.rowsAre !== "events") return false;
  const { y, weight } = surrogate.rows;
  const expected = surrogate.expected(values);
  const weighted = y.map((value, i) => value * weight[i] ** 2);
  return expected.some((value) => value < 0) || dot(weighted, expected) > 2 * dot(weighted, y);
}

/** A surrogate has placed a jump to within a few of its own rows. */
function maxOffsetOf(surrogates: readonly Surrogate[]): number {
  return 8 * Math.max(...surrogates.map(({ dataSet, rows }) => dataSet.rows.length / rows.y.length));
}

/** Least squares may leave a few events or counts beyond a threshold of the model. One or two thresholds are moved past them. */
function withinSupport(reduced: ReducedProblem, from: Trial, evaluate: (values: Float64Array) => Trial): Trial {
  const { surrogates, context } = reduced;
  const parameters = breakParameters(reduced).slice(0, MAX_THRESHOLDS);
  const moved = (values: Float64Array, indices: readonly number[]): Float64Array[] =>
    indices.flatMap((index) => (context.budget.isSpent ? [] : outsideStarts(surrogates, values, index)));
  const starts = parameters.flatMap((index, k) =>
    moved(from.values, [index]).flatMap((values) => [values, ...moved(values, parameters.slice(k + 1))]),
  );
  const trials = starts.flatMap((values) =>
    context.isWithinLimits(values) && !context.budget.isSpent ? [evaluate(values)] : [],
  );
  return [from, ...trials].sort(byCost)[0];
}

/**
 * Least squares may predict a negative count, or a probability above one. Rows where it does get ever more weight until
 * it no longer does.
 */
function withinDomain(reduced: ReducedProblem, from: Float64Array, evaluate: (values: Float64Array) => Trial): Trial {
  const { context, free } = reduced;
  let trial = evaluate(from);
  let { surrogates } = reduced;
  const hasDomain = surrogates.some(hasBoundedRange);
  for (let round = 0; round < MAX_REWEIGHTINGS && hasDomain && trial.cost === Infinity; round++) {
    const { values } = trial;
    surrogates = surrogates.map((surrogate) =>
      hasBoundedRange(surrogate) ? reweightedInside(surrogate, values) : surrogate,
    );
    trial = evaluate(
      new ReducedProblem(context, surrogates, values, free, { like: reduced }).localSolve(values, {
        iterations: ITERATIONS,
      }).values,
    );
  }
  return trial;
}

/** The last resort: the best of some random points at which the true cost is finite, with positive amplitudes in half. */
function randomFeasible(reduced: ReducedProblem, from: Trial, evaluate: (values: Float64Array) => Trial): Trial {
  const { context, structure } = reduced;
  let best = from;
  for (let draw = 0; draw < MAX_DRAWS && !context.budget.isSpent; draw++) {
    const { values, cost } = reduced.project(reduced.draw(from.values, structure.nonlinear));
    for (const index of draw % 2 === 1 ? structure.linear : [])
      values[index] = Math.min(Math.abs(values[index]), context.parameters[index].upper);
    if (cost < Infinity) [best] = [best, evaluate(values)].sort(byCost);
  }
  return best;
}

function reweightedInside(surrogate: Surrogate, values: Float64Array): Surrogate {
  const { rows, dataSet } = surrogate;
  const [, ceiling] = dataSet.likelihood.modelRange;
  const [y, weight] = [rows.y.slice(), rows.weight.slice()];
  const expected = surrogate.expected(values);
  // A model that is inside at every row of the surrogate can only have left beyond its ends.
  const isInside = (value: number): boolean => value > 0 && value < ceiling;
  const isAllInside = expected.every(isInside);
  expected.forEach((value, i) => {
    if (isAllInside ? i > 0 && i < y.length - 1 : isInside(value)) return;
    const margin = Math.min(0.5 / weight[i], 0.25 * ceiling);
    y[i] =
      value < ceiling / 2 ? Math.max(y[i], margin, isAllInside ? 1.5 * value : 0) : Math.min(y[i], ceiling - margin);
    weight[i] *= 2;
  });
  return surrogate.of({ ...rows, y, weight }, Infinity);
}

function hasBoundedRange({ dataSet }: Surrogate): boolean {
  return dataSet.likelihood.modelRange.some(Number.isFinite);
}
