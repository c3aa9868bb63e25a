import { OutOfEvaluations } from "./evaluation-budget.js";
import { isConverged, type Solver, type IterationSummary, type Termination } from "./solver.js";

/** The state after one iteration, as callbacks and traces see it. */
export interface Iteration extends IterationSummary {
  readonly iteration: number;
  readonly evaluations: number;
  readonly value: number;
  readonly x: readonly number[];
}

export interface Controls {
  readonly maxIterations: number;
  readonly maxEvaluations?: number;
  /** In seconds. */
  readonly timeLimit?: number;
  /** Returning `false` stops the run. */
  readonly onIteration?: (state: Iteration) => boolean | void;
}

export interface SolverResult {
  readonly x: Float64Array;
  readonly value: number;
  readonly iterations: number;
  readonly evaluations: number;
  readonly converged: boolean;
  readonly termination: Termination;
}

/** The one loop under every method: it owns the caps and the observer. */
export function run(solver: Solver, controls: Controls): SolverResult {
  const { onIteration, timeLimit } = controls;
  const began = timeLimit === undefined ? 0 : performance.now();
  let iterations = 0;
  let termination = Number.isFinite(solver.value) ? undefined : notFinite(solver.value);
  while (termination === undefined) {
    termination = capReached(solver, controls, iterations, began);
    if (termination) break;
    termination = stepWithin(solver, controls.maxEvaluations);
    iterations++;
    if (onIteration?.(stateOf(solver, iterations)) === false) {
      termination ??= { reason: "stopped", message: `The callback stopped it after iteration ${iterations}.` };
    }
  }
  const { x, value, evaluations } = solver;
  return { x, value, iterations, evaluations, converged: isConverged(termination), termination };
}

function stepWithin(solver: Solver, maxEvaluations = Infinity): Termination | undefined {
  const { budget } = solver;
  if (!budget) return solver.step();
  budget.cap = maxEvaluations;
  try {
    return solver.step();
  } catch (error) {
    if (error instanceof OutOfEvaluations) return outOfEvaluations(maxEvaluations);
    throw error;
  } finally {
    budget.cap = Infinity;
  }
}

function outOfEvaluations(cap: number): Termination {
  return { reason: "max-evaluations", message: `It reached the cap of ${cap} evaluations.` };
}

function stateOf(solver: Solver, iteration: number): Iteration {
  return {
    iteration,
    evaluations: solver.evaluations,
    value: solver.value,
    ...solver.iterationSummary(),
    x: [...solver.x],
  };
}

function notFinite(value: number): Termination {
  return { reason: "not-finite", message: `The objective is ${value} at the start.` };
}

function capReached(solver: Solver, controls: Controls, iterations: number, began: number): Termination | undefined {
  const { maxIterations, maxEvaluations = Infinity, timeLimit } = controls;
  if (iterations >= maxIterations) {
    return { reason: "max-iterations", message: `It reached the cap of ${maxIterations} iterations.` };
  }
  if (solver.evaluations >= maxEvaluations) return outOfEvaluations(maxEvaluations);
  if (timeLimit !== undefined && performance.now() - began >= 1000 * timeLimit) {
    // After a search, this run has only what is left of the user's limit, so the figure would mislead.
    return { reason: "time-limit", message: `It reached the time limit after ${iterations} iterations.` };
  }
  return undefined;
}
