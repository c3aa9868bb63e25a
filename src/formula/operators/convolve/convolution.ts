// The convolution with a response g that is linear between its samples. Between two of them the lag t = x − u runs over a
// cell, and the integral there is g at its ends times two moments of f. On an even grid, rows share their cells.
import type { Samples } from "../../graph/node.js";
import { substitute } from "../../graph/traverse.js";
import { piecewiseSmooth } from "../integral/integral.js";
import { jumpTerms } from "../integral/jumps.js";
import type { Operator } from "../operator.js";
import { columnEvaluator } from "../sampler.js";
import { CellSums } from "./cell-sums.js";
import { cellMoments, cellsOf, type LagCells } from "./moments.js";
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
    const batchesAt = sharesCells
      ? cachedBatches(samples.x)
      : (places: Float64Array) => batchesOf(stripsFor(places, samples.x, false));
    return (parameters, rows) => {
      const integrands = piecewise(parameters, rows);
      const columns = nodes.map(() => new Float64Array(rows.length));
      for (const { strips, cells } of batchesAt(placesAt(parameters, rows)[0])) {
        const moments = cellMoments(integrands, nodes.length, cells);
        let first = 0;
        for (const strip of strips) {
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

interface StripBatch {
  readonly strips: readonly Strip[];
  readonly cells: LagCells;
}

function* batchesOf(all: Iterable<Strip>): Generator<StripBatch> {
  let [strips, count]: [Strip[], number] = [[], 0];
  for (const strip of all) {
    strips.push(strip);
    if ((count += strip.edges.length) < BATCH_CELLS) continue;
    yield { strips, cells: cellsOf(strips) };
    [strips, count] = [[], 0];
  }
  if (strips.length > 0) yield { strips, cells: cellsOf(strips) };
}

/** A fit asks for the same rows in every pass. On an even grid they make one batch, which is kept. */
function cachedBatches(knots: Float64Array): (places: Float64Array) => Iterable<StripBatch> {
  let last: { places: Float64Array; batch: StripBatch } | undefined;
  return function* (places) {
    if (last?.places.length === places.length && last.places.every((place, row) => place === places[row])) {
      yield last.batch;
      return;
    }
    for (const batch of batchesOf(stripsFor(places, knots, true))) {
      if (batch.strips.reduce((sum, { rows }) => sum + rows.length, 0) === places.length) last = { places, batch };
      yield batch;
    }
  };
}
