// The convolution with a response g that is linear between its samples. Between two of them the lag t = x − u runs over a
// cell, and the integral there is g at its ends times two moments of f. On an even grid, rows share their cells.
import type { Samples } from "../../graph/node.js";
import { substitute } from "../../graph/traverse.js";
import { piecewiseSmooth } from "../integral/integral.js";
import { jumpTerms } from "../integral/jumps.js";
import type { Operator } from "../operator.js";
import { columnEvaluator } from "../sampler.js";
import { CellSums } from "./cell-sums.js";
import { cellMoments } from "./moments.js";
import { gridThrough, SAME_PLACE } from "./response.js";
import { type Strip, stripsFor } from "./strips.js";

/** The cells that are integrated together. */
const BATCH_CELLS = 4096;

const isEven = ({ x }: Samples): boolean => {
  const { step, deviation } = gridThrough(x);
  return deviation <= SAME_PLACE * step;
};

/** `convolution(f(t), t, x, samples)` */
export const CONVOLUTION: Operator = {
  /** The convolution of the derivative, and a term for each step of f. A change of x acts as a change of t. */
  gradient(graph, { args: [f, lag, x, table] }, wrt, differentiate) {
    const { x: knots } = table.samples as Samples;
    const range = graph.range(
      graph.subtract(x, graph.constant(knots[knots.length - 1])),
      graph.subtract(x, graph.constant(knots[0])),
    );
    const weight = graph.operator("polyline", graph.constant(0), table, graph.subtract(x, lag));
    const atSteps = jumpTerms(graph, { integrand: f, variable: lag, range, weight }, [lag, ...wrt], differentiate);
    const [byLag, ...partials] = differentiate(graph, f, [lag, ...wrt]).map((derivative, k) =>
      graph.sum([graph.linearOperator("convolution", derivative, lag, x, table), ...atSteps.map((terms) => terms[k])]),
    );
    return differentiate(graph, x, wrt).map((motion, k) => graph.add(partials[k], graph.multiplyNoNaN(motion, byLag)));
  },

  prepare(nodes, compile) {
    const [, lag, x, table] = nodes[0].args;
    const samples = table.samples as Samples;
    const terms = nodes.map(({ args }) => args[0]);
    const [placesAt, piecewise] = [columnEvaluator([x], compile), piecewiseSmooth(terms, lag, compile)];
    const sharesCells = isEven(samples) && !terms.some((term) => term.hasColumns);
    const sums = new CellSums(samples.y);
    return (parameters, rows) => {
      const integrands = piecewise(parameters, rows);
      const columns = nodes.map(() => new Float64Array(rows.length));
      for (const batch of batchesOf(stripsFor(placesAt(parameters, rows)[0], samples.x, sharesCells))) {
        const moments = cellMoments(integrands, nodes.length, batch);
        let first = 0;
        for (const strip of batch) {
          sums.write(moments, first, strip, columns);
          first += strip.edges.length - 1;
        }
      }
      return columns;
    };
  },

  precision: () => 1e-12,
  work({ args: [f, , , table] }) {
    const samples = table.samples as Samples;
    return isEven(samples) && !f.hasColumns ? 20 : 7 * samples.x.length;
  },

  /** f, delayed to where the response is strongest. */
  outline({ args: [f, lag, x, table] }, { graph }) {
    const { x: knots, y } = table.samples as Samples;
    const peak = y.reduce((best, value, i) => (value > y[best] ? i : best), 0);
    return substitute(
      graph,
      f,
      new Map([[lag, graph.subtract(x.op === "add" ? x.args[0] : x, graph.constant(knots[peak]))]]),
    );
  },
};

function* batchesOf(strips: Iterable<Strip>): Generator<Strip[]> {
  let [batch, cells]: [Strip[], number] = [[], 0];
  for (const strip of strips) {
    batch.push(strip);
    if ((cells += strip.edges.length) < BATCH_CELLS) continue;
    yield batch;
    [batch, cells] = [[], 0];
  }
  if (batch.length > 0) yield batch;
}
