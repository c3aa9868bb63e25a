// Over each cell, with s running from 0 to 1, the moments ∫ f·(1 − s) dt and ∫ f·s dt of several integrands. Cells are
// mostly narrow beside the features of f, so a short rule serves; where it does not, the adaptive quadrature takes over.
import type { PiecewiseSmooth } from "../integral/integral.js";
import { Quadrature } from "../integral/quadrature.js";
import { columnsIn, type IntegrandSample } from "../sampler.js";
import type { Strip } from "./strips.js";

/** For each integrand, a value for each cell. */
export interface CellMoments {
  readonly lower: readonly Float64Array[];
  readonly upper: readonly Float64Array[];
}

/** The Kronrod extension of the 4-point Lobatto rule (Gander and Gautschi, BIT 40, 84), on [0, 1]. */
const [OUTER, INNER] = [Math.sqrt(2 / 3) / 2, 1 / Math.sqrt(5) / 2];
const NODES = [0, 0.5 - OUTER, 0.5 - INNER, 0.5, 0.5 + INNER, 0.5 + OUTER, 1];
/** From the ends to the centre. */
const WEIGHTS = [11 / 420, 36 / 245, 125 / 588, 8 / 35];
/** The difference of the two rules that is accepted, relative to the cell's ∫|f|. The longer rule then has 12 digits or more. */
const TOLERANCE = 1e-8;
/** In the adaptive quadrature. */
const PANEL_TOLERANCE = { smooth: 1e-10, rough: 1e-13 };

export interface LagCells {
  readonly lows: Float64Array;
  readonly highs: Float64Array;
  /** A row of the data for each cell. */
  readonly rows: Int32Array;
  /** The nodes of the short rule in each cell. */
  readonly x: Float64Array;
}

export function cellMoments(integrands: PiecewiseSmooth, count: number, cells: LagCells): CellMoments {
  const { lows, rows, x } = cells;
  const values = integrands.sample(x, (point) => rows[Math.floor(point / NODES.length)]);
  const columns = columnsIn(new Float64Array(2 * count * lows.length), 2 * count);
  const [lower, upper] = [columns.slice(0, count), columns.slice(count)];
  const rough = new Set<number>();
  for (let k = 0; k < count; k++) applyShortRule(values.subarray(k * x.length), cells, lower[k], upper[k], rough);
  if (rough.size > 0) refine(integrands, cells, [...rough], { lower, upper });
  return { lower, upper };
}

export function cellsOf(strips: readonly Strip[]): LagCells {
  const length = strips.reduce((sum, { edges }) => sum + edges.length - 1, 0);
  const [lows, highs, rows] = [new Float64Array(length), new Float64Array(length), new Int32Array(length)];
  let first = 0;
  for (const strip of strips) {
    lows.set(strip.edges.subarray(0, -1), first);
    highs.set(strip.edges.subarray(1), first);
    rows.fill(strip.rows[0], first, (first += strip.edges.length - 1));
  }
  const x = new Float64Array(NODES.length * length);
  for (let cell = 0, at = 0; cell < length; cell++)
    for (let j = 0; j < NODES.length; j++) x[at++] = lows[cell] + NODES[j] * (highs[cell] - lows[cell]);
  return { lows, highs, rows, x };
}

/** Adds to `rough` the cells on which the rule cannot be trusted. */
function applyShortRule(
  f: Float64Array,
  { lows, highs }: LagCells,
  lower: Float64Array,
  upper: Float64Array,
  rough: Set<number>,
): void {
  // Locals, since a constant of the module would be loaded at each use.
  const [endWeight, outerWeight, innerWeight, centreWeight] = WEIGHTS;
  const [endTilt, outerTilt, innerTilt] = [endWeight / 2, outerWeight * OUTER, innerWeight * INNER];
  let largest = 0;
  for (let at = 3, end = 7 * lows.length; at < end; at += 7)
    if (Math.abs(f[at]) > largest && Math.abs(f[at]) < Infinity) largest = Math.abs(f[at]);
  for (let cell = 0, at = 0; cell < lows.length; cell++, at += 7) {
    const ends = f[at] + f[at + 6];
    const inner = f[at + 2] + f[at + 4];
    const mean =
      endWeight * ends + outerWeight * (f[at + 1] + f[at + 5]) + innerWeight * inner + centreWeight * f[at + 3];
    const tilt =
      endTilt * (f[at + 6] - f[at]) + outerTilt * (f[at + 5] - f[at + 1]) + innerTilt * (f[at + 4] - f[at + 2]);
    const width = highs[cell] - lows[cell];
    lower[cell] = width * (mean / 2 - tilt);
    upper[cell] = width * (mean / 2 + tilt);
    const error = Math.abs(mean - (ends + 5 * inner) / 12);
    const size = Math.abs(f[at]) + Math.abs(f[at + 3]) + Math.abs(f[at + 6]);
    // A value that is not finite within a cell stays so. One at an end may be a singularity that can be integrated.
    if (!(error <= TOLERANCE * size + Number.EPSILON * largest) && Number.isFinite(inner)) rough.add(cell);
  }
}

function refine(
  { sample, cut }: PiecewiseSmooth,
  { lows, highs, rows }: LagCells,
  rough: readonly number[],
  moments: CellMoments,
): void {
  const count = moments.lower.length;
  const weighted: IntegrandSample = (x, roughOf) => {
    const values = sample(x, (point) => rows[rough[roughOf(point)]]);
    const out = new Float64Array(2 * count * x.length);
    for (let point = 0; point < x.length; point++) {
      const cell = rough[roughOf(point)];
      const s = (x[point] - lows[cell]) / (highs[cell] - lows[cell]);
      for (let k = 0; k < count; k++) {
        out[2 * k * x.length + point] = values[k * x.length + point];
        out[(2 * k + 1) * x.length + point] = s * values[k * x.length + point];
      }
    }
    return out;
  };
  const panels = cut(
    rough.map((cell, row) => ({ row, low: lows[cell], high: highs[cell] })),
    (row) => rows[rough[row]],
  );
  const totals = new Quadrature(weighted, 2 * count, rough.length, PANEL_TOLERANCE).integrate(panels);
  rough.forEach((cell, row) => {
    for (let k = 0; k < count; k++) {
      moments.upper[k][cell] = totals[(2 * k + 1) * rough.length + row];
      moments.lower[k][cell] = totals[2 * k * rough.length + row] - moments.upper[k][cell];
    }
  });
}
