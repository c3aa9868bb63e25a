import type { Warning } from "../findings/warning.js";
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
  /** Calls of the objective. One with its gradient counts once, and each for a difference counts. */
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
  /** `start-assumed`, `start-moved` or `wrong-gradient`. */
  readonly warnings: readonly Warning[];
}
