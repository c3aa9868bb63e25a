import { valuesOf } from "../../../inference/estimate.js";
import { predictionOf } from "../../../inference/prediction/fitted-model.js";
import { lastNotAbove } from "../../../math/order-statistics.js";
import type { Axis, Chart, Range, Shaded } from "../../../report/plot/figure.js";
import { drawable, extentWithin, rangeOf, Scale, union, withWidth } from "../../../report/plot/scale.js";
import { rowFit } from "../../result/row-table.js";
import { leftOutPoints, leftOutRows, plottedRows, yAxisOf } from "./observations.js";
import { chooseDeviations, columnAxis, type Scene, suitsLog, withOptions } from "./scene.js";

/** More rows than this would hide the surface, and are gathered into cells. Those of a grid fill cells much sooner. */
const MAX_SPOTS = { scattered: 5000, onGrid: 300 };
/** Of scattered rows. With fewer, chance would leave cells empty. */
const ROWS_IN_CELL = 8;
const MAX_CELLS_ACROSS = 100;
const SURFACE_NODES = 70;
const FINITE = drawable({});

/** A fit in two variables: the rows on the fitted surface, and beside it their deviations. */
export function mapCharts(scene: Scene): Chart[] {
  const { dataSet, record, options } = scene;
  const { axis, binWidth } = yAxisOf(dataSet);
  const { variables, y: observed, rescale } = plottedRows(dataSet, binWidth);
  const deviations = rowFit(dataSet, record.estimate);
  const spots = (values: Float64Array): Shaded => ({ kind: "spots", x: variables[0], y: variables[1], values });
  const isOnGrid = variables.every((positions) => gridLevels(positions) !== undefined);
  const isCrowded = observed.length > MAX_SPOTS[isOnGrid ? "onGrid" : "scattered"];
  const [across, up] = (["x", "y"] as const).map((along, k) => {
    const own = withOptions(
      columnAxis(dataSet, dataSet.curve.variables[k].column),
      along,
      options,
      suitsLog(variables[k]),
    );
    const edges = isCrowded ? cellEdges(own, variables[k]) : undefined;
    const range = own.range ?? (edges ? extentWithin(edges, FINITE) : rangeOf(own, [spots(observed)], along));
    return { axis: { ...own, range }, edges };
  });
  const shown = (values: Float64Array, gather: Gather): Shaded =>
    across.edges && up.edges ? gatherCells(spots(values), across.edges, up.edges, gather) : spots(values);
  const surface = surfaceOf(scene, binWidth, [across.axis, up.axis]);
  const cut = leftOutRows(scene, binWidth).variables;
  const [low, high] = withWidth(
    union([observed, rescale(deviations.fit)].map((values) => extentWithin(values, FINITE))),
    {},
  );
  // Between the rows the surface may run wild, and must not take all the shades.
  const range = union([[low, high], extentWithin(surface.values, [low - (high - low) / 2, high + (high - low) / 2])]);
  const axes = { x: across.axis, y: up.axis, aspect: 0.9 };
  const main: Chart = {
    ...axes,
    title: isCrowded ? "data, with the fit's contours" : "data on the fit",
    shading: { label: axis.label, range },
    marks: isCrowded
      ? [shown(observed, mean), { ...surface, kind: "contours" }]
      : [surface, ...leftOutPoints({ x: cut[0], y: cut[1] }), spots(observed)],
  };
  const chosen = chooseDeviations(scene, deviations);
  if (!chosen) return [main];
  const largest = Math.max(...extentWithin(chosen.values, FINITE).map(Math.abs)) || 1;
  const shading = { label: chosen.label, range: [-largest, largest] as const, isDiverging: true };
  return [main, { ...axes, title: "data less the fit", shading, marks: [shown(chosen.values, farthest)] }];
}

function surfaceOf(
  { record, dataSetRecord }: Scene,
  factor: number,
  axes: readonly (Axis & { range: Range })[],
): Shaded {
  const [x, y] = axes.map((axis) => evenly(axis, axis.range, SURFACE_NODES));
  const length = SURFACE_NODES ** 2;
  const columns = [
    Float64Array.from({ length }, (_, k) => x[k % x.length]),
    Float64Array.from({ length }, (_, k) => y[Math.floor(k / x.length)]),
  ];
  const values = predictionOf(record, dataSetRecord).evaluate(valuesOf(record.estimate, dataSetRecord.parameterNames), {
    columns,
    length,
  });
  return { kind: "surface", x, y, values: values.map((value) => factor * value) };
}

function evenly(axis: Axis, range: Range, count: number): Float64Array {
  const scale = new Scale(axis, range, [0, count - 1]);
  return Float64Array.from({ length: count }, (_, k) => scale.valueAt(k));
}

/** The values that a variable takes, in order, if they recur as on a grid. */
function gridLevels(positions: Float64Array): Float64Array | undefined {
  const distinct = new Set<number>();
  for (const position of positions) if (distinct.add(position).size > positions.length / 4) return undefined;
  return Float64Array.from(distinct).sort();
}

/** Rows on a grid get a cell for each value, or for each few; scattered rows get even cells of a few rows each. */
function cellEdges(axis: Axis, positions: Float64Array): Float64Array {
  const levels = gridLevels(positions)?.filter((level) => axis.kind !== "log" || level > 0);
  const whole = new Scale(axis, withWidth(extentWithin(positions, drawable(axis)), axis));
  if (!levels || levels.length < 2) {
    const count = Math.min(MAX_CELLS_ACROSS, Math.round(Math.sqrt(positions.length / ROWS_IN_CELL)));
    return evenly(axis, [whole.valueAt(-1e-9), whole.valueAt(1 + 1e-9)], count + 1);
  }
  const at = Array.from(levels, (level) => whole.at(level));
  const padded = [2 * at[0] - at[1], ...at, 2 * at[at.length - 1] - at[at.length - 2]];
  const edges = padded.slice(1).map((place, k) => whole.valueAt((padded[k] + place) / 2));
  const stride = Math.ceil(levels.length / MAX_CELLS_ACROSS);
  return Float64Array.from(edges.filter((_, k) => k % stride === 0 || k === levels.length));
}

/** Takes one more value into what a cell shows. `count` includes it. */
type Gather = (shown: number, value: number, count: number) => number;
const mean: Gather = (shown, value, count) => shown + (value - shown) / count;
/** An outlier would be lost in a mean. */
const farthest: Gather = (shown, value) => (Math.abs(value) > Math.abs(shown) ? value : shown);

function gatherCells(spots: Shaded, x: Float64Array, y: Float64Array, gather: Gather): Shaded {
  const [lefts, bottoms] = [x.subarray(0, -1), y.subarray(0, -1)];
  const values = new Float64Array(lefts.length * bottoms.length);
  const counts = new Int32Array(values.length);
  for (let row = 0; row < spots.x.length; row++) {
    if (spots.x[row] < x[0] || spots.y[row] < y[0]) continue;
    const cell = lastNotAbove(bottoms, spots.y[row]) * lefts.length + lastNotAbove(lefts, spots.x[row]);
    values[cell] = gather(values[cell], spots.values[row], ++counts[cell]);
  }
  return { kind: "cells", x, y, values: values.map((value, cell) => (counts[cell] > 0 ? value : NaN)) };
}
