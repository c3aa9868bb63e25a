import { clamp } from "../math/vector.js";
import type { Bounds } from "./solver.js";

export function noBounds(n: number): Bounds {
  return { lower: new Float64Array(n).fill(-Infinity), upper: new Float64Array(n).fill(Infinity) };
}

/** Whether variable j sits on a bound that a move of this sign would cross. */
export function isBlocked({ lower, upper }: Bounds, x: Float64Array, j: number, move: number): boolean {
  return move < 0 ? x[j] <= lower[j] : move > 0 && x[j] >= upper[j];
}

/** The largest α for which x + αp is within the bounds. */
export function longestStep({ lower, upper }: Bounds, x: Float64Array, p: Float64Array): number {
  let alpha = Infinity;
  for (let j = 0; j < x.length; j++) {
    if (p[j] !== 0) alpha = Math.min(alpha, ((p[j] < 0 ? lower[j] : upper[j]) - x[j]) / p[j]);
  }
  return alpha;
}

/** Writes x + αp, kept within the bounds. A variable that comes within rounding of a bound lands exactly on it. */
export function moveWithin(bounds: Bounds, x: Float64Array, alpha: number, p: Float64Array, out: Float64Array): void {
  const { lower, upper } = bounds;
  for (let j = 0; j < x.length; j++) {
    const move = alpha * p[j];
    const ahead = move < 0 ? lower[j] : upper[j];
    const arrives = Math.abs(move) * (1 + 4 * Number.EPSILON) > Math.abs(ahead - x[j]);
    out[j] = clamp(arrives ? ahead : x[j] + move, lower[j], upper[j]);
  }
}

/** `[lower, upper]`, with `null` for none. */
export type Limits = readonly (number | null)[];
