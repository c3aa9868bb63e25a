import { count, flag, listOf, oneOf, type Rules, rule, text } from "../../check.js";
import type { DateOrder } from "./cells/dates.js";
import type { DecimalMark } from "./cells/numbers.js";

/** The kinds of file that hold a table. `json` includes JSON Lines. */
export const FORMATS = ["text", "json", "xlsx", "xls", "ods", "parquet", "arrow", "npy"] as const;

/** Settings that override what the reader would find out by itself. */
export interface ReadOptions {
  /** The kind of file. By default it is told by the content, never by the name. */
  readonly format?: (typeof FORMATS)[number];
  /** The encoding of a text file, by any name that `TextDecoder` knows, such as `"shift_jis"`. */
  readonly encoding?: string;
  /** What separates cells: a character, `"tab"`, `"space"` (any run), `"aligned"` (two or more spaces) or `"none"`. */
  readonly delimiter?: string;
  /** The decimal mark. The other of the two then separates thousands. */
  readonly decimal?: DecimalMark;
  /** The order of day, month and year in dates such as 01/02/2024. */
  readonly dateOrder?: DateOrder;
  /** `true`: the first line that is read holds the names. `false`: no line does, and the columns are numbered. */
  readonly header?: boolean;
  /** Whether the line below the names holds units. */
  readonly unitsRow?: boolean;
  /** The number of lines to leave out at the top. */
  readonly skipRows?: number;
  /** The number of lines to leave out at the bottom, not counting empty ones. With 0, no line is taken as a footer. */
  readonly skipFooter?: number;
  /** What a comment line starts with, in place of `#`, `%`, `!`, `;` and `//`. With `""` there are no comments. */
  readonly comment?: string;
  /** More cells that mean a missing value, such as `"OVERLOAD"` or `-999`. */
  readonly missing?: readonly (string | number)[];
  /** The sheet of a workbook, by its name or its number from 1. */
  readonly sheet?: string | number;
  /** The table to read, by its number from 1, in a file or sheet that holds several. By default it is the largest. */
  readonly table?: number;
  /** The name of the table in messages. */
  readonly source?: string;
}

const name = rule("text or a number", (value) => typeof value === "string" || typeof value === "number");

/** A rule for each option. */
export const READ_RULES: Rules<ReadOptions> = {
  format: oneOf(FORMATS),
  encoding: text,
  delimiter: rule(
    'one character that is no part of a number, or "tab", "space", "aligned" or "none"',
    (value) => typeof value === "string" && /^(?:[^\w"\r\n.+-]|tab|space|aligned|none)$/.test(value),
  ),
  decimal: oneOf([".", ","]),
  dateOrder: oneOf(["dmy", "mdy", "ymd"]),
  header: flag,
  unitsRow: flag,
  skipRows: count,
  skipFooter: count,
  comment: text,
  missing: listOf(name),
  sheet: name,
  table: rule("a whole number from 1", (value) => Number.isInteger(value) && Number(value) > 0),
  source: text,
};
