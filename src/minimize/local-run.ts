import type { QuasiNewtonSolver } from "../optimize/quasi-newton/quasi-newton-solver.js";
import { type Iteration, run, type SolverResult } from "../optimize/run.js";
import { VerifiedSolver } from "../optimize/termination/verify-minimum.js";
import { chooseMethod } from "./check-options.js";
import type { Method, MinimizeOptions } from "./options.js";
import type { MinimizeProblem } from "./problem.js";
import { createSolver } from "./solvers.js";
import type { Variables } from "./variables.js";

const MAX_ITERATIONS = 10_000;

/** One descent from one start. Its figures are over the free variables, and negated with `maximize`. */
export interface LocalRun {
  readonly method: Method;
  readonly solver: QuasiNewtonSolver;
  readonly outcome: SolverResult;
  readonly trace: readonly Iteration[] | undefined;
}

export function runLocally(problem: MinimizeProblem, variables: Variables, options: MinimizeOptions): LocalRun {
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
  return { method, solver, outcome, trace };
}

/** A figure of the function minimised, as one of the user's. */
export function signed(figure: number, { maximize }: MinimizeOptions): number {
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
