import type { Graph, Node } from "../graph/graph.js";
import { type EquationSystem, isOperator, type Samples } from "../graph/node.js";
import { reachable, substitute } from "../graph/traverse.js";
import { inputAt } from "./ode/input.js";
import type { Auxiliary, OutlineBuilder } from "./operator.js";
import { operatorOf } from "./registry.js";

/** A model as plain formulas with the same scales, in which each operator has given way to what stands inside it. */
export interface Outline {
  readonly root: Node;
  /** Further expressions, such as the kernel of a convolution. */
  readonly others: readonly Node[];
  /** They are the parameters of the graph after the model's own. */
  readonly auxiliaries: readonly Auxiliary[];
  readonly equations?: EquationsOutline;
}

/** Differential equations in which each state has given way to its size, and each input to its largest value. */
export interface EquationsOutline extends Pick<EquationSystem, "rates" | "initial" | "doses" | "origin"> {
  /** They are the first auxiliaries. */
  readonly sizes: readonly Node[];
}

export function outlineOf(graph: Graph, model: Node, parameterCount: number): Outline {
  const [others, auxiliaries]: [Node[], Auxiliary[]] = [[], []];
  const builder: OutlineBuilder = {
    graph,
    auxiliary: (kind) => graph.parameter(parameterCount + auxiliaries.push(kind) - 1),
    include: (node) => others.push(visit(node)),
    sizeOfState: (state) => sizes[state],
  };
  const known = new Map<Node, Node>();
  const visit = (node: Node): Node => {
    const operators = reachable([node], isOperator).filter(isOperator);
    for (const operator of operators.filter((each) => !known.has(each))) {
      const standIn = operatorOf(operator).outline?.(operator, builder);
      known.set(operator, standIn ? visit(standIn) : operator);
    }
    return operators.length === 0 ? node : substitute(graph, node, known);
  };
  const state = reachable([model]).find(({ op }) => op === "state");
  const system = state?.args[1].system;
  const sizes = system?.names.map(() => builder.auxiliary("open")) ?? [];
  const root = visit(model);
  if (!state || !system) return { root, others, auxiliaries };
  return { root, others, auxiliaries, equations: outlineOfEquations(graph, state, sizes, visit) };
}

function outlineOfEquations(
  graph: Graph,
  state: Node,
  sizes: readonly Node[],
  visit: (node: Node) => Node,
): EquationsOutline {
  const [, leaf, , parameters, inputs] = state.args;
  const { rates, initial, doses, origin } = leaf.system as EquationSystem;
  const x = graph.column(0);
  const meanings: Readonly<Record<string, readonly Node[] | undefined>> = {
    column: [...sizes, graph.subtract(x, graph.constant(origin))],
    parameter: [...parameters.args, ...inputs.args.map(({ samples }) => inputAt(graph, samples as Samples, x))],
  };
  const inModel = (node: Node): Node => {
    const leaves = reachable([node]).flatMap((part) => {
      const meaning = meanings[part.op]?.[part.value];
      return meaning ? [[part, meaning] as const] : [];
    });
    return visit(substitute(graph, node, new Map(leaves)));
  };
  return {
    ...{ sizes, origin, rates: rates.map(inModel), initial: initial.map(inModel) },
    doses: doses.map((dose) => ({ ...dose, amount: inModel(dose.amount) })),
  };
}
