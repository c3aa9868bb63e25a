// Events of two variables in the cells of a grid, which are narrow where events are dense.
import type { Rows } from "../../formula/kernel/kernel.js";
import { lastNotAbove, quantileOf, sortedSample } from "../../math/order-statistics.js";
import type { Random } from "../../math/random.js";
import { clamp, dot, extent } from "../../math/vector.js";
import type { Domain } from "../curve/curve.js";
import { Prediction } from "../curve/prediction.js";
import type { BoundRows, FittedRows } from "../data-set/bound-rows.js";
import { inputOf } from "../data-set/data-set.js";
import { supportOf } from "../data-set/domain.js";
import { type Observations, observationsOf } from "../data-set/observations.js";
import type { BinnedEvents } from "./event-bins.js";

/** The intervals along each variable: for the search, for a test, and for drawing new events. */
const INTERVALS = { search: 24, test: 12, drawing: 256 };
/** A test integrates over each cell by so many panels of Gauss's two-point rule along each variable. */
const TEST_PANELS = 6;

/** Intervals along one variable, in ascending order. */
export interface GridAxis {
  readonly low: Float64Array;
  readonly width: Float64Array;
}

/** The edges are alternately even and quantiles. A range without end reaches as far again as the events do. */
export function gridAxis({ rows, domain, curve }: BoundRows, k: number, count: number): GridAxis {
  const [sorted, [first, last]] = [sortedSample(rows.columns[k], 2048), extent(rows.columns[k])];
  const pieces = k === 0 ? supportOf(domain) : [curve.across as Domain[number]];
  const quantiles = Array.from({ length: count / 2 }, (_, j) => quantileOf(sorted, (2 * j + 1) / count));
  const edges = pieces.map(([from, to]) => {
    const [low, high] = [from > -Infinity ? from : 2 * first - last, to < Infinity ? to : 2 * last - first];
    const even = Array.from({ length: count / 2 }, (_, j) => low + ((high - low) * 2 * j) / count);
    return [...new Set([...even, ...quantiles.filter((edge) => edge > low && edge < high), high])].sort(
      (a, b) => a - b,
    );
  });
  return {
    low: Float64Array.from(edges.flatMap((each) => each.slice(0, -1))),
    width: Float64Array.from(edges.flatMap((each) => each.slice(1).map((edge, j) => edge - each[j]))),
  };
}

/** The nodes of Gauss's two-point rule on so many panels of each interval. Each has the `width` that it stands for. */
export function gaussNodes({ low, width }: GridAxis, panels: number): { nodes: Float64Array; width: Float64Array } {
  const perInterval = 2 * panels;
  const nodes = new Float64Array(perInterval * low.length).map((_, at) => {
    const [interval, node] = [Math.floor(at / perInterval), at % perInterval];
    return low[interval] + (width[interval] * ((node >> 1) + 0.5 + (node % 2 === 0 ? -1 : 1) / Math.sqrt(12))) / panels;
  });
  return { nodes, width: nodes.map((_, at) => width[Math.floor(at / perInterval)] / perInterval) };
}

/** Every pair of an entry of the first and one of the second, as two columns. */
function pairs(first: Float64Array, second: Float64Array): Float64Array[] {
  const all = new Float64Array(first.length * second.length);
  return [all.map((_, at) => first[Math.floor(at / second.length)]), all.map((_, at) => second[at % second.length])];
}

class Grid {
  readonly axes: readonly GridAxis[];
  /** For each cell. */
  readonly centres: Float64Array[];
  readonly areas: Float64Array;

  constructor(
    private readonly dataSet: BoundRows,
    count: number,
  ) {
    const [a, b] = (this.axes = [0, 1].map((k) => gridAxis(dataSet, k, count)));
    const middles = ({ low, width }: GridAxis): Float64Array => low.map((edge, j) => edge + width[j] / 2);
    this.centres = pairs(middles(a), middles(b));
    const [widths, heights] = pairs(a.width, b.width);
    this.areas = widths.map((width, cell) => width * heights[cell]);
  }

  sumsOf(values?: Float64Array, [x, y] = this.dataSet.rows.columns): Float64Array {
    const [[a, b], sums] = [this.axes, new Float64Array(this.areas.length)];
    x.forEach(
      (_, i) => (sums[lastNotAbove(a.low, x[i]) * b.low.length + lastNotAbove(b.low, y[i])] += values ? values[i] : 1),
    );
    return sums;
  }
}

export function observeGrid(dataSet: BoundRows): Observations {
  const grid = new Grid(dataSet, 2 * clamp(Math.round(Math.sqrt(dataSet.rows.length) / 3), 3, INTERVALS.search / 2));
  const [weights, counts] = [inputOf(dataSet, "weights"), grid.sumsOf()];
  const typical = weights ? Math.sqrt(dot(weights, weights) / weights.length) : 1;
  // A cell's own count is too noisy to weigh it by, so it is averaged with what independent variables would give it.
  const columns = grid.axes[1].low.length;
  const [alongFirst, alongSecond] = [new Float64Array(counts.length / columns), new Float64Array(columns)];
  counts.forEach((count, cell) => {
    alongFirst[Math.floor(cell / columns)] += count;
    alongSecond[cell % columns] += count;
  });
  const [a, b] = pairs(alongFirst, alongSecond);
  const sigma = counts.map(
    (count, cell) => typical * Math.sqrt(0.5 + 0.25 * count + (0.75 * a[cell] * b[cell]) / dataSet.rows.length),
  );
  return observationsOf(grid.centres, grid.sumsOf(weights), sigma, grid.areas);
}

export function griddedModel({ dataSet, values, free }: FittedRows): BinnedEvents {
  const grid = new Grid(dataSet, INTERVALS.test);
  const [a, b] = grid.axes.map((axis) => gaussNodes(axis, TEST_PANELS));
  const [columns, [widths, heights]] = [pairs(a.nodes, b.nodes), pairs(a.width, b.width)];
  const { value, gradient } = Prediction.of(dataSet.curve, dataSet.domain, false).derivatives(values, {
    columns,
    length: widths.length,
  });
  const integrals = (density: Float64Array): Float64Array =>
    grid.sumsOf(
      density.map((each, i) => each * widths[i] * heights[i]),
      columns,
    );
  return {
    centres: grid.centres[0],
    columns: [...free.map((k) => gradient[k]), value].map(integrals),
    sumsOf: (each) => grid.sumsOf(each),
  };
}

/** Draws from cells so small that the density is as good as flat in each. */
export function gridSampler(
  { dataSet, values }: FittedRows,
  drawCount: (total: number, random: Random) => number,
): (random: Random) => Rows {
  const { axes, centres, areas } = new Grid(dataSet, INTERVALS.drawing);
  const density = Prediction.of(dataSet.curve, dataSet.domain, false).evaluate(values, {
    columns: centres,
    length: areas.length,
  });
  const sizes = pairs(axes[0].width, axes[1].width);
  let total = 0;
  const starts = areas.map((area, cell) => (total += Math.abs(area * density[cell])) - Math.abs(area * density[cell]));
  return (random) => {
    const length = drawCount(total, random);
    const cells = new Float64Array(length).map(() => lastNotAbove(starts, total * random.uniform()));
    return {
      columns: centres.map((centre, k) =>
        cells.map((cell) => centre[cell] + sizes[k][cell] * (random.uniform() - 0.5)),
      ),
      length,
    };
  };
}
