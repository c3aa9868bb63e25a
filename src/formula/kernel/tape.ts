import { Graph } from "../graph/graph.js";
import type { Node, OpaqueFunction } from "../graph/node.js";
import { reachable } from "../graph/traverse.js";

/** One operation, on the results of earlier steps. */
export interface Step {
  readonly op: string;
  readonly args: readonly number[];
  readonly value: number;
  readonly opaque?: OpaqueFunction;
}

/** Expressions as a straight-line program, which both back ends run. Plain data, unless it calls a function. */
export interface Tape {
  readonly steps: readonly Step[];
  /** The number of leading steps that are uniform: the same for all rows, and so run only once in a pass. */
  readonly uniformCount: number;
  readonly outputs: readonly number[];
}

/** Constant integer exponents up to this size are expanded by repeated squaring, which is cheaper than `pow`. */
const MAX_EXPANDED_EXPONENT = 32;

function integerPower(graph: Graph, base: Node, exponent: number): Node {
  if (exponent < 0) return graph.divide(graph.constant(1), integerPower(graph, base, -exponent));
  if (exponent === 1) return base;
  const half = integerPower(graph, base, exponent >> 1);
  const square = graph.multiply(half, half);
  return exponent % 2 === 0 ? square : graph.multiply(square, base);
}

/** Strength reduction. It is done here so that the graph keeps the written form, which structural analyses rely on. */
function reduceStrength(graph: Graph, node: Node, args: readonly Node[]): Node {
  if (node.op === "pow" && args[1].op === "constant") {
    const exponent = args[1].value;
    if (exponent === 0.5) return graph.apply("sqrt", args[0]);
    const isSmall = Number.isInteger(exponent) && Math.abs(exponent) <= MAX_EXPANDED_EXPONENT;
    if (isSmall) return integerPower(graph, args[0], exponent);
  }
  if (node.op === "byDivisor") return graph.multiplyNoNaN(args[0], graph.divide(graph.constant(-1), args[1]));
  if (node.opaque?.wrt.length) {
    // The function's own value is passed as one more argument, so that all of its derivatives share one evaluation.
    const { fn, steps } = node.opaque;
    return graph.rebuild(node, [...args, graph.call(fn, args, { steps })]);
  }
  return graph.rebuild(node, args);
}

/** Linearises expressions into a tape, with the uniform steps first. */
export function recordTape(roots: readonly Node[]): Tape {
  const graph = new Graph();
  const images = new Map<Node, Node>();
  const imageOf = (node: Node): Node => images.get(node) as Node;
  for (const node of reachable(roots)) images.set(node, reduceStrength(graph, node, node.args.map(imageOf)));
  const outputs = roots.map(imageOf);
  const nodes = reachable(outputs);
  const uniform = nodes.filter((node) => !node.hasColumns);
  const order = [...uniform, ...nodes.filter((node) => node.hasColumns)];
  const positions = new Map(order.map((node, position) => [node, position]));
  const positionOf = (node: Node): number => positions.get(node) as number;
  const steps = order.map(({ op, args, value, opaque }) => ({ op, args: args.map(positionOf), value, opaque }));
  return { steps, uniformCount: uniform.length, outputs: outputs.map(positionOf) };
}
