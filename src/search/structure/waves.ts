// The ways in which a wave can be written differently and stay the same.
import type { Node } from "../../formula/graph/graph.js";
import { rowOf, valueAt } from "../../formula/structure/value-at.js";
import { clamp } from "../../math/vector.js";
import { spacingOf } from "../propose/periodogram.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";

/** A parameter that only shifts a wave. */
interface Phase {
  readonly index: number;
  /** The change that brings the wave round once. */
  readonly period: number;
  /** The value that it should be nearest to: its start, else zero, or for a time the end of the data nearest zero. */
  readonly reference: number;
}

/** One sine or cosine at some values, with the free parameters in its argument. */
export interface Wave {
  readonly surrogate: Surrogate;
  readonly angle: Node;
  readonly phases: readonly Phase[];
  /** Those that set how fast it goes. */
  readonly rates: readonly number[];
  /** The angle by which it advances over all rows. */
  readonly sweep: number;
  /** Where rows lie on a grid, what its frequency must be multiplied by to become the lowest that is the same there. */
  readonly alias: () => number;
}

export function wavesAt({ surrogates, structure, context }: ReducedProblem, values: Float64Array): Wave[] {
  return surrogates.flatMap((surrogate) =>
    surrogate.features.waves.map(({ node, derivatives }) => {
      const own = surrogate.own(values);
      const { variables, y } = surrogate.all;
      const [first, last] = [rowOf(variables, 0), rowOf(variables, y.length - 1)];
      const [phases, rates]: [Phase[], number[]] = [[], []];
      for (const [k, derivative] of derivatives) {
        const index = surrogate.parameters[k];
        if (!structure.nonlinear.includes(index)) continue;
        const sensitivity = Math.abs(valueAt(derivative, first, own));
        const reference = context.start[index] || (sensitivity === 1 ? 0 : clamp(0, first[0], last[0]));
        if (derivative.hasColumns) rates.push(index);
        else phases.push({ index, period: (2 * Math.PI) / sensitivity, reference });
      }
      const sweep = Math.abs(valueAt(node, last, own) - valueAt(node, first, own));
      return { surrogate, angle: node, phases, rates, sweep, alias: () => aliasOf(surrogate, node, own) };
    }),
  );
}

/** The value of a phase that is within half a period of its reference: for an angle, in (−π, π]. */
export function wrapped(value: number, { period, reference }: Phase): number {
  return value - period * Math.ceil((value - reference) / period - 0.5);
}

function aliasOf({ all }: Surrogate, angle: Node, values: Float64Array): number {
  const [x] = all.variables;
  const { lattice } = spacingOf(x);
  if (lattice === undefined) return 1;
  const span = x[x.length - 1] - x[0];
  const first = rowOf(all.variables, 0);
  const step =
    (valueAt(angle, first.with(0, x[0] + span), values) - valueAt(angle, first, values)) / Math.round(span / lattice);
  return 1 - (2 * Math.PI * Math.round(step / (2 * Math.PI))) / step;
}
