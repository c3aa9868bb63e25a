/** The median of |z| for a standard normal z. */
const NORMAL_MAD = 0.6744897501960817;

/** The quantile of sorted values, interpolated between them: definition 7 of Hyndman and Fan (1996). */
export function quantileOf(sorted: Float64Array, probability: number): number {
  const position = probability * (sorted.length - 1);
  const [below, above] = [sorted[Math.floor(position)], sorted[Math.ceil(position)]];
  return below === above ? (below ?? NaN) : below + (position % 1) * (above - below);
}

/** A systematic sample of at most `maxCount` of the values (taken at equal steps of the index), sorted. */
export function sortedSample(values: Float64Array, maxCount: number): Float64Array {
  const step = Math.max(1, values.length / maxCount);
  const chosen = new Float64Array(Math.min(values.length, maxCount));
  for (let k = 0; k < chosen.length; k++) chosen[k] = values[Math.floor(k * step)];
  return chosen.sort();
}

/** A standard deviation of residuals that resists outliers: their scaled median absolute deviation about zero. */
export function robustScatter(residuals: Float64Array): number {
  return quantileOf(sortedSample(residuals.map(Math.abs), 10_000), 0.5) / NORMAL_MAD;
}

/** Binary search: the index of the last sorted value that is ≤ x, or 0 if there is none. */
export function lastNotAbove(sorted: Float64Array, x: number): number {
  let first = 0;
  for (let length = sorted.length; length > 1; length -= length >> 1)
    first += Number(sorted[first + (length >> 1)] <= x) * (length >> 1);
  return first;
}
