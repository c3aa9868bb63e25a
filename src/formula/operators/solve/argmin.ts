import { clamp } from "../../../math/vector.js";
import { Graph } from "../../graph/graph.js";
import { substituteAll } from "../../graph/traverse.js";
import type { Operator } from "../operator.js";
import { type IntegrandSample, sampler } from "../sampler.js";
import { implicitGradient } from "./root.js";

/** The first look is at these multiples of the farthest that the least point can lie, or of `FARTHEST` if that is less. */
const SCAN = [-1, -0.75, -0.5, -0.25, 0.25, 0.5, 0.75, 1];
const FARTHEST = 5;
const MAX_ITERATIONS = 100;
/** After a Newton step as short as this, the next would be below rounding. */
const LAST_STEP = 1e-8;

/** `argmin(φ, u)`: where a squared distance is least. It must be at least u², so u is of the order of 1. */
export const ARGMIN: Operator = {
  gradient(graph, node, wrt, differentiate) {
    const [distance, u] = node.args;
    const [slope] = differentiate(graph, distance, [u]);
    return implicitGradient(graph, node, differentiate(graph, slope, [u, ...wrt]));
  },

  prepare(nodes, compile, differentiate) {
    const samplers = nodes.map(({ args }) => {
      const graph = new Graph();
      const [distance, u] = substituteAll(graph, args, new Map());
      const [slope] = differentiate(graph, distance, [u]);
      return sampler([distance, slope, ...differentiate(graph, slope, [u])], u, compile);
    });
    return (parameters, rows) => samplers.map((each) => minimise(each(parameters, rows), rows.length));
  },

  precision: () => 100 * Number.EPSILON,
  work: () => 40,
};

/** Newton's method with step halving, for all rows at once, from the lowest of a few points. */
function minimise(sample: IntegrandSample, count: number): Float64Array {
  const { best, lowest } = scan(sample, count);
  const trial = best.slice();
  const radius = new Float64Array(count).fill(1);
  let open = [...best.keys()];
  for (let iteration = 0; iteration < MAX_ITERATIONS && open.length > 0; iteration++) {
    const rows = open;
    const values = sample(pickRows(trial, rows), (point) => rows[point]);
    open = rows.filter((row, point) => {
      const [distance, slope, curvature] = [
        values[point],
        values[rows.length + point],
        values[2 * rows.length + point],
      ];
      if (!(distance <= lowest[row] * (1 + 1e-12))) {
        radius[row] = Math.abs(trial[row] - best[row]) / 2;
        trial[row] = (trial[row] + best[row]) / 2;
        return radius[row] > Number.EPSILON;
      }
      if (Math.abs(trial[row] - best[row]) >= 0.99 * radius[row]) radius[row] *= 2;
      [best[row], lowest[row]] = [trial[row], distance];
      const step =
        clamp(curvature > 0 ? -slope / curvature : -Math.sign(slope) * Infinity, -radius[row], radius[row]) || 0;
      trial[row] += step;
      // A steep curve makes the least point that much sharper.
      if (Math.abs(step) * Math.sqrt(Math.max(1, curvature)) > LAST_STEP) return true;
      best[row] = trial[row];
      return false;
    });
  }
  return best.map((u, row) => (lowest[row] < Infinity ? u : NaN));
}

function scan(sample: IntegrandSample, count: number): Record<"best" | "lowest", Float64Array> {
  const best = new Float64Array(count);
  const lowest = sample(best, (row) => row)
    .slice(0, count)
    .map((distance) => (distance >= 0 ? distance : Infinity));
  const reach = lowest.map((distance) => Math.min(Math.sqrt(distance), FARTHEST));
  for (const multiple of SCAN) {
    const points = reach.map((each) => multiple * each);
    const distances = sample(points, (row) => row);
    for (let row = 0; row < count; row++)
      if (distances[row] < lowest[row]) [best[row], lowest[row]] = [points[row], distances[row]];
  }
  return { best, lowest };
}

function pickRows(values: Float64Array, rows: readonly number[]): Float64Array {
  return new Float64Array(rows.length).map((_, k) => values[rows[k]]);
}
