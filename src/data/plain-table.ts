import type { Warning } from "../findings/warning.js";
import { type Column, selectRows } from "./column.js";
import { addPlace, IN_ORDER, placeNumber, type Places } from "./places.js";

/** What a `DataSource` holds, as data that survives a structured clone. */
export interface PlainTable {
  readonly rows: number;
  readonly names: readonly string[];
  readonly columns: readonly Column[];
  readonly source?: string;
  readonly places?: Places;
  readonly warnings?: readonly Warning[];
  /** What the reader understood of the file's form, by subject, for people to check. */
  readonly dialect?: Readonly<Record<string, string>>;
  /** All the tables of the file, where its format can hold several. */
  readonly tables?: readonly TableSummary[];
}

/** One of the tables of a file. */
export interface TableSummary {
  /** Its first and last line, or row of a sheet. */
  readonly first: number;
  readonly last: number;
  readonly rows: number;
  readonly names: readonly string[];
  readonly isRead?: boolean;
}

/** The table of the given rows, counted from 0. They keep their places. */
export function selectTableRows(table: PlainTable, rows: ArrayLike<number>): PlainTable {
  const before = table.places ?? IN_ORDER;
  const places: Places = { noun: before.noun, rows: [], numbers: [] };
  for (let i = 0; i < rows.length; i++) addPlace(places, i, placeNumber(before, rows[i]));
  return { ...table, rows: rows.length, columns: table.columns.map((column) => selectRows(column, rows)), places };
}
