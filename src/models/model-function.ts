import { listNames } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { clamp, extent } from "../math/vector.js";

// Declared as a method so that a function may annotate its parameters more narrowly, as { a: number; b: number }.
interface Signature {
  evaluate(this: void, x: number & number[], params: Record<string, number>): number;
}

/**
 * A model in JavaScript: `(x, { a, b }) => a * x + b`. With one variable `x` is a number, and with several an array;
 * its type allows either use.
 */
export type ModelFunction = Signature["evaluate"];

type X = Parameters<ModelFunction>[0];

/** Where a function may be called to see which parameters it reads. */
export interface ProbeRegion {
  /** Rows of the variables. */
  readonly points: readonly (readonly number[])[];
  readonly start: ReadonlyMap<string, number>;
  readonly limits: ReadonlyMap<string, readonly (number | null)[]>;
}

/** With no data at hand: small numbers on both sides of 1, so that a loop up to x ends at once. */
const DEFAULT_X = [1, 0.25, 2.5, 0, -1, 10];
const DEFAULT_VARIABLES = 8;

/** The points for a model that has no data yet: of one variable, or failing that of several. */
export function defaultPoints(variables?: number): number[][] {
  const counts = variables === undefined ? [1, DEFAULT_VARIABLES] : [variables];
  return counts.flatMap((count) => DEFAULT_X.map((x) => Array.from({ length: count }, () => x)));
}

/** An object that has every name, with the value that `read` gives. */
function everyName(read: (name: string) => number): Record<string, number> {
  const get = (_: object, key: string | symbol): number | undefined =>
    typeof key === "string" && key !== "toJSON" ? read(key) : undefined;
  return new Proxy({}, { get });
}

/**
 * The names that a function reads from its second argument in trial calls. The parameters are put at their starts, and
 * then below and above the points, so that both branches of a condition such as x < edge are taken.
 */
export function discoverParameters(fn: ModelFunction, { points, start, limits }: ProbeRegion): string[] {
  const read = new Set<string>();
  const [low, high] = extent(Float64Array.from(points.flat()));
  let failure: unknown;
  for (const level of [undefined, (low + high) / 2, low - 1, high + 1]) {
    const params = everyName((name) => {
      read.add(name);
      const [lower, upper] = limits.get(name) ?? [];
      return clamp(level ?? start.get(name) ?? 1, lower ?? -Infinity, upper ?? Infinity);
    });
    for (const point of points) {
      try {
        fn((point.length === 1 ? point[0] : [...point]) as X, params);
      } catch (error) {
        // A trial may lie outside the function's domain.
        failure ??= error;
      }
    }
  }
  if (read.size + start.size > 0 || failure === undefined) return [...read];
  const cause = `The model function threw before it read any parameter${failure instanceof Error ? `: ${failure.message}` : ""}.`;
  const remedy = "Write it as (x, { a, b }) => …, or name its parameters in start.";
  throw new HippofitError("bad-model-function", `${cause} ${remedy}`, { cause: failure });
}

function describe(value: unknown): string {
  if (value instanceof Object) return `an object (${value.constructor.name})`;
  return typeof value === "string" ? `the text ${JSON.stringify(value.slice(0, 40))}` : String(value);
}

/** The function on one flat list: the variables, then the parameters in the order of `names`. */
export function byPosition(
  fn: ModelFunction,
  variables: number,
  names: readonly string[],
): (args: Float64Array) => number {
  // Only a name that is missing reaches the prototype, so the check costs nothing.
  const strays = everyName((name) => {
    const cause = `The model function reads "${name}", but its parameters were taken to be ${listNames(names)}.`;
    throw new HippofitError("unknown-parameter", `${cause} Give "${name}" a start, or correct its spelling.`);
  });
  const params: Record<string, number> = Object.setPrototypeOf(Object.fromEntries(names.map((n) => [n, 0.5])), strays);
  const point = Array.from({ length: variables }, () => 0.5);
  return (args) => {
    for (let k = 0; k < variables; k++) point[k] = args[k];
    for (let k = 0; k < names.length; k++) params[names[k]] = args[variables + k];
    const value: unknown = fn((variables === 1 ? args[0] : point) as X, params);
    if (typeof value === "number") return value;
    const remedy = "It is called for one row at a time, and must return a number at once.";
    throw new HippofitError("bad-model-function", `The model function returned ${describe(value)}. ${remedy}`);
  };
}
