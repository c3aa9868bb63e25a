import { isOperator, type Node } from "../graph/node.js";
import { operation } from "../operations/functions.js";
import { COMPARISONS } from "./terms.js";
import { valueAt } from "./value-at.js";

/** Operations whose result does not follow small changes of the arguments, but for rounding. */
const DISCRETE = new Set([...COMPARISONS, "==", "!=", "&&", "||", "sign"]);

interface ValueWithError {
  readonly value: number;
  readonly error: number;
}

/**
 * A running error bound (Wilkinson): to first order, the most by which rounding changes a node's value for one row. It
 * shows cancellation inside a formula, as in b + (t − b)·s for a vast b. It is 0 where it cannot be computed.
 */
export function roundingErrorAt(root: Node, row: ArrayLike<number>, parameters: ArrayLike<number>): number {
  const known = new Map<Node, ValueWithError>();
  const visit = (node: Node): ValueWithError => {
    if (node.args.length === 0 || node.opaque || isOperator(node))
      return { value: valueAt(node, row, parameters), error: 0 };
    const found = known.get(node) ?? apply(node.op, node.args.map(visit));
    known.set(node, found);
    return found;
  };
  return visit(root).error || 0;
}

function apply(op: string, args: readonly ValueWithError[]): ValueWithError {
  if (op === "select") return args[args[0].value !== 0 ? 1 : 2];
  const { evaluate } = operation(op);
  const [a, b, c, d] = args.map(({ value }) => value);
  const value = evaluate(a, b, c, d);
  if (DISCRETE.has(op) || !Number.isFinite(value)) return { value, error: 0 };
  let error = (Number.EPSILON / 2) * Math.abs(value);
  args.forEach((arg, k) => {
    if (arg.error === 0) return;
    // A step of the error itself could be lost in rounding, so a longer one gives the slope.
    const step = Math.max(arg.error, 1e-8 * Math.abs(arg.value));
    const [p, q, r, s] = [a, b, c, d].with(k, arg.value + step);
    const change = Math.abs(evaluate(p, q, r, s) - value);
    if (change < Infinity) error += (op === "add" || op === "subtract" ? 1 : change / step) * arg.error;
  });
  return { value, error };
}
