import {
  byName,
  callback,
  count,
  fields,
  finite,
  flag,
  isRecord,
  limit,
  listOf,
  oneOf,
  pairOf,
  positive,
  type Rule,
  type Rules,
  rule,
  text,
} from "../check.js";
import { HippofitError } from "../error.js";
import { checkWolfeConstants, LINE_SEARCH_DEFAULTS } from "../optimize/line-search/wolfe.js";
import {
  type FormulaOptions,
  type FunctionOptions,
  METHODS,
  type Method,
  type MinimizeOptions,
  type MinimizeSettings,
} from "./options.js";

/** Above this many free variables a dense matrix costs more than it saves. */
const MAX_DENSE = 100;

/** Errors need the eigenvectors of a dense matrix, which take seconds at this many free variables. */
const MAX_WITH_ERRORS = 300;

const tolerance = rule("a finite number, 0 or more", (value) => Number.isFinite(value) && (value as number) >= 0);
const size = rule("a finite, positive number", (value) => Number.isFinite(value) && (value as number) > 0);
const several = rule("a whole number, 1 or more", (value) => Number.isSafeInteger(value) && (value as number) >= 1);
const limits = pairOf("[lower, upper]", limit);

function byIndex(each: Rule): Rule {
  const orNull: Rule = (value, path) => (value === null || value === undefined ? undefined : each(value, path));
  return (value, path) => (isRecord(value) && !ArrayBuffer.isView(value) ? byName : listOf)(orNull)(value, path);
}

const SETTINGS: Rules<MinimizeSettings> = {
  method: oneOf(METHODS),
  maximize: flag,
  errorDef: size,
  search: oneOf(["never", "always"]),
  seed: count,
  gradientTolerance: tolerance,
  stepTolerance: tolerance,
  valueTolerance: tolerance,
  constraintTolerance: size,
  maxIterations: count,
  maxEvaluations: count,
  timeLimit: positive,
  onIteration: callback,
  trace: flag,
  lowerBound: finite,
  upperBound: finite,
  lineSearch: fields({
    conditions: oneOf(["strong", "weak", "exact"]),
    c1: size,
    c2: size,
    firstStep: size,
    maxStep: positive,
    maxEvaluations: several,
  }),
  radius: size,
  history: several,
  inverseHessian: listOf(listOf(finite)),
};

const FOR_FORMULA: Rules<FormulaOptions> = {
  start: byName(finite),
  fixed: byName(finite),
  limits: byName(limits),
  scale: byName(size),
  constraints: listOf(text),
  ...SETTINGS,
};

const FOR_FUNCTION: Rules<FunctionOptions> = {
  start: listOf(finite),
  fixed: byIndex(finite),
  limits: byIndex(limits),
  scale: byIndex(size),
  constraints: listOf(
    fields({ value: callback, relation: oneOf(["<=", ">=", "=="]), bound: finite, gradient: callback }, [
      "value",
      "relation",
    ]),
  ),
  gradient: rule(
    "a function, or true if the objective writes it",
    (value) => value === true || typeof value === "function",
  ),
  differences: fields({ scheme: oneOf(["auto", "forward", "central"]), step: size }),
  ...SETTINGS,
};

/** The options that only some methods have. */
const OWNERS: readonly [keyof MinimizeOptions, readonly Method[]][] = [
  ["radius", ["dogleg"]],
  ["history", ["lbfgsb"]],
  ["inverseHessian", ["bfgs", "dogleg", "sqp"]],
  ["lineSearch", ["bfgs", "lbfgsb", "sqp"]],
];

function conflict(message: string): HippofitError {
  return new HippofitError("conflicting-options", message);
}

export function checkShape(objective: unknown, options: unknown): void {
  rule("a formula or a function", (value) => typeof value === "string" || typeof value === "function")(
    objective,
    "The objective",
  );
  fields(typeof objective === "string" ? FOR_FORMULA : FOR_FUNCTION)(options, "options");
}

export function checkSense(options: MinimizeOptions): void {
  const { c1, c2 } = LINE_SEARCH_DEFAULTS;
  checkWolfeConstants(options.lineSearch?.c1 ?? c1, options.lineSearch?.c2 ?? c2);
  if (options.maximize && options.lowerBound !== undefined)
    throw conflict("lowerBound is for minimising. With maximize, give upperBound.");
  if (!options.maximize && options.upperBound !== undefined)
    throw conflict("upperBound is for maximize. To minimise, give lowerBound.");
  if ("gradient" in options && options.gradient && options.differences)
    throw conflict("A gradient is given, so no differences are taken. Remove one of the two.");
}

export function checkErrorSize(freeCount: number): void {
  if (freeCount <= MAX_WITH_ERRORS) return;
  throw conflict(
    `errorDef gives errors for up to ${MAX_WITH_ERRORS} free variables, and there are ${freeCount}. Fix some, or leave it out.`,
  );
}

/** The method named, or the first that suits the problem and has all the options given. */
export function chooseMethod(options: MinimizeOptions, freeCount: number): Method {
  const { method = "auto", constraints = [] } = options;
  const given = OWNERS.filter(([key]) => options[key] !== undefined);
  const suited: Method[] = freeCount > MAX_DENSE ? ["lbfgsb", "bfgs", "dogleg"] : ["bfgs", "dogleg", "lbfgsb"];
  const candidates = method === "auto" ? (constraints.length > 0 ? ["sqp" as const] : suited) : [method];
  const chosen = candidates.find((each) => given.every(([, owners]) => owners.includes(each))) ?? candidates[0];
  if (constraints.length > 0 && chosen !== "sqp")
    throw conflict(`Method "${chosen}" takes limits but no constraints. Use method "sqp", or leave the method out.`);
  for (const [key, owners] of given) {
    if (!owners.includes(chosen))
      throw conflict(
        `Method "${chosen}" has no ${key}; that is for ${owners.join(", ")}. Remove it, or change the method.`,
      );
  }
  const foreign = Object.entries(options.lineSearch ?? {}).find(
    ([key, value]) => value !== undefined && key !== "c1" && key !== "maxEvaluations",
  );
  if (chosen === "sqp" && foreign)
    throw conflict(`Method "sqp" backtracks, and has no lineSearch.${foreign[0]}. Remove it.`);
  return chosen;
}
