import { listNames } from "../did-you-mean.js";
import { HippofitError } from "../error.js";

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

/** On both sides of the values that the parameters are given, so that both branches of a condition are taken. */
const PROBES = [1, 0.25, 2.5, 0, -1, 10, 1e3, -1e3, 1e15, -1e15];
const PROBED_VARIABLES = 8;

/** An object that has every name, with the value that `read` gives. */
function everyName(read: (name: string) => number): Record<string, number> {
  const get = (_: object, key: string | symbol): number | undefined =>
    typeof key === "string" && key !== "toJSON" ? read(key) : undefined;
  return new Proxy({}, { get });
}

/** The names that a function reads from its second argument in trial calls, then any others of `start`. */
export function discoverParameters(
  fn: ModelFunction,
  start: ReadonlyMap<string, number>,
  variables?: number,
): string[] {
  const read = new Set<string>();
  const params = everyName((name) => {
    read.add(name);
    return start.get(name) ?? 1;
  });
  let failure: unknown;
  const probe = (count: number): void => {
    for (const value of PROBES) {
      try {
        fn((count === 1 ? value : Array.from({ length: count }, () => value)) as X, params);
      } catch (error) {
        // A trial x may lie outside the function's domain.
        failure ??= error;
      }
    }
  };
  probe(variables ?? 1);
  if (read.size === 0 && variables === undefined) probe(PROBED_VARIABLES);
  if (read.size + start.size > 0 || failure === undefined) return [...new Set([...read, ...start.keys()])];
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
    throw new HippofitError("unknown-parameter", `${cause} Give "${name}" a start, or mend its spelling.`);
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
