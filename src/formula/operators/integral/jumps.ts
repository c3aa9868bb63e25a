// The derivative of an integral whose integrand has steps holds a sum over those steps.
import type { Graph } from "../../graph/graph.js";
import type { Node } from "../../graph/node.js";
import { breakpointsAlong } from "../../structure/breakpoints.js";
import type { Differentiator, Operator } from "../operator.js";
import { type IntegrandSample, sampler } from "../sampler.js";
import { type Crossing, findCrossings } from "./crossings.js";
import { initialPanels, type QuadraturePanel } from "./panels.js";
import { rangeEvaluator, signedColumns } from "./ranges.js";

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
    return (parameters, rows) => {
      const ranges = rangesAt(parameters, rows);
      const find = switches[last].hasColumns || rows.length === 1 ? findCrossings : commonCrossings;
      const crossings = find(sampleLast(parameters, rows), 1, ranges.panels);
      const places = new Float64Array(2 * crossings.length).map(
        (_, at) => crossings[at >> 1][at % 2 === 0 ? "low" : "high"],
      );
      const sides = sampleSides(parameters, rows)(places, (point) => crossings[point >> 1].row);
      const totals = new Float64Array(nodes.length * rows.length);
      crossings.forEach(({ row }, at) => {
        const before = (output: number): number => sides[output * places.length + 2 * at];
        const after = (output: number): number => sides[output * places.length + 2 * at + 1];
        if (switches.findIndex((_, i) => before(i) > 0 !== after(i) > 0) !== last) return;
        const direction = before(last) > 0 ? -1 : 1;
        for (let k = 0; k < nodes.length; k++)
          totals[k * rows.length + row] += direction * (after(last + 1 + k) - before(last + 1 + k));
      });
      return signedColumns(totals, nodes.length, ranges);
    };
  },

  precision: () => Number.EPSILON,
  work: () => 0,
};

/** The crossings of a switch that is the same in all rows. They are found once, and given to each row whose range holds them. */
function commonCrossings(sample: IntegrandSample, count: number, panels: readonly QuadraturePanel[]): Crossing[] {
  if (panels.length === 0) return [];
  const low = panels.reduce((least, panel) => Math.min(least, panel.low), Infinity);
  const high = panels.reduce((greatest, panel) => Math.max(greatest, panel.high), -Infinity);
  const found = findCrossings(sample, count, initialPanels(Float64Array.of(low), Float64Array.of(high)));
  return found.flatMap((crossing) => {
    const place = (crossing.low + crossing.high) / 2;
    return panels
      .filter((panel) => place >= panel.low && place < panel.high)
      .map((panel) => ({ ...crossing, row: panel.row, panel }));
  });
}
