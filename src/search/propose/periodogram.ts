import FFT from "fft.js";
import { BoundedCache } from "../../bounded-cache.js";
import { quantileOf } from "../../math/order-statistics.js";
import { clamp, extent, sumOf } from "../../math/vector.js";

/** A peak of a periodogram. */
export interface SpectralLine {
  /** In radians per unit. */
  readonly frequency: number;
  /** Beside a mean of 1 for noise. */
  readonly power: number;
}

/** How positions are spaced. */
export interface Spacing {
  /** The step of a grid that holds them all, if there is one. Frequencies beyond half a cycle a step are aliases. */
  readonly lattice: number | undefined;
  readonly typical: number;
}

const MAX_LINES = 8;
/** Uneven rows can show waves far quicker than their mean spacing: up to this many cycles a row. */
const CYCLES_PER_UNEVEN_ROW = 20;
const MAX_UNEVEN_CYCLES = 4096;
const OVERSAMPLING = 4;
/** The cells of one transform within a band. */
const BAND_CELLS = 2 ** 15;
const RUN = 64;
const RUNS = 64;

const transforms = new BoundedCache<FFT>(4);

/** The positions must be in ascending order. */
export function spacingOf(positions: Float64Array): Spacing {
  const gaps: number[] = [];
  // Runs of neighbours are taken, as rows may come in repeats.
  const stride = Math.max(RUN, Math.floor(positions.length / RUNS));
  for (let from = 1; from < positions.length; from += stride)
    for (let i = from; i < Math.min(from + RUN, positions.length); i++)
      if (positions[i] > positions[i - 1]) gaps.push(positions[i] - positions[i - 1]);
  const sorted = new Float64Array(gaps).sort();
  const typical = quantileOf(sorted, 0.5);
  // The mean of the shortest gaps is not upset by positions that were rounded for printing.
  const shortest = sorted.filter((gap) => gap < 1.5 * sorted[0]);
  const step = sumOf(shortest) / shortest.length;
  const offGrid = sorted.filter((gap) => Math.abs(gap / step - Math.round(gap / step)) > 0.1).length;
  return { lattice: offGrid <= 0.02 * sorted.length ? step : undefined, typical };
}

/**
 * The strongest frequencies in values at any positions, strongest first. The values are spread on an even grid of at
 * most `maxCells` and transformed, after Press and Rybicki (1989).
 */
export function strongestLines(
  positions: Float64Array,
  values: Float64Array,
  spacing: Spacing,
  maxCells: number,
): SpectralLine[] {
  const [low, high] = extent(positions);
  const span = high - low;
  if (!(span > 0 && span < Infinity && spacing.typical > 0)) return [];
  const cycles = Math.max(
    Math.min(CYCLES_PER_UNEVEN_ROW * positions.length, MAX_UNEVEN_CYCLES),
    span / spacing.typical / 2,
  );
  const finest = Math.max(span / (4 * cycles), (2 * span) / maxCells);
  const step = Math.max(finest, spacing.lattice ?? 0);
  const size = Math.min(maxCells, 2 ** Math.ceil(Math.log2((OVERSAMPLING * span) / step + 8)));

  const grid = new Float64Array(size);
  let squares = 0;
  for (let i = 0; i < values.length; i++) {
    const place = (positions[i] - low) / step;
    if (!Number.isFinite(place + values[i])) continue;
    const cell = Math.floor(place);
    grid[cell] += (cell + 1 - place) * values[i];
    grid[cell + 1] += (place - cell) * values[i];
    squares += values[i] ** 2;
  }
  const spectrum = new Float64Array(2 * size);
  transforms.get(String(size), () => new FFT(size)).realTransform(spectrum, grid);
  const power = grid.subarray(0, step === spacing.lattice ? size / 2 : size / 4);
  for (let k = 0; k < power.length; k++) power[k] = (spectrum[2 * k] ** 2 + spectrum[2 * k + 1] ** 2) / squares;
  return peaksOf(power, (2 * Math.PI) / (size * step), Math.PI / spacing.typical);
}

/** The frequencies from `low` to `high`, in radians per unit. */
export type FrequencyBand = readonly [low: number, high: number];

/**
 * The same within a band, however far above the spacing of the positions, as far as `maxCells` reach. Each part of the
 * band is shifted down to zero frequency and transformed.
 */
export function linesWithin(
  positions: Float64Array,
  values: Float64Array,
  [from, to]: FrequencyBand,
  maxCells: number,
): SpectralLine[] {
  const [low, high] = extent(positions);
  const unit = (2 * Math.PI) / (OVERSAMPLING * (high - low));
  if (!(unit > 0 && unit < Infinity)) return [];
  const size = clamp(2 ** Math.ceil(Math.log2((2 * (to - from)) / unit)), 64, BAND_CELLS);
  // Interpolation onto the grid damps the outer half of a transform's frequencies, so only the inner half is used.
  const parts = Math.min(Math.ceil((2 * (to - from)) / (size * unit)), Math.ceil(maxCells / size));
  const power = new Float64Array((parts * size) / 2);
  const [grid, spectrum] = [new Float64Array(2 * size), new Float64Array(2 * size)];
  const squares = sumOf(values.map((value) => value ** 2 || 0));
  for (let part = 0; part < parts; part++) {
    const centre = from + unit * (part / 2 + 1 / 4) * size;
    grid.fill(0);
    for (let i = 0; i < values.length; i++) {
      const [place, angle] = [((positions[i] - low) * unit * size) / (2 * Math.PI), centre * (positions[i] - low)];
      if (!Number.isFinite(place + values[i])) continue;
      const cell = Math.floor(place);
      [Math.cos(angle), -Math.sin(angle)].forEach((factor, k) => {
        grid[2 * cell + k] += (cell + 1 - place) * factor * values[i];
        grid[2 * cell + 2 + k] += (place - cell) * factor * values[i];
      });
    }
    transforms.get(String(size), () => new FFT(size)).transform(spectrum, grid);
    for (let k = -size / 4; k < size / 4; k++) {
      const [at, damping] = [
        2 * ((k + size) % size),
        k === 0 ? 1 : (Math.sin((Math.PI * k) / size) / ((Math.PI * k) / size)) ** 4,
      ];
      power[(part / 2 + 1 / 4) * size + k] = (spectrum[at] ** 2 + spectrum[at + 1] ** 2) / (squares * damping);
    }
  }
  const inBand = power.subarray(0, Math.ceil((to - from) / unit) + 1);
  return peaksOf(inBand, unit, Infinity).map((line) => ({ ...line, frequency: from + line.frequency }));
}

/** Beyond the `nyquist` frequency there are ever more chances for a false peak, so one there must be higher. */
function peaksOf(power: Float64Array, unit: number, nyquist: number): SpectralLine[] {
  const lines: (SpectralLine & { score: number })[] = [];
  for (let k = 1; k < power.length; k++) {
    const [before, here, after] = [power[k - 1], power[k], power[k + 1] ?? power[k - 1]];
    if (!(here > before && here >= after) || here <= (lines[MAX_LINES - 1]?.score ?? 0)) continue;
    const frequency = unit * (k + (after - before) / (2 * (2 * here - before - after)));
    lines.push({ frequency, power: here, score: here - Math.log(Math.max(1, frequency / nyquist)) });
    lines.sort((a, b) => b.score - a.score).splice(MAX_LINES);
  }
  return lines;
}
