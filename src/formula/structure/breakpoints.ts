import type { Graph } from "../graph/graph.js";
import { bindsVariable, type Node } from "../graph/node.js";
import { dependents, parametersOf, reachable } from "../graph/traverse.js";

const STEPS = new Set(["<", "<=", ">", ">=", "sign"]);
const KINKS = new Set(["abs", "min", "max"]);

/** Expressions that change sign where `roots` may step (or also kink) along `variable`, innermost first. */
export function switchesOf(graph: Graph, roots: readonly Node[], variable: Node, withKinks: boolean): Node[] {
  const order = reachable(roots);
  const varying = dependents(order, [variable]);
  const ownOrder = reachable(roots, bindsVariable);
  const switches = ownOrder
    .filter((node) => varying.has(node) && (STEPS.has(node.op) || (withKinks && KINKS.has(node.op))))
    .map(({ args }) => args.toSorted((a, b) => a.id - b.id).reduce((a, b) => graph.subtract(a, b)));
  return [...new Set(switches)];
}

/** The parameters that decide in which rows `root` steps. */
export function switchingParameters(root: Node): number[] {
  return parametersOf(reachable([root], bindsVariable).filter((node) => node.hasColumns && STEPS.has(node.op)));
}
