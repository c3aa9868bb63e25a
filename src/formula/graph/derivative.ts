import { operation } from "../operations/functions.js";
import { operatorOf } from "../operators/registry.js";
import type { Graph } from "./graph.js";
import { isOperator, type Node } from "./node.js";
import { dependents, reachable } from "./traverse.js";

/**
 * The derivatives of `of` with respect to each of `wrt`, by reverse-mode differentiation. Any node may be in `wrt`. The
 * chain rule uses `multiplyNoNaN`, so 0·∞ and the NaN of an untaken branch count as 0.
 */
export function gradient(graph: Graph, of: Node, wrt: readonly Node[]): Node[] {
  const order = reachable([of]);
  const active = dependents(order, wrt);
  const zero = graph.constant(0);
  const adjoints = new Map([[of, graph.constant(1)]]);
  const throughOperators = wrt.map(() => zero);
  for (const node of order.toReversed()) {
    const adjoint = adjoints.get(node) ?? zero;
    if (adjoint === zero || !node.args.some((arg) => active.has(arg))) continue;
    if (isOperator(node)) {
      const derivatives = operatorOf(node).gradient(graph, node, wrt, gradient);
      derivatives.forEach((derivative, k) => {
        throughOperators[k] = graph.add(throughOperators[k], graph.multiplyNoNaN(adjoint, derivative));
      });
      continue;
    }
    partialsOf(graph, node).forEach((partial, i) => {
      const arg = node.args[i];
      if (active.has(arg))
        adjoints.set(arg, graph.add(adjoints.get(arg) ?? zero, graph.multiplyNoNaN(adjoint, partial)));
    });
  }
  return wrt.map((node, k) => graph.add(adjoints.get(node) ?? zero, throughOperators[k]));
}

function partialsOf(graph: Graph, node: Node): Node[] {
  const { op, args, opaque } = node;
  if (!opaque) return operation(op).partials(graph, args, node);
  const { fn, steps, wrt } = opaque;
  return args.map((_, i) => graph.call(fn, args, { steps, wrt: [...wrt, i].sort((a, b) => a - b) }));
}
