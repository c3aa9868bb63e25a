import { formatDate } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import type { TupleCut } from "../../data/tuple-cut.js";
import { HippofitError } from "../../error.js";
import { rowsSkipped } from "../../findings/catalogue/set-up.js";
import type { Warning } from "../../findings/warning.js";
import { extent } from "../../math/vector.js";
import type { RowValues } from "./row-values.js";

/** A cut, with the values that it judges. */
export interface RowFilter {
  readonly on: RowValues;
  /** The column and the ends, for messages. */
  readonly cut: Pick<TupleCut, "column" | "min" | "max" | "invert">;
  readonly accepts: (value: number) => boolean;
}

export interface RowSelection {
  /** The rows that the fit uses, in order; undefined for all of them. */
  readonly used: Int32Array | undefined;
  readonly warnings: readonly Warning[];
}

const PLACES_LISTED = 5;
const EVERY_ROW: RowSelection = { used: undefined, warnings: [] };

/** Keeps the rows that pass every filter and have all that is `needed`. Other rows are reported, unless they `haveOtherUse`. */
export function selectRows(
  data: DataSource,
  needed: readonly RowValues[],
  filters: readonly RowFilter[],
  haveOtherUse?: (row: number) => boolean,
): RowSelection {
  if (data.rows === 0)
    throw new HippofitError("no-rows", "The table has no rows. Check that the right data were given.");
  if (needed.every(({ values }) => allFinite(values)) && filters.every(keepsAll)) return EVERY_ROW;

  const cells = [...new Set([...needed, ...filters.map(({ on }) => on)].flatMap(({ sources }) => sources))];
  const used = new Int32Array(data.rows);
  const skipped: number[] = [];
  let count = 0;
  for (let row = 0; row < data.rows; row++) {
    if (isCut(filters, row)) continue;
    if (isMissing(cells, row)) skipped.push(row);
    else used[count++] = row;
  }
  if (count === 0) throw skipped.length > 0 ? allMissing(needed, filters, skipped) : allCut(data, filters);
  const kept = used.subarray(0, count);
  for (const input of needed) requireFinite(data, input, kept);
  if (count === data.rows) return EVERY_ROW;
  const lost = haveOtherUse ? skipped.filter((row) => !haveOtherUse(row)) : skipped;
  return { used: kept, warnings: lost.length > 0 ? [skippedRowsWarning(data, lost)] : [] };
}

export function pick(values: Float64Array, rows: ArrayLike<number> | undefined): Float64Array {
  if (rows === undefined) return values;
  const picked = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) picked[i] = values[rows[i]];
  return picked;
}

function allFinite(values: Float64Array): boolean {
  for (let i = 0; i < values.length; i++) if (!Number.isFinite(values[i])) return false;
  return true;
}

function keepsAll({ on: { values }, accepts }: RowFilter): boolean {
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i]) || !accepts(values[i])) return false;
  return true;
}

function isCut(filters: readonly RowFilter[], row: number): boolean {
  for (const filter of filters) {
    const value = filter.on.values[row];
    if (!Number.isNaN(value) && !filter.accepts(value)) return true;
  }
  return false;
}

function isMissing(cells: readonly Float64Array[], row: number): boolean {
  for (const column of cells) if (Number.isNaN(column[row])) return true;
  return false;
}

function requireFinite(data: DataSource, { values, label }: RowValues, rows: Int32Array): void {
  const row = rows.find((index) => !Number.isFinite(values[index]));
  if (row === undefined) return;
  const remedy = "A fit needs finite numbers: correct that row, or leave it out with a cut.";
  throw new HippofitError(
    "not-finite",
    `${label}, ${data.place(row)}${data.source ? ` of ${data.source}` : ""}: the value is ${values[row]}. ${remedy}`,
  );
}

export function skippedRowsWarning(data: DataSource, skipped: readonly number[]): Warning {
  const places = skipped.slice(0, PLACES_LISTED).map((row) => data.place(row));
  return rowsSkipped(skipped.length, places);
}

function allMissing(
  needed: readonly RowValues[],
  filters: readonly RowFilter[],
  rows: readonly number[],
): HippofitError {
  const empty = [...needed, ...filters.map(({ on }) => on)].find(({ sources }) =>
    rows.every((row) => isMissing(sources, row)),
  );
  const every = filters.length > 0 ? "every row within the cuts" : "every row";
  const cause = empty ? `${empty.label} is empty in ${every}` : `A value that the fit uses is missing in ${every}`;
  return new HippofitError("no-rows", `${cause}, so no rows are left. Check the choice of columns.`);
}

function allCut(data: DataSource, filters: readonly RowFilter[]): HippofitError {
  const evidence = filters.map(({ on, cut: { column, min, max, invert } }) => {
    const isDate = data.find(column) !== undefined && data.kind(column) === "date";
    const span = (ends: number[]): string => ends.map(isDate ? formatDate : String).join(" to ");
    return `${on.label} runs from ${span(extent(on.values))}, and the cut keeps ${invert ? "all but " : ""}${span([min, max])}.`;
  });
  const remedy = `${filters.length > 1 ? "A row must pass every cut. " : ""}Widen the cuts, or check their units.`;
  return new HippofitError(
    "no-rows",
    `No rows are left of ${data.rows} after the cuts. ${evidence.join(" ")} ${remedy}`,
  );
}
