import { suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { requireReal } from "../formula/graph/values.js";
import { parse } from "../formula/syntax/parse.js";
import { namesIn } from "../formula/syntax/scope.js";
import type { Body } from "./body.js";
import type { Role } from "./components.js";
import type { Definitions, LimitPair } from "./definition.js";
import { formulaBody, trialValue } from "./formula-body.js";
import { functionBody, functionParameters, type ParameterHints } from "./function-body.js";
import { Inliner } from "./inline.js";
import { Library } from "./library.js";
import type { ModelFunction, ProbeRegion } from "./model-function.js";
import { mergeOptions, type ModelOptions } from "./options.js";

export type { Term } from "./body.js";
export type { ModelDefinition } from "./definition.js";
export type { ModelFunction } from "./model-function.js";
export type { ModelOptions } from "./options.js";

/** An object without a prototype, in which a name such as `constructor` is like any other. Later entries win. */
function byName<Value>(...lists: (Iterable<readonly [string, Value]> | undefined)[]): Readonly<Record<string, Value>> {
  return Object.freeze(Object.setPrototypeOf(Object.fromEntries(lists.flatMap((list) => [...(list ?? [])])), null));
}

function withInfinities([name, [lower, upper]]: [string, LimitPair]): [string, [number, number]] {
  return [name, [lower ?? -Infinity, upper ?? Infinity]];
}

/** A formula or a function, with what is known of its parameters. It never changes; `model()` makes one. */
export class Model {
  /** The formula as it was written; undefined for a function. */
  readonly formula: string | undefined;
  /** The formula with empty brackets filled in: `gaussian(x, area, mean, sigma)` for `gaussian()`. */
  readonly expanded: string | undefined;
  /** The columns that are its variables, if they were given. */
  readonly x: readonly string[] | undefined;
  /** The starting values that were given. */
  readonly start: Readonly<Record<string, number>>;
  /** The limits that were given, and the natural ones of the names that are passed to built-in models. */
  readonly limits: Readonly<Record<string, readonly [number, number]>>;
  /** Quantities to report with their errors, such as `fwhm`, as formulas of the parameters. */
  readonly derived: Readonly<Record<string, string>>;
  /** @internal The names that may be columns: all but the parameters that models brought with them. */
  readonly writtenNames: readonly string[];
  /** @internal */
  readonly roles: Readonly<Record<string, Role>>;

  readonly #source: string | ModelFunction;
  readonly #options: ModelOptions;
  readonly #body: Body;

  /** @internal */
  constructor(source: string | ModelFunction | Model, added: ModelOptions) {
    this.#source = source instanceof Model ? source.#source : source;
    this.#options = mergeOptions(source instanceof Model ? source.#options : {}, added);
    const { x, start = {}, limits = {}, derived = {}, define } = this.#options;
    const library = new Library(define);
    this.x = typeof x === "string" ? [x] : x;
    const body = (this.#body = this.#makeBody(library));
    this.formula = typeof this.#source === "string" ? this.#source : undefined;
    this.expanded = this.formula === undefined ? undefined : body.label;
    this.writtenNames = body.writtenNames;
    this.#checkNames(Object.keys(start), "start");
    this.#checkNames(Object.keys(limits), "limits");
    this.start = byName(Object.entries(start));
    this.limits = byName(body.limits, Object.entries(limits).map(withInfinities));
    this.derived = byName(body.derived, this.#readDerived(derived, library));
    this.roles = byName(body.roles);
  }

  /** The variables and parameters of a formula in order of appearance, or the parameters of a function. */
  get names(): readonly string[] {
    return this.#body.names;
  }

  /** @internal */
  get definitions(): Definitions | undefined {
    return this.#options.define;
  }

  /** @internal A function whose parameters are not known yet, with those that it reads at some rows of the data. */
  probedAt(points: () => ProbeRegion["points"], hints: ParameterHints): Model {
    if (this.#body.hasNames) return this;
    return new Model(this, {
      parameters: functionParameters(this.#source as ModelFunction, this.#options, points(), hints),
    });
  }

  /** @internal Its real curves, its statements, and the columns that it reads whole. */
  get body(): Pick<
    Body,
    "outputs" | "isExpression" | "declaredVariables" | "columnUses" | "equations" | "quantities" | "unusedLocals"
  > {
    return this.#body;
  }

  /** The expanded formula, or `f(x; a, b)` for a function. */
  toString(): string {
    return this.#body.label;
  }

  /** The formula and the options, from which `model(formula, options)` makes it again. A function is left out. */
  toJSON(): ModelOptions & { readonly formula?: string } {
    const source = this.formula === undefined ? { parameters: this.names } : { formula: this.formula };
    return structuredClone({ ...source, ...this.#options });
  }

  #makeBody(library: Library): Body {
    const source: unknown = this.#source;
    if (typeof source === "function") return functionBody(source as ModelFunction, this.#options, this.x);
    if (typeof source !== "string") {
      const kinds = 'a formula such as "a*x + b", a function (x, params) => number, or a Model';
      throw new HippofitError(
        "bad-model",
        `A model must be ${kinds}; this is ${source === null ? "null" : typeof source}.`,
      );
    }
    if (this.#options.parameters) {
      const remedy = "A formula shows its own; leave the option out.";
      throw new HippofitError("bad-option", `Only a function takes the option "parameters". ${remedy}`);
    }
    return formulaBody(source, library, this.x);
  }

  #readDerived(derived: Readonly<Record<string, string>>, library: Library): [string, string][] {
    const inliner = new Inliner(library);
    return Object.entries(derived).map(([name, formula]) => {
      if (this.#body.hasNames && this.names.includes(name)) {
        throw new HippofitError(
          "bad-option",
          `The derived quantity "${name}" is a name in the model. Call it something else.`,
        );
      }
      const inlined = inliner.inline(parse(formula, library.defined));
      requireReal(trialValue(inlined, library), inlined, `The derived quantity "${name}" is complex.`);
      this.#checkNames(namesIn(inlined), `derived.${name}`);
      return [name, inliner.format(inlined)];
    });
  }

  #checkNames(used: readonly string[], place: string): void {
    if (!this.#body.hasNames) return;
    const stray = used.find((name) => !this.names.includes(name));
    if (stray === undefined) return;
    const remedy = suggest(stray, this.names, "names in the model");
    throw new HippofitError("unknown-parameter", `Unknown parameter "${stray}" in ${place}. ${remedy}`);
  }
}

/**
 * A model from a formula, a function, or another model with more options.
 *
 * @example model("a*exp(-t/tau) + c", { x: "t", start: { tau: 2 } })
 */
export function model(source: string | ModelFunction | Model, options: ModelOptions = {}): Model {
  return new Model(source, options);
}

/** @internal The definitions that any of these models brought. */
export function definitionsOf(models: readonly Model[]): Definitions | undefined {
  let all: Definitions | undefined;
  for (const { definitions } of models) if (definitions) all = { ...all, ...definitions };
  return all;
}
