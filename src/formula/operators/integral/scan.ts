// An integral for each row cannot afford hundreds of panels. So a guide, usually the integrand itself, is first evaluated
// at single points, and panels are laid where it is large, with an edge at each of its peaks.
import { extent } from "../../../math/vector.js";
import type { IntegrandSample } from "../sampler.js";
import type { QuadraturePanel } from "./panels.js";

/** The points of a scan: even steps over a finite range, and steps of equal ratio over the octaves of an infinite one. */
interface ScanGrid {
  readonly steps: number;
  readonly distances: Float64Array;
}

/** A part of the range whose share of the integral is below this needs no panels of its own. */
const NEGLIGIBLE = 1e-17;
/** The factor by which the guide may change within one panel: where its share is above `MINOR`, and elsewhere. */
const CHANGE = { major: Math.exp(5), minor: Math.exp(14) };
const MINOR = 1e-4;
/** The strongest peaks of a shifted function that get an edge in every row. */
const MOST_PEAKS = 16;

function gridOf(steps: number, firstOctave: number, lastOctave: number, perOctave: number): ScanGrid {
  const distances = new Float64Array((lastOctave - firstOctave) * perOctave).map(
    (_, k) => 2 ** (firstOctave + k / perOctave),
  );
  return { steps, distances };
}

let grids: { readonly ofEachRow: ScanGrid; readonly shared: ScanGrid } | undefined;
const gridsOnce = (): NonNullable<typeof grids> =>
  (grids ??= { ofEachRow: gridOf(128, -48, 56, 4), shared: gridOf(2048, -80, 80, 16) });

/** The initial panels of each row. With `isShared`, all rows have the same limits and the same guide. */
export function scannedPanels(
  sample: IntegrandSample,
  lows: Float64Array,
  highs: Float64Array,
  isShared: boolean,
): QuadraturePanel[] {
  const grid = gridsOnce()[isShared ? "shared" : "ofEachRow"];
  const panels: QuadraturePanel[] = [];
  let edges: number[] = [];
  for (let row = 0; row < lows.length; row++) {
    const [low, high] = [Math.min(lows[row], highs[row]), Math.max(lows[row], highs[row])];
    if (!(low < high)) continue;
    if (!isShared || edges.length === 0) edges = edgesOf((x) => sample(x, () => row), low, high, grid);
    for (let k = 1; k < edges.length; k++)
      if (edges[k] > edges[k - 1]) panels.push({ row, low: edges[k - 1], high: edges[k] });
  }
  return panels;
}

function edgesOf(
  evaluate: (x: Float64Array) => Float64Array,
  low: number,
  high: number,
  { steps, distances }: ScanGrid,
): number[] {
  const along = (start: number, x: Float64Array, end: number): number[] => edgesAlong(start, x, evaluate(x), end);
  if (Number.isFinite(high - low))
    return [
      low,
      ...along(
        low,
        new Float64Array(steps - 1).map((_, k) => low + ((high - low) * (k + 1)) / steps),
        high,
      ),
    ];
  const origin = [low, high].find(Number.isFinite) ?? 0;
  const outwards = (sign: number): number[] => along(origin, shiftedBy(origin, sign, distances), sign * Infinity);
  return [...(low === -Infinity ? outwards(-1).reverse() : []), origin, ...(high === Infinity ? outwards(1) : [])];
}

function shiftedBy(origin: number, sign: number, distances: Float64Array): Float64Array {
  const x = new Float64Array(distances.length);
  for (let k = 0; k < x.length; k++) x[k] = origin + sign * distances[k];
  return x;
}

/** The edges after `start`, up to `end`, for a guide that has these values at the points `x`. */
function edgesAlong(start: number, x: Float64Array, values: Float64Array, end: number): number[] {
  const shareAt = (k: number): number => Math.abs(values[k] * (x[k] - (k > 0 ? x[k - 1] : start)));
  let largest = 0;
  for (let k = 0; k < x.length; k++) if (shareAt(k) > largest && shareAt(k) < Infinity) largest = shareAt(k);
  const matters = (k: number): boolean => shareAt(k) > NEGLIGIBLE * largest;
  const edges: number[] = [];
  let [atEdge, last] = [Math.abs(values[0]), -1];
  for (let k = 1; k < x.length - 1; k++) {
    const size = Math.abs(values[k]);
    if (!matters(k) && !matters(k + 1) && last !== k - 1) continue;
    const change = Math.max(size / atEdge, atEdge / size);
    const isEdge = matters(k)
      ? isExtreme(values, k) || change > CHANGE[shareAt(k) > MINOR * largest ? "major" : "minor"]
      : last === k - 1 || !(change < 2);
    if (matters(k)) last = k;
    if (!isEdge || x[k] === start) continue;
    edges.push(x[k]);
    atEdge = size;
  }
  // A formula such as exp(u)/(exp(u) - 1)^2 overflows to NaN far beyond where it has come down to nothing.
  const endsAsNaN =
    last >= 0 && last < x.length - 2 && Number.isFinite(values[last + 1]) && Number.isNaN(values[x.length - 1]);
  if (endsAsNaN && edges.length > 0) return edges;
  return edges.length > 0 || Number.isFinite(end) ? [...edges, end] : [x[x.length - 1], end];
}

/** Whether a value stands out from both its neighbours by more than rounding. */
function isExtreme(values: Float64Array, k: number): boolean {
  const [before, after] = [values[k] - values[k - 1], values[k] - values[k + 1]];
  return before * after >= 0 && Math.abs(before + after) > 1e-9 * Math.abs(values[k]);
}

/** The panels of ∫ f(x − u)·g(u) du, with further edges where x − u is at a peak of f. */
export function cutAtPeaks(panels: readonly QuadraturePanel[], f: IntegrandSample, x: Float64Array): QuadraturePanel[] {
  const peaks = peaksOf(f, x);
  return panels.flatMap((panel) => {
    const { row, low, high } = panel;
    const cuts = peaks.map((peak) => x[row] - peak).filter((cut) => cut > low && cut < high);
    // An infinite tail has to begin away from 0, and is negligible where it does.
    if (cuts.length === 0 || !Number.isFinite(high - low)) return panel;
    const edges = [low, ...cuts.reverse(), high];
    return edges.slice(1).map((edge, k) => ({ row, low: edges[k], high: edge }));
  });
}

/** The places of the strongest extremes of f, in ascending order, within the span of x and half as much on each side. */
function peaksOf(f: IntegrandSample, x: Float64Array): number[] {
  const [least, greatest] = extent(x);
  const { steps } = gridsOnce().shared;
  const span = greatest - least || 2 * Math.abs(least) || 1;
  const places = new Float64Array(2 * steps).map((_, k) => least + span * (k / steps - 0.5));
  const values = f(places, () => 0);
  const found: number[] = [];
  for (let k = 1; k < places.length - 1; k++) if (isExtreme(values, k)) found.push(k);
  const sharpness = (k: number): number => Math.abs(2 * values[k] - values[k - 1] - values[k + 1]);
  return found
    .sort((a, b) => sharpness(b) - sharpness(a))
    .slice(0, MOST_PEAKS)
    .sort((a, b) => a - b)
    .map((k) => places[k]);
}
