// Where a model jumps, its cost is a staircase in the position of the jump, and gradients are no guide. So that position
// is tried in the middle of one gap between rows after another.
import { inputOf } from "../../fcn/data-set/data-set.js";
import type { Node } from "../../formula/graph/graph.js";
import { compile } from "../../formula/kernel/compile.js";
import type { Kernel } from "../../formula/kernel/kernel.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import type { Trial } from "./local-solve.js";

export interface GapScan {
  /** The parameters to move. */
  readonly parameters: readonly number[];
  /** Each distance tried, in gaps, is this many times the one before, or one more if that is further. */
  readonly growth: number;
  readonly maxOffset: number;
  readonly rowsOf: (surrogate: Surrogate) => readonly Float64Array[];
  readonly evaluate: (values: Float64Array) => Trial;
}

const MAX_ROUNDS = 12;
const NEIGHBOURS = 2;

const kernels = new WeakMap<Node, Map<Node, Kernel>>();

/** The free parameters that move a jump or a corner. */
export function breakParameters({ surrogates, structure }: ReducedProblem): number[] {
  return structure.nonlinear.filter((index) =>
    surrogates.some(({ features, parameters }) =>
      features.switches.some(({ derivatives }) => derivatives.has(parameters.indexOf(index))),
    ),
  );
}

/** Those of them at which the cost is not continuous. */
export function jumpParameters(reduced: ReducedProblem, { values, cost }: Trial): number[] {
  return breakParameters(reduced).filter((index) => {
    const gaps = new Gaps(reduced.surrogates, ({ rows }) => rows.variables, values, index);
    return gaps.sides().some((sides) => {
      const [before, after] = sides.map((side) => reduced.project(values.with(index, side)).cost);
      return !(Math.abs(after - before) <= 1e-3 * reduced.resolution(cost));
    });
  });
}

/** Moves each parameter to its best gap until none gains. One that does not gain still goes to its gap's middle. */
export function scanBreaks({ surrogates, context }: ReducedProblem, from: Trial, scan: GapScan): Trial {
  let best = from;
  for (let round = 0; round < MAX_ROUNDS && !context.budget.isSpent; round++) {
    const before = best;
    const gaps = scan.parameters.map((index) => new Gaps(surrogates, scan.rowsOf, before.values, index));
    const attempt = (values: Float64Array): void => {
      if (
        values.some((value, index) => Number.isNaN(value) && !Number.isNaN(from.values[index])) ||
        !context.isWithinLimits(values)
      )
        return;
      const trial = scan.evaluate(values);
      if (trial.cost < best.cost - 1e-12 * Math.abs(best.cost)) best = trial;
    };
    scan.parameters.forEach((index, k) => {
      const { values } = best;
      for (const offset of offsets(Math.min(scan.maxOffset, gaps[k].count), scan.growth))
        attempt(values.with(index, gaps[k].middle(offset)));
      // The centre and the width of a box must move together if one of its edges is to stay.
      const next = scan.parameters[k + 1];
      for (const offset of next === undefined ? [] : offsets(3, 1))
        for (const sign of [-1, 1])
          attempt(before.values.with(index, gaps[k].middle(offset)).with(next, gaps[k + 1].middle(sign * offset)));
    });
    if (best === before) break;
  }
  for (const index of scan.parameters) {
    const centred = best.values.with(index, new Gaps(surrogates, scan.rowsOf, best.values, index).middle(0));
    if (Number.isNaN(centred[index]) || !context.isWithinLimits(centred)) continue;
    const trial = scan.evaluate(centred);
    if (trial.cost <= best.cost + 1e-12 * Math.abs(best.cost)) best = trial;
  }
  return best;
}

/** Each gap between rows, or each bin, may hold a minimum of its own. These are starts in those around a break. */
export function neighbouringStarts(
  surrogates: readonly Surrogate[],
  values: Float64Array,
  index: number,
): Float64Array[] {
  const gaps = new Gaps(surrogates, kinksOf, values, index);
  return [0, ...offsets(NEIGHBOURS, 1)]
    .map((offset) => values.with(index, gaps.middle(offset)))
    .filter((start) => !Number.isNaN(start[index]));
}

/** The values with a break moved beyond all rows on either side, as the threshold of a density must lie beyond all events. */
export function outsideStarts(surrogates: readonly Surrogate[], values: Float64Array, index: number): Float64Array[] {
  return new Gaps(surrogates, kinksOf, values, index).outside().map((value) => values.with(index, value));
}

/** Where a break that passes bends the true cost: at the rows, or at the edges of bins. */
function kinksOf({ dataSet }: Surrogate): readonly Float64Array[] {
  const low = inputOf(dataSet, "low");
  return low ? dataSet.rows.columns.with(0, low) : dataSet.rows.columns;
}

function offsets(maxOffset: number, growth: number): number[] {
  const found = [];
  for (let offset = 1; offset <= maxOffset; offset = Math.max(offset + 1, Math.floor(growth * offset)))
    found.push(offset, -offset);
  return found;
}

/** The values of one parameter at which a break passes a row, to first order. */
class Gaps {
  readonly count: number;
  private readonly edges: Float64Array;
  /** The first edge above the present value. */
  private readonly above: number;

  constructor(surrogates: readonly Surrogate[], rowsOf: GapScan["rowsOf"], values: Float64Array, index: number) {
    const lists = surrogates.flatMap((surrogate) =>
      surrogate.features.switches.flatMap(({ node, derivatives }) => {
        const derivative = derivatives.get(surrogate.parameters.indexOf(index));
        return derivative ? [shifts(node, derivative, surrogate.own(values), rowsOf(surrogate))] : [];
      }),
    );
    const all = new Float64Array(lists.reduce((sum, { length }) => sum + length, 0));
    lists.reduce((at, list) => (all.set(list, at), at + list.length), 0);
    all.sort();
    let count = 0;
    for (const shift of all)
      if (Number.isFinite(shift) && values[index] + shift !== all[count - 1]) all[count++] = values[index] + shift;
    this.count = count;
    this.edges = all.subarray(0, count);
    const above = this.edges.findIndex((edge) => edge > values[index]);
    this.above = above < 0 ? count : above;
  }

  /** The middle of the gap that is this many from the present one. NaN beyond the rows. */
  middle(offset: number): number {
    return (this.edges[this.above + offset - 1] + this.edges[this.above + offset]) / 2;
  }

  /** Values one mean gap below and above all edges. */
  outside(): number[] {
    const [first, last] = [this.edges[0], this.edges[this.count - 1]];
    return [first - (last - first) / this.count, last + (last - first) / this.count];
  }

  /** Values just below and just above each edge of the present gap. */
  sides(): number[][] {
    const { edges, above } = this;
    const margin = (1e-7 * (edges[edges.length - 1] - edges[0])) / edges.length;
    return Array.from(edges.subarray(Math.max(above - 1, 0), above + 1), (edge) => {
      const step = Math.max(margin, 4 * Number.EPSILON * Math.abs(edge));
      return [edge - step, edge + step];
    });
  }
}

/** For each row, the change of a parameter that brings a switch to zero there. */
function shifts(
  switching: Node,
  derivative: Node,
  values: Float64Array,
  columns: readonly Float64Array[],
): Float64Array {
  const byDerivative = kernels.get(switching) ?? new Map<Node, Kernel>();
  const kernel = byDerivative.get(derivative) ?? compile({ sums: [switching, derivative] }, "interpreter");
  kernels.set(switching, byDerivative.set(derivative, kernel));
  const { length } = columns[0];
  const out = new Float64Array(2 * length);
  kernel.evaluate(values, { columns, length }, 0, length, out);
  for (let i = 0; i < length; i++) out[i] /= -out[length + i];
  return out.subarray(0, length);
}
