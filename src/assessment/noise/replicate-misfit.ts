// The F test of lack of fit: the residuals' sum of squares is split into the pure error within replicates, and the rest.
import { fSurvival } from "../../math/distributions.js";
import { dot, sumOf } from "../../math/vector.js";
import { NOISE_LEVELS } from "../significance.js";
import type { ReplicateMisfit } from "./noise-fault.js";
import type { Propagation } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

/** Replicates whose variance is below this fraction of the residuals' are copies of one row, not new measurements. */
const COPIES = 1e-12;

/** The rows that measure one curve at the same values of its variables form a cell. */
interface Replicates {
  readonly count: number;
  /** For each data set, the cell of each row. */
  readonly of: ReadonlyMap<ResidualSet, readonly number[]>;
}

export function replicateMisfit(all: readonly ResidualSet[], propagation: Propagation): ReplicateMisfit | undefined {
  if (all.length === 1 && isStrictlyMonotonic(all[0].dataSet.rows.columns[0])) return undefined;
  const cells = cellsOf(all);
  const pureDof = sumOf(all.map(({ length }) => length)) - cells.count;
  const lackDof = cells.count - new Set(all.flatMap(({ rows }) => rows.slots)).size;
  if (pureDof < 1 || lackDof < 1) return undefined;

  // Each row enters the mean of its cell with the weight 1/variance.
  const weights = sumsIn(cells, ({ variance }, row) => 1 / variance[row]);
  const sums = sumsIn(cells, ({ pulls, variance }, row) => pulls[row] / Math.sqrt(variance[row]));
  const between = sumOf(sums.map((sum, cell) => sum ** 2 / weights[cell]));
  const total = sumOf(all.map(({ pulls }) => dot(pulls, pulls)));
  const [lack, pure] = [between / lackDof, (total - between) / pureDof];
  if (!(pure * pureDof > COPIES * total)) return undefined;
  const pValue = fSurvival(lack / pure, lackDof, pureDof);
  if (!(pValue < NOISE_LEVELS.lackOfFit)) return undefined;

  // Replicates have the same derivatives, so only their mean moves a parameter, and that has the variance `lack`.
  const errorRatios = propagation.errorRatiosBySet((set, g) => (cells.of.has(set) ? lack * dot(g, g) : undefined));
  return { kind: "lack-of-fit", pValue, varianceRatio: lack / pure, errorRatios };
}

function isStrictlyMonotonic(x: Float64Array | undefined): boolean {
  if (!x) return false;
  for (let i = 2; i < x.length; i++) if (!((x[i] - x[i - 1]) * Math.sign(x[1] - x[0]) > 0)) return false;
  return x[1] !== x[0];
}

/** Several responses that are fitted to one curve are replicates too. */
function cellsOf(sets: readonly ResidualSet[]): Replicates {
  const curves = new Map<string, Map<number | string, number>>();
  let count = 0;
  const of = sets.map((set) => {
    const { origin, group, curve, rows } = set.dataSet;
    const name = `${origin} ${curve.output} ${group?.label}`;
    const known = curves.get(name) ?? new Map<number | string, number>();
    curves.set(name, known);
    const variables = rows.columns.slice(0, curve.variables.length);
    const cells: number[] = [];
    for (let row = 0; row < set.length; row++) {
      const key = variables.length === 1 ? variables[0][row] : variables.map((column) => column[row]).join();
      if (!known.has(key)) known.set(key, count++);
      cells.push(known.get(key) as number);
    }
    return [set, cells] as const;
  });
  return { count, of: new Map(of) };
}

function sumsIn({ count, of }: Replicates, term: (set: ResidualSet, row: number) => number): Float64Array {
  const sums = new Float64Array(count);
  for (const [set, cells] of of) cells.forEach((cell, row) => (sums[cell] += term(set, row)));
  return sums;
}
