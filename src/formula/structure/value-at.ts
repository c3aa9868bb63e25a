import type { Node } from "../graph/graph.js";
import { isOperator } from "../graph/node.js";
import { operation } from "../operations/functions.js";

/** A node's value for one row of variables. NaN where it needs an operator or a function model. */
export function valueAt(root: Node, row: ArrayLike<number>, parameters: ArrayLike<number>): number {
  const known = new Map<Node, number>();
  const valueOf = (node: Node | undefined): number => {
    if (node === undefined) return 0;
    const { op, args, value } = node;
    if (op === "constant") return value;
    if (op === "parameter") return parameters[value];
    if (op === "column") return row[value];
    if (isOperator(node) || op === "call") return NaN;
    const result =
      known.get(node) ?? operation(op).evaluate(valueOf(args[0]), valueOf(args[1]), valueOf(args[2]), valueOf(args[3]));
    known.set(node, result);
    return result;
  };
  return valueOf(root);
}

/** The entries of some columns in one row. */
export function rowOf(columns: readonly Float64Array[], row: number): number[] {
  return columns.map((column) => column[row]);
}
