import { DataSource } from "../../../data/data-source.js";
import { histogram } from "../../../data/histogram.js";
import { columnValues, type RowValues, rowValues } from "../../../fcn/data-set/row-values.js";
import { pick } from "../../../fcn/data-set/select-rows.js";
import { poissonBars } from "../../../fcn/likelihoods/counts.js";
import type { RowSource } from "../../../fcn/likelihoods/row-cost.js";
import type { Figure, PointsMark } from "../../../report/plot/figure.js";
import { type FitSpec, namedRanges } from "../../spec/spec.js";
import { leftOutPoints } from "./observations.js";
import type { FitPlotOptions } from "./options.js";
import { columnAxis, suitsLog, withOptions } from "./scene.js";

/** The part of a spec that says which data are meant. Without a y, the rows are events. */
export interface Selection extends Pick<FitSpec, "range"> {
  readonly x: string;
  readonly y?: string;
  readonly sigma?: RowSource;
}

interface SelectedRows {
  readonly x: Float64Array;
  readonly y: Float64Array;
  readonly yBars?: readonly [Float64Array, Float64Array];
}

/** The data alone, for when there is no fit to draw them with. */
export function dataFigure(table: DataSource, selection: Selection, options: FitPlotOptions): Figure {
  const data = withoutWords(table);
  const { x, y } = selection;
  const [low, high] = new Map(namedRanges(selection, x)).get(x) ?? [];
  const rows = y === undefined ? binned(data.column(x)) : measured(data, { ...selection, y });
  const isInRange = (value: number): boolean => value >= (low ?? -Infinity) && value <= (high ?? Infinity);
  const points: PointsMark = { ...rowsWhere(rows, isInRange), kind: "points", ink: "data", label: "data" };
  const yAxis = y === undefined ? { label: "events", includes: [0, 0] as const } : columnAxis({ data }, y);
  const chart = {
    x: withOptions({ ...columnAxis({ data }, x), column: x }, "x", options, y !== undefined && suitsLog(rows.x)),
    y: withOptions(yAxis, "y", options),
    marks: [...leftOutPoints(rowsWhere(rows, (value) => !isInRange(value))), points],
  };
  return { description: y === undefined ? `Histogram of ${x}` : `${y} against ${x}`, charts: [chart], notes: [] };
}

/** A stray word stops a fit, but for a picture it is only a missing cell. */
function withoutWords(data: DataSource): DataSource {
  const table = data.toPlain();
  const columns = table.columns.map((column) => (column.kind === "text" ? column : { ...column, texts: undefined }));
  return DataSource.fromPlain({ ...table, columns });
}

function binned(events: Float64Array): SelectedRows {
  const bins = histogram(events.filter(Number.isFinite));
  return { x: bins.column("x"), y: bins.column("count"), yBars: poissonBars(bins.column("count")) };
}

function measured(data: DataSource, selection: Selection & { y: string }): SelectedRows {
  const columns = { x: columnValues(data, selection.x), y: columnValues(data, selection.y) };
  const [x, y] = [columns.x.values, columns.y.values];
  if (selection.sigma === undefined) return { x, y };
  const sigma = rowValues(data, selection.sigma, new Map<string, RowValues>(Object.entries(columns))).values;
  return { x, y, yBars: [y.map((value, row) => value - sigma[row]), y.map((value, row) => value + sigma[row])] };
}

/** The complete rows whose x is wanted. */
function rowsWhere({ x, y, yBars }: SelectedRows, isWanted: (x: number) => boolean): SelectedRows {
  const rows = new Int32Array(x.length);
  let count = 0;
  for (let row = 0; row < x.length; row++) if (isWanted(x[row]) && !Number.isNaN(x[row] + y[row])) rows[count++] = row;
  const kept = (values: Float64Array): Float64Array => pick(values, rows.subarray(0, count));
  return { x: kept(x), y: kept(y), yBars: yBars && [kept(yBars[0]), kept(yBars[1])] };
}
