/**
 * Narrows a bracket low ≤ high by bisection, until it is no wider than `tolerance` or its ends are adjacent doubles.
 * `isOnLowSide` tells whether a point lies on the same side of the root as `low`; it is not called at the ends.
 */
export function bisect(
  isOnLowSide: (x: number) => boolean,
  low: number,
  high: number,
  tolerance: number,
): [low: number, high: number] {
  while (high - low > tolerance) {
    const middle = low + (high - low) / 2;
    if (!(middle > low && middle < high)) break;
    if (isOnLowSide(middle)) low = middle;
    else high = middle;
  }
  return [low, high];
}
