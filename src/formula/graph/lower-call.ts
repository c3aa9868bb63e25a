// Calls of the language's own functions, under all their spellings.
import { nearestName } from "../../did-you-mean.js";
import { FUNCTIONS } from "../operations/functions.js";
import { type CallSyntax, errorAt, FUNCTIONALS } from "../syntax/syntax.js";
import type { Node } from "./node.js";
import { COMPLEX_PARTS, type Value, type ValueAlgebra } from "./values.js";

const VARIADIC = new Set(["min", "max", "hypot", "parallel"]);

/** The functions that are no single operation of the graph, with their least number of arguments. */
const COMPOSITE = new Map(Object.entries({ re: 1, im: 1, arg: 1, conj: 1, parallel: 2 }));

const SPELLINGS = new Map(
  Object.entries({
    ...{ ln: "log", power: "pow", fabs: "abs", absolute: "abs", minimum: "min", maximum: "max" },
    ...{ arcsin: "asin", arccos: "acos", arctan: "atan", arctan2: "atan2" },
    ...{ arcsinh: "asinh", arccosh: "acosh", arctanh: "atanh" },
    ...{ real: "re", imag: "im", angle: "arg", conjugate: "conj" },
  }),
);

/** Function names from other languages, and how to write each here. For error messages. */
const TRANSLATIONS = new Map([
  ["sqr", "x^2"],
  ["square", "x^2"],
  ["cbrt", "x^(1/3)"],
  ["gamma", "tgamma(x)"],
  ["ceil", "-floor(-x)"],
  ["where", "condition ? a : b"],
  ["if", "condition ? a : b"],
  ["ifelse", "condition ? a : b"],
  ["heaviside", "(x >= 0)"],
  ["breit_wigner", "lorentzian()"],
  ["breitwigner", "lorentzian()"],
]);

/** `one` is the constant 1. `known` are further names, to suggest for a misspelling. */
export function lowerCall(
  algebra: ValueAlgebra,
  call: CallSyntax,
  args: readonly Value[],
  one: Node,
  known: readonly string[],
): Value {
  const name = SPELLINGS.get(call.name) ?? call.name;
  checkArguments(call, name, known);
  const apply = (op: string, ...operands: Value[]): Value => algebra.apply(op, operands, call, call.name);
  const part = COMPLEX_PARTS.find((each) => each === name);
  if (part) return algebra.part(part, args[0]);
  if (name === "parallel")
    return apply(
      "divide",
      one,
      args.map((arg) => apply("divide", one, arg)).reduce((a, b) => apply("add", a, b)),
    );
  return VARIADIC.has(name) ? args.reduce((left, right) => apply(name, left, right)) : apply(name, ...args);
}

function checkArguments(call: CallSyntax, name: string, known: readonly string[]): void {
  const [arity, count] = [FUNCTIONS.get(name)?.arity ?? COMPOSITE.get(name), call.args.length];
  if (arity === undefined) {
    const span = { ...call, end: call.source.indexOf(call.name, call.start) + call.name.length };
    throw errorAt(span, "unknown-function", `Unknown function "${call.name}".`, unknownFunctionHint(call, known));
  }
  if (count === arity || (VARIADIC.has(name) && count > arity)) return;
  const wanted = `${VARIADIC.has(name) ? "at least " : ""}${arity} argument${arity === 1 ? "" : "s"}`;
  const example = `Write ${call.name}(${["a", "b", "c", "d"].slice(0, arity).join(", ")}).`;
  const remedy = name === "log" && count === 2 ? "For a base b, write log(x)/log(b)." : example;
  throw errorAt(call, "wrong-arguments", `${call.name} takes ${wanted}, not ${count}.`, remedy);
}

function unknownFunctionHint({ name, args }: CallSyntax, known: readonly string[]): string {
  const translation = TRANSLATIONS.get(name.toLowerCase());
  if (translation) return `Write ${translation}.`;
  const nearest = nearestName(name, [...FUNCTIONS.keys(), "ln", ...known, ...Object.keys(FUNCTIONALS), "parallel"]);
  const guess = nearest === undefined ? "" : `Did you mean "${nearest}"? `;
  if (args.length === 0) return `${guess}The command "hippofit models" lists the built-in models.`;
  return `${guess}To multiply, write ${name}*(…). A column with brackets in its name goes in backticks: \`Time (s)\`.`;
}
