import type { Warning } from "../findings/warning.js";
import type { Contour, ContourOptions } from "../inference/profile/contour.js";
import type { Interval, IntervalOptions } from "../inference/profile/interval.js";
import type { Profile, ProfileOptions } from "../inference/profile/profile.js";
import type { Iteration } from "../optimize/run.js";
import type { Termination } from "../optimize/solver.js";
import type { Method } from "./options.js";

/** One constraint at the answer. */
export interface ConstraintState {
  /** The constraint, as it was written. */
  readonly text: string;
  /** How far it is from being broken: negative if it is. For an equality, the left side less the right. */
  readonly margin: number;
  /** Whether it holds the answer where it is. */
  readonly active: boolean;
  /**
   * The Lagrange multiplier. For an inequality, the rate at which the optimum improves as it is loosened, never
   * negative; for an equality, the rate at which the optimum changes with its right side.
   */
  readonly multiplier: number;
}

/** What `minimize` found, as plain data. `Values` is `{ name: number }` for a formula and a list for a function. */
export interface MinimizeResult<Values = Record<string, number>> {
  /** The best point found, with the fixed variables. */
  readonly values: Values;
  /** The objective there. With `maximize` it is the maximum. */
  readonly minimum: number;
  /** Whether that is a local optimum within the limits and constraints. */
  readonly converged: boolean;
  /** Why it stopped, with the evidence. */
  readonly termination: Termination;
  /** The method that ran. */
  readonly method: Method;
  /** The steps taken, counting the last, which checks the answer. */
  readonly iterations: number;
  /** Calls of the objective, those of a search and of the errors included. One with its gradient counts once, and each for a difference counts. */
  readonly evaluations: number;
  /** The length of the gradient, without what the limits and constraints bear. */
  readonly gradientNorm: number;
  /** The variables in the order of `inverseHessian` and of each `x` in the trace. */
  readonly names: readonly string[];
  /** The free variables that ended on a limit. */
  readonly atLimit: readonly string[];
  /** In the order given; a chain such as `0 <= x <= 1` is two. */
  readonly constraints: readonly ConstraintState[];
  /** The most by which a constraint is broken. */
  readonly violation: number;
  /**
   * Positive definite, with zeros for fixed variables; absent for `lbfgsb`. It is of the Lagrangian under constraints,
   * and of the negated objective with `maximize`. It is measured at a converged point, and else only an estimate.
   */
  readonly inverseHessian?: number[][];
  /** Every iteration, if `trace` was set. */
  readonly trace?: readonly Iteration[];
  /** Doubts about the start, the gradient, the search or the errors. Each message says what to do. */
  readonly warnings: readonly Warning[];
}

/** A variable by its name or index, or a quantity derived from the variables by a formula or a function. */
export type VariableQuantity = string | number | ((x: Float64Array) => number);

/** What `errorDef` adds to a result, in the shapes that a fit's result has. */
export interface MinimizeErrors<Values = Record<string, number>, Name = string> {
  /** Standard errors from the curvature, as Minuit's HESSE: 0 for a fixed variable, NaN for an undetermined one. */
  readonly errors: Values;
  /** The free variables, in the order of `covariance` and `correlation`. */
  readonly free: readonly string[];
  /** The covariance of the free variables, within the active constraints. */
  readonly covariance: number[][];
  /** The correlations of the free variables. */
  readonly correlation: number[][];
  /** Converged to a minimum at which every free variable has an error. */
  readonly valid: boolean;
  /** The profile interval of a variable or a derived quantity, as Minuit's MINOS. With `side` it is one-sided. */
  interval(name: Name, options?: IntervalOptions): Interval;
  /** The optimum at each of some values of a variable or a derived quantity, over all else. */
  profile(name: Name, options?: ProfileOptions): Profile;
  /** The edge of the region that holds two variables or derived quantities jointly. */
  contour(first: Name, second: Name, options?: ContourOptions): Contour;
}

export type AnyResult = MinimizeResult<Record<string, number> | number[]>;
