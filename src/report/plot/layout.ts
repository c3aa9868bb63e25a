import { roomBelow, roomForKey, roomLeft } from "./axes.js";
import type { Axis, Chart, Range } from "./figure.js";
import { type Box, type Frame, rangeOf, Scale, union, withEqualScales } from "./scale.js";

/** A chart with the range of each of its axes. */
export interface RangedChart {
  readonly chart: Chart;
  readonly x: Range;
  readonly y: Range;
  readonly lower?: Range;
}

/** A chart with its place in the picture. */
export interface PlacedChart {
  readonly chart: Chart;
  /** All of its room, with the labels. */
  readonly cell: Box;
  readonly main: Frame;
  readonly lower?: Frame;
  /** Whether y is labelled here, and not by a like chart to its left. */
  readonly hasLabels: boolean;
}

const TITLE_ROOM = 20;
const LOWER_SHARE = 0.22;
const LOWER_GAP = 8;
const GUTTER = 14;
const NARROWEST = 220;
/** The height of a chart's frames: the least that is drawn, and the least that reads well. */
const FRAME = { least: 40, legible: 120 };

export function withRanges(charts: readonly Chart[]): RangedChart[] {
  const xs = shared(charts.map(({ x, marks }) => [x, rangeOf(x, marks, "x")]));
  const ys = shared(charts.map(({ x, y, marks }) => [y, rangeOf(y, marks, "y", x.range)]));
  const lowers = shared(
    charts.map(({ lower, x, y }) => (lower ? [lower.y, rangeOf(lower.y, lower.marks, "y", x.range)] : [y, [0, 1]])),
  );
  return charts.map((chart, k) => ({ chart, x: xs[k], y: ys[k], lower: chart.lower && lowers[k] }));
}

/** Axes of the same quantity get one range, so that their charts can be compared, unless that would flatten one. */
function shared(axes: readonly (readonly [Axis, Range])[]): Range[] {
  return axes.map(([axis, own]) => {
    const alike = axes
      .filter(([other]) => other.label === axis.label && other.kind === axis.kind && other.zeroAt === axis.zeroAt)
      .map(([, range]) => range);
    const whole = new Scale(axis, union(alike));
    return !axis.range && alike.every(([low, high]) => whole.at(high) - whole.at(low) > 0.2) ? whole.range : own;
  });
}

/** Four charts make a square, also above a fifth that can take the whole width. */
function gridOf(charts: readonly Chart[], width: number): { columns: number; rows: number; cellWidth: number } {
  const count = charts.length;
  const isSquare = count === 4 || (count === 5 && fillsLastRow(charts));
  const columns = Math.max(1, Math.min(isSquare ? 2 : count, Math.floor(width / NARROWEST)));
  return { columns, rows: Math.ceil(count / columns), cellWidth: (width - (columns - 1) * GUTTER) / columns };
}

/** A last chart with equal scales, among others of another kind, takes what they leave of its row. */
function fillsLastRow(charts: readonly Chart[]): boolean {
  return charts.findIndex(({ hasEqualScales }) => hasEqualScales) === charts.length - 1;
}

/** The height that suits the charts at this width. */
export function naturalHeight(charts: readonly Chart[], width: number): number {
  const { columns, rows, cellWidth } = gridOf(charts, width);
  const usual = ({ lower }: Chart): number => (columns === 1 ? 0.56 : columns === 2 ? 0.8 : 1.1) + (lower ? 0.1 : 0);
  const aspect = Math.max(...charts.map((chart) => chart.aspect ?? usual(chart)));
  return Math.round(rows * Math.max(200, aspect * cellWidth) + (rows - 1) * GUTTER);
}

/** The height that the charts need at this width. */
export function neededHeight(charts: readonly Chart[], width: number, frame: keyof typeof FRAME): number {
  const { above, below } = roomAround(charts);
  return gridOf(charts, width).rows * (above + FRAME[frame] + below + GUTTER) - GUTTER;
}

function roomAround(charts: readonly Chart[]): { above: number; below: number } {
  return {
    above: charts.some(({ title }) => title !== undefined) ? TITLE_ROOM : 0,
    below: Math.max(...charts.map(({ x }) => roomBelow(x))),
  };
}

/** Puts the charts in a grid, with their frames in line and on the middle of pixels. */
export function place(ranged: readonly RangedChart[], area: Box): PlacedChart[] {
  const charts = ranged.map(({ chart }) => chart);
  const { columns, rows, cellWidth } = gridOf(charts, area.right - area.left);
  const cellHeight = (area.bottom - area.top - (rows - 1) * GUTTER) / rows;
  const { above, below } = roomAround(charts);
  const height = Math.max(FRAME.least, cellHeight - above - below);
  const lowerHeight = Math.round(Math.min(0.35 * height, Math.max(52, LOWER_SHARE * height)));
  const mainHeight = ({ lower }: RangedChart): number => (lower ? height - lowerHeight - LOWER_GAP : height);
  const margin = Math.max(
    ...ranged.map((each) => roomLeft(each.chart.y, each.y, mainHeight(each))),
    ...ranged.map(({ chart, lower }) => (chart.lower && lower ? roomLeft(chart.lower.y, lower, lowerHeight) : 0)),
  );
  const keyRoom = Math.max(...ranged.map(({ chart }) => (chart.shading ? roomForKey(chart.shading, height) : 4)));
  // Charts on the same y need its labels once in each row.
  const yOf = ({ chart, y, lower }: RangedChart): string =>
    JSON.stringify([chart.y.label, chart.y.kind, y, chart.lower?.y.label, lower]);
  const isOneY = ranged.every((each) => !each.chart.shading && yOf(each) === yOf(ranged[0]));
  const pitch = cellWidth + GUTTER - (isOneY ? margin / columns : 0);
  const frameWidth = Math.max(40, pitch - GUTTER - keyRoom - (isOneY ? 0 : margin));
  const crisp = (from: number, to: number): Range => [Math.floor(from) + 0.5, Math.floor(to) + 0.5];
  return ranged.map((each, k) => {
    const { chart } = each;
    const left = area.left + (k % columns) * pitch;
    const top = area.top + Math.floor(k / columns) * (cellHeight + GUTTER);
    const spare = k === ranged.length - 1 && fillsLastRow(charts) ? (rows * columns - ranged.length) * pitch : 0;
    const frame = {
      x: new Scale(chart.x, each.x, crisp(left + margin, left + margin + frameWidth + spare)),
      y: new Scale(chart.y, each.y, crisp(top + above + mainHeight(each), top + above)),
    };
    const { x, y } = chart.hasEqualScales ? withEqualScales(frame) : frame;
    const foot = top + above + height;
    const lower = chart.lower &&
      each.lower && { x, y: new Scale(chart.lower.y, each.lower, crisp(foot, foot - lowerHeight)) };
    const cell = { left, right: x.ends[1] + keyRoom, top, bottom: top + cellHeight };
    return { chart, cell, main: { x, y }, lower, hasLabels: !isOneY || k % columns === 0 };
  });
}
