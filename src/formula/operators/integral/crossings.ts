import { clamp } from "../../../math/vector.js";
import type { IntegrandSample } from "../sampler.js";
import { batches, isTail, type QuadraturePanel } from "./panels.js";

/** A bracket, a few doubles wide, around a sign change of one switching function within a panel. */
export interface Crossing extends QuadraturePanel {
  readonly panel: QuadraturePanel;
  readonly switchIndex: number;
}

/** The cells in which a panel is scanned for sign changes: about as fine as the 15 nodes of the quadrature. */
const CELLS = 16;
const POINTS_PER_CALL = 128;
/** The distances, relative to a panel's size, at which a bracket's end is tried if its switch is still 0. */
const WIDENINGS = Float64Array.from({ length: 16 }, (_, k) => Number.EPSILON * 4 ** k);

/**
 * The points at which each of `count` switching functions changes between > 0 and ≤ 0. With `withEnds`, also the panel
 * ends at which one is exactly zero.
 */
export function findCrossings(
  sample: IntegrandSample,
  count: number,
  panels: readonly QuadraturePanel[],
  withEnds = false,
): Crossing[] {
  const cells: Crossing[] = [];
  for (const batch of batches(panels.filter((panel) => !isTail(panel)))) {
    const x = new Float64Array(batch.length * (CELLS + 1));
    batch.forEach(({ low, high }, i) => {
      for (let j = 0; j <= CELLS; j++) x[i * (CELLS + 1) + j] = j === CELLS ? high : low + ((high - low) * j) / CELLS;
    });
    const panelOf = (point: number): QuadraturePanel => batch[Math.floor(point / (CELLS + 1))];
    const values = sample(x, (point) => panelOf(point).row);
    for (let switchIndex = 0; switchIndex < count; switchIndex++) {
      for (const [i, panel] of withEnds ? batch.entries() : []) {
        for (const point of [i * (CELLS + 1), i * (CELLS + 1) + CELLS])
          if (values[switchIndex * x.length + point] === 0)
            cells.push({ row: panel.row, low: x[point], high: x[point], panel, switchIndex });
      }
      for (let point = 1, at = switchIndex * x.length + 1; point < x.length; point++, at++) {
        if (point % (CELLS + 1) === 0 || values[at - 1] > 0 === values[at] > 0) continue;
        const panel = panelOf(point);
        cells.push({ row: panel.row, low: x[point - 1], high: x[point], panel, switchIndex });
      }
    }
  }
  return cells.length === 0 ? [] : beyondZeros(sample, narrowed(sample, cells));
}

/** Divides all cells at once, round by round, then pads each so that neither end is the root itself, where < and ≤ would differ. */
function narrowed(sample: IntegrandSample, cells: readonly Crossing[]): Crossing[] {
  // A call of the kernel costs as much as many points, so a few cells are cut into many parts.
  const parts = clamp(Math.floor(POINTS_PER_CALL / cells.length), 2, CELLS);
  const [lows, highs] = (["low", "high"] as const).map((end) => Float64Array.from(cells, (cell) => cell[end]));
  const spacings = lows.map((low, i) => Number.EPSILON * Math.max(Math.abs(low), Math.abs(highs[i]), 1e-290));
  const x = new Float64Array(parts * cells.length);
  const rowOf = (point: number): number => cells[Math.floor(point / parts)].row;
  // A cell is at most twice as wide as its ends are large, so this many rounds leave the spacing of doubles.
  for (let round = 0; round < 54 / Math.log2(parts) && lows.some((low, i) => highs[i] - low > spacings[i]); round++) {
    for (let i = 0, at = 0; i < cells.length; i++)
      for (let j = 0; j < parts; j++) x[at++] = lows[i] + ((highs[i] - lows[i]) * j) / parts;
    const values = sample(x, rowOf);
    cells.forEach(({ switchIndex }, i) => {
      const first = switchIndex * x.length + i * parts;
      let j = 1;
      while (j < parts && values[first + j] > 0 === values[first] > 0) j++;
      [lows[i], highs[i]] = [x[i * parts + j - 1], j < parts ? x[i * parts + j] : highs[i]];
    });
  }
  return cells.map((cell, i) => ({ ...cell, low: lows[i] - 2 * spacings[i], high: highs[i] + 2 * spacings[i] }));
}

/**
 * By rounding, a switch such as (x − u) − t is exactly 0 over many doubles where u is small beside x. An end of a
 * bracket that lies among them is moved out, so that the two ends are on different sides of < and of ≤ alike.
 */
function beyondZeros(sample: IntegrandSample, brackets: readonly Crossing[]): Crossing[] {
  const ends = new Float64Array(2 * brackets.length).map((_, at) => brackets[at >> 1][at & 1 ? "high" : "low"]);
  const atEnds = sample(ends, (at) => brackets[at >> 1].row);
  const zeros = [...ends.keys()].filter((at) => atEnds[brackets[at >> 1].switchIndex * ends.length + at] === 0);
  if (zeros.length === 0) return [...brackets];
  const { length } = WIDENINGS;
  const x = new Float64Array(length * zeros.length);
  zeros.forEach((at, i) => {
    const { low, high } = brackets[at >> 1].panel;
    const size = (at & 1 ? 1 : -1) * Math.max(Math.abs(ends[at]), high - low);
    for (let k = 0; k < length; k++) x[i * length + k] = ends[at] + size * WIDENINGS[k];
  });
  const values = sample(x, (point) => brackets[zeros[Math.floor(point / length)] >> 1].row);
  zeros.forEach((at, i) => {
    const first = brackets[at >> 1].switchIndex * x.length + i * length;
    const k = values.subarray(first, first + length).findIndex((value) => value !== 0);
    if (k >= 0) ends[at] = x[i * length + k];
  });
  return brackets.map((bracket, i) => ({ ...bracket, low: ends[2 * i], high: ends[2 * i + 1] }));
}

/** Splits the panels at the crossings, so that the integrand is smooth on each piece. The brackets are left out. */
export function cutAt(panels: readonly QuadraturePanel[], crossings: readonly Crossing[]): QuadraturePanel[] {
  const cuts = new Map<QuadraturePanel, Crossing[]>();
  for (const crossing of crossings) cuts.set(crossing.panel, [...(cuts.get(crossing.panel) ?? []), crossing]);
  return panels.flatMap((panel) => {
    const brackets = cuts.get(panel)?.sort((a, b) => a.low - b.low);
    if (!brackets) return panel;
    const lows = [panel.low, ...brackets.map(({ high }) => high)];
    const pieces = lows.map((low, i) => ({ row: panel.row, low, high: brackets[i]?.low ?? panel.high }));
    return pieces.filter(({ low, high }) => low < high);
  });
}
