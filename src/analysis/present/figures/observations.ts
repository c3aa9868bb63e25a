import { type DataSet, statedVariances } from "../../../fcn/data-set/data-set.js";
import { pick } from "../../../fcn/data-set/select-rows.js";
import type { Bars } from "../../../fcn/likelihoods/likelihood.js";
import { barsAbout } from "../../../fcn/likelihoods/measurements.js";
import { formatNumber } from "../../../format-number.js";
import type { Axis, PointsMark } from "../../../report/plot/figure.js";
import { columnAxis, type Scene } from "./scene.js";

export type Positions = Pick<PointsMark, "x" | "y" | "xBars" | "yBars" | "limits">;

/** Rows as they are drawn: hits as a fraction of the trials, and counts as in bins of one width. */
export interface PlottedRows {
  readonly variables: readonly Float64Array[];
  readonly y: Float64Array;
  readonly yBars?: Bars;
  readonly xBars?: Bars;
  readonly limits?: PointsMark["limits"];
  /** Takes a row's y, or what is expected of it, to the units in which it is drawn. */
  readonly rescale: (values: Float64Array) => Float64Array;
}

/** The rows that were fitted or, given their places in the table, others. `binWidth` is that of the drawing. */
export function plottedRows(dataSet: DataSet, binWidth: number, rows?: Int32Array): PlottedRows {
  const columns = rows ? dataSet.table.map(({ values }) => pick(values, rows)) : dataSet.rows.columns;
  const variables = columns.slice(0, dataSet.curve.variables.length);
  const input = (name: string): Float64Array | undefined =>
    dataSet.inputs.includes(name) ? columns[variables.length + dataSet.inputs.indexOf(name)] : undefined;
  const [y, trials, low, high, sigmaX, sides] = ["y", "trials", "low", "high", "sigmaX", "censored"].map(input) as [
    Float64Array,
    ...(Float64Array | undefined)[],
  ];
  const sizes = trials ?? (low && high && high.map((edge, row) => (edge - low[row]) / binWidth));
  const rescale = (values: Float64Array): Float64Array =>
    sizes ? values.map((value, row) => value / sizes[row]) : values;
  const stated = statedVariances(dataSet, rows);
  const bars = stated ? barsAbout(y, stated.map(Math.sqrt)) : dataSet.likelihood.errorBars(y, input);
  const xBars = low && high ? ([low, high] as const) : sigmaX && barsAbout(variables[0], sigmaX);
  const limits = sides && ({ axis: "y", sides } as const);
  return { variables, y: rescale(y), yBars: bars && [rescale(bars[0]), rescale(bars[1])], xBars, limits, rescale };
}

/** The width of bins that are all about as wide. */
function commonWidth(low: Float64Array, high: Float64Array): number | undefined {
  const width = high[0] - low[0];
  return low.every((edge, row) => Math.abs(high[row] - edge - width) <= 0.02 * width) ? width : undefined;
}

/** `counts per bin of 0.25`, or for bins of several widths `counts per unit of mass`. */
export function perBin(what: string, x: string, width: number | undefined): string {
  return width === undefined ? `${what} per unit of ${x}` : `${what} per bin of ${formatNumber(width, 3)}`;
}

/** The axis of y, and the width of bin to which counts and the curve are scaled. */
export function yAxisOf(dataSet: DataSet): { axis: Axis; binWidth: number } {
  const axis = columnAxis(dataSet, dataSet.y ?? "y");
  const { inputs, rows, curve } = dataSet;
  if (inputs.includes("trials")) return { axis: { label: `${axis.label} / trials` }, binWidth: 1 };
  if (!inputs.includes("low")) return { axis, binWidth: 1 };
  const [low, high] = rows.columns.slice(-2);
  const width = commonWidth(low, high);
  return { axis: { label: perBin(axis.label, curve.variables[0].column, width) }, binWidth: width ?? 1 };
}

/** Greyed points. Cuts are often there to drop wild values, which must not flatten the rest. */
export function leftOutPoints(points: Positions): PointsMark[] {
  return points.x.length === 0
    ? []
    : [{ ...points, kind: "points", ink: "muted", label: "not fitted", reach: [12, 4] }];
}

/** The scene's rows that were not fitted, but for those with no place to be drawn in. */
export function leftOutRows(
  { dataSet, leftOut }: Scene,
  binWidth: number,
): PlottedRows & { readonly rows: Int32Array } {
  const needed = dataSet.table.slice(0, dataSet.curve.variables.length + 1);
  const rows = leftOut.filter((row) => needed.every(({ values }) => !Number.isNaN(values[row])));
  return { ...plottedRows(dataSet, binWidth, rows), rows };
}
