// Peaks in the data, as the maxima of a Ricker wavelet transform: the second derivative of smoothed rows. It shows a
// shoulder as well as a summit, and ignores a sloping background.
import type { Observations } from "../../fcn/data-set/observations.js";
import { clamp, sumOf } from "../../math/vector.js";

export interface FoundPeak {
  readonly x: number;
  /** About the half width at half height. */
  readonly width: number;
  /** The response of the wavelet, in standard deviations. */
  readonly strength: number;
}

/** Each width of the wavelet is this many times the one before. */
const SCALE_STEP = 1.5;

/**
 * Lists of peaks, or with a `sign` of −1 of dips, strongest first: one for each width of the wavelet. The lists are in
 * order of the strength of their `count`-th peak, so the first is at the scale on which that many show best.
 */
export function findPeaks(rows: Observations, count: number, sign: number): FoundPeak[][] {
  const lists: FoundPeak[][] = [];
  for (let scale = 1; scale < rows.y.length / (2 * count + 6); scale *= SCALE_STEP) {
    const response = rickerTransform(rows, scale).map((value) => sign * value);
    lists.push(maximaOf(rows.variables[0], response, scale));
  }
  const weakest = (peaks: readonly FoundPeak[]): number => peaks[count - 1]?.strength ?? 0;
  return lists.filter(({ length }) => length > 0).sort((a, b) => weakest(b) - weakest(a));
}

/** `scale` is in rows. Beyond the ends, y stays as it is there. */
function rickerTransform({ y, weight }: Observations, scale: number): Float64Array {
  const half = Math.ceil(4 * scale);
  const ricker = Float64Array.from({ length: 2 * half + 1 }, (_, k) => ((k - half) / scale) ** 2).map(
    (z) => (1 - z) * Math.exp(-z / 2),
  );
  const mean = sumOf(ricker) / ricker.length;
  return y.map((_, i) => {
    let [sum, variance] = [0, 0];
    for (let k = 0; k < ricker.length; k++) {
      const row = clamp(i + k - half, 0, y.length - 1);
      sum += (ricker[k] - mean) * y[row];
      variance += (ricker[k] / weight[row]) ** 2;
    }
    return sum / Math.sqrt(variance);
  });
}

function maximaOf(x: Float64Array, response: Float64Array, scale: number): FoundPeak[] {
  const peaks: FoundPeak[] = [];
  for (let i = 1; i + 1 < x.length; i++) {
    if (!(response[i] > 0 && response[i] > response[i - 1] && response[i] >= response[i + 1])) continue;
    let [from, to] = [i - 1, i + 1];
    while (from > 0 && response[from] > 0 && response[from - 1] < response[from]) from--;
    while (to + 1 < x.length && response[to] > 0 && response[to + 1] < response[to]) to++;
    // The widths of the peak and of the wavelet add in quadrature.
    const own = Math.sqrt(Math.max(1 - (scale / ((to - from) / 2)) ** 2, 1 / 4));
    peaks.push({ x: x[i], width: (own * (x[to] - x[from])) / 2, strength: response[i] });
  }
  return peaks.sort((a, b) => b.strength - a.strength);
}
