import type { Graph } from "../../formula/graph/graph.js";
import type { Node } from "../../formula/graph/node.js";
import type { Curve, Domain } from "../curve/curve.js";
import type { RowCost } from "../likelihoods/row-cost.js";

export interface CostDefinition {
  readonly curve: Curve;
  readonly cost: RowCost;
  /** The names of the columns that follow the curve's variables. With `low` and `high`, rows are bins. */
  readonly inputs: readonly string[];
  readonly domain: Domain;
}

/** One row's cost T(r) as nodes of a graph. */
export interface CostNodes {
  readonly definition: CostDefinition;
  readonly graph: Graph;
  readonly residual: Node;
  readonly term: Node;
  /** ½ ∂T/∂r */
  readonly halfDerivative: Node;
  /** ½ ∂²T/∂r² */
  readonly halfSecondDerivative: Node;
  /** Takes the place of ½ ∂²T/∂r² in the Gauss-Newton matrix. */
  readonly weight: Node;
  /** Takes the place of the term in the sandwich. */
  readonly score: Node | undefined;
  /** The rows are correlated, so residuals are whitened before they are multiplied and summed. */
  readonly correlated: boolean;
  /** Undefined if the parameters enter the term through r alone. */
  atFixedResidual(parameters: readonly Node[]): DirectDerivatives | undefined;
}

/** The derivatives of a term such as r² + 2 ln σ(f) in each parameter θ, with r held fixed. */
export interface DirectDerivatives {
  /** ½ ∂T/∂θ */
  readonly scores: readonly Node[];
  /** ½ ∂²T/∂r∂θ */
  readonly mixed: readonly Node[];
}
