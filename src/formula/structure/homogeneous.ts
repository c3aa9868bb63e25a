import { isConstant, type Node } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";

/** Whether multiplying all of these parameters by a positive number multiplies the node by the same. */
export function scalesWith(root: Node, parameters: readonly number[]): boolean {
  const degrees = new Map<Node, number>();
  const degreeOf = (node: Node): number => degrees.get(node) ?? NaN;
  // Zero is of every degree, so it agrees with any other term or branch.
  const common = (nodes: readonly Node[]): number =>
    nodes
      .filter((node) => !isConstant(node, 0))
      .map(degreeOf)
      .reduce((all, each) => (all === each ? all : NaN));

  for (const node of reachable([root])) {
    const { op, args } = node;
    const [first, second] = args.map(degreeOf);
    let degree = NaN;
    if (op === "parameter") degree = parameters.includes(node.value) ? 1 : 0;
    else if (args.every((arg) => degreeOf(arg) === 0)) degree = 0;
    else if (op === "multiply" || op === "chain") degree = first + second;
    else if (op === "divide") degree = first - second;
    else if (op === "add" || op === "subtract" || op === "negate") degree = common(args);
    else if (op === "select" && first === 0) degree = common(args.slice(1));
    degrees.set(node, degree);
  }
  return degreeOf(root) === 1;
}
