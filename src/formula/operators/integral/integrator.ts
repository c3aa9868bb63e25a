import { Graph } from "../../graph/graph.js";
import type { Node } from "../../graph/node.js";
import { substituteAll } from "../../graph/traverse.js";
import type { Rows } from "../../kernel/kernel.js";
import { breakpointsAlong } from "../../structure/breakpoints.js";
import { cutAt, findCrossings } from "./crossings.js";
import { placePoints, POINTS_PER_PANEL } from "./kronrod.js";
import { batches, initialPanels, isTail, type QuadraturePanel } from "./panels.js";
import { Quadrature } from "./quadrature.js";
import { type Compiler, sampler } from "./sampler.js";

/** Gives a column of values for each of its nodes. */
export type Integrator = (parameters: Float64Array, rows: Rows) => Float64Array[];

/** Returns the value of node k on each row, at k·rows + row, as if every lower limit were below its upper limit. */
type PanelEvaluator = (parameters: Float64Array, rows: Rows, panels: readonly QuadraturePanel[]) => Float64Array;

/** Evaluates nodes that bind a variable and differ only in their first argument. */
export function integrator(nodes: readonly Node[], compile: Compiler): Integrator {
  const [, variable, low, high, ...switches] = nodes[0].args;
  const terms = nodes.map(({ args }) => args[0]);
  const { op } = nodes[0];
  const evaluate =
    op === "jumps"
      ? jumps(terms, variable, switches, compile)
      : (op === "integral" ? integrals : maxima)(terms, variable, compile);
  const limitKernel = compile([low, high]);
  const panelsWithin = cachedPanels();
  return (parameters, rows) => {
    const count = rows.length;
    const limits = new Float64Array(2 * count);
    limitKernel.evaluate(parameters, rows, 0, count, limits);
    const [lows, highs] = [limits.subarray(0, count), limits.subarray(count)];
    const values = evaluate(parameters, rows, panelsWithin(lows, highs));
    const signOf = (row: number): number => (op === "maximum" ? 1 : Math.sign(highs[row] - lows[row]));
    return nodes.map((_, k) => lows.map((_low, row) => signOf(row) * values[k * count + row]));
  };
}

/** `initialPanels` with a cache of one entry, since a density is normalised over the same range throughout a fit. */
function cachedPanels(): typeof initialPanels {
  let last: { low: number; high: number; panels: QuadraturePanel[] } | undefined;
  return (lows, highs) => {
    if (lows.length !== 1) return initialPanels(lows, highs);
    if (last?.low !== lows[0] || last.high !== highs[0])
      last = { low: lows[0], high: highs[0], panels: initialPanels(lows, highs) };
    return last.panels;
  };
}

function integrals(terms: readonly Node[], dummy: Node, compile: Compiler): PanelEvaluator {
  const graph = new Graph();
  const [variable, ...integrands] = substituteAll(graph, [dummy, ...terms], new Map());
  const switches = breakpointsAlong(graph, integrands, variable).map(({ switching }) => switching);
  const sampleIntegrands = sampler(integrands, variable, compile);
  const sampleSwitches = switches.length > 0 ? sampler(switches, variable, compile) : undefined;
  return (parameters, rows, panels) => {
    const pieces = sampleSwitches
      ? cutAt(panels, findCrossings(sampleSwitches(parameters, rows), switches.length, panels, true))
      : panels;
    return new Quadrature(sampleIntegrands(parameters, rows), terms.length, rows.length).integrate(pieces);
  };
}

function maxima(terms: readonly Node[], variable: Node, compile: Compiler): PanelEvaluator {
  const sampleTerms = sampler(terms, variable, compile);
  return (parameters, rows, panels) => {
    const greatest = new Float64Array(terms.length * rows.length).fill(-Infinity);
    const sample = sampleTerms(parameters, rows);
    for (const batch of batches(panels.filter((panel) => !isTail(panel)))) {
      const x = new Float64Array(POINTS_PER_PANEL * batch.length);
      placePoints(batch, x);
      const rowOf = (point: number): number => batch[Math.floor(point / POINTS_PER_PANEL)].row;
      const values = sample(x, rowOf);
      for (let k = 0; k < terms.length; k++) {
        for (let point = 0; point < x.length; point++) {
          const at = k * rows.length + rowOf(point);
          const value = values[k * x.length + point];
          if (value > greatest[at] && value < Infinity) greatest[at] = value;
        }
      }
    }
    return greatest.map((value) => (value > -Infinity ? value : 0));
  };
}

function jumps(terms: readonly Node[], variable: Node, switches: readonly Node[], compile: Compiler): PanelEvaluator {
  const last = switches.length - 1;
  const sampleLastSwitch = sampler([switches[last]], variable, compile);
  const sampleSides = sampler([...switches, ...terms], variable, compile);
  return (parameters, rows, panels) => {
    const totals = new Float64Array(terms.length * rows.length);
    const sample = sampleSides(parameters, rows);
    for (const { row, low, high } of findCrossings(sampleLastSwitch(parameters, rows), 1, panels)) {
      const sides = sample(Float64Array.of(low, high), () => row);
      const firstToFlip = switches.findIndex((_, i) => sides[2 * i] > 0 !== sides[2 * i + 1] > 0);
      if (firstToFlip !== last) continue;
      const direction = sides[2 * last] > 0 ? -1 : 1;
      terms.forEach((_, k) => {
        const at = 2 * (switches.length + k);
        totals[k * rows.length + row] += direction * (sides[at + 1] - sides[at]);
      });
    }
    return totals;
  };
}
