import { suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { gradient } from "../formula/graph/derivative.js";
import { Graph } from "../formula/graph/graph.js";
import { lower } from "../formula/graph/lower.js";
import type { Node } from "../formula/graph/node.js";
import { evaluateScalars } from "../formula/kernel/compile.js";
import { parse } from "../formula/syntax/parse.js";
import { parseRelations } from "../formula/syntax/relation.js";
import { namesIn } from "../formula/syntax/scope.js";
import type { Syntax } from "../formula/syntax/syntax.js";
import type { MinimizeProblem, SmoothFunction } from "./problem.js";

/** Beyond this many variables, building the Hessian costs more than differences of the exact gradient. */
const LARGEST_HESSIAN = 100;

/** Compiles a formula and its constraints. The variables are in the order of `preferred`, then of appearance. */
export function formulaProblem(
  formula: string,
  constraints: readonly string[],
  preferred: readonly string[],
): MinimizeProblem {
  const syntax = parse(formula);
  const relations = constraints.flatMap(parseRelations);
  const used = new Set([syntax, ...relations.map(({ margin }) => margin)].flatMap(namesIn));
  const names = [...new Set([...preferred.filter((name) => used.has(name)), ...used])];
  const graph = new Graph();
  const variables = new Map(names.map((name, index) => [name, graph.parameter(index)]));
  const value = (name: string): Node => {
    const node = variables.get(name);
    if (node !== undefined) return node;
    throw new HippofitError("unknown-variable", `"${name}" is not a variable. ${suggest(name, names, "variables")}`);
  };
  const compile = (part: Syntax): SmoothFunction =>
    compileSmooth(graph, lower(graph, part, { value }), [...variables.values()]);
  return {
    names,
    objective: compile(syntax),
    conditions: relations.map(({ text, isEquality, margin }) => ({ text, isEquality, margin: compile(margin) })),
    compile: (text) => compile(parse(text)),
  };
}

function compileSmooth(graph: Graph, node: Node, variables: readonly Node[]): SmoothFunction {
  const n = variables.length;
  const slopes = gradient(graph, node, variables);
  const [valueOf, allOf] = [evaluateScalars([node]), evaluateScalars([...slopes, node])];
  const results = new Float64Array(n + 1);
  let hessianOf: SmoothFunction["hessian"];
  const hessian = (x: Float64Array, out: Float64Array): void => {
    hessianOf ??= evaluateScalars(slopes.flatMap((slope) => gradient(graph, slope, variables)));
    hessianOf(x, out);
  };
  return {
    value(x) {
      valueOf(x, results);
      return results[0];
    },
    gradient(x, out) {
      allOf(x, results);
      for (let j = 0; j < n; j++) out[j] = results[j];
      return results[n];
    },
    hessian: n <= LARGEST_HESSIAN ? hessian : undefined,
  };
}
