import { bisect } from "../../../math/bisect.js";
import { batches, isTail, type QuadraturePanel } from "./panels.js";
import type { IntegrandSample } from "./sampler.js";

/** A bracket, a few doubles wide, around a sign change of one switching function within a panel. */
export interface Crossing extends QuadraturePanel {
  readonly panel: QuadraturePanel;
  readonly switchIndex: number;
}

/** The cells in which a panel is scanned for sign changes: about as fine as the 15 nodes of the quadrature. */
const CELLS = 16;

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
  return cells.map((cell) => narrow(sample, cell));
}

/** Bisects a cell, then pads the bracket so that neither end is the root itself, where < and ≤ would differ. */
function narrow(sample: IntegrandSample, cell: Crossing): Crossing {
  const x = new Float64Array(1);
  const isPositive = (point: number): boolean => sample(x.fill(point), () => cell.row)[cell.switchIndex] > 0;
  const spacing = Number.EPSILON * Math.max(Math.abs(cell.low), Math.abs(cell.high), 1e-290);
  const startsPositive = isPositive(cell.low);
  const [low, high] = bisect((point) => isPositive(point) === startsPositive, cell.low, cell.high, spacing);
  return { ...cell, low: low - 2 * spacing, high: high + 2 * spacing };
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
