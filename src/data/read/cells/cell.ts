import { parseClock, parseDate } from "./dates.js";
import { parseNumeral, parsePlainNumber } from "./numbers.js";

/** Trimmed text, or a number from a source that knows its types. */
export type Cell = string | number;

/** Case matters in "NA", since "Na" is sodium. */
const MISSING = /^(?:|NA|na|[nN]\/[aA]|[nN]\.[aA]\.|#N\/A|#NV|<NA>|NaT|[+-]?(?:nan|NaN|NAN)|null|Null|NULL)$/;
/** NaN as C programs on Windows print it, padded to the precision. */
const WINDOWS_NAN = /^[+-]?(?:1[.,]#(?:IND|[QS]NAN)0*(?:[eE]\+0+)?|nan\((?:ind|snan)\))$/i;
/** These stand for a missing number, but in a column of text they may be labels. */
const PLACEHOLDER = /^(?:-{1,3}|\*+|[–—−.?]|None|none|missing)$/;

/** Whether a cell is empty or says that it has no value. */
export function isMissing(cell: Cell): boolean {
  return typeof cell === "string" ? MISSING.test(cell) || WINDOWS_NAN.test(cell) : Number.isNaN(cell);
}

/** Whether a cell, if it stands among numbers, means that one is missing. */
export function isPlaceholder(text: string): boolean {
  return PLACEHOLDER.test(text);
}

/** Whether a cell is a number, a date or a time under any convention. */
export function isValue(cell: Cell): boolean {
  if (typeof cell === "number") return !Number.isNaN(cell);
  const reading = parsePlainNumber(cell) ?? parseDate(cell, "dmy") ?? parseNumeral(cell) ?? parseClock(cell);
  return (reading ?? parseDate(cell, "mdy") ?? parseDate(cell, "ymd")) !== undefined;
}

/** Any value of a program's own, as a cell. */
export function cellOf(value: unknown): Cell {
  if (typeof value === "string") return value.trim();
  if (typeof value === "number") return value;
  if (typeof value === "boolean" || typeof value === "bigint") return String(value);
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? "" : value.toISOString();
  return value === null || value === undefined ? "" : `[${Array.isArray(value) ? "list" : typeof value}]`;
}
