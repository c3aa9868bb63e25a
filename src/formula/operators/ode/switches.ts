// A comparison in a rate is a switch. While a step is taken, its result is held in a parameter, called its mode, so that
// the rates are smooth. Kinks and `floor` are treated in the same way.
import type { Graph, Node } from "../../graph/graph.js";
import { isOperator } from "../../graph/node.js";
import { reachable } from "../../graph/traverse.js";
import { COMPARISONS } from "../../structure/terms.js";

export interface Switch {
  /** What its mode should be at a point, given the modes of the switches within it. */
  readonly wanted: Node;
  /** The switching function: the mode changes where this passes a fixed value. */
  readonly switching: Node;
}

/** The `rates` with mode k as the parameter `firstMode + k`. The switches within another come before it. */
export function holdSwitches(
  graph: Graph,
  rates: readonly Node[],
  firstMode: number,
): { rates: Node[]; switches: Switch[] } {
  const switches: Switch[] = [];
  const modeOf = (wanted: Node): Node => {
    const { op, args } = wanted;
    const switching =
      op === "floorDivide"
        ? graph.divide(args[0], args[1])
        : args.toSorted((a, b) => a.id - b.id).reduce((a, b) => graph.subtract(a, b));
    if (!switches.some((known) => known.wanted === wanted)) switches.push({ wanted, switching });
    return graph.parameter(firstMode + switches.findIndex((known) => known.wanted === wanted));
  };
  const smooth = (node: Node): Node => {
    const [{ op }, [a, b]] = [node, node.args];
    if (!node.hasColumns) return node;
    if (COMPARISONS.has(op) || ["==", "!=", "sign", "floor"].includes(op)) return modeOf(node);
    if (op === "mod") return graph.subtract(a, graph.multiply(b, modeOf(graph.apply("floorDivide", a, b))));
    if (op === "abs") return graph.apply("select", modeOf(graph.apply("<", a, graph.constant(0))), graph.negate(a), a);
    if (op === "min" || op === "max")
      return graph.apply("select", modeOf(graph.apply(op === "min" ? "<" : ">", a, b)), a, b);
    if (op === "select" && a.hasColumns)
      return graph.apply(op, modeOf(graph.apply("!=", a, graph.constant(0))), b, node.args[2]);
    return node;
  };
  const images = new Map<Node, Node>();
  const imageOf = (node: Node): Node => images.get(node) as Node;
  for (const node of reachable(rates, isOperator))
    images.set(node, isOperator(node) ? node : smooth(graph.rebuild(node, node.args.map(imageOf))));
  return { rates: rates.map(imageOf), switches };
}
