// The derivative of an integral whose integrand has steps holds a sum over those steps.
import type { Graph } from "../../graph/graph.js";
import type { Node } from "../../graph/node.js";
import { breakpointsAlong } from "../../structure/breakpoints.js";
import { isAffineAlong } from "../../structure/linear.js";
import type { Differentiator, Operator } from "../operator.js";
import { type IntegrandSample, sampler } from "../sampler.js";
import { findCrossings } from "./crossings.js";
import { initialPanels, type QuadraturePanel } from "./panels.js";
import { rangeEvaluator, type RowRanges, signedColumns } from "./ranges.js";

interface SteppedIntegral {
  readonly integrand: Node;
  readonly variable: Node;
  readonly range: Node;
  /** A further factor of the integrand, which has no steps. */
  readonly weight?: Node;
}

/** For each switching function s of the integrand and each of `wrt`, the sum of its jumps times (∂s/∂p)/|∂s/∂variable|. */
export function jumpTerms(
  graph: Graph,
  { integrand, variable, range, weight }: SteppedIntegral,
  wrt: readonly Node[],
  differentiate: Differentiator,
): Node[][] {
  const switches = breakpointsAlong(graph, [integrand], variable).flatMap(({ switching, isStep }) =>
    isStep ? [switching] : [],
  );
  return switches.map((switching, i) => {
    const [slope, ...partials] = differentiate(graph, switching, [variable, ...wrt]);
    const density = graph.divide(weight ? graph.multiply(integrand, weight) : integrand, graph.apply("abs", slope));
    return partials.map((partial) =>
      graph.linearOperator(
        "jumps",
        graph.multiplyNoNaN(partial, density),
        variable,
        range,
        ...switches.slice(0, i + 1),
      ),
    );
  });
}

/**
 * `jumps(term, variable, range, …switches)`: the sum of the term's jumps where the last of the switches changes sign and no
 * other does. A jump is the term on the switch's positive side less the term on its negative side.
 */
export const JUMPS: Operator = {
  /** ∂term/∂p, plus ∂term/∂x times the motion of the step, dx/dp = −(∂s/∂p)/(∂s/∂x). */
  gradient(graph, { args: [term, variable, range, ...switches] }, wrt, differentiate) {
    const [termByX, ...termPartials] = differentiate(graph, term, [variable, ...wrt]);
    const [switchByX, ...switchPartials] = differentiate(graph, switches[switches.length - 1], [variable, ...wrt]);
    const termBySwitch = graph.divide(termByX, switchByX);
    return termPartials.map((partial, k) =>
      graph.linearOperator(
        "jumps",
        graph.subtract(partial, graph.multiplyNoNaN(switchPartials[k], termBySwitch)),
        variable,
        range,
        ...switches,
      ),
    );
  },

  prepare(nodes, compile) {
    const [, variable, range, ...switches] = nodes[0].args;
    const last = switches.length - 1;
    const rangesAt = rangeEvaluator(range, variable, compile);
    const sampleLast = sampler([switches[last]], variable, compile);
    const sampleSides = sampler([...switches, ...nodes.map(({ args }) => args[0])], variable, compile);
    const isAffine = isAffineAlong(switches[last], variable);
    return (parameters, rows) => {
      const ranges = rangesAt(parameters, rows);
      const sample = sampleLast(parameters, rows);
      const crossings = switches[last].hasColumns
        ? findCrossings(sample, 1, ranges.panels())
        : commonCrossings(sample, ranges, isAffine);
      const places = new Float64Array(2 * crossings.length);
      crossings.forEach(({ low, high }, at) => {
        places[2 * at] = low;
        places[2 * at + 1] = high;
      });
      const sides = sampleSides(parameters, rows)(places, (point) => crossings[point >> 1].row);
      const totals = new Float64Array(nodes.length * rows.length);
      const { length } = places;
      crossings.forEach(({ row }, at) => {
        let changed = 0;
        while (changed <= last && sides[changed * length + 2 * at] > 0 === sides[changed * length + 2 * at + 1] > 0)
          changed++;
        if (changed !== last) return;
        const direction = sides[last * length + 2 * at] > 0 ? -1 : 1;
        for (let k = 0, before = (last + 1) * length + 2 * at; k < nodes.length; k++, before += length)
          totals[k * rows.length + row] += direction * (sides[before + 1] - sides[before]);
      });
      return signedColumns(totals, nodes.length, ranges);
    };
  },

  precision: () => Number.EPSILON,
  work: () => 0,
};

/** The crossings of a switch that is the same in all rows. They are found once, and given to each row whose range holds them. */
function commonCrossings(sample: IntegrandSample, ranges: RowRanges, isAffine: boolean): QuadraturePanel[] {
  const { lows, highs } = ranges;
  if (lows.length === 1 && !isAffine) return findCrossings(sample, 1, ranges.panels());
  let [low, high] = [Infinity, -Infinity];
  for (const ends of [lows, highs]) {
    for (const end of ends) {
      if (end < low) low = end;
      if (end > high) high = end;
    }
  }
  if (!(low < high)) return [];
  // A straight line has one root, so it needs no fine scan.
  const panels =
    isAffine && high - low < Infinity
      ? [{ row: 0, low, high }]
      : initialPanels(Float64Array.of(low), Float64Array.of(high));
  const inRows: QuadraturePanel[] = [];
  for (const crossing of findCrossings(sample, 1, panels)) {
    const place = (crossing.low + crossing.high) / 2;
    for (let row = 0; row < lows.length; row++)
      if (place >= Math.min(lows[row], highs[row]) && place < Math.max(lows[row], highs[row]))
        inRows.push({ row, low: crossing.low, high: crossing.high });
  }
  return inRows;
}
