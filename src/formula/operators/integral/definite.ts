import type { Graph, Node } from "../../graph/graph.js";
import { parametersOf, substitute } from "../../graph/traverse.js";
import { linearParameters } from "../../structure/linear.js";

/**
 * An expression with numbers in place of its amplitudes. As a guide it then serves the derivatives by an amplitude that
 * is 0, and does not hide that the integral is linear in them. The numbers differ, so that no terms cancel.
 */
export function asGuide(graph: Graph, expression: Node): Node {
  const amplitudes = linearParameters(graph, expression, parametersOf([expression]));
  return substitute(
    graph,
    expression,
    new Map(amplitudes.map((index, k) => [graph.parameter(index), graph.constant(Math.log(3 + k))])),
  );
}

/** The integral that a formula asks for, which may have other limits and another integrand in each row. */
export function definiteIntegral(graph: Graph, integrand: Node, variable: Node, low: Node, high: Node): Node {
  return graph.linearOperator("integral", integrand, variable, graph.range(low, high, asGuide(graph, integrand)));
}
