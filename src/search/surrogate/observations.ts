// Whatever the cost, the search sees a data set as measurements of the curve itself, with a weight each.
import type { Domain } from "../../fcn/curve/curve.js";
import { type DataSet, inputOf, isCounted } from "../../fcn/data-set/data-set.js";
import { pick } from "../../fcn/data-set/select-rows.js";
import { ascendingOrder } from "../../math/order.js";
import { extent } from "../../math/vector.js";

/** Rows in ascending order of the first variable. */
export interface Observations {
  readonly variables: readonly Float64Array[];
  readonly y: Float64Array;
  /** One over the standard deviation of y. */
  readonly weight: Float64Array;
}

/** A small count says little of its own variance, so neighbours are pooled until they hold this many. */
const POOLED_COUNT = 12;
const POOLED_REACH = 16;
const EVENTS_PER_BIN = 6;
const EVEN_BINS = 40;

export function observe(dataSet: DataSet): Observations {
  if (dataSet.cost.events) return observeEvents(dataSet);
  const { columns, length } = dataSet.rows;
  const count = dataSet.curve.variables.length;
  const order = count > 0 ? ascendingOrder(columns[0]) : undefined;
  const sorted = (name: string): Float64Array | undefined => {
    const input = inputOf(dataSet, name);
    return input && pick(input, order);
  };
  const variables = columns.slice(0, count).map((column) => pick(column, order));
  const y = sorted("y") as Float64Array;
  const [low, high, trials] = [sorted("low"), sorted("high"), sorted("trials")];
  const widths = low && high?.map((edge, i) => edge - low[i]);
  const exposure = trials && widths ? trials.map((each, i) => each * widths[i]) : (trials ?? widths);
  const sigma = isCounted(dataSet)
    ? countSigma(y, trials, exposure)
    : pick(statedSigma(dataSet) ?? new Float64Array(length).fill(1), order);
  return perExposure(variables, y, sigma, exposure);
}

/** Whether the rows are counts or events, so that the model must be positive and gives its own variance. */
export function isTally(dataSet: DataSet): boolean {
  return dataSet.cost.events === true || isCounted(dataSet);
}

export function sliceOf({ variables, y, weight }: Observations, from: number, to: number): Observations {
  const cut = (column: Float64Array): Float64Array => column.subarray(from, to);
  return { variables: variables.map(cut), y: cut(y), weight: cut(weight) };
}

function perExposure(
  variables: readonly Float64Array[],
  y: Float64Array,
  sigma: Float64Array,
  exposure: Float64Array | undefined,
): Observations {
  const weight = new Float64Array(y.length);
  for (let i = 0; i < y.length; i++) weight[i] = (exposure ? exposure[i] : 1) / sigma[i];
  return { variables, y: exposure ? y.map((value, i) => value / exposure[i]) : y, weight };
}

function statedSigma(dataSet: DataSet): Float64Array | undefined {
  const { covariance } = dataSet.cost;
  const [y, sigma, sigmaX] = [
    inputOf(dataSet, "y") as Float64Array,
    inputOf(dataSet, "sigma"),
    inputOf(dataSet, "sigmaX"),
  ];
  if (covariance) return y.map((_, i) => Math.sqrt(covariance[dataSet.used?.[i] ?? i][dataSet.used?.[i] ?? i]));
  if (!sigma || !sigmaX) return sigma;
  const [[bottom, top], [left, right]] = [extent(y), extent(dataSet.rows.columns[0])];
  const slope = (top - bottom) / (right - left) || 1;
  return sigma.map((each, i) => Math.hypot(each, slope * sigmaX[i]) || 1);
}

function countSigma(counts: Float64Array, trials?: Float64Array, exposure?: Float64Array): Float64Array {
  const hits = pooledMeans(counts, exposure);
  if (!trials) return hits.map(Math.sqrt);
  const misses = pooledMeans(
    trials.map((each, i) => each - counts[i]),
    trials,
  );
  return hits.map((each, i) => Math.sqrt((each * misses[i]) / (each + misses[i])));
}

/** What each count is expected to be, judged with its neighbours. Never zero. */
function pooledMeans(counts: Float64Array, exposure?: Float64Array): Float64Array {
  return counts.map((count, i) => {
    const own = exposure?.[i] ?? 1;
    let [pooled, exposed] = [count, own];
    for (let reach = 1; reach <= POOLED_REACH && pooled < POOLED_COUNT; reach++) {
      for (let j = i - reach; j <= i + reach; j += 2 * reach) {
        if (j < 0 || j >= counts.length) continue;
        pooled += counts[j];
        exposed += exposure?.[j] ?? 1;
      }
    }
    return Math.max(((pooled + 0.5) * own) / exposed, count / 4);
  });
}

/** A histogram whose bins are narrow where events crowd, and never wide. */
function observeEvents({ rows, domain }: DataSet): Observations {
  const events = rows.columns[0].toSorted();
  const bins = domain.flatMap((piece) => binsOf(events, piece));
  const counts = Float64Array.from(bins, ({ count }) => count);
  const widths = Float64Array.from(bins, ({ low, high }) => high - low);
  const centres = Float64Array.from(bins, ({ low, high }) => (low + high) / 2);
  return perExposure([centres], counts, countSigma(counts, undefined, widths), widths);
}

function binsOf(events: Float64Array, [from, to]: Domain[number]): { low: number; high: number; count: number }[] {
  const margin = (events[events.length - 1] - events[0]) / EVEN_BINS || 1;
  const start = Number.isFinite(from) ? from : events[0] - margin;
  const end = Number.isFinite(to) ? to : events[events.length - 1] + margin;
  const widest = Math.max((end - start) / EVEN_BINS, 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end)));
  const perBin = Math.max(EVENTS_PER_BIN, Math.round(Math.cbrt(events.length)));
  const bins = [];
  let next = events.findIndex((event) => event >= start);
  if (next < 0) next = events.length;
  for (let low = start; low < end; ) {
    // Rounded events come in heaps, which an edge must not split.
    let last = next + perBin;
    while (last < events.length && events[last] === events[last - 1]) last++;
    let high = Math.min(low + widest, last < events.length ? (events[last - 1] + events[last]) / 2 : end);
    if (!(high > low) || end - high < widest / 4) high = end;
    const first = next;
    while (next < events.length && events[next] <= high) next++;
    bins.push({ low, high, count: next - first });
    low = high;
  }
  return bins;
}
