import type { Graph, Node } from "../graph/graph.js";
import { isOperator } from "../graph/node.js";
import { reachable, substitute } from "../graph/traverse.js";
import type { Auxiliary, OutlineBuilder } from "./operator.js";
import { operatorOf } from "./registry.js";

/** A model as plain formulas with the same scales, in which each operator has given way to what stands inside it. */
export interface Outline {
  readonly root: Node;
  /** Further expressions, such as the kernel of a convolution. */
  readonly others: readonly Node[];
  /** They are the parameters of the graph after the model's own. */
  readonly auxiliaries: readonly Auxiliary[];
}

export function outlineOf(graph: Graph, model: Node, parameterCount: number): Outline {
  const [others, auxiliaries]: [Node[], Auxiliary[]] = [[], []];
  const builder: OutlineBuilder = {
    graph,
    auxiliary: (kind) => graph.parameter(parameterCount + auxiliaries.push(kind) - 1),
    include: (node) => others.push(visit(node)),
  };
  const known = new Map<Node, Node>();
  const visit = (node: Node): Node => {
    const operators = reachable([node], isOperator).filter(isOperator);
    for (const operator of operators.filter((each) => !known.has(each))) {
      const standIn = operatorOf(operator).outline?.(operator, builder);
      known.set(operator, standIn ? visit(standIn) : operator);
    }
    return operators.length === 0 ? node : substitute(graph, node, known);
  };
  return { root: visit(model), others, auxiliaries };
}
