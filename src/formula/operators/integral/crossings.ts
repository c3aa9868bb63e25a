import { bisect } from "../../../math/bisect.js";
import { batches, isTail, type Panel } from "./panels.js";
import type { IntegrandSample } from "./sampler.js";

/** A sliver of a panel, a few doubles wide, across which one of the switches changes sign. */
export interface Crossing extends Panel {
  readonly panel: Panel;
  readonly switchIndex: number;
}

/** Each panel is searched about as finely as the quadrature samples it. */
const CELLS = 16;

/** Where each of `count` switches passes between positive and not and, `withEnds`, where one is zero at a panel's end. */
export function findCrossings(
  sample: IntegrandSample,
  count: number,
  panels: readonly Panel[],
  withEnds = false,
): Crossing[] {
  const cells: Crossing[] = [];
  for (const batch of batches(panels.filter((panel) => !isTail(panel)))) {
    const x = new Float64Array(batch.length * (CELLS + 1));
    batch.forEach(({ low, high }, i) => {
      for (let j = 0; j <= CELLS; j++) x[i * (CELLS + 1) + j] = j === CELLS ? high : low + ((high - low) * j) / CELLS;
    });
    const panelOf = (point: number): Panel => batch[Math.floor(point / (CELLS + 1))];
    const levels = sample(x, (point) => panelOf(point).row);
    for (let switchIndex = 0; switchIndex < count; switchIndex++) {
      for (const [i, panel] of withEnds ? batch.entries() : []) {
        for (const point of [i * (CELLS + 1), i * (CELLS + 1) + CELLS])
          if (levels[switchIndex * x.length + point] === 0)
            cells.push({ row: panel.row, low: x[point], high: x[point], panel, switchIndex });
      }
      for (let point = 1, at = switchIndex * x.length + 1; point < x.length; point++, at++) {
        if (point % (CELLS + 1) === 0 || levels[at - 1] > 0 === levels[at] > 0) continue;
        const panel = panelOf(point);
        cells.push({ row: panel.row, low: x[point - 1], high: x[point], panel, switchIndex });
      }
    }
  }
  return cells.map((cell) => narrow(sample, cell));
}

/** Ends a little beyond the root on both sides, where < and ≤ agree. */
function narrow(sample: IntegrandSample, cell: Crossing): Crossing {
  const x = new Float64Array(1);
  const isPositive = (point: number): boolean => sample(x.fill(point), () => cell.row)[cell.switchIndex] > 0;
  const spacing = Number.EPSILON * Math.max(Math.abs(cell.low), Math.abs(cell.high), 1e-290);
  const startsPositive = isPositive(cell.low);
  const [low, high] = bisect((point) => isPositive(point) === startsPositive, cell.low, cell.high, spacing);
  return { ...cell, low: low - 2 * spacing, high: high + 2 * spacing };
}

/** The panels cut at the crossings, so that each piece is smooth. The slivers are left out. */
export function cutAt(panels: readonly Panel[], crossings: readonly Crossing[]): Panel[] {
  const cuts = new Map<Panel, Crossing[]>();
  for (const crossing of crossings) cuts.set(crossing.panel, [...(cuts.get(crossing.panel) ?? []), crossing]);
  return panels.flatMap((panel) => {
    const slivers = cuts.get(panel)?.sort((a, b) => a.low - b.low);
    if (!slivers) return panel;
    const lows = [panel.low, ...slivers.map(({ high }) => high)];
    const pieces = lows.map((low, i) => ({ row: panel.row, low, high: slivers[i]?.low ?? panel.high }));
    return pieces.filter(({ low, high }) => low < high);
  });
}
