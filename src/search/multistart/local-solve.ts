import { pick } from "../../fcn/data-set/select-rows.js";
import type { Parameter } from "../../fcn/parameters/parameter.js";
import { Dispersion } from "../../optimize/least-squares/dispersion.js";
import { LevenbergMarquardt } from "../../optimize/least-squares/levenberg-marquardt.js";
import type { LeastSquaresProblem } from "../../optimize/least-squares/problem.js";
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

/** A fall of this share of one row's cost is not worth another step. */
const SETTLED = 1e-5;
const LEAST_ITERATIONS = 3;

/** A short run of Levenberg-Marquardt in the parameters numbered `free`, which are the variables of the problem. */
export function localSolve(
  problem: LeastSquaresProblem,
  from: { values: Float64Array; free: readonly number[]; limits: readonly Parameter[] },
  { iterations, rival = Infinity, held = [] }: LocalSolveOptions,
  budget: SearchBudget,
): LevenbergMarquardt {
  const { values, free, limits } = from;
  const bounds = (side: "lower" | "upper"): Float64Array =>
    new Float64Array(free.map((index) => (held.includes(index) ? values[index] : limits[index][side])));
  const start = pick(values, free);
  const solver = new LevenbergMarquardt(problem, start, { lower: bounds("lower"), upper: bounds("upper") });
  for (let count = 1, slow = 0; count <= iterations && slow < 2 && Number.isFinite(solver.value); count++) {
    const before = solver.value;
    if (solver.step() || budget.isOutOfTime) break;
    const fall = before - solver.value;
    const isSettled = fall < SETTLED * Dispersion.at(solver).estimated;
    const isHopeless = count >= LEAST_ITERATIONS && fall * (iterations - count) < solver.value - rival;
    slow = isSettled || isHopeless ? slow + 1 : 0;
  }
  return solver;
}

export function byCost(a: Trial, b: Trial): number {
  return a.cost - b.cost || 0;
}
