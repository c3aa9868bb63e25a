import { Graph } from "../../graph/graph.js";
import type { Node } from "../../graph/node.js";
import { reachable, substituteAll } from "../../graph/traverse.js";
import type { Kernel, Rows } from "../../kernel/kernel.js";

export type Compiler = (nodes: Node[]) => Kernel;

/** Evaluates some expressions at the points `x`, each on its row of the data. Output k of point i is at k·n + i. */
export type IntegrandSample = (x: Float64Array, rowOf: (point: number) => number) => Float64Array;

/** Binds parameters and data to expressions of a variable of integration. */
export type Sampler = (parameters: Float64Array, rows: Rows) => IntegrandSample;

/** Compiles `nodes` as functions of `variable`. All evaluations share one output array, which each call overwrites. */
export function sampler(nodes: readonly Node[], variable: Node, compile: Compiler): Sampler {
  const graph = new Graph();
  const used = reachable(nodes).filter((node) => node.op === "column" && node !== variable);
  const replacements = new Map([variable, ...used].map((node, i) => [node, graph.column(i)]));
  const kernel = compile(substituteAll(graph, nodes, replacements));
  let out = new Float64Array(0);
  return (parameters, rows) => {
    return (x, rowOf) => {
      if (out.length < nodes.length * x.length) out = new Float64Array(nodes.length * x.length);
      const gathered = used.map(({ value }) => x.map((_, point) => rows.columns[value][rowOf(point)]));
      kernel.evaluate(parameters, { columns: [x, ...gathered], length: x.length }, 0, x.length, out);
      return out;
    };
  };
}
