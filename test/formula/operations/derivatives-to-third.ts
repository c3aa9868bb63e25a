import { gradient } from "../../../src/formula/graph/derivative.js";
import { Graph } from "../../../src/formula/graph/graph.js";
import { evaluateScalars } from "../../../src/formula/kernel/compile.js";

/**
 * A function's value and its derivatives up to the third, by order. `indices` says by which arguments each is taken.
 * The order of a Bessel function is not among them.
 */
export function derivativesToThird(name, arity) {
  const graph = new Graph();
  const args = Array.from({ length: arity }, (_, k) => graph.parameter(k));
  const entries = [{ node: graph.apply(name, ...args), by: [] }];
  for (const { node, by } of entries) {
    if (by.length === 3) break;
    const from = by.at(-1) ?? (name.startsWith("bessel") ? 1 : 0);
    entries.push(...gradient(graph, node, args.slice(from)).map((next, k) => ({ node: next, by: [...by, from + k] })));
  }
  const evaluate = evaluateScalars(entries.map(({ node }) => node));
  const at = (...point) => {
    const out = new Float64Array(entries.length);
    evaluate(Float64Array.from(point), out);
    return [...out];
  };
  return { indices: entries.map(({ by }) => by), at };
}
