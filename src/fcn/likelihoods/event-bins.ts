import { lastNotAbove, quantileOf, sortedSample } from "../../math/order-statistics.js";
import { clamp } from "../../math/vector.js";
import type { FittedRows } from "../data-set/bound-rows.js";
import type { RowCost } from "./row-cost.js";

/** A "cost" whose residual is the model itself, so that its J is the model's gradient. */
export const PLAIN_MODEL: RowCost = { residual: "f" };

/** A model of events, integrated over some cells. */
export interface BinnedEvents {
  /** Along the first variable. */
  readonly centres: Float64Array;
  /** The derivatives of each cell's integral in the free parameters, and then the integral. */
  readonly columns: Float64Array[];
  /** The number of events in each cell, or the sum of some value of theirs. */
  readonly sumsOf: (values?: Float64Array) => Float64Array;
}

const MAX_KNOTS = 48;
const TAIL_KNOTS = 8;
const MAX_CELLS = 8192;

/**
 * The rows of an unbinned fit as empty bins that cover its whole domain and are narrow where events are dense.
 * Each interval between two quantiles is cut into so many `parts`. The columns are x, y, low and high.
 */
export function binEvents(fitted: FittedRows, parts: number): FittedRows {
  const { dataSet } = fitted;
  const events = dataSet.rows.columns[0];
  const knots = knotsOf(events);
  const [lows, highs]: number[][] = [[], []];
  for (const [from, to] of dataSet.domain) {
    const edges = subdivide([from, ...knots.filter((knot) => knot > from && knot < to), to], parts);
    lows.push(...edges.slice(0, -1));
    highs.push(...edges.slice(1));
  }
  const [low, high] = [Float64Array.from(lows), Float64Array.from(highs)];
  const counts = new Float64Array(low.length);
  const centres = low.map((edge, k) => (edge + high[k]) / 2);
  const rows = { columns: [centres, counts, low, high], length: low.length };
  return { ...fitted, dataSet: { ...dataSet, cost: PLAIN_MODEL, inputs: ["y", "low", "high"], rows } };
}

/** How many events lie from each edge to the next, or the sum of their weights. An even grid tells most of them their bin without a search. */
export function countFrom(edges: Float64Array, events: Float64Array, weights?: Float64Array): Float64Array {
  const counts = new Float64Array(edges.length);
  const cells = Math.min(MAX_CELLS, Math.ceil(events.length / 16));
  const sorted = sortedSample(events, 256);
  const first = sorted[0];
  const perUnit = cells / (sorted[sorted.length - 1] - first);
  const guesses = Int32Array.from({ length: cells }, (_, k) => lastNotAbove(edges, first + (k + 0.5) / perUnit));
  for (let i = 0; i < events.length; i++) {
    const x = events[i];
    const cell = (x - first) * perUnit;
    const guess = cell >= 0 && cell < cells ? guesses[cell | 0] : 0;
    const isRight = edges[guess] <= x && guess + 1 < edges.length && x < edges[guess + 1];
    counts[isRight ? guess : lastNotAbove(edges, x)] += weights ? weights[i] : 1;
  }
  return counts;
}

/** Quantiles of the events, and beyond them steps that double, for a domain that goes on. */
function knotsOf(events: Float64Array): number[] {
  const sorted = sortedSample(events, 2048);
  const count = clamp(Math.round(events.length / 8), 4, MAX_KNOTS);
  const inner = Array.from({ length: count + 1 }, (_, k) => quantileOf(sorted, (k + 0.5) / (count + 1)));
  const spread = inner[count] - inner[0];
  const tail = Array.from({ length: TAIL_KNOTS }, (_, k) => spread * 2 ** (k - 2));
  return [...tail.map((way) => inner[0] - way).reverse(), ...inner, ...tail.map((way) => inner[count] + way)];
}

function subdivide(knots: readonly number[], parts: number): number[] {
  const edges = knots.flatMap((knot, k) => {
    const width = knots[k + 1] - knot;
    return Number.isFinite(width) ? Array.from({ length: parts }, (_, j) => knot + (width * j) / parts) : [knot];
  });
  return edges.filter((edge, k) => k === 0 || edge > edges[k - 1]);
}
