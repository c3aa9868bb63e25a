import { HippofitError } from "../error.js";
import { checkShape } from "./check-options.js";
import { formulaProblem } from "./formula-problem.js";
import { functionProblem } from "./function-problem.js";
import type { FormulaOptions, FunctionOptions, MinimizeOptions, ObjectiveFunction } from "./options.js";
import type { AnyResult, MinimizeErrors, MinimizeResult, VariableQuantity } from "./result.js";
import { solve } from "./solve.js";

/** The options that are compiled with the objective. */
const COMPILED = ["constraints", "gradient"] as const;

type WithErrorDef<Options> = Options & { readonly errorDef: number };
type FunctionErrors = MinimizeErrors<number[], VariableQuantity>;

/** An objective and its constraints, checked and compiled once. */
export interface PreparedMinimizer<Options = FormulaOptions, Values = Record<string, number>, Errors = unknown> {
  /** Runs with these options, such as another `start`, in place of those that it was prepared with. */
  minimize(options?: Omit<Options, (typeof COMPILED)[number]>): MinimizeResult<Values> & Errors;
}

/** Checks and compiles a cost once. Each result has errors. */
export function prepareMinimize(
  formula: string,
  options: WithErrorDef<FormulaOptions>,
): PreparedMinimizer<FormulaOptions, Record<string, number>, MinimizeErrors>;
/** Checks the options of a cost once. Each result has errors. */
export function prepareMinimize(
  f: ObjectiveFunction,
  options: WithErrorDef<FunctionOptions>,
): PreparedMinimizer<FunctionOptions, number[], FunctionErrors>;
/** Checks and compiles a formula once, to be minimised from many starts. */
export function prepareMinimize(formula: string, options?: FormulaOptions): PreparedMinimizer;
/** Checks a function's options once, to be minimised from many starts. */
export function prepareMinimize(
  f: ObjectiveFunction,
  options?: FunctionOptions,
): PreparedMinimizer<FunctionOptions, number[]>;
export function prepareMinimize(
  objective: string | ObjectiveFunction,
  options: MinimizeOptions = {},
): PreparedMinimizer<MinimizeOptions, AnyResult["values"]> {
  return prepareAny(objective, options);
}

/**
 * Minimises a cost, and gives its errors, intervals and contours as Minuit does.
 *
 * @example minimize("mu - 3*log(mu)", { start: { mu: 1 }, errorDef: 0.5 }).interval("mu") // 1.58 to 5.08
 */
export function minimize(formula: string, options: WithErrorDef<FormulaOptions>): MinimizeResult & MinimizeErrors;
/** Minimises a cost that is a function of a vector, and gives its errors, intervals and contours. */
export function minimize(
  f: ObjectiveFunction,
  options: WithErrorDef<FunctionOptions>,
): MinimizeResult<number[]> & FunctionErrors;
/**
 * Finds a local minimum of a formula, with exact derivatives, within any limits and constraints. Bad input throws a
 * `HippofitError`; a run that fails is a result with `converged` false and the reason in `termination`.
 *
 * @example minimize("(1 - x)^2 + 100*(y - x^2)^2", { start: { x: -1.2, y: 1 } }).values // { x: 1, y: 1 }
 */
export function minimize(formula: string, options?: FormulaOptions): MinimizeResult;
/** Finds a local minimum of a function of a vector, with its gradient or by differences. */
export function minimize(f: ObjectiveFunction, options: FunctionOptions): MinimizeResult<number[]>;
export function minimize(objective: string | ObjectiveFunction, options: MinimizeOptions = {}): AnyResult {
  return prepareAny(objective, options).minimize();
}

function prepareAny(
  objective: string | ObjectiveFunction,
  options: MinimizeOptions,
): PreparedMinimizer<MinimizeOptions, AnyResult["values"]> {
  checkShape(objective, options);
  const problem =
    typeof objective === "string"
      ? formulaProblem(objective, (options as FormulaOptions).constraints ?? [], Object.keys(options.start ?? {}))
      : functionProblem(objective, options as FunctionOptions);
  return {
    minimize(changes = {}) {
      checkShape(objective, changes);
      const compiled = COMPILED.find((key) => (changes as FunctionOptions)[key] !== undefined);
      if (compiled)
        throw new HippofitError(
          "bad-option",
          `"${compiled}" is compiled with the objective. Give it to prepareMinimize.`,
        );
      const given = Object.entries(changes).filter(([, value]) => value !== undefined);
      return solve(problem, { ...options, ...Object.fromEntries(given) });
    },
  };
}
