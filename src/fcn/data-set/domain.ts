import type { TupleCut } from "../../data/tuple-cut.js";
import { HippofitError } from "../../error.js";
import { narrowestPeak } from "../../formula/operators/integral/panels.js";
import { sortedSample } from "../../math/order-statistics.js";
import { extent } from "../../math/vector.js";
import type { Domain } from "../curve/curve.js";

/** Clusters are sought in a sample of so many rows. A cluster holds at least 8 of them, and at least 1/32. */
const CLUSTER = { sample: 512, minRows: 8, minFraction: 1 / 32 };

/**
 * Where a row could have been: the range, less what the cuts on x take away. An end that neither gives is the
 * data's own, from the `positions` (x, or the edges of bins). A cluster of rows that is too narrow for the
 * quadrature to find gets a piece of its own.
 */
export function domainOf(
  positions: readonly Float64Array[],
  range: readonly [number, number] | undefined,
  cuts: readonly TupleCut[],
): Domain {
  const windows = cuts.filter((cut) => !cut.invert);
  let low = Math.max(range?.[0] ?? -Infinity, ...windows.map(({ min }) => min));
  let high = Math.min(range?.[1] ?? Infinity, ...windows.map(({ max }) => max));
  if (!range) {
    if (low === -Infinity) low = extent(positions[0])[0];
    if (high === Infinity) high = extent(positions[positions.length - 1])[1];
  }
  let pieces: Domain = [[low, high]];
  for (const { min, max } of cuts.filter((cut) => cut.invert)) {
    pieces = pieces.flatMap(
      ([from, to]): Domain => [
        [from, Math.min(to, min)],
        [Math.max(from, max), to],
      ],
    );
  }
  const domain = pieces.filter(([from, to]) => from < to);
  const sorted = sortedSample(positions[0], CLUSTER.sample).filter((x, k, all) => x !== all[k - 1]);
  if (domain.length > 0) return domain.flatMap((piece) => cutAroundClusters(piece, sorted));
  throw new HippofitError(
    "empty-range",
    `A density cannot be normalised from ${low} to ${high}, which has no width. Give a range.`,
  );
}

/** The domain with the pieces that touch joined again. */
export function supportOf(domain: Domain): Domain {
  const ends = domain.flat().filter((end, k, all) => end !== all[k - 1] && end !== all[k + 1]);
  return Array.from({ length: ends.length / 2 }, (_, k) => [ends[2 * k], ends[2 * k + 1]]);
}

function cutAroundClusters(piece: Domain[number], sorted: Float64Array): Domain {
  const [from, to] = piece;
  const inside = sorted.filter((x) => x >= from && x <= to);
  const cuts = clustersIn(piece, inside).flatMap(([first, last]) => {
    // Kernels are cached by domain, so the cuts lie on a coarse grid, where similar data sets share them.
    const grid = 2 ** Math.ceil(Math.log2(last - first));
    return [(Math.floor(first / grid) - 1) * grid, (Math.ceil(last / grid) + 1) * grid];
  });
  const edges = [from, ...new Set(cuts.filter((cut) => cut > from && cut < to).sort((a, b) => a - b)), to];
  return edges.slice(1).map((edge, k) => [edges[k], edge]);
}

/** The intervals in which distinct values lie as closely as under a peak that the integral could miss. */
function clustersIn([from, to]: Domain[number], sorted: Float64Array): Domain {
  const size = Math.min(sorted.length - 1, Math.max(CLUSTER.minRows, Math.round(CLUSTER.minFraction * sorted.length)));
  const clusters: [number, number][] = [];
  for (let k = 0; size > 0 && k + size < sorted.length; k++) {
    if (sorted[k + size] - sorted[k] > 2 * narrowestPeak(from, to, sorted[k])) continue;
    const previous = clusters.at(-1);
    if (previous && sorted[k] <= previous[1]) previous[1] = sorted[k + size];
    else clusters.push([sorted[k], sorted[k + size]]);
  }
  return clusters;
}
