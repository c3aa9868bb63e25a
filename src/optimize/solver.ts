import type { EvaluationBudget } from "./evaluation-budget.js";

/** A smooth function of a vector. A value that is not finite marks a point to be rejected. */
export interface Objective {
  value(x: Float64Array): number;
  /** Writes the gradient at x to `out` and returns the value there. */
  gradient(x: Float64Array, out: Float64Array): number;
  /** Writes the exact n by n Hessian, where there is one. */
  hessian?(x: Float64Array, out: Float64Array): void;
  /** The relative accuracy of the gradient, if it is worse than a double's. */
  readonly precision?: number;
  /** Set if a gradient costs many values; the objective then counts its own evaluations here. */
  readonly budget?: EvaluationBudget;
  /** Changes to a dearer and more accurate gradient, and says whether there was one. */
  useCentralDifferences?(): boolean;
  /** Why an approximate gradient cannot show that x is within this `reduction` of a minimum, if it cannot. */
  roughness?(x: Float64Array, reduction: number): string | undefined;
}

/** Smooth conditions on a vector: cᵢ(x) = 0 for an equality, else cᵢ(x) ≥ 0. */
export interface Constraints {
  /** One entry for each of the m constraints. */
  readonly isEquality: readonly boolean[];
  /** The relative accuracy of the Jacobian, if it is worse than a double's. */
  readonly precision?: number;
  /** Writes c(x) to `values` and, if it is given, the m by n Jacobian by rows to `jacobian`. */
  evaluate(x: Float64Array, values: Float64Array, jacobian?: Float64Array): void;
}

/** Inclusive limits on each variable; infinite where there is none. */
export interface Bounds {
  readonly lower: Float64Array;
  readonly upper: Float64Array;
}

const CONVERGED = [
  "small-step",
  "small-gradient",
  "small-change",
  "target-reached",
  "rounding-limit",
  "nothing-free",
] as const;

export type StopReason =
  | (typeof CONVERGED)[number]
  | "max-iterations"
  | "max-evaluations"
  | "time-limit"
  | "stopped"
  | "no-progress"
  | "not-finite"
  | "unbounded"
  | "infeasible";

/** Why a run stopped. The message gives the evidence. */
export interface Termination {
  readonly reason: StopReason;
  readonly message: string;
}

export function isConverged({ reason }: Termination): boolean {
  return (CONVERGED as readonly StopReason[]).includes(reason);
}

/** What a method can tell of its latest step. A figure that it does not have is left out. */
export interface IterationSummary {
  readonly gradientNorm: number;
  readonly stepLength: number;
  /** Of the trust region. */
  readonly radius?: number;
  /** The directional derivative at the start of the line search. */
  readonly slope?: number;
  /** The most by which a constraint is broken. */
  readonly violation?: number;
}

/** One method of minimising, as `run` drives it. It has evaluated its start once it is constructed. */
export interface Solver {
  /** The best point so far. */
  readonly x: Float64Array;
  readonly value: number;
  readonly evaluations: number;
  /** Lets `run` enforce the cap on evaluations in the middle of a step. */
  readonly budget?: EvaluationBudget;
  /** Takes one step, and says so if it was the last. */
  step(): Termination | undefined;
  iterationSummary(): IterationSummary;
}
