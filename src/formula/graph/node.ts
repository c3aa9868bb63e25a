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
  /** For an input of differential equations, what the formula calls it. */
  readonly name?: string;
  /** Then the dose statement whose cells these are, if any. Such places may repeat, and there may be none. */
  readonly dose?: number;
}

/**
 * Differential equations, in a graph of their own. Its columns are the states and then x less the origin. Its parameters
 * are those of the equations and then their inputs.
 */
export interface EquationSystem {
  readonly names: readonly string[];
  readonly rates: readonly Node[];
  readonly initial: readonly Node[];
  readonly doses: readonly { readonly state: number; readonly amount: Node }[];
  readonly origin: number;
  readonly parameterCount: number;
  readonly inputCount: number;
}

/** An expression. Within one graph, equal expressions are the same object. */
export interface Node {
  readonly id: number;
  /** "constant", "parameter", "column", "variable", "call", "samples", "system", "tuple", an operator, or an operation. */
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
  /** The equations of a "system" node. */
  readonly system?: EquationSystem;
}

export function isConstant(node: Node, value: number): boolean {
  return node.op === "constant" && node.value === value;
}

/** The operations that are not computed from their arguments' values in one row. `operators/` says what each does. */
const OPERATORS = [
  "integral",
  "jumps",
  "maximum",
  "root",
  "argmin",
  "convolution",
  "spline",
  "polyline",
  "correction",
  "input",
  "state",
] as const;

export type OperatorName = (typeof OPERATORS)[number];

const operatorNames: ReadonlySet<string> = new Set(OPERATORS);

/** An operator that binds a variable has it as its second argument. */
export function isOperator({ op }: Node): boolean {
  return operatorNames.has(op);
}
