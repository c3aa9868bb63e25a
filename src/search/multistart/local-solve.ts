import { pick } from "../../fcn/data-set/select-rows.js";
import type { Parameter } from "../../fcn/parameters/parameter.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { LevenbergMarquardt } from "../../optimize/least-squares/levenberg-marquardt.js";
import type { LeastSquaresProblem } from "../../optimize/least-squares/problem.js";
import { type Iteration, run } from "../../optimize/run.js";
import type { SearchBudget } from "../budget.js";

/** Values for all of a fit's parameters, with their cost; Infinity where that is not a number. */
export interface Trial {
  readonly values: Float64Array;
  readonly cost: number;
}

export interface LocalSolveOptions {
  readonly iterations: number;
  /** It gives up once it is plainly not going to get below this cost. */
  readonly rival?: number;
  /** The parameters that may not move. */
  readonly held?: readonly number[];
}

export interface LocalSolution {
  readonly x: Float64Array;
  readonly value: number;
  readonly evaluations: number;
  readonly isStillFalling: boolean;
}

/** A reduction of this many standard errors squared is not worth another step. */
const MIN_REDUCTION = 1e-5;

/** A short run of Levenberg-Marquardt in the parameters numbered `free`, which are the variables of the problem. */
export function localSolve(
  problem: LeastSquaresProblem,
  from: { values: Float64Array; free: readonly number[]; limits: readonly Parameter[] },
  { iterations, rival = Infinity, held = [] }: LocalSolveOptions,
  budget: SearchBudget,
): LocalSolution {
  const { values, free, limits } = from;
  const bounds = (side: "lower" | "upper"): Float64Array =>
    new Float64Array(free.map((index) => (held.includes(index) ? values[index] : limits[index][side])));
  const start = pick(values, free);
  const solver = new LevenbergMarquardt(problem, start, { lower: bounds("lower"), upper: bounds("upper") });
  let [before, slowSteps] = [solver.value, 0];
  const isWorthGoingOn = ({ iteration, value }: Iteration): boolean => {
    const reduction = before - value;
    const hasConverged = reduction < MIN_REDUCTION * Dispersion.at(solver).estimated;
    const cannotWin = iteration > 2 && reduction * (iterations - iteration) < value - rival;
    [before, slowSteps] = [value, hasConverged || cannotWin ? slowSteps + 1 : 0];
    return slowSteps < 2 && !budget.isSpent;
  };
  const { termination } = run(solver, { maxIterations: iterations, onIteration: isWorthGoingOn });
  const isStillFalling = termination.reason === "max-iterations" || termination.reason === "unbounded";
  return { x: solver.x, value: solver.value, evaluations: solver.evaluations, isStillFalling };
}

export function byCost(a: Trial, b: Trial): number {
  return a.cost - b.cost || 0;
}
