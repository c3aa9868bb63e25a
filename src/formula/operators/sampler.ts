import { Graph } from "../graph/graph.js";
import type { Node } from "../graph/node.js";
import { reachable, substituteAll } from "../graph/traverse.js";
import type { Backend, Kernel, Rows, ScalarKernel } from "../kernel/kernel.js";

/** Makes kernels for rows, and for single points, on one back end. */
export interface Compiler {
  (nodes: Node[]): Kernel;
  readonly backend: Backend;
  scalars(this: void, nodes: readonly Node[], width: number): ScalarKernel;
}

/** Evaluates some expressions at the points `x`, each on its row of the data. Output k of point i is at k·n + i. */
export type IntegrandSample = (x: Float64Array, rowOf: (point: number) => number) => Float64Array;

/** Binds parameters and data to expressions of an operator's variable. */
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
      const gathered = used.map(({ value }) => gather(rows.columns[value], rowOf, x.length));
      kernel.evaluate(parameters, { columns: [x, ...gathered], length: x.length }, 0, x.length, out);
      return out;
    };
  };
}

function gather(column: Float64Array, rowOf: (point: number) => number, count: number): Float64Array {
  const values = new Float64Array(count);
  for (let point = 0; point < count; point++) values[point] = column[rowOf(point)];
  return values;
}

/** Compiles expressions of the rows alone, such as an operator's limits. */
export function columnEvaluator(
  nodes: Node[],
  compile: Compiler,
): (parameters: Float64Array, rows: Rows) => Float64Array[] {
  const kernel = compile(nodes);
  return (parameters, rows) => {
    const values = new Float64Array(nodes.length * rows.length);
    kernel.evaluate(parameters, rows, 0, rows.length, values);
    return columnsIn(values, nodes.length);
  };
}

/** The columns of equal length that lie one after another in `values`. */
export function columnsIn(values: Float64Array, count: number): Float64Array[] {
  const length = values.length / count;
  return Array.from({ length: count }, (_, k) => values.subarray(k * length, (k + 1) * length));
}
