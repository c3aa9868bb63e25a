import { quantileOf } from "../../math/order-statistics.js";
import { dot } from "../../math/vector.js";
import type { Domain } from "../curve/curve.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { inputOf } from "../data-set/data-set.js";
import { type Observations, observationsOf } from "../data-set/observations.js";
import { censoringWeights } from "./censoring-limits.js";
import { smoothedCounts } from "./counts.js";
import { countFrom } from "./event-bins.js";

/** The fewest events that a bin is meant to hold. */
const EVENTS_PER_BIN = 6;
/** No bin is wider than one of so many equal ones, so that a sparse tail still shows its shape. */
const EVEN_BINS = 120;

/** The events as a histogram whose bins are narrow where they are dense. */
export function observeHistogram(dataSet: BoundRows): Observations {
  const [[all], weights] = [dataSet.rows.columns, eventWeights(dataSet)];
  const events = all.toSorted();
  const bins = dataSet.domain.flatMap((piece) => binsOf(events, piece));
  const counts = Float64Array.from(bins, ({ count }) => count);
  const widths = Float64Array.from(bins, ({ low, high }) => high - low);
  const centres = Float64Array.from(bins, ({ low, high }) => (low + high) / 2);
  const sigma = smoothedCounts(counts, widths).map(Math.sqrt);
  if (!weights) return observationsOf([centres], counts, sigma, widths);
  const typical = Math.sqrt(dot(weights, weights) / weights.length);
  const sums = countFrom(
    Float64Array.from(bins, ({ low }) => low),
    all,
    weights,
  );
  return observationsOf(
    [centres],
    sums,
    sigma.map((each) => typical * each),
    widths,
  );
}

/** What each event counts for in a histogram, unless that is 1. */
export function eventWeights(dataSet: BoundRows): Float64Array | undefined {
  const flags = inputOf(dataSet, "censored");
  return flags ? censoringWeights(dataSet.rows.columns[0], flags) : inputOf(dataSet, "weights");
}

function binsOf(events: Float64Array, [from, to]: Domain[number]): { low: number; high: number; count: number }[] {
  const margin = (3 * (events[events.length - 1] - events[0])) / EVEN_BINS || 1;
  const start = Number.isFinite(from) ? from : events[0] - margin;
  const end = Number.isFinite(to) ? to : events[events.length - 1] + margin;
  const widest = Math.max((end - start) / EVEN_BINS, 4 * Number.EPSILON * Math.max(Math.abs(start), Math.abs(end)));
  const unit = roundingUnit(events);
  const perBin = Math.max(EVENTS_PER_BIN, Math.round(Math.cbrt(events.length)));
  const bins = [];
  let next = events.findIndex((event) => event >= start);
  if (next < 0) next = events.length;
  for (let low = start; low < end; ) {
    // Rounded events are tied, and an edge must not split a tie.
    let last = next + perBin;
    while (last < events.length && events[last] === events[last - 1]) last++;
    let high = Math.min(low + widest, last < events.length ? (events[last - 1] + events[last]) / 2 : end);
    // Bins that held unequal numbers of the values that a reading can have would show a comb.
    if (unit > 0)
      high =
        events[0] +
        unit *
          (Math.max(Math.floor((high - events[0]) / unit + 0.501), Math.ceil((low - events[0]) / unit + 0.6)) - 0.5);
    if (!(high > low) || end - high < widest / 4) high = end;
    const first = next;
    while (next < events.length && events[next] <= high) next++;
    bins.push({ low, high, count: next - first });
    low = high;
  }
  return bins;
}

/** The step to which the sorted events were rounded, if many are tied. Otherwise 0. */
function roundingUnit(events: Float64Array): number {
  const gaps = events
    .subarray(1)
    .map((event, k) => event - events[k])
    .filter((gap) => gap > 0);
  return gaps.length > 1 && gaps.length < 0.8 * events.length ? quantileOf(gaps.sort(), 0.25) : 0;
}
