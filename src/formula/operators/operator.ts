import type { IntegrationFailure } from "../../findings/catalogue/convergence.js";
import type { Graph, Node } from "../graph/graph.js";
import type { Rows } from "../kernel/kernel.js";
import type { Compiler } from "./sampler.js";

/** The derivatives of a node by some others. */
export type Differentiator = (graph: Graph, of: Node, wrt: readonly Node[]) => Node[];

/** Gives a column of values for each of some nodes. A row for which there is no value holds NaN. */
export type OperatorEvaluator = (parameters: Float64Array, rows: Rows) => Float64Array[];

/** An operation that is not computed from the values of its arguments in one row, such as an integral. */
export interface Operator {
  /** The exact derivatives, which may hold operators themselves. */
  gradient(graph: Graph, node: Node, wrt: readonly Node[], differentiate: Differentiator): Node[];
  /** Prepares nodes that differ only in their first argument, so that they share their points. */
  prepare(nodes: readonly Node[], compile: Compiler, differentiate: Differentiator): OperatorEvaluator;
  /** Why it has no value at some of these rows, if it can say. */
  failure?(
    node: Node,
    parameters: Float64Array,
    rows: Rows,
    compile: Compiler,
    differentiate: Differentiator,
  ): IntegrationFailure | undefined;
  /** The relative error of its values. */
  precision(node: Node): number;
  /** About how often it evaluates its first argument for each row. */
  work(node: Node): number;
  /** An expression without this operator that has the same scales, for the search to read. Undefined to keep the node. */
  outline?(node: Node, outline: OutlineBuilder): Node | undefined;
}

/** What an operator can use to make its outline. */
export interface OutlineBuilder {
  readonly graph: Graph;
  /** A quantity that is no parameter of the model, but needs a value while the formula is read. */
  auxiliary(kind: Auxiliary): Node;
  /** Adds an expression whose scales are read too, though the outline's value does not depend on it. */
  include(node: Node): void;
  /** The auxiliary for the size of a state of the model's differential equations. */
  sizeOfState(state: number): Node;
}

/**
 * An unknown that may be of the size of y, a distance between two rows, a value within a range, or a value that the
 * formula itself has to suggest.
 */
export type Auxiliary = "response" | "distance" | readonly [low: number, high: number] | "open";
