import type { CellFinding } from "../findings/catalogue/cells.js";

/** What a column holds. Dates are seconds since 1970 in UTC. */
export type ColumnKind = "number" | "date" | "text";

/** One column as plain data, which survives a structured clone. */
export interface Column {
  readonly kind: ColumnKind;
  /** NaN where a cell is missing or is a word. */
  readonly values: Float64Array;
  /** By row, the text of the cells that `values` cannot give back: words, and codes such as "007". */
  readonly texts?: readonly (string | undefined)[];
  readonly unit?: string;
  /** Why the cells cannot be taken as numbers until an option says how they are written. */
  readonly ambiguity?: CellFinding;
}

/** An ISO date, with the time only when it is not midnight. */
export function formatDate(seconds: number): string {
  const date = new Date(Math.round(seconds * 1000));
  if (Number.isNaN(date.getTime())) return String(seconds);
  return date.toISOString().replace(/T00:00:00\.000Z$|\.000(?=Z$)/, "");
}

/** A cell as text, which is empty when the cell is missing. */
export function labelAt({ kind, values, texts }: Column, row: number): string {
  const text = texts?.[row];
  if (text !== undefined) return text;
  if (Number.isNaN(values[row])) return "";
  return kind === "date" ? formatDate(values[row]) : String(values[row]);
}

/** The column of the given rows only. */
export function selectRows(column: Column, rows: ArrayLike<number>): Column {
  const values = new Float64Array(rows.length);
  for (let i = 0; i < rows.length; i++) values[i] = column.values[rows[i]];
  const { texts, ambiguity } = column;
  if (texts === undefined) return { ...column, values };
  const selected = { ...column, values, texts: Array.from(rows, (row) => texts[row]) };
  const row = ambiguity ? Array.prototype.indexOf.call(rows, ambiguity.row) : -1;
  // The ambiguity holds for the whole column, also when the cell that shows it is left behind.
  return ambiguity ? { ...selected, ambiguity: { ...ambiguity, row } } : selected;
}
