import { operation } from "../operations/functions.js";
import type { NodeBuilder } from "./builder.js";
import { isConstant, type Node } from "./node.js";

const TRUTH_VALUED = new Set(["<", "<=", ">", ">=", "==", "!=", "&&", "||"]);

/**
 * Constant folding and algebraic identities: a simpler node equal to `op` of `args`, if there is one. Every rule gives
 * exactly the same floating-point result, except perhaps for the sign of a zero.
 */
export function simplify(graph: NodeBuilder, op: string, args: readonly Node[]): Node | undefined {
  const [a, b, c, d] = args;
  if (args.every((arg) => arg.op === "constant")) {
    return graph.constant(operation(op).evaluate(a.value, b?.value, c?.value, d?.value));
  }
  switch (op) {
    case "add":
      if (isConstant(a, 0)) return b;
      if (isConstant(b, 0)) return a;
      if (b.op === "negate") return graph.subtract(a, b.args[0]);
      return a.op === "negate" ? graph.subtract(b, a.args[0]) : undefined;
    case "subtract":
      if (isConstant(b, 0)) return a;
      if (isConstant(a, 0)) return graph.negate(b);
      return b.op === "negate" ? graph.add(a, b.args[0]) : undefined;
    case "negate":
      return a.op === "negate" ? a.args[0] : undefined;
    case "multiply":
      return simplifyProduct(graph, a, b) ?? simplifyProduct(graph, b, a);
    case "chain":
      if (isConstant(a, 0) || isConstant(b, 0)) return graph.constant(0);
      return args.some((arg) => arg.op === "constant" && Number.isFinite(arg.value)) ? graph.multiply(a, b) : undefined;
    case "divide":
      return isConstant(b, 1) ? a : undefined;
    case "pow":
      if (isConstant(b, 0)) return graph.constant(1);
      return isConstant(b, 1) ? a : undefined;
    case "!=":
      return TRUTH_VALUED.has(a.op) && isConstant(b, 0) ? a : undefined;
    case "select":
      if (a.op === "constant") return a.value !== 0 ? b : c;
      return b === c ? b : undefined;
    default:
      return undefined;
  }
}

function simplifyProduct(graph: NodeBuilder, factor: Node, other: Node): Node | undefined {
  if (factor.op !== "constant") return undefined;
  if (factor.value === 1) return other;
  if (factor.value === -1) return graph.negate(other);
  return other.op === "negate" ? graph.multiply(graph.constant(-factor.value), other.args[0]) : undefined;
}
