import { HippofitError } from "../../error.js";
import { cellWarning } from "../../findings/catalogue/cells.js";
import type { Warning } from "../../findings/warning.js";
import { mapped } from "../../mapped.js";
import type { Column } from "../column.js";
import { checkSize } from "../limits.js";
import { distinctNames } from "../names.js";
import { locateCell } from "../places.js";
import type { PlainTable } from "../plain-table.js";
import { cellOf } from "../read/cells/cell.js";
import { ColumnBuilder, settleColumns } from "../read/cells/column-builder.js";
import type { ReadOptions } from "../read/read-options.js";
import { arrowColumn, type ArrowTable, isNested, nestedColumns } from "./arrow.js";

/** Columns by name, as arrays, typed arrays or danfo.js `Series`. */
export type ColumnObject = Readonly<Record<string, ArrayLike<unknown> | { readonly values: readonly unknown[] }>>;

/** The part of a danfo.js `DataFrame` that is read. */
export interface DataFrame {
  readonly columns: readonly string[];
  column(name: string): { readonly values: unknown };
}

const NO_OPTIONS: ReadOptions = {};
const FORMS = "Give columns such as { x: [1, 2], y: [3, 4] }, an array of row objects, a DataFrame or an Arrow table.";

const isList = (value: unknown): value is ArrayLike<unknown> =>
  Array.isArray(value) || (ArrayBuffer.isView(value) && "length" in value);

function badData(problem: string): HippofitError {
  return new HippofitError("bad-data", problem);
}

/** A column of numbers only, or of dates only, which needs no reading. */
function uniformColumn(cells: ArrayLike<unknown>): Column | undefined {
  if (cells instanceof Float64Array) return { kind: "number", values: cells };
  const values = new Float64Array(cells.length);
  let [numbers, dates] = [0, 0];
  for (let row = 0; row < cells.length; row++) {
    const cell = cells[row] ?? Number.NaN;
    if (typeof cell === "number") {
      values[row] = cell;
      if (!Number.isNaN(cell)) numbers++;
    } else if (cell instanceof Date) {
      values[row] = cell.getTime() / 1000;
      dates++;
    } else return undefined;
  }
  return numbers > 0 && dates > 0 ? undefined : { kind: dates > 0 ? "date" : "number", values };
}

/** Reads a column that holds text as the cells of a file are read. */
function readColumn(name: string, cells: ArrayLike<unknown>, options: ReadOptions, warnings: Warning[]): Column {
  const builder = new ColumnBuilder(cells.length, options);
  for (let row = 0; row < cells.length; row++) builder.set(row, cellOf(cells[row]));
  settleColumns([builder], cells.length, { ...options, marks: new Set() }, true);
  const column = builder.finish(cells.length);
  const { assumption } = builder;
  if (assumption) warnings.push(cellWarning(locateCell(options.source, `row ${assumption.row + 1}`, name), assumption));
  return column;
}

/** The table of the given lists of cells, or of columns that are already finished. */
export function tableOfColumns(
  names: readonly string[],
  lists: readonly (ArrayLike<unknown> | Column)[],
  options: ReadOptions,
): PlainTable {
  const warnings: Warning[] = [];
  const columns = mapped(lists, (list, index) => {
    if ("kind" in list) return list;
    return (options.missing ? undefined : uniformColumn(list)) ?? readColumn(names[index], list, options, warnings);
  });
  if (columns.length === 0) throw badData(`${options.source ?? "The data"} has no columns. ${FORMS}`);
  const rows = columns[0].values.length;
  const odd = columns.findIndex(({ values }) => values.length !== rows);
  if (odd >= 0) {
    const lengths = `Column "${names[odd]}" has ${columns[odd].values.length} values, but "${names[0]}" has ${rows}.`;
    throw new HippofitError("unequal-columns", `${lengths} Make them equally long, with null for a missing value.`);
  }
  return { rows, names, columns, warnings, source: options.source };
}

function tableOfRows(rows: readonly unknown[], options: ReadOptions): PlainTable {
  const lists = new Map<string, unknown[]>();
  for (const [index, row] of rows.entries()) {
    if (typeof row !== "object" || row === null || isList(row)) {
      throw badData(`Row ${index + 1} of ${options.source ?? "the data"} is not an object with named values. ${FORMS}`);
    }
    for (const [name, value] of Object.entries(row)) {
      let list = lists.get(name);
      if (list === undefined) {
        checkSize(options.source, rows.length, lists.size + 1);
        lists.set(name, (list = []));
        list.length = rows.length;
      }
      list[index] = value;
    }
  }
  if (rows.length === 0) throw badData(`${options.source ?? "The data"} has no rows.`);
  return tableOfColumns([...lists.keys()], [...lists.values()], options);
}

function tableOfArrow(table: ArrowTable, options: ReadOptions): PlainTable {
  const { fields } = table.schema;
  checkSize(options.source, table.numRows, fields.length);
  const flat = [...fields.keys()].filter((index) => !isNested(fields[index]));
  const { names, warnings } = distinctNames(flat.map((index) => fields[index].name));
  const plain = tableOfColumns(
    names,
    flat.map((index) => arrowColumn(table, index)),
    options,
  );
  const nested = nestedColumns(fields.filter(isNested).map(({ name }) => name));
  return { ...plain, warnings: [...nested, ...warnings, ...(plain.warnings ?? [])] };
}

function listAt(name: string, value: unknown): ArrayLike<unknown> {
  if (isList(value)) return value;
  // A danfo.js Series. Its tensor would be single precision.
  const values = (value as { values?: unknown } | null | undefined)?.values;
  if (isList(values)) return values;
  throw badData(`Column "${name}" is not an array. ${FORMS}`);
}

/** The columns of a table held in memory, in any of the forms of `DataInput`. */
export function tableOf(input: unknown, options = NO_OPTIONS): PlainTable {
  if (Array.isArray(input)) return tableOfRows(input, options);
  if (typeof input === "string") {
    throw badData("The data is a string. Read a file with await readTable(path), or its text with parseTable(text).");
  }
  if (input instanceof Promise) throw badData("The data is a promise. Await it first.");
  if (typeof input !== "object" || input === null || isList(input)) throw badData(`The data is not a table. ${FORMS}`);
  if (typeof (input as ArrowTable).getChildAt === "function") return tableOfArrow(input as ArrowTable, options);
  const frame = typeof (input as DataFrame).column === "function" ? (input as DataFrame) : undefined;
  const names = frame ? [...frame.columns] : Object.keys(input);
  const lists = mapped(names, (name) => listAt(name, frame ? frame.column(name) : (input as ColumnObject)[name]));
  return tableOfColumns(frame ? names.map(String) : names, lists, options);
}
