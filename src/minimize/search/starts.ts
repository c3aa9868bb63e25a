import type { Random } from "../../math/random.js";
import { clamp } from "../../math/vector.js";
import type { Bounds } from "../../optimize/solver.js";
import { comparePoints, type SearchPoint } from "./search-point.js";

/** A hop is from the first to the second of these fractions of the distance between two drawn points. */
const HOP_RANGE = [0.02, 0.3] as const;

/**
 * Of the better half of the points, those farthest from any better one, which are likely to lie in basins of their own
 * (nearest-better clustering: Preuss, 2010). The best point comes first.
 */
export function separatedStarts(points: readonly SearchPoint[], count: number): SearchPoint[] {
  const defined = points.filter(({ value }) => value < Infinity).sort(comparePoints);
  const kept = defined.slice(0, Math.max(count, defined.length >> 1));
  // Distances are taken between ranks, so that they depend neither on units nor on how the points were drawn.
  const ranks = kept.map(({ x }) => new Float64Array(x.length));
  for (let j = 0; j < (kept[0]?.x.length ?? 0); j++)
    for (const [rank, k] of [...kept.keys()].sort((a, b) => kept[a].x[j] - kept[b].x[j]).entries()) ranks[k][j] = rank;
  const isolation = ranks.map((own, k) => {
    let nearest = Number.MAX_VALUE;
    for (let other = 0; other < k; other++) {
      let squared = 0;
      for (let j = 0; j < own.length && squared < nearest; j++) squared += (own[j] - ranks[other][j]) ** 2;
      nearest = Math.min(nearest, squared);
    }
    return nearest;
  });
  return [...kept.keys()]
    .sort((a, b) => isolation[b] - isolation[a])
    .slice(0, count)
    .map((k) => kept[k]);
}

/** A start near a minimum, which may lead to its neighbour, as in basin hopping. */
export function hopFrom(
  x: Float64Array,
  sample: readonly SearchPoint[],
  { lower, upper }: Bounds,
  random: Random,
): Float64Array {
  const [from, to] = [0, 1].map(() => sample[random.integer(sample.length)].x);
  const fraction = HOP_RANGE[0] * (HOP_RANGE[1] / HOP_RANGE[0]) ** random.uniform();
  return x.map((entry, j) => clamp(entry + fraction * (to[j] - from[j]), lower[j], upper[j]));
}
