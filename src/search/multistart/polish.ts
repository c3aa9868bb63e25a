// From a minimum of the surrogates to one of the true cost on all rows.

import { pick } from "../../fcn/data-set/select-rows.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import { type Surrogate, unlessThrown } from "../surrogate/surrogate.js";
import { withPhasesWrapped } from "../symmetry/canonicalize.js";
import { withSignsOf } from "../symmetry/mirror.js";
import { breakParameters, jumpParameters, neighbouringStarts, scanBreaks } from "./breaks.js";
import { localSolve, type Trial } from "./local-solve.js";

const ITERATIONS = 30;
const MOST_PUSHES = 12;
const MOST_DRAWS = 200;
const FEW_ROWS = 600;

/** `rival` is the lowest true cost so far. */
export function polish(reduced: ReducedProblem, from: Float64Array, rival: number): Trial {
  const { context, free, surrogates } = reduced;
  const objective = new CostFunction(context.problem.residualBlocks, from, free);
  const assess = (values: Float64Array): Trial => {
    const cost = unlessThrown(surrogates, () => objective.value(pick(values, free))) ?? NaN;
    return { values, cost: Number.isFinite(cost) ? cost : Infinity };
  };
  const descend = (trial: Trial): Trial => {
    const start = { values: trial.values, free, limits: context.parameters };
    const solver = unlessThrown(surrogates, () =>
      localSolve(objective, start, { iterations: ITERATIONS, rival }, context.budget),
    );
    if (!solver || !(solver.value < trial.cost)) return trial;
    const values = trial.values.slice();
    free.forEach((index, k) => (values[index] = solver.x[k]));
    return { values, cost: solver.value };
  };

  let best = descend(withinDomain(reduced, from, assess));
  if (best.cost === Infinity) return best;
  const image = withSignsOf(from, best, context.parameters, (values) => assess(values).cost);
  if (image) best = { ...best, values: image };
  const parameters = jumpParameters(reduced, reduced.project(best.values.slice()));
  if (parameters.length > 0) {
    const rowsOf = ({ dataSet }: Surrogate): readonly Float64Array[] => dataSet.rows.columns;
    best = descend(scanBreaks(reduced, best, { parameters, growth: 1.5, reach: reachOf(surrogates), rowsOf, assess }));
  }
  // Among many rows, the minima of neighbouring gaps hardly differ.
  const isCoarse = context.problem.rowsUsed <= FEW_ROWS && !reduced.isBlackBox;
  for (const index of isCoarse ? breakParameters(reduced) : []) {
    for (const start of neighbouringStarts(surrogates, best.values, index)) {
      const trial = context.isWithinLimits(start) && !context.budget.isOutOfTime ? descend(assess(start)) : best;
      if (trial.cost < best.cost - 1e-6 * Math.abs(best.cost)) best = trial;
    }
  }
  const wrapped = withPhasesWrapped(reduced, best.values);
  if (wrapped.every((value, index) => value === best.values[index])) return best;
  const trial = assess(wrapped);
  return trial.cost <= best.cost + 1e-6 * Math.abs(best.cost) ? trial : best;
}

/** A surrogate has placed a jump to within a few of its own rows. */
function reachOf(surrogates: readonly Surrogate[]): number {
  return 8 * Math.max(...surrogates.map(({ dataSet, rows }) => dataSet.rows.length / rows.y.length));
}

/**
 * Least squares will gladly expect a negative count, or a chance above one. Rows where it does are given ever more
 * weight until it stops; if that fails, any draw that the true cost accepts is better than none.
 */
function withinDomain(reduced: ReducedProblem, from: Float64Array, assess: (values: Float64Array) => Trial): Trial {
  const { context, free, structure } = reduced;
  let trial = assess(from);
  let { surrogates } = reduced;
  const hasDomain = surrogates.some(hasBoundedRange);
  for (let push = 0; push < MOST_PUSHES && hasDomain && trial.cost === Infinity; push++) {
    const { values } = trial;
    surrogates = surrogates.map((surrogate) =>
      hasBoundedRange(surrogate) ? pushedInside(surrogate, values) : surrogate,
    );
    trial = assess(
      new ReducedProblem(context, surrogates, values, free, { like: reduced }).localSolve(values, {
        iterations: ITERATIONS,
      }).values,
    );
  }
  for (let draw = 0; draw < MOST_DRAWS && trial.cost === Infinity && !context.budget.isOutOfTime; draw++) {
    const { values, cost } = reduced.project(reduced.draw(from, structure.nonlinear));
    if (cost === Infinity) continue;
    for (const index of draw % 2 === 1 ? structure.linear : [])
      values[index] = Math.min(Math.abs(values[index]), context.parameters[index].upper);
    const drawn = assess(values);
    if (drawn.cost < Infinity) trial = drawn;
  }
  return trial;
}

function pushedInside(surrogate: Surrogate, values: Float64Array): Surrogate {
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
