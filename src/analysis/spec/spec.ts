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
  rule,
  type Rules,
  text,
} from "../../check.js";
import { HippofitError } from "../../error.js";
import type { ResponseSource } from "../../fcn/data-set/responses.js";
import { X_ERRORS } from "../../fcn/likelihoods/chi-squared.js";
import { type Loss, LOSS_NAMES } from "../../fcn/likelihoods/losses.js";
import { COST_NAMES, type CostName } from "../../fcn/likelihoods/registry.js";
import { COVARIANCE_KINDS, type CovarianceKind, type RowCost, type RowSource } from "../../fcn/likelihoods/row-cost.js";
import { type UserCost, userCostOf } from "../../fcn/likelihoods/user-cost.js";
import { type FCNOptions, StatedFCN } from "../../fcn/stated-fcn.js";
import { Fitter } from "../../fitters/fitter.js";
import { Model, type ModelDefinition, type ModelFunction } from "../../models/model.js";
import type { Limits } from "../../optimize/bounds.js";
import type { Iteration } from "../../optimize/run.js";

/** Keeps the rows whose value in a column lies from `min` to `max`, inclusive, or else all the others. */
export interface Cut {
  readonly column: string;
  /** A number, or a date such as "2024-03-01" for a column of dates. */
  readonly min?: number | string | null;
  readonly max?: number | string | null;
  readonly invert?: boolean;
}

/** The part of a spec that concerns one data set. */
export interface DataSetSpec {
  /** A formula, a `Model`, or a function `(x, params) => number`. */
  readonly model: string | Model | ModelFunction;
  /** Your own models, for the formula to call as it calls the built-in ones. */
  readonly define?: Readonly<Record<string, ModelDefinition>>;
  /** The column or columns that are variables. Default: the names in the formula that are columns. */
  readonly x?: string | readonly string[];
  /**
   * A column, or a formula of columns; a list for several responses or for replicates; or 0 for an implicit relation.
   * Default: the column that the model's left side names, else the column `y`, else the only numeric column left.
   */
  readonly y?: ResponseSource | readonly ResponseSource[];
  /** The standard deviation of y: a column, a number, or a formula of columns such as `"0.05*y"`. A list for several responses. */
  readonly sigma?: RowSource | readonly RowSource[];
  /** The standard deviation of x, in the same forms; fitted by effective variance. */
  readonly sigmaX?: RowSource;
  /** How `sigmaX` counts. Default `effective`; `orthogonal` is orthogonal distance regression. */
  readonly xErrors?: "effective" | "orthogonal";
  /** In place of `sigma`: a formula of the fitted value `f`, columns and new parameters, such as `"hypot(s0, s1*f)"`. A list for several responses. */
  readonly noise?: RowSource | readonly RowSource[];
  /** The name of a new parameter: residuals have the correlation exp(−|Δx|/that). It needs `noise` or `sigma`. */
  readonly autocorrelation?: string;
  /** A column of flags: 0 for an exact row, −1 if the true value is below the cell, 1 if it is above. A list for several responses. */
  readonly censored?: RowSource | readonly RowSource[];
  /** The weight of each event, for the unbinned costs and for `bins`. It may be negative. */
  readonly weights?: RowSource;
  /** For cost `poisson`, where y is a sum of weights: the sum of their squares. */
  readonly weightsSquared?: RowSource;
  /** For cost `poisson`: the columns in the model that are counts from a finite sample. */
  readonly templates?: readonly string[];
  /** The covariance of y, with a row and a column for every row of the table. */
  readonly yCovariance?: readonly ArrayLike<number>[];
  /** A row is fitted only if it passes all of these. */
  readonly cuts?: readonly Cut[];
  /** `[low, high]` on x, or for each of two variables by name: a cut, and where densities are normalised. Default: the data's extent. */
  readonly range?: Limits | Readonly<Record<string, Limits>>;
  /** Default `chi2`. It may be a `StatedFCN` of your own, or the form in which a result saves one. */
  readonly cost?: CostName | StatedFCN | UserCost;
  /** For cost `binomial`: the number of trials in each row. */
  readonly trials?: RowSource;
  /** `[lowColumn, highColumn]`: the model is a density in x, integrated over each bin. */
  readonly binEdges?: readonly string[];
  /** Counts the rows in this many equal bins of x, and fits the counts; the default cost is then `poisson`. */
  readonly bins?: number;
  /** Lets outliers count for less than their squares. */
  readonly loss?: Loss;
  /** The residual, in units of sigma, at which the loss leaves the parabola. Default 1. */
  readonly lossScale?: number;
  /** One joint fit of the groups in a column. Parameters that are not shared become `name_group`. */
  readonly groups?: { readonly by: string; readonly shared?: readonly string[] };
}

/** The part of a spec that concerns the parameters. */
export interface ParameterSpec {
  /** `{ name: value }`, whole or partial, or an earlier result. What is missing is searched for. */
  readonly start?: Readonly<Record<string, number>> | { readonly values: Readonly<Record<string, number | string>> };
  /** `{ name: value }`: parameters held at these values. */
  readonly fixed?: Readonly<Record<string, number>>;
  /** `{ name: [lower, upper] }`, with `null` for none. */
  readonly limits?: Readonly<Record<string, Limits>>;
  /** `{ name: formula of other parameters }`; reported with propagated errors. */
  readonly ties?: Readonly<Record<string, string>>;
  /** `{ name: [mean, sd] }`: Gaussian measurements from elsewhere. Each adds one to `dof`. */
  readonly priors?: Readonly<Record<string, readonly number[]>>;
  /** Such as `"a + b <= 1"`, with `<=`, `>=` or `==`. */
  readonly constraints?: readonly string[];
}

/** The part of a spec that concerns how the minimum and the errors are found. */
export interface MethodSpec {
  /** `scaled` multiplies errors by √(minimum/dof). It is the default only for `chi2` with no uncertainties given. */
  readonly errorScale?: "absolute" | "scaled";
  /** Default `auto`: `lm`, unless there are constraints or the covariance is `quasi-newton`. It may be a `Fitter`. */
  readonly method?: "auto" | "lm" | "bfgs" | Fitter;
  /** Default: `gauss-newton` for least squares with fixed weights, `sandwich` for robust losses, else `hessian`. */
  readonly covariance?: CovarianceKind;
  /**
   * When to search for starting values. Default `auto`: when one is missing or the fit looks wrong. `check` also
   * searches when it looks right, and then only warns of a lower minimum.
   */
  readonly search?: "auto" | "check" | "always" | "never";
  /** Seeds the search. */
  readonly seed?: number;
  /** Default 2,000 for `lm` and 10,000 for `bfgs`. */
  readonly maxIterations?: number;
  /** The fit ends when a step is below this fraction of each value, or of its error. Default 1e-10. */
  readonly tolerance?: number;
  /** In seconds, for the search and the fit together. */
  readonly timeLimit?: number;
  /** Keeps the state after each iteration in `result.trace`. */
  readonly trace?: boolean;
  /** Called after each iteration, with the free parameters as `x`. Returning `false` stops the fit. */
  readonly onIteration?: (state: Iteration) => boolean | void;
  /** Called as the search for starting values goes on, with the fraction done, from 0 to 1. */
  readonly onSearch?: (done: number) => void;
}

/** What to fit, and how. With a formula for a model and no callbacks, it is plain JSON. */
export interface FitSpec extends DataSetSpec, ParameterSpec, MethodSpec {}

/** What was asked for: one spec, or for `fitTogether` one for each data set and the options that they share. */
export interface FitRequest {
  readonly specs: readonly FitSpec[];
  readonly options: ParameterSpec & MethodSpec;
}

const rowSource = rule(
  "a column, a formula or a number",
  (value) => typeof value === "string" || Number.isFinite(value),
);
const oneOrList =
  (each: Rule): Rule =>
  (value, path) =>
    (Array.isArray(value) ? listOf(each) : each)(value, path);
const matrix = listOf(rule("a list of numbers", (value) => Array.isArray(value) || value instanceof Float64Array));
const cutEnd: Rule = (value, path) => (typeof value === "string" ? undefined : limit(value, path));
const interval = pairOf("[low, high]", limit);
const startValues = byName(finite);
const [costName, methodName] = [oneOf(COST_NAMES), oneOf(["auto", "lm", "bfgs"])];
const rowCost: Rule = (value, path) =>
  fields(
    {
      ...{ residual: text, term: text, weight: text, pull: text, variance: text, mean: text },
      ...{ inputs: byName(rowSource), events: flag, countTerm: rowCost, covariance: matrix },
      ...{ score: text, stated: byName(text), isLagged: flag, templates: listOf(text) },
    } satisfies Rules<RowCost>,
    ["residual"],
  )(value, path);
const userCost = fields({ name: text, family: text, rowCost }, ["name", "family", "rowCost"]);

function uninstantiated(path: string, name: string): HippofitError {
  return new HippofitError("bad-option", `${path} is a class or function. Give an instance, such as new ${name}().`);
}

export const DATA_SET_RULES: Rules<DataSetSpec> = {
  model: rule(
    "a formula, a Model or a function",
    (value) => typeof value === "string" || typeof value === "function" || value instanceof Model,
  ),
  define: byName(rule("a model's definition", isRecord)),
  x: rule("a column's name or a list of them", (value) => [value].flat().every((name) => typeof name === "string")),
  y: oneOrList((value, path) => (value === 0 ? undefined : text(value, path))),
  sigma: oneOrList(rowSource),
  sigmaX: rowSource,
  xErrors: oneOf(X_ERRORS),
  noise: oneOrList(rowSource),
  autocorrelation: text,
  censored: oneOrList(rowSource),
  weights: rowSource,
  weightsSquared: rowSource,
  templates: listOf(text),
  yCovariance: matrix,
  cuts: listOf(fields({ column: text, min: cutEnd, max: cutEnd, invert: flag }, ["column"])),
  range: (value, path) => (isRecord(value) ? byName(interval) : interval)(value, path),
  cost: (value, path) => {
    if (typeof value === "function") throw uninstantiated(path, value.name);
    if (!(value instanceof StatedFCN)) (isRecord(value) ? userCost : costName)(value, path);
  },
  trials: rowSource,
  binEdges: pairOf("[lowColumn, highColumn]", text),
  bins: count,
  loss: oneOf(LOSS_NAMES),
  lossScale: positive,
  groups: fields({ by: text, shared: listOf(text) }, ["by"]),
};

export const PARAMETER_RULES: Rules<ParameterSpec> = {
  start: (value, path) => (isEarlierResult(value) ? undefined : startValues(value, path)),
  fixed: byName(finite),
  limits: byName(pairOf("[lower, upper]", limit)),
  ties: byName(text),
  priors: byName(pairOf("[mean, sd]", finite)),
  constraints: listOf(text),
};

export const METHOD_RULES: Rules<MethodSpec> = {
  errorScale: oneOf(["absolute", "scaled"]),
  method: (value, path) => {
    if (typeof value === "function") throw uninstantiated(path, value.name);
    if (!(value instanceof Fitter)) methodName(value, path);
  },
  covariance: oneOf(COVARIANCE_KINDS),
  search: oneOf(["auto", "check", "always", "never"]),
  seed: count,
  maxIterations: count,
  tolerance: positive,
  timeLimit: positive,
  trace: flag,
  onIteration: callback,
  onSearch: callback,
};

const fitSpec = fields({ ...DATA_SET_RULES, ...PARAMETER_RULES, ...METHOD_RULES }, ["model"]);

/** Checks a spec's shape, and returns a copy that later changes to the original cannot reach. */
export function checkSpec(spec: FitSpec): FitSpec {
  fitSpec(spec, "spec");
  return snapshot(withPlainCost(withCostOptions(spec)));
}

/** A `StatedFCN` in a spec brings the options that it was made with, as defaults for the spec's own keys. */
export function withCostOptions<Spec extends Partial<FitSpec>>(spec: Spec): Spec {
  if (!(spec.cost instanceof StatedFCN)) return spec;
  const { options, changed } = spec.cost.settings();
  if (changed) {
    const remedy = "Pass a new one, and give cuts, fixed, limits and sigma as keys of the spec.";
    throw new HippofitError(
      "conflicting-options",
      `${changed} has been called on the cost, and a spec would ignore that. ${remedy}`,
    );
  }
  return { ...only(options, { ...DATA_SET_RULES, ...PARAMETER_RULES }), ...only(spec, spec) } as Spec;
}

/** Replaces a `StatedFCN` by its formulas. */
export function withPlainCost(spec: FitSpec): FitSpec {
  if (!(spec.cost instanceof StatedFCN)) return spec;
  const cost = userCostOf(spec.cost, { ...spec.cost.settings().options, ...spec } as FCNOptions);
  userCost(cost, "The cost");
  return { ...spec, cost };
}

/** The ranges of a spec by variable. A bare range is that of the `first`. */
export function namedRanges({ range }: Pick<FitSpec, "range">, first: string): [string, Limits][] {
  return Array.isArray(range) ? [[first, range as Limits]] : Object.entries((range ?? {}) as Record<string, Limits>);
}

/** The entries that have a value, and a key in `keys`. */
export function only(source: object, keys: object): object {
  return Object.fromEntries(
    Object.entries(source).filter(([key, value]) => Object.hasOwn(keys, key) && value !== undefined),
  );
}

export function isEarlierResult(
  start: unknown,
): start is { readonly values: Readonly<Record<string, number | string>> } {
  return isRecord(start) && isRecord(start.values);
}

/** A deep copy of plain data. Of an earlier result only the values are kept. */
export function snapshot<Spec extends ParameterSpec>(spec: Spec): Spec {
  return copy(isEarlierResult(spec.start) ? { ...spec, start: { values: spec.start.values } } : spec);
}

function copy<Value>(value: Value): Value {
  if (Array.isArray(value) || value instanceof Float64Array) return Array.from(value, copy) as Value;
  if (!isRecord(value) || value instanceof Model || value instanceof Fitter) return value;
  const result: Record<string, unknown> = { ...value };
  for (const key of Object.keys(result)) if (typeof result[key] === "object") result[key] = copy(result[key]);
  return result as Value;
}
