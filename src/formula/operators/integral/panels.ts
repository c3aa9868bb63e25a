/** A subinterval of one row's range of integration. One end may be infinite. */
export interface QuadraturePanel {
  readonly row: number;
  readonly low: number;
  readonly high: number;
  /** Added to the quadrature nodes, but not to the end points. The test for noise uses it. */
  readonly shift?: number;
}

/**
 * The initial panels, divided among the rows by the widths of their ranges. With 15 nodes each, this many detect a peak
 * as narrow as 1/10,000 of the whole range.
 */
const INITIAL_PANELS = 128;

/** An infinite range has no scale, so it is split at 2⁻³⁰ to 2⁴⁰ from its finite end (or 0), eight panels an octave. */
const OCTAVES = { first: -30, count: 70, parts: 8 };

/** The standard deviation of the narrowest peak at x that an integral from `low` to `high` is sure to find. */
export function narrowestPeak(low: number, high: number, x: number): number {
  if (Number.isFinite(high - low)) return (high - low) / 10_000;
  return Math.max(Math.abs(x - originOf(low, high)), 2 ** OCTAVES.first) / 500;
}

function originOf(low: number, high: number): number {
  return [low, high].find(Number.isFinite) ?? 0;
}

function edgesBetween(low: number, high: number, totalWidth: number): number[] {
  if (Number.isFinite(high - low)) {
    const count = Math.max(1, Math.ceil((INITIAL_PANELS * (high - low)) / totalWidth));
    const edges = [low];
    for (let i = 1; i < count; i++) edges.push(low + ((high - low) * i) / count);
    return [...edges, high];
  }
  const origin = originOf(low, high);
  const { first, count, parts } = OCTAVES;
  const distances = Array.from(
    { length: count * parts },
    (_, i) => Math.max(1, Math.abs(origin) * 2 ** -20) * 2 ** (first + i / parts),
  );
  const edges = [
    ...distances.toReversed().map((distance) => origin - distance),
    origin,
    ...distances.map((distance) => origin + distance),
  ];
  return [low, ...edges.filter((edge) => edge > low && edge < high), high];
}

/** The panels to start from, in order. Each row's limits are taken in ascending order. */
export function initialPanels(lows: Float64Array, highs: Float64Array): QuadraturePanel[] {
  const widths = lows.map((low, row) => Math.abs(highs[row] - low));
  const totalWidth = widths.reduce((total, width) => (Number.isFinite(width) ? total + width : total), 0);
  const panels: QuadraturePanel[] = [];
  widths.forEach((width, row) => {
    if (!(width > 0)) return;
    const edges = edgesBetween(Math.min(lows[row], highs[row]), Math.max(lows[row], highs[row]), totalWidth);
    for (let i = 1; i < edges.length; i++) panels.push({ row, low: edges[i - 1], high: edges[i] });
  });
  return panels;
}

export function isTail({ low, high }: QuadraturePanel): boolean {
  return low === -Infinity || high === Infinity;
}

/** Two halves; or for an infinite tail, its first octave and the rest. */
export function split({ row, low, high }: QuadraturePanel): [near: QuadraturePanel, far: QuadraturePanel] {
  const middle =
    high === Infinity ? low + Math.abs(low) : low === -Infinity ? high - Math.abs(high) : low + (high - low) / 2;
  const [lower, upper] = [
    { row, low, high: middle },
    { row, low: middle, high },
  ];
  return low === -Infinity ? [upper, lower] : [lower, upper];
}

/** The panels evaluated in one kernel call: few enough for their points to stay in the cache. */
export const BATCH_PANELS = 32;

/** Splits the panels into runs of `BATCH_PANELS`. */
export function* batches(panels: readonly QuadraturePanel[]): Generator<QuadraturePanel[]> {
  for (let i = 0; i < panels.length; i += BATCH_PANELS) yield panels.slice(i, i + BATCH_PANELS);
}
