import { gridThrough, SAME_PLACE } from "./response.js";

/** Adjacent cells of the lag, and the rows that use them. */
export interface Strip {
  /** In ascending order. */
  readonly edges: Float64Array;
  readonly rows: readonly number[];
  /** For each of those rows, the first of its cells, which lies against the response's last sample. */
  readonly firstCells: readonly number[];
}

/** With `sharesCells`, the knots are even, and rows that are whole steps apart are in one strip unless a gap parts them. */
export function* stripsFor(x: Float64Array, knots: Float64Array, sharesCells: boolean): Generator<Strip> {
  const last = knots.length - 1;
  const alone = (row: number): Strip => ({
    edges: knots.map((_, k) => x[row] - knots[last - k]),
    rows: [row],
    firstCells: [0],
  });
  const { step } = gridThrough(knots);
  const byPhase = new Map<number, number[]>();
  const cells = new Float64Array(x.length);
  for (let row = 0; row < x.length; row++) {
    const position = (x[row] - knots[last]) / step;
    cells[row] = Math.round(position);
    const phase = Math.round((position - cells[row]) / (4 * SAME_PLACE));
    if (!sharesCells || !Number.isFinite(position)) yield alone(row);
    else if (!byPhase.get(phase)?.push(row)) byPhase.set(phase, [row]);
  }
  for (const rows of byPhase.values()) {
    rows.sort((a, b) => cells[a] - cells[b]);
    for (let from = 0, to = 1; to <= rows.length; to++) {
      if (to < rows.length && cells[rows[to]] - cells[rows[to - 1]] <= last) continue;
      const [own, origin] = [rows.slice(from, to), cells[rows[from]]];
      const offset = x[own[0]] - knots[last];
      const edges = new Float64Array(cells[rows[to - 1]] - origin + last + 1).map((_, k) => offset + k * step);
      yield { edges, rows: own, firstCells: own.map((row) => cells[row] - origin) };
      from = to;
    }
  }
}
