import FFT from "fft.js";
import { maxAbs } from "../../../math/vector.js";
import { columnsIn } from "../sampler.js";
import type { CellMoments } from "./moments.js";
import type { Strip } from "./strips.js";

/** A transform of length n costs about as much as this many times n·log₂ n terms of a direct sum. */
const TRANSFORM_WORK = 2;
/** A transform's rounding is relative to its largest terms. A sum below this fraction of them is done again directly. */
const LEAST_TRUSTED = 1e-5;

interface ResponseSpectrum {
  readonly fft: FFT;
  readonly spectrum: Float64Array;
  readonly signal: Float64Array;
  readonly product: Float64Array;
}

/** The moments of one integrand on the cells of one strip. */
interface StripMoments {
  readonly low: Float64Array;
  readonly high: Float64Array;
  readonly size: number;
}

/** Adds up the moments of a row's cells, each weighted by the response at its end. */
export class CellSums {
  /** The response from its last sample to its first, which is the order of a row's cells. */
  private readonly weights: Float64Array;
  private readonly largestWeight: number;
  private readonly spectra = new Map<number, ResponseSpectrum>();

  constructor(response: Float64Array) {
    this.weights = response.toReversed();
    this.largestWeight = maxAbs(response);
  }

  /**
   * Writes the strip's rows of each column. Its cells begin at `first` among the moments. The first column is the model,
   * which a likelihood needs to all its digits in every row; the others are derivatives, which need them only where large.
   */
  write(
    { lower, upper }: CellMoments,
    first: number,
    { edges, rows, firstCells }: Strip,
    columns: readonly Float64Array[],
  ): void {
    const cells = edges.length - 1;
    const size = 2 ** Math.ceil(Math.log2(cells + 1));
    const transformPays = rows.length * this.weights.length > TRANSFORM_WORK * size * Math.log2(size);
    const moments = columns.map((_, k) => ({
      low: lower[k].subarray(first, first + cells),
      high: upper[k].subarray(first, first + cells),
      size: maxAbs(lower[k].subarray(first, first + cells)),
    }));
    const sums = transformPays ? this.byTransform(moments, firstCells, size) : [];
    columns.forEach((column, k) => {
      const { low, high } = moments[k];
      const least = LEAST_TRUSTED * this.largestWeight * moments[k].size;
      const isTrusted = k > 0 && transformPays && maxAbs(sums[k]) >= least;
      const [from, to] = isTrusted ? [0, 0] : supportOf(low, high);
      for (let i = 0; i < rows.length; i++)
        column[rows[i]] =
          isTrusted || (transformPays && Math.abs(sums[k][i]) > least)
            ? sums[k][i]
            : this.directSum(moments[k], firstCells[i], from, to);
    });
  }

  /** Only the cells `from` to `to` have moments other than 0. */
  private directSum({ low, high }: StripMoments, first: number, from: number, to: number): number {
    const { weights } = this;
    let sum = 0;
    for (let k = Math.max(0, from - first), end = Math.min(weights.length - 1, to - first); k < end; k++)
      sum += weights[k] * low[first + k] + weights[k + 1] * high[first + k];
    return sum;
  }

  /** The sums of the rows that begin at `firstCells`. Two integrands go through each transform, as its real and imaginary part. */
  private byTransform(moments: readonly StripMoments[], firstCells: readonly number[], size: number): Float64Array[] {
    const { weights } = this;
    const { fft, spectrum, signal, product } = this.spectrumOf(size);
    const last = weights.length - 1;
    const sums = columnsIn(new Float64Array(moments.length * firstCells.length), moments.length);
    for (let k = 0; k < moments.length; k += 2) {
      const pair = moments.slice(k, k + 2);
      // Each is scaled to a size of 1, or the rounding of the larger would swamp the other.
      const scales = pair.map((each) => each.size || 1);
      signal.fill(0);
      pair.forEach(({ low, high }, part) => {
        const factor = 1 / scales[part];
        for (let m = 0; m < low.length; m++) {
          signal[2 * m + part] += factor * low[m];
          signal[2 * m + 2 + part] = factor * high[m];
        }
      });
      fft.transform(product, signal);
      for (let at = 0; at < product.length; at += 2) {
        const re = product[at];
        product[at] = re * spectrum[at] + product[at + 1] * spectrum[at + 1];
        product[at + 1] = product[at + 1] * spectrum[at] - re * spectrum[at + 1];
      }
      fft.inverseTransform(signal, product);
      pair.forEach(({ low, high }, part) => {
        for (let i = 0; i < firstCells.length; i++) {
          const cell = firstCells[i];
          // The transform also takes in the cell beyond each end of the response, where that is 0.
          const beyond =
            (cell > 0 ? weights[0] * high[cell - 1] : 0) +
            (cell + last < low.length ? weights[last] * low[cell + last] : 0);
          sums[k + part][i] = scales[part] * signal[2 * cell + part] - beyond;
        }
      });
    }
    return sums;
  }

  private spectrumOf(size: number): ResponseSpectrum {
    const known = this.spectra.get(size);
    if (known) return known;
    const [spectrum, signal, product] = [0, 1, 2].map(() => new Float64Array(2 * size));
    const made = { fft: new FFT(size), spectrum, signal, product };
    this.weights.forEach((weight, k) => (signal[2 * k] = weight));
    made.fft.transform(spectrum, signal);
    this.spectra.set(size, made);
    return made;
  }
}

/** The cells from the first to the last whose moments are not 0. */
function supportOf(low: Float64Array, high: Float64Array): [from: number, to: number] {
  let [from, to] = [0, low.length];
  while (from < to && low[from] === 0 && high[from] === 0) from++;
  while (to > from && low[to - 1] === 0 && high[to - 1] === 0) to--;
  return [from, to];
}
