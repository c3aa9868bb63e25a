import { fields, finite, listOf, pairOf, rule, type Rules } from "../check.js";
import { HippofitError } from "../error.js";
import { eventsSkipped } from "../findings/catalogue/set-up.js";
import type { Warning } from "../findings/warning.js";
import { lastNotAbove, quantileOf, sortedSample } from "../math/order-statistics.js";
import { clamp, extent } from "../math/vector.js";
import { DataSource } from "./data-source.js";

/** How to bin values. */
export interface HistogramOptions {
  /** The number of equal bins, or the edges in rising order. Default: by the rule of Freedman and Diaconis. */
  readonly bins?: number | readonly number[] | Float64Array;
  /** `[low, high]`. Values outside it are left out, as by a cut. Default: the values' extent. */
  readonly range?: readonly number[];
}

const MAX_BINS = 1e7;
const MAX_CHOSEN_BINS = 1000;

const binCount = rule(
  "a whole number from 1 to 10,000,000, or a list of edges",
  (value) => Number.isInteger(value) && (value as number) >= 1 && (value as number) <= MAX_BINS,
);
const RULES: Rules<HistogramOptions> = {
  bins: (value, path) => (typeof value === "object" ? listOf(finite) : binCount)(value, path),
  range: pairOf("[low, high]", finite),
};
const optionsRule = fields(RULES);
const valuesRule = rule("a list of numbers", (value) => Array.isArray(value) || ArrayBuffer.isView(value));

/**
 * Counts values in bins, and gives a table with the columns `x` (the centres), `low`, `high` and `count`. A bin holds
 * its lower edge, and the last its upper one too. Missing values are skipped, with a warning on the table.
 *
 * @example
 * fit(histogram(masses, { bins: 50 }), { model: "gaussian()", y: "count", binEdges: ["low", "high"], cost: "poisson" });
 */
export function histogram(values: ArrayLike<number | null | undefined>, options: HistogramOptions = {}): DataSource {
  valuesRule(values, "values");
  optionsRule(options, "options");
  const all = DataSource.from({ values: values as number[] }).column("values");
  const present = all.includes(NaN) ? all.filter((value) => !Number.isNaN(value)) : all;
  const edges = edgesOf(present, options);
  const [low, high] = [edges.slice(0, -1), edges.slice(1)];
  const count = new Float64Array(low.length);
  const [first, last] = [edges[0], edges[low.length]];
  for (let i = 0; i < present.length; i++) {
    const value = present[i];
    if (value < first || value > last) continue;
    // Where bins are equal this guess is right but for rounding, and the edges as they are reported decide.
    const guess = Math.floor(((value - first) / (last - first)) * low.length);
    count[low[guess] <= value && value < high[guess] ? guess : lastNotAbove(low, value)]++;
  }
  const table = DataSource.from({ x: low.map((edge, k) => edge + (high[k] - edge) / 2), low, high, count });
  return DataSource.fromPlain({ ...table.toPlain(), warnings: skipped(all.length - present.length) });
}

function edgesOf(values: Float64Array, { bins, range }: HistogramOptions): Float64Array {
  if (typeof bins === "object") {
    if (range)
      throw new HippofitError("conflicting-options", "A list of edges sets the histogram's range. Leave range out.");
    return requireRising(Float64Array.from(bins), "Give two or more edges, in rising order.");
  }
  const [low, high] = range ?? extentOf(values);
  if (!(low < high))
    throw new HippofitError(
      "reversed-range",
      `The range ${low} to ${high} is empty or reversed. Give the lower end first.`,
    );
  const count =
    bins ??
    chosenCount(
      values.filter((value) => value >= low && value <= high),
      high - low,
    );
  const edges = new Float64Array(count + 1).map((_, k) => (k === count ? high : low + (high - low) * (k / count)));
  return requireRising(edges, "Use fewer bins, or a wider range.");
}

function extentOf(values: Float64Array): [number, number] {
  const [low, high] = extent(values);
  if (low < high && Number.isFinite(high - low)) return [low, high];
  const cause = values.length === 0 ? "There are no values" : `The values run from ${low} to ${high}`;
  throw new HippofitError("empty-range", `${cause}, which sets no range for a histogram. Give a range.`);
}

/** Bins of width 2·IQR/∛n, and no fewer than by Sturges's rule. */
function chosenCount(values: Float64Array, span: number): number {
  const sorted = sortedSample(values, 10_000);
  const width = (2 * (quantileOf(sorted, 0.75) - quantileOf(sorted, 0.25))) / Math.cbrt(values.length);
  return Math.ceil(clamp(Math.max(width > 0 ? span / width : 0, Math.log2(values.length) + 1), 1, MAX_CHOSEN_BINS));
}

function requireRising(edges: Float64Array, remedy: string): Float64Array {
  const bad = edges.findIndex((edge, k) => k > 0 && !(edge > edges[k - 1]));
  if (bad < 0 && edges.length >= 2) return edges;
  const cause = bad < 0 ? "The histogram has no bin" : `Bin ${bad} would run from ${edges[bad - 1]} to ${edges[bad]}`;
  throw new HippofitError("bad-bins", `${cause}. ${remedy}`);
}

function skipped(count: number): Warning[] {
  return count === 0 ? [] : [eventsSkipped(count)];
}
