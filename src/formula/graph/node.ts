/** A JavaScript function inside a graph, or one of its partial derivatives. */
export interface OpaqueFunction {
  readonly fn: (args: Float64Array) => number;
  /** Fixed finite-difference steps, by argument. Where there is none, the step is chosen adaptively. */
  readonly steps: readonly (number | undefined)[];
  /** The arguments by which it is differentiated, in ascending order; none for the function itself. */
  readonly wrt: readonly number[];
}

/** An expression. Within one graph, equal expressions are the same object. */
export interface Node {
  readonly id: number;
  /** "constant", "parameter", "column", "variable", "call", one that `bindsVariable`, or an operation of functions.ts. */
  readonly op: string;
  readonly args: readonly Node[];
  /** The value of a constant, or the index of a parameter, column or variable. */
  readonly value: number;
  readonly hasParameters: boolean;
  readonly hasColumns: boolean;
  /** The function that a "call" node calls. */
  readonly opaque?: OpaqueFunction;
}

export function isConstant(node: Node, value: number): boolean {
  return node.op === "constant" && node.value === value;
}

/** Whether the node binds a variable of integration. Its arguments then begin: expression, variable, two limits. */
export function bindsVariable({ op }: Node): boolean {
  return op === "integral" || op === "jumps" || op === "maximum";
}
