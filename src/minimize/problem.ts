/** A function of all the variables, fixed ones included. */
export interface SmoothFunction {
  value(x: Float64Array): number;
  /** Writes the gradient and returns the value. Where there is none, differences are taken. */
  readonly gradient?: (x: Float64Array, out: Float64Array) => number;
  readonly hessian?: (x: Float64Array, out: Float64Array) => void;
}

/** A constraint, as a margin that must be zero or else at least zero. */
export interface StatedConstraint {
  readonly text: string;
  readonly isEquality: boolean;
  readonly margin: SmoothFunction;
}

/** What is to be minimised, in the one form that formulas and functions share. */
export interface MinimizeProblem {
  /** A formula's variables. A function's go by index, and its start says how many there are. */
  readonly names?: readonly string[];
  readonly objective: SmoothFunction;
  readonly conditions: readonly StatedConstraint[];
  /** Compiles a further formula of a formula's variables. */
  readonly compile?: (formula: string) => SmoothFunction;
}
