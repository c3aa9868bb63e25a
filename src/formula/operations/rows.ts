// Helpers that make rows of the table of operations.
import type { NodeBuilder } from "../graph/builder.js";
import type { Node } from "../graph/node.js";
import type { Operation } from "./operation.js";

export function unary(
  evaluate: (x: number) => number,
  derivative: (g: NodeBuilder, x: Node, self: Node) => Node,
): Operation {
  return { arity: 1, evaluate, partials: (g, [x], self) => [derivative(g, x, self)] };
}

export function reciprocal(g: NodeBuilder, x: Node): Node {
  return g.divide(g.constant(1), x);
}

/** An operation `name(order, x)`: the derivative of some function, of the order given as its first argument. */
export function derivativeFamily(name: string, evaluate: (order: number, x: number) => number): Operation {
  return {
    arity: 2,
    evaluate,
    partials: (g, [order, x]) => [g.constant(0), g.apply(name, g.add(order, g.constant(1)), x)],
    internal: true,
  };
}

/** The member of order 0 of the `derivativeFamily` of that name. */
export function headOfFamily(name: string, evaluate: (order: number, x: number) => number): Operation {
  return unary(
    (x) => evaluate(0, x),
    (g, x) => g.apply(name, g.constant(1), x),
  );
}

export function internal(row: Operation): Operation {
  return { ...row, internal: true };
}

export function redefinable(row: Operation): Operation {
  return { ...row, isRedefinable: true };
}
