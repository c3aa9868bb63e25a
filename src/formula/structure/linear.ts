import type { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { dependents, reachable } from "../graph/traverse.js";

/** A maximal set of the `candidates` in which `node` is jointly affine. Earlier candidates are preferred. */
export function linearParameters(graph: Graph, node: Node, candidates: readonly number[]): number[] {
  const order = reachable([node], (part) => !part.hasParameters);
  const isAffineIn = (indices: readonly number[]): boolean =>
    allAffine(
      order,
      indices.map((index) => graph.parameter(index)),
    );
  if (isAffineIn(candidates)) return [...candidates];
  const chosen: number[] = [];
  for (const candidate of candidates) if (isAffineIn([...chosen, candidate])) chosen.push(candidate);
  return chosen;
}

/** Whether `node` is affine in one of its leaves. */
export function isAffineAlong(node: Node, leaf: Node): boolean {
  return allAffine(reachable([node]), [leaf]);
}

function allAffine(order: readonly Node[], leaves: readonly Node[]): boolean {
  const varying = dependents(order, leaves);
  return order.every((part) => staysAffine(part, (arg) => varying.has(arg)));
}

/** Whether a node is affine, given that those of its arguments that vary are. */
function staysAffine({ op, args }: Node, varies: (arg: Node) => boolean): boolean {
  switch (op) {
    case "add":
    case "subtract":
    case "negate":
      return true;
    case "multiply":
    case "chain":
      return !args.every(varies);
    case "divide":
    case "integral":
    case "convolution":
      return !args.slice(1).some(varies);
    case "select":
      return !varies(args[0]);
    default:
      return !args.some(varies);
  }
}
