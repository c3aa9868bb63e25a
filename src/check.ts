import { suggest } from "./did-you-mean.js";
import { HippofitError } from "./error.js";

/** Throws unless a value has the right shape. `path` is the value's place, for the message. */
export type Rule = (value: unknown, path: string) => void;

/** A rule for each key that an options object may have. */
export type Rules<Options> = { readonly [Key in keyof Options]-?: Rule };

function show(value: unknown): string {
  if (typeof value === "function") return "a function";
  if (typeof value === "object" && value !== null)
    return Array.isArray(value) ? `a list of ${value.length}` : "an object";
  return typeof value === "string" ? JSON.stringify(value.slice(0, 60)) : String(value);
}

/** `expected` completes "It must be …". */
export function rule(expected: string, accepts: (value: unknown) => boolean): Rule {
  return (value, path) => {
    if (!accepts(value)) throw new HippofitError("bad-option", `${path} is ${show(value)}. It must be ${expected}.`);
  };
}

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value) && !(value instanceof Map);
}

export const text = rule("text", (value) => typeof value === "string");
export const flag = rule("true or false", (value) => typeof value === "boolean");
export const callback = rule("a function", (value) => typeof value === "function");
export const finite = rule("a finite number", Number.isFinite);
export const positive = rule("a positive number", (value) => typeof value === "number" && value > 0);
export const count = rule(
  "a whole number, 0 or more",
  (value) => Number.isSafeInteger(value) && (value as number) >= 0,
);
export const limit = rule(
  "a number, or null for none",
  (value) => value === null || (typeof value === "number" && !Number.isNaN(value)),
);
const record = rule("an object, as in { name: … }", isRecord);
const list = rule("a list", (value) => Array.isArray(value) || value instanceof Float64Array);

export function oneOf(choices: readonly string[]): Rule {
  return (value, path) => {
    if (choices.includes(value as string)) return;
    throw new HippofitError("bad-option", `${path} is ${show(value)}. ${suggest(String(value), choices, "choices")}`);
  };
}

export function listOf(each: Rule): Rule {
  return (value, path) => {
    list(value, path);
    Array.from(value as ArrayLike<unknown>, (item, index) => each(item, `${path}[${index}]`));
  };
}

/** `form` shows the pair, as in "[lower, upper]". */
export function pairOf(form: string, each: Rule): Rule {
  const isPair = rule(form, (value) => Array.isArray(value) && value.length === 2);
  return (value, path) => {
    isPair(value, path);
    listOf(each)(value, path);
  };
}

export function byName(each: Rule): Rule {
  return (value, path) => {
    record(value, path);
    for (const [name, item] of Object.entries(value as object)) each(item, `${path}.${name}`);
  };
}

/** The options of other fitters, each with our key for the same and an example of its value. */
const FOREIGN_KEYS: readonly (readonly [keys: RegExp, own: string, example: string])[] = [
  [/^([px]0|guess(es)?|init(ial)?(_?(guess|values))?|start_?point)$/i, "start", "{ a: 1, b: 2 }"],
  [/^(bounds?|lower|upper|[lu]b|(min|max)_?values)$/i, "limits", "{ a: [0, 10], b: [0, null] }"],
  [/^(y_?err(ors?)?|dy)$/i, "sigma", '"err"'],
  [/^(x_?err(ors?)?|dx)$/i, "sigmaX", '"dx"'],
  [/^(max_?iter|max_?n?fev)$/i, "maxIterations", "5000"],
];

/** An object with only these keys. A key that is undefined counts as left out. */
export function fields(rules: Readonly<Record<string, Rule>>, required: readonly string[] = []): Rule {
  const isObject = rule(`an object, as in { ${required[0] ?? Object.keys(rules)[0]}: … }`, isRecord);
  return (value, path) => {
    isObject(value, path);
    const options = value as Record<string, unknown>;
    for (const key of Object.keys(options)) {
      if (!Object.hasOwn(rules, key)) {
        const ours = FOREIGN_KEYS.find(([keys, own]) => keys.test(key) && Object.hasOwn(rules, own));
        const remedy = ours
          ? `Here that is ${ours[1]}, as in ${ours[1]}: ${ours[2]}.`
          : suggest(key, Object.keys(rules), "keys");
        throw new HippofitError("unknown-option", `${path} has an unknown key "${key}". ${remedy}`);
      }
      if (options[key] !== undefined) rules[key](options[key], `${path}.${key}`);
    }
    const missing = required.find((key) => options[key] === undefined);
    if (missing !== undefined) throw new HippofitError("missing-option", `${path} has no "${missing}". Add it.`);
  };
}
