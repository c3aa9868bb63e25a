import { Graph } from "../../graph/graph.js";
import { isOperator, type Node } from "../../graph/node.js";
import { dependents, reachable, substitute, substituteAll } from "../../graph/traverse.js";
import { isSum, termsOf } from "../../structure/terms.js";
import type { Operator } from "../operator.js";
import { columnEvaluator, sampler } from "../sampler.js";
import { findRoots } from "./find-roots.js";

/** `root(equation, variable, range)`: the value of the variable at which the equation is 0. */
export const ROOT: Operator = {
  gradient: (graph, root, wrt, differentiate) =>
    implicitGradient(graph, root, differentiate(graph, root.args[0], [root.args[1], ...wrt])),

  prepare(nodes, compile, differentiate) {
    const graph = new Graph();
    const limitsAt = columnEvaluator(nodes[0].args[2].args.slice(0, 2), compile);
    const samplers = nodes.map(({ args }) => {
      const [equation, variable] = substituteAll(graph, args.slice(0, 2), new Map());
      return sampler([equation, ...differentiate(graph, equation, [variable])], variable, compile);
    });
    return (parameters, rows) => {
      const [lows, highs] = limitsAt(parameters, rows);
      return samplers.map((sample) => findRoots(sample(parameters, rows), lows, highs));
    };
  },

  precision: () => 100 * Number.EPSILON,
  work: () => 30,

  /** If the unknown is a term of its own, one step of the fixed-point iteration. Otherwise the terms are only read. */
  outline({ args: [equation, variable, range] }, outline) {
    const { graph } = outline;
    const [low, high] = range.args;
    const isUnbounded = [low, high].some(({ op, value }) => op === "constant" && !Number.isFinite(value));
    const guess = isUnbounded
      ? outline.auxiliary("response")
      : graph.multiply(graph.constant(0.5), graph.add(low, high));
    const atGuess = new Map([[variable, guess]]);
    const terms = isSum(equation) ? termsOf(equation) : [];
    const own = terms.find(({ node }) => node === variable);
    if (own) {
      const others = terms
        .filter((term) => term !== own)
        .map(({ node, sign }) => (sign === own.sign ? graph.negate(node) : node));
      return substitute(graph, graph.sum(others), atGuess);
    }
    outline.include(graph.apply(">", substitute(graph, equation, atGuess), graph.constant(0)));
    return guess;
  },
};

/** The implicit function theorem: du/dp = −(∂g/∂p)/(∂g/∂u), at the root. `derivatives` are those of g, first in u. */
export function implicitGradient(graph: Graph, root: Node, derivatives: Node[]): Node[] {
  const [slope, ...partials] = atRoot(graph, derivatives, root);
  const byEquation = graph.divide(graph.constant(-1), slope);
  return partials.map((partial) => graph.multiplyNoNaN(partial, byEquation));
}

/**
 * Expressions of the unknown, at the root. An operator that uses the unknown then has the root within it, and so itself.
 * It gets a new variable, since no operator may bind the variable of one that encloses it.
 */
function atRoot(graph: Graph, expressions: readonly Node[], root: Node): Node[] {
  const unknown = root.args[1];
  const replacements = new Map([[unknown, root]]);
  for (const node of dependents(reachable(expressions), [unknown]))
    if (isOperator(node) && node.args[1].op === "variable" && !replacements.has(node.args[1]))
      replacements.set(node.args[1], graph.variable());
  return substituteAll(graph, expressions, replacements);
}
