import { wrongGradient } from "../findings/catalogue/set-up.js";
import type { Warning } from "../findings/warning.js";
import { SQP } from "../optimize/constrained/sqp.js";
import { wrongComponents } from "../optimize/differences/gradient-check.js";
import { DenseQuasiNewton } from "../optimize/quasi-newton/dense.js";
import type { QuasiNewtonSolver } from "../optimize/quasi-newton/quasi-newton-solver.js";
import { type Iteration, run, type SolverResult } from "../optimize/run.js";
import { VerifiedSolver } from "../optimize/termination/verify-minimum.js";
import { describeComponents } from "./check-gradient.js";
import { checkSense, chooseMethod } from "./check-options.js";
import type { MinimizeOptions } from "./options.js";
import type { MinimizeProblem } from "./problem.js";
import type { ConstraintState, MinimizeResult } from "./result.js";
import { createSolver, restrict } from "./solvers.js";
import { Variables } from "./variables.js";

const MAX_ITERATIONS = 10_000;
/** A stalled run checks a user's gradient if it has no more variables than this. */
const MAX_CHECKED = 1000;
/** The most evaluations that checking one component takes. */
const CHECK_COST = 16;

export type AnyResult = MinimizeResult<Record<string, number> | number[]>;

/** One run, from options whose shape has been checked. */
export function solve(problem: MinimizeProblem, options: MinimizeOptions): AnyResult {
  checkSense(options);
  const variables = new Variables(problem.names, options);
  const method = chooseMethod(options, variables.free.length);
  const solver = createSolver(method, problem, variables, options);
  const trace = options.trace ? [] : undefined;
  const { maxIterations = MAX_ITERATIONS, maxEvaluations, timeLimit } = options;
  const outcome = run(new VerifiedSolver(solver), {
    maxIterations,
    maxEvaluations,
    timeLimit,
    onIteration: observer(variables, options, trace),
  });
  const doubts = checkStall(problem, variables, options, outcome, solver);
  const values = Array.from(variables.expand(outcome.x));
  const { lower, upper } = variables.bounds;
  return {
    values: problem.names ? Object.fromEntries(problem.names.map((name, j) => [name, values[j]])) : values,
    minimum: signed(outcome.value, options),
    converged: outcome.converged,
    termination: outcome.termination,
    method,
    iterations: outcome.iterations,
    evaluations: solver.evaluations,
    gradientNorm: solver.iterationSummary().gradientNorm,
    names: values.map((_, j) => variables.label(j)),
    atLimit: variables.free
      .filter((j, k) => values[j] === lower[k] || values[j] === upper[k])
      .map((j) => variables.label(j)),
    constraints: solver instanceof SQP ? constraintStates(problem, solver, options) : [],
    violation: solver instanceof SQP ? solver.violation : 0,
    ...(solver instanceof DenseQuasiNewton && { inverseHessian: spread(solver.hessian.inverse(), variables) }),
    ...(trace && { trace }),
    warnings: [...variables.warnings, ...doubts],
  };
}

/** A figure of the function minimised, as one of the user's. */
function signed(figure: number, { maximize }: MinimizeOptions): number {
  return maximize ? 0 - figure : figure;
}

function observer(
  variables: Variables,
  options: MinimizeOptions,
  trace: Iteration[] | undefined,
): MinimizeOptions["onIteration"] {
  if (!trace && !options.onIteration) return undefined;
  return (inner) => {
    const state = {
      ...inner,
      value: signed(inner.value, options),
      ...(inner.slope !== undefined && { slope: signed(inner.slope, options) }),
      x: Array.from(variables.expand(Float64Array.from(inner.x))),
    };
    trace?.push(state);
    return options.onIteration?.(state);
  };
}

function constraintStates({ conditions }: MinimizeProblem, solver: SQP, options: MinimizeOptions): ConstraintState[] {
  const active = solver.active();
  return conditions.map(({ text, isEquality }, i) => ({
    text,
    margin: solver.local.values[i],
    active: active[i],
    multiplier: isEquality ? signed(solver.multipliers[i], options) : solver.multipliers[i],
  }));
}

/** A matrix over the free variables as one over all. */
function spread(matrix: readonly Float64Array[], { free, count }: Variables): number[][] {
  const whole = Array.from({ length: count }, () => new Array<number>(count).fill(0));
  for (const [a, i] of free.entries()) for (const [b, j] of free.entries()) whole[i][j] = matrix[a][b];
  return whole;
}

/** The usual reason that no step goes downhill is a mistake in a gradient written by hand. */
function checkStall(
  problem: MinimizeProblem,
  variables: Variables,
  options: MinimizeOptions,
  { termination, x }: SolverResult,
  solver: QuasiNewtonSolver,
): Warning[] {
  const isAffordable =
    x.length <= MAX_CHECKED && solver.evaluations + CHECK_COST * x.length < (options.maxEvaluations ?? Infinity);
  if (termination.reason !== "no-progress" || !("gradient" in options && options.gradient) || !isAffordable) return [];
  const objective = restrict(problem.objective, variables);
  const counted = (point: Float64Array): number => {
    solver.budget.tick();
    return objective.value(point);
  };
  const given = solver.gradient.map((slope) => signed(slope, options));
  const wrong = wrongComponents(counted, given, x, variables.bounds).map((each) => ({
    ...each,
    index: variables.free[each.index],
  }));
  if (wrong.length === 0) return [];
  const names = wrong.map(({ index }) => variables.label(index));
  return [wrongGradient(describeComponents(wrong), names)];
}
