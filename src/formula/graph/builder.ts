import type { Node } from "./node.js";

/** The part of `Graph` that derivative rules and simplification rules use to make new nodes. */
export interface NodeBuilder {
  constant(value: number): Node;
  apply(op: string, ...args: Node[]): Node;
  add(a: Node, b: Node): Node;
  subtract(a: Node, b: Node): Node;
  multiply(a: Node, b: Node): Node;
  multiplyNoNaN(a: Node, b: Node): Node;
  divide(a: Node, b: Node): Node;
  negate(a: Node): Node;
}
