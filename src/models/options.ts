import {
  byName,
  fields,
  finite,
  isRecord,
  limit,
  listOf,
  oneOf,
  pairOf,
  type Rule,
  type Rules,
  text,
} from "../check.js";
import { HippofitError } from "../error.js";
import { type Definitions, type LimitPair, type ModelDefinition, ROLE_NAMES } from "./definition.js";

/** What may be said about a model besides its formula. */
export interface ModelOptions {
  /** The column or columns that are its variables. */
  readonly x?: string | readonly string[];
  /** Starting values, whole or partial. */
  readonly start?: Readonly<Record<string, number>>;
  /** `[lower, upper]`, with `null` for none. They replace the natural limits that built-in models bring. */
  readonly limits?: Readonly<Record<string, LimitPair>>;
  /** Quantities to report with their errors, as formulas of the parameters. */
  readonly derived?: Readonly<Record<string, string>>;
  /** Models that the formula may call, by name. */
  readonly define?: Definitions;
  /** The parameters of a function. By default, those that it reads in trial calls and those in `start`. */
  readonly parameters?: readonly string[];
}

function names(fewest: number): Rule {
  return (value, path) => {
    listOf(text)(value, path);
    const list = value as string[];
    const twice = list.find((name, k) => list.indexOf(name) < k);
    if (twice !== undefined) throw new HippofitError("bad-option", `${path} has "${twice}" twice. List it once.`);
    if (list.length < fewest) throw new HippofitError("bad-option", `${path} is empty. Add a name, or leave it out.`);
  };
}

function interval(end: Rule): Rule {
  return (value, path) => {
    pairOf("[lower, upper]", end)(value, path);
    const [lower, upper] = value as LimitPair;
    if ((lower ?? -Infinity) <= (upper ?? Infinity)) return;
    throw new HippofitError(
      "bad-option",
      `${path} is reversed: ${lower} is above ${upper}. Write [${upper}, ${lower}].`,
    );
  };
}

const role: Rule = (value, path) => {
  if (Array.isArray(value)) interval(finite)(value, path);
  else if (isRecord(value)) fields({ role: oneOf(ROLE_NAMES), along: text }, ["role", "along"])(value, path);
  else oneOf(ROLE_NAMES)(value, path);
};

const DEFINITION: Rules<ModelDefinition> = {
  description: text,
  variables: names(1),
  parameters: names(0),
  formula: text,
  where: byName(text),
  limits: byName(interval(limit)),
  derived: byName(text),
  roles: byName(role),
};

const OPTIONS: Rules<ModelOptions> = {
  x: (value, path) => names(1)(typeof value === "string" ? [value] : value, path),
  start: byName(finite),
  limits: byName(interval(limit)),
  derived: byName(text),
  define: byName(fields(DEFINITION, ["formula"])),
  parameters: names(0),
};

/** A checked copy of `added` on top of `base`. What is given by name is merged name by name. */
export function mergeOptions(base: ModelOptions, added: ModelOptions): ModelOptions {
  fields(OPTIONS)(added, "model");
  const merged: Record<string, unknown> = { ...base };
  // Not structuredClone, which refuses the proxies that user interfaces keep their state in.
  for (const [key, value] of Object.entries(copy(added) as object)) {
    if (value !== undefined) merged[key] = isRecord(value) ? { ...(merged[key] as object), ...value } : value;
  }
  return merged;
}

function copy(value: unknown): unknown {
  if (Array.isArray(value)) return value.map(copy);
  return isRecord(value) ? Object.fromEntries(Object.entries(value).map(([key, item]) => [key, copy(item)])) : value;
}
