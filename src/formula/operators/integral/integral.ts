import { Graph } from "../../graph/graph.js";
import { isConstant, type Node } from "../../graph/node.js";
import { substitute, substituteAll } from "../../graph/traverse.js";
import type { Rows } from "../../kernel/kernel.js";
import { breakpointsAlong } from "../../structure/breakpoints.js";
import type { Operator } from "../operator.js";
import { columnsIn, type Compiler, type IntegrandSample, sampler } from "../sampler.js";
import { cutAt, findCrossings } from "./crossings.js";
import { jumpTerms } from "./jumps.js";
import { placePoints, POINTS_PER_PANEL } from "./kronrod.js";
import { batches, isTail, type QuadraturePanel } from "./panels.js";
import { Quadrature } from "./quadrature.js";
import { isGuided, rangeEvaluator, signedColumns } from "./ranges.js";

const TOLERANCE = { normalising: { smooth: 1e-12, rough: 1e-12 }, ofEachRow: { smooth: 1e-9, rough: 1e-13 } };
/** The error of an integral for each row. */
const ROW_PRECISION = 1e-12;

/** `integral(integrand, variable, range)` */
export const INTEGRAL: Operator = {
  /** Leibniz's rule: the integral of the derivative, and a term for each limit and each step of the integrand that moves. */
  gradient(graph, { args: [integrand, variable, range] }, wrt, differentiate) {
    const [atLow, atHigh] = range.args
      .slice(0, 2)
      .map((limit) =>
        differentiate(graph, limit, wrt).map((motion) =>
          isConstant(motion, 0)
            ? motion
            : graph.multiplyNoNaN(motion, substitute(graph, integrand, new Map([[variable, limit]]))),
        ),
      );
    const atSteps = jumpTerms(graph, { integrand, variable, range }, wrt, differentiate);
    return differentiate(graph, integrand, wrt).map((derivative, k) =>
      graph.sum([
        graph.linearOperator("integral", derivative, variable, range),
        atHigh[k],
        graph.negate(atLow[k]),
        ...atSteps.map((terms) => terms[k]),
      ]),
    );
  },

  prepare(nodes, compile) {
    const [, variable, range] = nodes[0].args;
    const rangesAt = rangeEvaluator(range, variable, compile);
    const piecewise = piecewiseSmooth(
      nodes.map(({ args }) => args[0]),
      variable,
      compile,
    );
    const tolerance = TOLERANCE[isGuided(range) ? "ofEachRow" : "normalising"];
    return (parameters, rows) => {
      const ranges = rangesAt(parameters, rows);
      const { sample, cut } = piecewise(parameters, rows);
      const totals = new Quadrature(sample, nodes.length, rows.length, tolerance).integrate(cut(ranges.panels()));
      return signedColumns(totals, nodes.length, ranges);
    };
  },

  precision: ({ args }) => (isGuided(args[2]) ? ROW_PRECISION : Number.EPSILON),
  work: ({ args }) => (isGuided(args[2]) ? 1000 : 0),

  /** The integrand at a typical place, times the width of the range. */
  outline({ args: [integrand, variable, range] }, outline) {
    const { graph } = outline;
    if (!isGuided(range)) return undefined;
    const [low, high, , x] = range.args;
    const isInfinite = [low, high].some(({ op, value }) => op === "constant" && !Number.isFinite(value));
    const at = (place: Node, node = integrand): Node => substitute(graph, node, new Map([[variable, place]]));
    if (x) {
      outline.include(at(outline.auxiliary("distance"), range.args[2]));
      // The integrand is f(x − u) times the kernel.
      return at(graph.constant(0), integrand.args[0]);
    }
    if (isInfinite) return at(outline.auxiliary("open"));
    const width = graph.subtract(high, low);
    return graph.multiply(width, at(graph.add(low, graph.multiply(outline.auxiliary([0.1, 1]), width))));
  },
};

/**
 * `maximum(term, variable, range)`: the greatest finite value of a term at the points where a quadrature begins, or 0 if
 * there is none. It serves as a scale that cancels, so it has no derivative.
 */
export const MAXIMUM: Operator = {
  gradient: (graph, _, wrt) => wrt.map(() => graph.constant(0)),

  prepare(nodes, compile) {
    const [, variable, range] = nodes[0].args;
    const rangesAt = rangeEvaluator(range, variable, compile);
    const sampleTerms = sampler(
      nodes.map(({ args }) => args[0]),
      variable,
      compile,
    );
    return (parameters, rows) => {
      const greatest = new Float64Array(nodes.length * rows.length).fill(-Infinity);
      const sample = sampleTerms(parameters, rows);
      for (const batch of batches(
        rangesAt(parameters, rows)
          .panels()
          .filter((panel) => !isTail(panel)),
      )) {
        const x = new Float64Array(POINTS_PER_PANEL * batch.length);
        placePoints(batch, x);
        const rowOf = (point: number): number => batch[Math.floor(point / POINTS_PER_PANEL)].row;
        const values = sample(x, rowOf);
        for (let k = 0; k < nodes.length; k++) {
          for (let point = 0; point < x.length; point++) {
            const at = k * rows.length + rowOf(point);
            const value = values[k * x.length + point];
            if (value > greatest[at] && value < Infinity) greatest[at] = value;
          }
        }
      }
      return columnsIn(
        greatest.map((value) => (value > -Infinity ? value : 0)),
        nodes.length,
      );
    };
  },

  precision: () => Number.EPSILON,
  work: () => 0,
};

/** Integrands at some parameters, and a way to divide panels where they have steps or kinks. */
export interface PiecewiseSmooth {
  readonly sample: IntegrandSample;
  /** `rowOf` gives the row of the data that a panel's `row` stands for. */
  readonly cut: (panels: readonly QuadraturePanel[], rowOf?: (row: number) => number) => readonly QuadraturePanel[];
}

export function piecewiseSmooth(
  terms: readonly Node[],
  dummy: Node,
  compile: Compiler,
): (parameters: Float64Array, rows: Rows) => PiecewiseSmooth {
  const graph = new Graph();
  const [variable, ...integrands] = substituteAll(graph, [dummy, ...terms], new Map());
  const switches = breakpointsAlong(graph, integrands, variable).map(({ switching }) => switching);
  const sampleIntegrands = sampler(integrands, variable, compile);
  const sampleSwitches = switches.length > 0 ? sampler(switches, variable, compile) : undefined;
  return (parameters, rows) => ({
    sample: sampleIntegrands(parameters, rows),
    cut(panels, rowOf) {
      const sample = sampleSwitches?.(parameters, rows);
      if (!sample) return panels;
      const inPanels: IntegrandSample = rowOf
        ? (x, panelRowOf) => sample(x, (point) => rowOf(panelRowOf(point)))
        : sample;
      return cutAt(panels, findCrossings(inPanels, switches.length, panels, true));
    },
  });
}
