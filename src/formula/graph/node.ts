/** A JavaScript function inside a graph, or one of its partial derivatives. */
export interface OpaqueFunction {
  readonly fn: (args: Float64Array) => number;
  /** Fixed finite-difference steps, by argument. Where there is none, the step is chosen adaptively. */
  readonly steps: readonly (number | undefined)[];
  /** The arguments by which it is differentiated, in ascending order; none for the function itself. */
  readonly wrt: readonly number[];
}

/** A function given by its values at ascending places. */
export interface Samples {
  readonly x: Float64Array;
  readonly y: Float64Array;
}

/** An expression. Within one graph, equal expressions are the same object. */
export interface Node {
  readonly id: number;
  /** "constant", "parameter", "column", "variable", "call", "samples", "range", an operator, or an operation. */
  readonly op: string;
  readonly args: readonly Node[];
  /** The value of a constant, or the index of a parameter, column or variable. */
  readonly value: number;
  readonly hasParameters: boolean;
  readonly hasColumns: boolean;
  /** The function that a "call" node calls. */
  readonly opaque?: OpaqueFunction;
  /** The data of a "samples" node. */
  readonly samples?: Samples;
}

export function isConstant(node: Node, value: number): boolean {
  return node.op === "constant" && node.value === value;
}

/** The operations that are not computed from their arguments' values in one row. `operators/` says what each does. */
const OPERATORS = ["integral", "jumps", "maximum", "root", "convolution", "spline", "polyline", "correction"] as const;

export type OperatorName = (typeof OPERATORS)[number];

const operatorNames: ReadonlySet<string> = new Set(OPERATORS);

/** An operator that binds a variable has it as its second argument. */
export function isOperator({ op }: Node): boolean {
  return operatorNames.has(op);
}
