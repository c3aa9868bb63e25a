import { Graph, type Node } from "../formula/graph/graph.js";
import type { Scope } from "../formula/graph/lower.js";
import type { ColumnUse } from "../formula/syntax/scope.js";
import type { Role } from "./components.js";

/** What a model's names stand for in a graph. */
export interface ModelScope
  extends Pick<Scope, "value" | "samples" | "variableNames" | "doseCells" | "isRough" | "isOutline"> {
  /** The variables in order, for a function. */
  readonly variables: readonly Node[];
  /** What `pdf(density)` means. */
  normalise(density: Node): Node;
  /** What `range_fraction(position)` means. */
  fractionOfRange(position: Node): Node;
  /** Fixed difference steps for a function, by parameter. */
  readonly steps?: Readonly<Record<string, number>>;
}

/** A model, or one of the terms that add up to it. */
export interface Term {
  readonly label: string;
  build(graph: Graph, scope: ModelScope): Node;
}

/** One of the real curves of a model: itself, an entry of its list, or the real or imaginary part of either. */
export interface ModelOutput extends Pick<Term, "build"> {
  readonly part?: "re" | "im";
  /** The column that it stands for by its name, if there is one of that name. */
  readonly name?: string;
  terms(): Term[];
}

/** The names in a model's differential equations. Any of them that is a column is an input. */
export interface EquationNames {
  readonly states: readonly string[];
  readonly origin: number;
  /** Those in the rates, the initial values and the curve. */
  readonly continuous: readonly string[];
  readonly initial: readonly string[];
  readonly doses: readonly { readonly state: string; readonly names: readonly string[] }[];
}

export interface Body {
  readonly label: string;
  readonly outputs: readonly ModelOutput[];
  /** Whether it is one expression, so that a report may put `y =` before it. */
  readonly isExpression: boolean;
  /** The variables in a left side such as `f(t) =`. */
  readonly declaredVariables?: readonly string[];
  readonly columnUses: readonly ColumnUse[];
  readonly equations?: EquationNames;
  /** The states and local names that can be evaluated as curves of their own. */
  readonly quantities?: ReadonlyMap<string, Term>;
  readonly unusedLocals: readonly string[];
  readonly names: readonly string[];
  /** False for a function whose `names` would take trial calls. They are put off until there are data. */
  readonly hasNames: boolean;
  readonly writtenNames: readonly string[];
  readonly limits?: ReadonlyMap<string, [number, number]>;
  readonly derived?: ReadonlyMap<string, string>;
  readonly roles?: ReadonlyMap<string, Role>;
}
