/** A JavaScript function inside a graph, or one of its partial derivatives. */
export interface Opaque {
  readonly fn: (args: Float64Array) => number;
  /** Fixed difference steps, by argument. The others are fitted to the function. */
  readonly steps: readonly (number | undefined)[];
  /** The arguments by which it is differentiated, in ascending order; none for the function itself. */
  readonly wrt: readonly number[];
}

/** An expression. Within one graph, equal expressions are the same object. */
export interface Node {
  readonly id: number;
  /** "constant", "parameter", "column", "variable", "call", "integral", "jumps", or an operation of functions.ts. */
  readonly op: string;
  readonly args: readonly Node[];
  /** The value of a constant, or the index of a parameter, column or variable. */
  readonly value: number;
  readonly hasParameters: boolean;
  readonly hasColumns: boolean;
  /** What a "call" calls. */
  readonly opaque?: Opaque;
}

export function isConstant(node: Node, value: number): boolean {
  return node.op === "constant" && node.value === value;
}

/** Whether a node's arguments begin with an expression, the dummy variable that it binds, and two limits. */
export function bindsVariable({ op }: Node): boolean {
  return op === "integral" || op === "jumps";
}
