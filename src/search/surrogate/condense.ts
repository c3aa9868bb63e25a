// A long table is cut into intervals over which y is level within its noise, by a tree of Haar wavelets. A peak of a
// few rows among a million keeps intervals of its own, which no subsample would grant it.

import type { Observations } from "../../fcn/data-set/observations.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { robustScatter } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { clamp } from "../../math/vector.js";

const MIN_REDUCTION = 1.7;

/**
 * About `size` rows that stand for all, the first and last among them. Each is the mean of an interval or, given
 * `random`, one of its rows: means cut the noise, but would erase a quick wave or mix up further variables.
 */
export function condense(rows: Observations, size: number, random?: Random): Observations {
  if (rows.y.length <= MIN_REDUCTION * size) return rows;
  const edges = segmentEdges(rows, size);
  if (!random) return means(rows, edges);
  const chosen = edges.slice(1).map((end, k) => edges[k] + random.integer(end - edges[k]));
  const take = (column: Float64Array): Float64Array => pick(column, chosen);
  return { variables: rows.variables.map(take), y: take(rows.y), weight: take(rows.weight) };
}

/** Where each interval begins, and the end of the last. Half are even; the rest go where a cut explains most. */
function segmentEdges(rows: Observations, size: number): number[] {
  const n = rows.y.length;
  const even = Math.floor(size / 2);
  const edges = Array.from({ length: even + 1 }, (_, k) => Math.round((k * n) / even));
  const gains = splitGains(rows, edges);
  const byChance = 2 * Math.log(n) * noiseOf(rows) ** 2;
  const cuts: number[] = [];
  for (let row = 0; row < n; row++) if (gains[row] > byChance) cuts.push(row);
  const least = Float64Array.from(cuts, (row) => -gains[row]).sort()[size - even] ?? 0;
  const chosen = [...new Set([...edges, 1, n - 1, ...cuts.filter((row) => gains[row] > -least)])].sort((a, b) => a - b);
  return withShortIntervalsDivided(chosen, n / even / 2, size);
}

/** A faint narrow peak may have got one interval, which would say nothing of its width. Spare rows go to such intervals. */
function withShortIntervalsDivided(edges: readonly number[], short: number, size: number): number[] {
  const lengths = edges.map((edge, k) => (edges[k + 1] ?? Infinity) - edge);
  const parts = clamp(1 + Math.floor((size - edges.length) / lengths.filter((length) => length < short).length), 1, 4);
  const divided = edges.flatMap((edge, k) =>
    lengths[k] < short
      ? Array.from({ length: parts }, (_, part) => edge + Math.floor((part * lengths[k]) / parts))
      : [edge],
  );
  return [...new Set(divided)];
}

/** For a cut before each row, the most that it or a finer cut within its interval takes off chi-squared. */
function splitGains({ y, weight }: Observations, edges: readonly number[]): Float64Array {
  const gains = new Float64Array(y.length);
  // The total weight and the mean of the interval that `halve` saw last. Captured variables would be boxed.
  const last = new Float64Array(2);
  const halve = (from: number, to: number): number => {
    if (to - from === 1) {
      last[0] = weight[from] ** 2;
      last[1] = y[from];
      return 0;
    }
    const middle = (from + to) >>> 1;
    const left = halve(from, middle);
    const leftWeight = last[0];
    const leftMean = last[1];
    const right = halve(middle, to);
    const fraction = last[0] / (leftWeight + last[0]) || 0;
    const step = last[1] - leftMean;
    last[0] += leftWeight;
    last[1] = leftMean + fraction * step;
    return (gains[middle] = Math.max(left, right, leftWeight * fraction * step ** 2));
  };
  for (let k = 1; k < edges.length; k++) halve(edges[k - 1], edges[k]);
  return gains;
}

/** The scatter of weighted y, from the differences of neighbours. */
function noiseOf({ y, weight }: Observations): number {
  const count = Math.min(y.length - 1, 2000);
  const differences = Float64Array.from({ length: count }, (_, k) => {
    const i = Math.floor((k * (y.length - 1)) / count);
    return (y[i + 1] - y[i]) / Math.hypot(1 / weight[i], 1 / weight[i + 1]);
  });
  return robustScatter(differences);
}

function means({ variables, y, weight }: Observations, edges: readonly number[]): Observations {
  const totalWeights = new Float64Array(edges.length - 1);
  const meansOf = (column: Float64Array): Float64Array =>
    totalWeights.map((_, k) => {
      let [totalWeight, sum] = [0, 0];
      for (let i = edges[k]; i < edges[k + 1]; i++) {
        totalWeight += weight[i] ** 2;
        sum += weight[i] ** 2 * (column[i] - column[edges[k]]);
      }
      totalWeights[k] = totalWeight;
      return column[edges[k]] + (sum / totalWeight || 0);
    });
  return { variables: variables.map(meansOf), y: meansOf(y), weight: totalWeights.map(Math.sqrt) };
}
