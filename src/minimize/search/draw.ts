import type { Random } from "../../math/random.js";
import { clamp } from "../../math/vector.js";
import type { Variables } from "../variables.js";

/** Limits of one sign and at least this ratio are also drawn from evenly in the logarithm. */
const WIDE_RATIO = 100;
/** This fraction of the draws lies on each of two limits, since the basin of a minimum there is cut short. */
const ON_LIMIT = 0.02;
/** A variable that lacks a limit is drawn within this many times its size of its start. */
const FARTHEST = 100;

/**
 * A Latin hypercube (McKay, Beckman and Conover, 1979) over the free variables: each variable has one point in each of
 * `count` equally likely slices of its range.
 */
export function drawPoints({ start, bounds, scale }: Variables, count: number, random: Random): Float64Array[] {
  const points = Array.from({ length: count }, () => new Float64Array(start.length));
  for (let j = 0; j < start.length; j++) {
    const [lower, upper] = [bounds.lower[j], bounds.upper[j]];
    const size = scale?.[j] || Math.abs(start[j]) || 1;
    for (const [k, slice] of shuffled(count, random).entries()) {
      const u = (slice + random.uniform()) / count;
      const value = Number.isFinite(upper - lower) ? between(lower, upper, u, k % 2 === 1) : around(start[j], size, u);
      points[k][j] = reflect(value, lower, upper);
    }
  }
  return points;
}

function between(lower: number, upper: number, u: number, mayBeLogarithmic: boolean): number {
  const ratio = upper / lower;
  const isWide = ratio > 0 && ratio < Infinity && Math.max(ratio, 1 / ratio) >= WIDE_RATIO;
  const fraction = clamp((u - ON_LIMIT) / (1 - 2 * ON_LIMIT), 0, 1);
  return isWide && mayBeLogarithmic ? lower * ratio ** fraction : lower + fraction * (upper - lower);
}

/** Even near the centre, and even in the logarithm of the distance further out. */
function around(centre: number, size: number, u: number): number {
  return centre + size * Math.sinh((2 * u - 1) * Math.asinh(FARTHEST));
}

function reflect(value: number, lower: number, upper: number): number {
  return clamp(value < lower ? 2 * lower - value : value > upper ? 2 * upper - value : value, lower, upper);
}

/** 0 to count − 1 in a random order, by the inside-out shuffle of Fisher and Yates. */
function shuffled(count: number, random: Random): number[] {
  const order: number[] = [];
  for (let k = 0; k < count; k++) {
    const place = random.integer(k + 1);
    order[k] = order[place];
    order[place] = k;
  }
  return order;
}
