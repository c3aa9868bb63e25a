// ∫ f(x − u)·g(u) du / ∫ g(u) du as a node of the graph.
import type { Graph, Node } from "../../graph/graph.js";
import type { Samples } from "../../graph/node.js";
import { reachable, substitute } from "../../graph/traverse.js";
import { asGuide } from "../integral/definite.js";
import { responseOf } from "./response.js";

export function convolveWithFormula(graph: Graph, f: Node, g: Node, x: Node): Node {
  // A constant stays itself, and so the integrand is always a product of two factors.
  if (!reachable([f]).includes(x)) return f;
  const [u, v] = [graph.variable(), graph.variable()];
  const at = (place: Node, node: Node): Node => substitute(graph, node, new Map([[x, place]]));
  const [low, high] = [graph.constant(-Infinity), graph.constant(Infinity)];
  const [guide, shape] = [asGuide(graph, g), at(u, asGuide(graph, f))];
  const total = graph.linearOperator("integral", at(v, g), v, graph.range(low, high, at(v, guide)));
  // Without a finite area there is no value. The range says so, as the integrand is 0 wherever f has underflowed.
  const end = graph.apply("select", graph.apply("<", graph.apply("abs", total), high), high, graph.constant(NaN));
  const range = graph.range(low, end, at(u, guide), x, ...(shape.hasColumns ? [] : [shape]));
  return graph.linearOperator(
    "integral",
    graph.multiplyNoNaN(at(graph.subtract(x, u), f), graph.divide(at(u, g), total)),
    u,
    range,
  );
}

export function convolveWithColumn(graph: Graph, f: Node, column: Samples, x: Node): Node {
  const { samples, corrections } = responseOf(column);
  const lag = graph.variable();
  const place = corrections
    ? graph.add(x, graph.operator("correction", graph.constant(0), graph.samples(corrections), x))
    : x;
  return graph.linearOperator(
    "convolution",
    substitute(graph, f, new Map([[x, lag]])),
    lag,
    place,
    graph.samples(samples),
  );
}
