// The two things that a model can be made of: a formula, or a JavaScript function.
import { HippofitError } from "../error.js";
import { Graph, type Node } from "../formula/graph/graph.js";
import { lower } from "../formula/graph/lower.js";
import { parse } from "../formula/syntax/parse.js";
import { formatSyntax, namesIn, type Syntax } from "../formula/syntax/syntax.js";
import { derivedIn, naturalLimits, type Role, rolesIn } from "./components.js";
import { expand } from "./expand.js";
import { type Component, Inliner } from "./inline.js";
import type { Library } from "./library.js";
import {
  byPosition,
  defaultPoints,
  discoverParameters,
  type ModelFunction,
  type ProbeRegion,
} from "./model-function.js";
import type { ModelOptions } from "./options.js";

/** What a model's names stand for in a graph. */
export interface ModelScope {
  value(name: string): Node;
  /** The variables in order, for a function. */
  readonly variables: readonly Node[];
  /** What `pdf(density)` means. */
  normalise(density: Node): Node;
  /** Fixed difference steps for a function, by parameter. */
  readonly steps?: Readonly<Record<string, number>>;
}

/** A model, or one of the terms that add up to it. */
export interface Term {
  readonly label: string;
  build(graph: Graph, scope: ModelScope): Node;
}

export interface Body extends Term {
  readonly names: readonly string[];
  /** False for a function whose `names` would take trial calls. They are put off until there are data. */
  readonly hasNames: boolean;
  readonly writtenNames: readonly string[];
  readonly limits?: ReadonlyMap<string, [number, number]>;
  readonly derived?: ReadonlyMap<string, string>;
  readonly roles?: ReadonlyMap<string, Role>;
  terms(): Term[];
}

/** How a formula whose models have been inlined is built. */
function builder(inlined: Syntax, library: Library): Term["build"] {
  return (graph, scope) =>
    lower(graph, inlined, {
      value: (name) => scope.value(name),
      call: (name, [density]) => (name === "pdf" ? scope.normalise(density) : undefined),
      functionNames: ["pdf", ...library.names],
    });
}

/** Builds a formula once and discards it, so that an unknown function is reported before there are any data. */
export function checkFunctions(inlined: Syntax, library: Library): void {
  const graph = new Graph();
  builder(inlined, library)(graph, { value: () => graph.parameter(0), variables: [], normalise: (density) => density });
}

function termsOf(syntax: Syntax): Syntax[] {
  if (syntax.kind !== "operators" || !["+", "-"].includes(syntax.operators[0])) return [syntax];
  return syntax.args.map((term, k) =>
    syntax.operators[k - 1] === "-" ? { ...term, kind: "negate", args: [term] } : term,
  );
}

export function formulaBody(formula: string, library: Library, x: readonly string[] | undefined): Body {
  const expansion = expand(parse(formula), library, x);
  const { syntax, brought } = expansion;
  const inliner = new Inliner(library);
  const components: Component[] = [];
  const inlined = inliner.inline(syntax, components);
  checkFunctions(inlined, library);
  const derived = derivedIn(components, inliner, expansion);
  for (const quantity of derived.values()) checkFunctions(quantity, library);
  const names = namesIn(syntax);
  return {
    label: expansion.numbers.size === 0 ? formula : formatSyntax(syntax),
    names,
    hasNames: true,
    writtenNames: names.filter((name) => !brought.has(name)),
    limits: naturalLimits(components),
    derived: new Map([...derived].map(([name, quantity]) => [name, inliner.format(quantity)])),
    roles: rolesIn(components, inliner),
    build: builder(inlined, library),
    terms: () =>
      termsOf(syntax).map((term) => ({
        label: formatSyntax(term),
        build: builder(new Inliner(library).inline(term), library),
      })),
  };
}

export function functionBody(fn: ModelFunction, options: ModelOptions, x: readonly string[] | undefined): Body {
  if (fn.length > 2) {
    const remedy = "Its parameters come as one object: write (x, { a, b }) => a * x + b.";
    throw new HippofitError("bad-model-function", `The model function takes ${fn.length} arguments, not 2. ${remedy}`);
  }
  let known = options.parameters;
  const names = (): readonly string[] => (known ??= functionParameters(fn, options, defaultPoints(x?.length)));
  const label = (): string => `f(${x?.join(", ") ?? "x"}; ${names().join(", ")})`;
  // A graph tells functions apart by identity, so each number of variables keeps its one adapter.
  const adapters: ReturnType<typeof byPosition>[] = [];
  const build: Term["build"] = (graph, scope) => {
    const { variables } = scope;
    const steps = new Map(Object.entries(scope.steps ?? {}));
    const adapter = (adapters[variables.length] ??= byPosition(fn, variables.length, names()));
    return graph.call(adapter, [...variables, ...names().map((name) => scope.value(name))], {
      steps: [...variables.map(() => undefined), ...names().map((name) => steps.get(name))],
    });
  };
  return {
    get names() {
      return names();
    },
    get label() {
      return label();
    },
    get hasNames() {
      return known !== undefined;
    },
    build,
    writtenNames: [],
    terms: () => [{ label: label(), build }],
  };
}

/** What a spec says of the parameters. */
export interface ParameterHints {
  readonly start?: Readonly<Record<string, unknown>>;
  readonly fixed?: Readonly<Record<string, number>>;
  readonly limits?: Readonly<Record<string, readonly (number | null)[]>>;
  readonly groups?: object;
}

/** The names that a function reads at these points, and those of its own start. */
export function functionParameters(
  fn: ModelFunction,
  own: ModelOptions,
  points: ProbeRegion["points"],
  hints: ParameterHints = {},
): string[] {
  const given = Object.entries({ ...hints.start, ...hints.fixed }).filter(
    (entry): entry is [string, number] => typeof entry[1] === "number",
  );
  const start = new Map([...Object.entries(own.start ?? {}), ...given]);
  const limits = new Map(Object.entries({ ...own.limits, ...hints.limits }));
  const names = [...new Set([...discoverParameters(fn, { points, start, limits }), ...Object.keys(own.start ?? {})])];
  // A function may read a parameter only where no trial call goes, so a whole start can add names. A misspelt one cannot.
  const givenNames = given.map(([name]) => name);
  return given.length > 0 && !hints.groups && names.every((name) => givenNames.includes(name)) ? givenNames : names;
}
