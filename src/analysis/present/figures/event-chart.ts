import type { Domain } from "../../../fcn/curve/curve.js";
import { eventTotal, inputOf } from "../../../fcn/data-set/data-set.js";
import { supportOf } from "../../../fcn/data-set/domain.js";
import { pick } from "../../../fcn/data-set/select-rows.js";
import { poissonBars } from "../../../fcn/likelihoods/counts.js";
import { eventWeights } from "../../../fcn/likelihoods/event-histogram.js";
import { barsAbout } from "../../../fcn/likelihoods/measurements.js";
import { countOf } from "../../../format-number.js";
import { lastNotAbove, quantileOf, sortedSample } from "../../../math/order-statistics.js";
import { clamp, extent, sumOf } from "../../../math/vector.js";
import type { Axis, Chart, PointsMark, Range } from "../../../report/plot/figure.js";
import { drawable, extentWithin, Scale, withWidth } from "../../../report/plot/scale.js";
import { frameFor, parameterPlaces, variableAxis } from "./curve-chart.js";
import { curveMarks, curveOf } from "./curve-marks.js";
import { leftOutPoints, perBin, type Positions } from "./observations.js";
import { type Evaluate, samplePlaces } from "./sampling.js";
import { deviationPanel, type Scene, withOptions } from "./scene.js";

interface Bins {
  readonly low: Float64Array;
  readonly high: Float64Array;
}

/** Bins for the events that were cut go on this many spans of the fitted ones to either side. */
const OUTER_SPANS = 2;
/** The nodes of two-point Gauss quadrature on 0 to 1. They avoid the ends, where a density may be infinite. */
const NODES = [0.5 - Math.sqrt(1 / 12), 0.5 + Math.sqrt(1 / 12)];

/** The events of an unbinned fit as a histogram, under the fitted density. Of two variables it shows one projection. */
export function eventChart(scene: Scene): Chart {
  const { dataSet, options, leftOut, along } = scene;
  const [events, weights] = [dataSet.rows.columns[along], eventWeights(dataSet)];
  const x = variableAxis(scene, false);
  const pieces = shownPieces(scene, x);
  const whole = new Scale(x, [pieces[0][0], pieces[pieces.length - 1][1]]);
  const ruler = x.range ? new Scale(x, x.range) : whole;
  const count = options.bins ?? binCount(events.length, ruler, whole.range);
  const bins = binsOver(pieces, ruler, count);
  const width = x.kind === "log" ? undefined : (ruler.range[1] - ruler.range[0]) / count;
  const counts = countIn(bins, events, weights);
  const errors =
    weights &&
    countIn(
      bins,
      events,
      weights.map((weight) => weight ** 2),
    ).map(Math.sqrt);
  const unseen = events.length - sumOf(countIn(bins, events));
  const label = unseen > 0 ? `data (${countOf(unseen, "event")} off the axes)` : "data";
  const points: PointsMark = { ...asPoints(bins, counts, whole, width, errors), kind: "points", ink: "data", label };
  const y = withOptions({ label: perBin("events", x.column ?? "x", width), includes: [0, 0] }, "y", options);

  const total = dataSet.likelihood.isNormalised ? eventTotal(dataSet) : 1;
  const frame = { ...frameFor(x, y, whole.range, points), x: whole };
  const factor = total * (width ?? 1);
  const places = samplePlaces(curveOf(scene, factor), frame, [...parameterPlaces(scene), ...bins.low, ...bins.high]);
  const { band, lines } = curveMarks(scene, factor, places, frame.y);
  const expected = integrate(curveOf(scene, total), places, bins);
  const cut = pick(dataSet.table[along].values, leftOut).filter(
    (value) => !domainAlong(scene).some(([from, to]) => value >= from && value <= to),
  );
  const outer = binsOver(gapsAround(pieces, whole, extent(cut)), ruler, count);
  return {
    x: { ...x, includes: whole.range },
    y,
    marks: [
      ...band,
      ...leftOutPoints(asPoints(outer, countIn(outer, cut), whole, width)),
      points,
      ...censoredEvents(scene),
      ...lines,
    ],
    lower: deviationPanel(scene, points.x, {
      residual: counts.map((seen, k) => seen - expected[k]),
      pull: counts.map((seen, k) =>
        errors?.[k] ? (seen - expected[k]) / errors[k] : weights ? NaN : poissonPull(seen, expected[k]),
      ),
    }),
  };
}

function domainAlong({ dataSet: { domain, curve }, along }: Scene): Domain {
  return along > 0 && curve.across ? [curve.across] : domain;
}

/** Arrows at the foot of the histogram, whose bins hold their share as the estimate of Kaplan and Meier spreads it. */
function censoredEvents({ dataSet }: Scene): PointsMark[] {
  const flags = inputOf(dataSet, "censored");
  if (!flags) return [];
  const rows = Int32Array.from(flags.keys()).filter((row) => flags[row] !== 0);
  const [x, sides] = [pick(dataSet.rows.columns[0], rows), pick(flags, rows)];
  return [{ kind: "points", x, y: x.map(() => 0), limits: { axis: "x", sides }, ink: "muted", label: "censored" }];
}

/** Bins along the ruler: about 1.8√n in the interval that is fitted, and of a round width if that can be had. */
function binCount(events: number, ruler: Scale, fitted: Range): number {
  const [from, to] = ruler.range;
  const wanted = clamp(Math.round((1.8 * Math.sqrt(events)) / (ruler.at(fitted[1]) - ruler.at(fitted[0]))), 6, 100);
  const near = Array.from({ length: Math.ceil(wanted / 2) }, (_, k) => wanted + (k % 2 === 0 ? k / 2 : -(k + 1) / 2));
  const isRound = (width: number): boolean => Math.abs(Number(width.toPrecision(2)) / width - 1) < 1e-9;
  return near.find((count) => isRound((to - from) / count)) ?? wanted;
}

/** Where a few far events would press all the others into a bin or two, the interval that holds those others. */
function bulkOf(events: Float64Array, { kind }: Axis): Range {
  const sorted = sortedSample(events, 10_000);
  const [[first, last], low, high] = [extent(events), quantileOf(sorted, 0.02), quantileOf(sorted, 0.98)];
  const isPressed = kind !== "log" && high > low && last - first > 8 * (high - low);
  return isPressed ? [low - (high - low) / 4, high + (high - low) / 4] : [-Infinity, Infinity];
}

/** The domain, ending with the events where it has no end or the axis cannot show it, and within any range asked for. */
function shownPieces(scene: Scene, x: Axis): Range[] {
  const [[floor], events] = [drawable(x), scene.dataSet.rows.columns[scene.along]];
  const [first, last] = withWidth(extentWithin(events, drawable(x)), x);
  const [least, most] = x.range ?? bulkOf(events, x);
  const pieces = supportOf(domainAlong(scene))
    .map(
      ([from, to]): Range => [
        Math.max(least, from < floor ? first : from),
        Math.min(most, to === Infinity ? last : to),
      ],
    )
    .filter(([from, to]) => from < to);
  return pieces.length > 0 ? pieces : [x.range ?? [first, last]];
}

/** The intervals between and beside the pieces, as far as the events that were cut reach. */
function gapsAround(pieces: readonly Range[], whole: Scale, [first, last]: Range): Range[] {
  const [least, most] = whole.axis.range ?? [whole.valueAt(-OUTER_SPANS), whole.valueAt(1 + OUTER_SPANS)];
  const ends = [Math.max(first, least), ...pieces.flat(), Math.min(last, most)];
  const gaps = Array.from({ length: ends.length / 2 }, (_, k): Range => [ends[2 * k], ends[2 * k + 1]]);
  return gaps.filter(([from, to]) => from < to && from < last && to > first);
}

/** Each piece gets a whole number of bins, as near as can be to a `count`-th of the whole. */
function binsOver(pieces: readonly Range[], whole: Scale, count: number): Bins {
  const edges = pieces.map((piece) => {
    const parts = Math.max(1, Math.round(count * (whole.at(piece[1]) - whole.at(piece[0]))));
    const scale = new Scale(whole.axis, piece, [0, parts]);
    return [piece[0], ...Array.from({ length: parts - 1 }, (_, k) => scale.valueAt(k + 1)), piece[1]];
  });
  return {
    low: Float64Array.from(edges.flatMap((each) => each.slice(0, -1))),
    high: Float64Array.from(edges.flatMap((each) => each.slice(1))),
  };
}

/** The number of values in each bin, or the sum of their weights. */
function countIn({ low, high }: Bins, values: Float64Array, weights?: Float64Array): Float64Array {
  const counts = new Float64Array(low.length);
  for (let i = 0; i < values.length; i++) {
    const bin = lastNotAbove(low, values[i]);
    if (values[i] >= low[bin] && values[i] <= high[bin]) counts[bin] += weights ? weights[i] : 1;
  }
  return counts;
}

function asPoints(
  { low, high }: Bins,
  counts: Float64Array,
  whole: Scale,
  width = 1,
  errors?: Float64Array,
): Positions {
  const scaled = (values: Float64Array): Float64Array => values.map((value, k) => (value * width) / (high[k] - low[k]));
  const [below, above] = errors ? barsAbout(counts, errors) : poissonBars(counts);
  const x = low.map((edge, k) => whole.valueAt((whole.at(edge) + whole.at(high[k])) / 2));
  return { x, y: scaled(counts), xBars: [low, high], yBars: [scaled(below), scaled(above)] };
}

/** A density's integral over each bin. The `places` resolve its shape, and have the bins' edges among them. */
function integrate(density: Evaluate, places: Float64Array, bins: Bins): Float64Array {
  const step = (k: number): number => places[(k >> 1) + 1] - places[k >> 1];
  const nodes = Float64Array.from(
    { length: 2 * (places.length - 1) },
    (_, k) => places[k >> 1] + NODES[k & 1] * step(k),
  );
  return countIn(
    bins,
    nodes,
    density(nodes).map((value, k) => (value * step(k)) / 2),
  );
}

/** The signed root of a bin's deviance. */
function poissonPull(seen: number, expected: number): number {
  const deviance = 2 * (expected - seen + (seen > 0 ? seen * Math.log(seen / expected) : 0));
  return Math.sign(seen - expected) * Math.sqrt(Math.max(0, deviance));
}
