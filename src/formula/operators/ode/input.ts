import { maxAbs, sumOf } from "../../../math/vector.js";
import type { Graph, Node } from "../../graph/graph.js";
import type { Samples } from "../../graph/node.js";
import type { Operator } from "../operator.js";
import { columnEvaluator } from "../sampler.js";

/** A measured input of differential equations at some x. */
export function inputAt(graph: Graph, samples: Samples, x: Node): Node {
  return graph.operator("input", graph.constant(0), graph.samples(samples), x);
}

/** The line that an input follows just after x, or just before it. It is linear between its rows, and constant beyond them. */
export function lineAt({ x: knots, y }: Samples, x: number, isBefore = false): [value: number, slope: number] {
  let [low, high] = [-1, knots.length];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (isBefore ? knots[middle] < x : knots[middle] <= x) low = middle;
    else high = middle;
  }
  if (low < 0 || high === knots.length) return [Number.isNaN(x) ? x : y[Math.max(low, 0)], 0];
  const slope = (y[high] - y[low]) / (knots[high] - knots[low]);
  return [x === knots[high] ? y[high] : y[low] + slope * (x - knots[low]), slope];
}

/** Each row of an input costs a step, so a rough solution takes no more than this many. */
const ROUGH_ROWS = 500;

const roughInputs = new WeakMap<Samples, Samples>();

/** A long input with its rows averaged in runs. Any other samples stay as they are. */
export function roughInput(samples: Samples): Samples {
  const { x, y, name, dose } = samples;
  if (name === undefined || dose !== undefined || x.length <= ROUGH_ROWS) return samples;
  const edge = (k: number): number => Math.floor((k * x.length) / ROUGH_ROWS);
  const means = (values: Float64Array): Float64Array =>
    new Float64Array(ROUGH_ROWS).map((_, k) => sumOf(values.subarray(edge(k), edge(k + 1))) / (edge(k + 1) - edge(k)));
  const rough = roughInputs.get(samples) ?? { x: means(x), y: means(y), name };
  roughInputs.set(samples, rough);
  return rough;
}

/** `input(order, samples, x)`: the value of an input, or its slope. */
export const INPUT: Operator = {
  gradient(graph, { args: [order, samples, x] }, wrt, differentiate) {
    const slope = order.value === 0 ? graph.operator("input", graph.constant(1), samples, x) : graph.constant(0);
    return differentiate(graph, x, wrt).map((partial) => graph.multiplyNoNaN(partial, slope));
  },

  prepare(nodes, compile) {
    const [, table, x] = nodes[0].args;
    const placesAt = columnEvaluator([x], compile);
    return (parameters, rows) => {
      const [places] = placesAt(parameters, rows);
      return nodes.map(({ args: [order] }) =>
        places.map((place) => lineAt(table.samples as Samples, place)[order.value]),
      );
    };
  },

  precision: () => Number.EPSILON,
  work: () => 30,
  outline: ({ args: [, table] }, { graph }) => graph.constant(maxAbs((table.samples as Samples).y) || 1),
};
