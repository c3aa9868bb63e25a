import { nearestName } from "../../did-you-mean.js";
import { FUNCTIONS } from "../operations/functions.js";
import { type CallSyntax, errorAt, type Operator, type Syntax } from "../syntax/syntax.js";
import type { Graph } from "./graph.js";
import type { Node } from "./node.js";

/** What the names in a formula stand for. */
export interface Scope {
  value(name: string): Node;
  /** Resolves extra functions, before the language's own are tried. Returns undefined for a name it does not know. */
  call?(name: string, args: Node[]): Node | undefined;
  /** The names that `call` knows, to suggest for a misspelling. */
  readonly functionNames?: readonly string[];
}

const ARITHMETIC: Partial<Record<Operator, string>> = { "+": "add", "-": "subtract", "*": "multiply", "/": "divide" };
const VARIADIC = new Set(["min", "max", "hypot"]);

/** Function names from other languages, and how to write each here. For error messages. */
const TRANSLATIONS = new Map([
  ["arcsin", "asin(x)"],
  ["arccos", "acos(x)"],
  ["arctan", "atan(x)"],
  ["arctan2", "atan2(y, x)"],
  ["power", "x^y"],
  ["sqr", "x^2"],
  ["cbrt", "x^(1/3)"],
  ["gamma", "exp(lgamma(x))"],
  ["where", "condition ? a : b"],
  ["if", "condition ? a : b"],
  ["ifelse", "condition ? a : b"],
  ["heaviside", "(x >= 0)"],
  ["breit_wigner", "lorentzian()"],
  ["breitwigner", "lorentzian()"],
]);

/** Lowers a syntax tree to a node of `graph`. */
export function lower(graph: Graph, syntax: Syntax, scope: Scope): Node {
  if (syntax.kind === "number") return graph.constant(syntax.value);
  if (syntax.kind === "name") return scope.value(syntax.name);
  const args = syntax.args.map((arg) => lower(graph, arg, scope));
  switch (syntax.kind) {
    case "negate":
      return graph.negate(args[0]);
    case "power":
      return graph.apply("pow", ...args);
    case "conditional":
      return graph.apply("select", ...args);
    case "operators":
      return lowerOperators(graph, syntax.operators, args);
    case "call":
      return scope.call?.(syntax.name, args) ?? lowerFunction(graph, syntax, args, scope);
  }
}

function lowerOperators(graph: Graph, operators: readonly Operator[], args: Node[]): Node {
  if (!/[<>=]/.test(operators[0])) {
    return args.reduce((left, right, i) => graph.apply(ARITHMETIC[operators[i - 1]] ?? operators[i - 1], left, right));
  }
  // As in mathematics, a < x < b holds when both comparisons do.
  const comparisons = operators.map((operator, i) => graph.apply(operator, args[i], args[i + 1]));
  return comparisons.reduce((all, next) => graph.apply("&&", all, next));
}

function lowerFunction(graph: Graph, call: CallSyntax, args: Node[], scope: Scope): Node {
  const name = call.name === "ln" ? "log" : call.name;
  const arity = FUNCTIONS.get(name)?.arity;
  if (arity === undefined) {
    const span = { ...call, end: call.start + name.length };
    throw errorAt(span, "unknown-function", `Unknown function "${name}".`, unknownFunctionHint(call, scope));
  }
  if (VARIADIC.has(name) && args.length >= arity) return args.reduce((left, right) => graph.apply(name, left, right));
  if (args.length === arity) return graph.apply(name, ...args);
  const wanted = `${VARIADIC.has(name) ? "at least " : ""}${arity} argument${arity === 1 ? "" : "s"}`;
  const example = `Write ${call.name}(${["a", "b", "c", "d"].slice(0, arity).join(", ")}).`;
  const remedy = name === "log" && args.length === 2 ? "For a base b, write log(x)/log(b)." : example;
  throw errorAt(call, "wrong-arguments", `${call.name} takes ${wanted}, not ${args.length}.`, remedy);
}

function unknownFunctionHint({ name, args }: CallSyntax, scope: Scope): string {
  const translation = TRANSLATIONS.get(name.toLowerCase());
  if (translation) return `Write ${translation}.`;
  const nearest = nearestName(name, [...FUNCTIONS.keys(), "ln", ...(scope.functionNames ?? [])]);
  const guess = nearest === undefined ? "" : `Did you mean "${nearest}"? `;
  if (args.length === 0) return `${guess}The command "hippofit models" lists the built-in models.`;
  return `${guess}To multiply, write ${name}*(…). A column with brackets in its name goes in backticks: \`Time (s)\`.`;
}
