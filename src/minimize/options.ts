import type { Limits } from "../optimize/bounds.js";
import type { Iteration } from "../optimize/run.js";

/** A function to minimise. With `gradient: true` it also writes its gradient to the second argument. */
export type ObjectiveFunction = (x: Float64Array, gradient: Float64Array) => number;

/** Returns the gradient at x, or writes it to `out`, which starts as zeros. */
export type GradientFunction = (x: Float64Array, out: Float64Array) => ArrayLike<number> | void;

/** The constraint `value(x) relation bound`. */
export interface ConstraintFunction {
  /** The left side. */
  readonly value: (x: Float64Array) => number;
  /** How the two sides compare. */
  readonly relation: "<=" | ">=" | "==";
  /** The right side; 0 by default. */
  readonly bound?: number;
  /** The gradient of `value`; by central differences if left out. */
  readonly gradient?: GradientFunction;
}

export const METHODS = ["auto", "bfgs", "dogleg", "lbfgsb", "sqp"] as const;

/** `bfgs` searches along a line, `dogleg` uses a trust region, `lbfgsb` has limited memory, `sqp` takes constraints. */
export type Method = Exclude<(typeof METHODS)[number], "auto">;

/** The options of `minimize` that do not depend on the kind of objective. */
export interface MinimizeSettings {
  /** `auto` is `sqp` with constraints, else `lbfgsb` above 100 free variables, else `bfgs`. */
  readonly method?: Method | "auto";
  /** Finds a maximum instead. */
  readonly maximize?: boolean;
  /** The rise of the objective that is one sigma: 1 for chi-squared, 0.5 for −ln L. It gives the result its errors. */
  readonly errorDef?: number;
  /** `always` seeks the lowest minimum within the limits. `never`, the default, takes the one that the start leads to. */
  readonly search?: "never" | "always";
  /** Of the search's random numbers; 0 by default. */
  readonly seed?: number;
  /** Stops once no entry of the gradient is larger. It has units, so the default is 0. */
  readonly gradientTolerance?: number;
  /** Stops once the next step is this small a fraction of every variable; 1e-10 by default. */
  readonly stepTolerance?: number;
  /** Stops once the predicted reduction is below this fraction of the value; 1e-20 by default. */
  readonly valueTolerance?: number;
  /** A constraint holds if a relative change of this size in the variables could satisfy it; 1e-10 by default. */
  readonly constraintTolerance?: number;
  /** 10,000 by default. */
  readonly maxIterations?: number;
  /** A cap on the calls of the objective, those for differences included. The start is always evaluated. */
  readonly maxEvaluations?: number;
  /** In seconds. It is looked at between iterations. */
  readonly timeLimit?: number;
  /** Called after each iteration. Returning `false` stops the run. */
  readonly onIteration?: (state: Iteration) => boolean | void;
  /** Keeps every iteration in the result's `trace`. */
  readonly trace?: boolean;
  /** A value that the objective cannot go below, or need not. It sizes the first line search, and reaching it stops the run. */
  readonly lowerBound?: number;
  /** The same for `maximize`. */
  readonly upperBound?: number;
  /** For `bfgs` and `lbfgsb`; `sqp` takes `c1` and `maxEvaluations`. */
  readonly lineSearch?: {
    /** The Wolfe conditions that a step must meet, or an exact search; `strong` by default. */
    readonly conditions?: "strong" | "weak" | "exact";
    /** The Wolfe constant c₁, of sufficient decrease; 1e-4 by default. */
    readonly c1?: number;
    /** The Wolfe constant c₂, of the curvature condition; 0.9 by default. */
    readonly c2?: number;
    /** The first step of each search, as a multiple of the quasi-Newton step; 1 by default. */
    readonly firstStep?: number;
    /** The longest step, in the same unit. */
    readonly maxStep?: number;
    /** The trial points of one search; 40 by default. */
    readonly maxEvaluations?: number;
  };
  /** For `dogleg`: the first trust radius, in units of the variables' sizes; 1 by default. */
  readonly radius?: number;
  /** For `lbfgsb`: the number of steps remembered; 10 by default. */
  readonly history?: number;
  /** The matrix to start from, such as an earlier result's. Not for `lbfgsb`. */
  readonly inverseHessian?: readonly ArrayLike<number>[];
}

/** The options for a formula, whose variables go by name. */
export interface FormulaOptions extends MinimizeSettings {
  /** A variable that is left out starts at 1, with a warning. */
  readonly start?: Readonly<Record<string, number>>;
  /** Variables to hold at these values. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** The objective is never evaluated outside them. */
  readonly limits?: Readonly<Record<string, Limits>>;
  /** The typical size of a variable; that of its start by default. */
  readonly scale?: Readonly<Record<string, number>>;
  /** Such as `"x + y <= 1"`, with `<=`, `>=` or `==`. */
  readonly constraints?: readonly string[];
}

/** An entry for every variable in order, with `null` for none, or entries for some by index. */
export type ByIndex<Entry> = readonly (Entry | null)[] | Readonly<Record<number, Entry>>;

/** The options for a function, whose variables go by index. */
export interface FunctionOptions extends MinimizeSettings {
  /** Its length is the number of variables. A search can take that from a list of `limits` instead. */
  readonly start?: readonly number[] | Float64Array;
  /** Variables to hold at these values. */
  readonly fixed?: ByIndex<number>;
  /** The objective is never evaluated outside them. */
  readonly limits?: ByIndex<Limits>;
  /** The typical size of a variable; that of its start by default. */
  readonly scale?: ByIndex<number>;
  /** Equalities and inequalities that the answer must meet. */
  readonly constraints?: readonly ConstraintFunction[];
  /** The gradient, or `true` if the objective writes it to its second argument. By differences if left out. */
  readonly gradient?: GradientFunction | true;
  /** For an objective with no gradient. */
  readonly differences?: {
    /** `auto`, the default, is forward until that can gain no more, then central. */
    readonly scheme?: "auto" | "forward" | "central";
    /** The step as a fraction of each variable's size; by default 1.5e-8 forward and 6e-6 central. */
    readonly step?: number;
  };
}

export type MinimizeOptions = FormulaOptions | FunctionOptions;
