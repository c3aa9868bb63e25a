import type { Graph } from "../graph/graph.js";
import { isOperator, type Node } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";
import { COMPARISONS } from "./terms.js";

/** A place where an expression is not smooth. */
export interface Breakpoint {
  /** The switching function, which changes sign there. */
  readonly switching: Node;
  /** The expression itself may jump. If not, only its derivative does, which makes a kink. */
  readonly isStep: boolean;
}

const STEPS = new Set([...COMPARISONS, "sign", "floor", "mod"]);
const KINKS = new Set(["abs", "min", "max"]);

/** The break points of some expressions, innermost first. Those inside an operator are smoothed by it, and left out. */
export function breakpointsOf(graph: Graph, roots: readonly Node[]): Breakpoint[] {
  const isStep = new Map<Node, boolean>();
  for (const { op, args } of reachable(roots, isOperator)) {
    if (!STEPS.has(op) && !KINKS.has(op)) continue;
    const switching = switchingFunction(graph, op, args);
    isStep.set(switching, isStep.get(switching) === true || STEPS.has(op));
  }
  return Array.from(isStep, ([switching, step]) => ({ switching, isStep: step }));
}

/** `floor` and `mod` step wherever a quotient is a whole number, as sin(π·quotient) changes sign. */
function switchingFunction(graph: Graph, op: string, args: readonly Node[]): Node {
  if (op !== "floor" && op !== "mod")
    return args.toSorted((a, b) => a.id - b.id).reduce((a, b) => graph.subtract(a, b));
  return graph.apply(
    "sin",
    graph.multiply(
      graph.constant(Math.PI),
      args.reduce((a, b) => graph.divide(a, b)),
    ),
  );
}

/** Those that are passed as one variable changes. */
export function breakpointsAlong(graph: Graph, roots: readonly Node[], variable: Node): Breakpoint[] {
  return breakpointsOf(graph, roots).filter(({ switching }) => reachable([switching]).includes(variable));
}

/** Those that lie among the rows, and that a parameter moves. */
export function movableBreakpoints(graph: Graph, root: Node): Breakpoint[] {
  return breakpointsOf(graph, [root]).filter(({ switching }) => switching.hasColumns && switching.hasParameters);
}
