import { Graph } from "../graph/graph.js";
import type { Node, Opaque } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";

/** One operation, on the results of earlier steps. */
export interface Step {
  readonly op: string;
  readonly args: readonly number[];
  readonly value: number;
  readonly opaque?: Opaque;
}

/** Expressions as a straight-line program, which both back ends run. Plain data, unless it calls a function. */
export interface Tape {
  readonly steps: readonly Step[];
  /** This many steps at the front are the same for all rows, and run once a pass. */
  readonly uniformCount: number;
  readonly outputs: readonly number[];
}

const LARGEST_MULTIPLIED_POWER = 32;

function wholePower(graph: Graph, base: Node, exponent: number): Node {
  if (exponent < 0) return graph.divide(graph.constant(1), wholePower(graph, base, -exponent));
  if (exponent === 1) return base;
  const half = wholePower(graph, base, exponent >> 1);
  const square = graph.multiply(half, half);
  return exponent % 2 === 0 ? square : graph.multiply(square, base);
}

/** The node as it is cheapest to compute. The graph itself keeps the form that was written, for those who read it. */
function cheapestForm(graph: Graph, node: Node, args: readonly Node[]): Node {
  if (node.op === "pow" && args[1].op === "constant") {
    const exponent = args[1].value;
    if (exponent === 0.5) return graph.apply("sqrt", args[0]);
    const isSmall = Number.isInteger(exponent) && Math.abs(exponent) <= LARGEST_MULTIPLIED_POWER;
    if (isSmall) return wholePower(graph, args[0], exponent);
  }
  if (node.op === "divisorSlope") return graph.multiplyNoNaN(args[0], graph.divide(graph.constant(-1), args[1]));
  if (node.opaque?.wrt.length) {
    // All of a function's derivatives share its value at the centre.
    const { fn, steps } = node.opaque;
    return graph.rebuild(node, [...args, graph.call(fn, args, { steps })]);
  }
  return graph.rebuild(node, args);
}

export function record(roots: readonly Node[]): Tape {
  const graph = new Graph();
  const images = new Map<Node, Node>();
  const imageOf = (node: Node): Node => images.get(node) as Node;
  for (const node of reachable(roots)) images.set(node, cheapestForm(graph, node, node.args.map(imageOf)));
  const outputs = roots.map(imageOf);
  const nodes = reachable(outputs);
  const uniform = nodes.filter((node) => !node.hasColumns);
  const order = [...uniform, ...nodes.filter((node) => node.hasColumns)];
  const positions = new Map(order.map((node, position) => [node, position]));
  const positionOf = (node: Node): number => positions.get(node) as number;
  const steps = order.map(({ op, args, value, opaque }) => ({ op, args: args.map(positionOf), value, opaque }));
  return { steps, uniformCount: uniform.length, outputs: outputs.map(positionOf) };
}
