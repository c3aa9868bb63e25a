import type { Graph } from "./graph.js";
import type { Node } from "./node.js";

/** Every node reachable from `roots`, once, in post-order. The walk does not descend below a node that `isLeaf`. */
export function reachable(roots: readonly Node[], isLeaf?: (node: Node) => boolean): Node[] {
  const finished = new Map<Node, boolean>();
  const order: Node[] = [];
  const pending = roots.toReversed();
  while (pending.length > 0) {
    const node = pending[pending.length - 1];
    const state = finished.get(node);
    if (state === undefined) {
      finished.set(node, false);
      if (!isLeaf?.(node)) for (let i = node.args.length - 1; i >= 0; i--) pending.push(node.args[i]);
    } else {
      pending.pop();
      if (!state) order.push(node);
      finished.set(node, true);
    }
  }
  return order;
}

/** The indices of the parameters that `roots` depend on, ascending. */
export function parametersOf(roots: readonly Node[]): number[] {
  return reachable(roots, (node) => !node.hasParameters)
    .filter((node) => node.op === "parameter")
    .map((node) => node.value)
    .sort((a, b) => a - b);
}

/** The `sources`, and the nodes of `order` that depend on any of them. `order` must list children first. */
export function dependents(order: readonly Node[], sources: Iterable<Node>): Set<Node> {
  const found = new Set(sources);
  for (const node of order) if (node.args.some((arg) => found.has(arg))) found.add(node);
  return found;
}

/** Rebuilds `roots` in `graph` with some nodes replaced. They may belong to another graph. */
export function substituteAll(graph: Graph, roots: readonly Node[], replacements: ReadonlyMap<Node, Node>): Node[] {
  const images = new Map<Node, Node>();
  const imageOf = (node: Node): Node => images.get(node) as Node;
  for (const node of reachable(roots, (part) => replacements.has(part))) {
    images.set(node, replacements.get(node) ?? graph.rebuild(node, node.args.map(imageOf)));
  }
  return roots.map(imageOf);
}

/** `substituteAll` for one expression. */
export function substitute(graph: Graph, node: Node, replacements: ReadonlyMap<Node, Node>): Node {
  return substituteAll(graph, [node], replacements)[0];
}
