// A model that is a JavaScript function.
import { HippofitError } from "../error.js";
import type { Body, Term } from "./body.js";
import {
  byPosition,
  defaultPoints,
  discoverParameters,
  type ModelFunction,
  type ProbeRegion,
} from "./model-function.js";
import type { ModelOptions } from "./options.js";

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
    outputs: [{ build, terms: () => [{ label: label(), build }] }],
    isExpression: true,
    columnUses: [],
    unusedLocals: [],
    writtenNames: [],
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
