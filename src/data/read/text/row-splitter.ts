import { parse } from "csv-parse/browser/esm/sync";
import { HippofitError } from "../../../error.js";
import { LIMITS, tooLarge } from "../../limits.js";
import { locate } from "../../places.js";
import type { Row } from "../layout/row.js";
import type { ReadOptions } from "../read-options.js";
import { FixedWidths } from "./fixed-width.js";
import { latexCells } from "./latex.js";

/** A place in a text whose lines end in LF. */
export interface Cursor {
  at: number;
  line: number;
}

const SPACED_CELLS = new Map([
  ["space", /"(?:[^"]|"")*"(?![^ \t])|[^ \t]+/g],
  ["aligned", /[^ \t]+(?: [^ \t]+)*/g],
  ["none", /.+/gs],
]);
/** Spreadsheets' error values start with # too. */
const ERROR_VALUE = /^#(?:N\/A|NV|[A-Z/0]+[!?]|#+[,;\t])/;
const LONGEST_NAME = 1000;
const PADDING = /^[\s\0\x1a]|[\s\0\x1a]$/; // oxlint-disable-line no-control-regex -- DOS and fixed-width files pad with these

/** Whether a delimiter is a run of spaces. */
export function isSpaced(delimiter: string): boolean {
  return delimiter === "space" || delimiter === "aligned";
}

function trim(cell: string): string {
  return PADDING.test(cell) ? cell.replaceAll("\0", "").replaceAll("\x1a", "").trim() : cell;
}

function unquote(cell: string): string {
  return cell.length > 1 && cell[0] === '"' && cell.endsWith('"') ? cell.slice(1, -1).replaceAll('""', '"') : cell;
}

/** Divides text into rows and cells by one delimiter. Lines that have quotes go through csv-parse. */
export class RowSplitter {
  readonly delimiter: string;
  readonly #options: ReadOptions;
  readonly #cellPattern: RegExp | undefined;
  readonly #commentMark: RegExp | undefined;
  readonly #widths: FixedWidths | undefined;

  constructor(delimiter: string, options: ReadOptions, widths?: FixedWidths) {
    this.delimiter = delimiter;
    this.#widths = widths;
    this.#options = options;
    this.#cellPattern = SPACED_CELLS.get(delimiter);
    const marks = options.comment?.replace(/\W/g, "\\$&") ?? `#|//|[%!${delimiter === ";" ? "" : ";"}](?![,;\\t])`;
    this.#commentMark = marks === "" ? undefined : new RegExp(`^[ \\ufeff]*(?:${marks})+ *`);
  }

  /** Up to `count` rows from the cursor, which moves past them. Unless the text is `complete`, an open quote waits. */
  split(text: string, cursor: Cursor, count: number, complete: boolean): Row[] {
    const rows: { line: number; text: string; cells: string[]; commentMark?: string }[] = [];
    while (rows.length < count && cursor.at < text.length) {
      const line = text.slice(cursor.at, text.indexOf("\n", cursor.at));
      const mark = ERROR_VALUE.test(line) ? undefined : this.#commentMark?.exec(line)?.[0];
      const spansLines = mark === undefined && this.#cellPattern === undefined && line.includes('"');
      const record = spansLines ? this.#record(text, cursor, complete) : line;
      if (record === undefined) break;
      if (record.length > LIMITS.lineLength) throw this.tooLong(cursor);
      rows.push({ line: cursor.line, text: record.slice(mark?.length), cells: [], commentMark: mark });
      cursor.at += record.length + 1;
      cursor.line += record.length === line.length ? 1 : record.split("\n").length;
    }
    const quoted = this.#cellPattern ? [] : rows.filter((row) => !row.commentMark && row.text.includes('"'));
    this.#parseQuoted(quoted.map((row) => row.text)).forEach((cells, index) => (quoted[index].cells = cells));
    for (const row of rows) row.cells = (row.cells.length > 0 ? row.cells : this.#divide(row)).map(trim);
    return rows;
  }

  /** The error for a line past the limit. */
  tooLong({ line }: Cursor): HippofitError {
    const where = locate(this.#options.source, `line ${line}`);
    return tooLarge(
      where,
      LIMITS.lineLength,
      "characters",
      "Check that the file is a table, and that quotes are closed.",
    );
  }

  /** The places of the columns, if rows that this splitter made are aligned. */
  findWidths(rows: readonly Row[]): FixedWidths | undefined {
    return this.#cellPattern && isSpaced(this.delimiter) ? FixedWidths.find(rows, this.#cellPattern) : undefined;
  }

  #divide(row: { text: string; commentMark?: string }): string[] {
    const text = this.#withoutRemark(row.text);
    if (this.delimiter === "&") return latexCells(text);
    const byPlace = row.commentMark ? undefined : this.#widths?.divide(text);
    const cells =
      byPlace ?? (this.#cellPattern ? (text.match(this.#cellPattern) ?? []) : this.#splitOutsideQuotes(text));
    return text.includes('"') ? cells.map((cell) => unquote(cell.trim())) : cells;
  }

  /** Divides a line that is not valid CSV. A cell may begin with a quoted part and go on, as in `"B,2"(real)`. */
  #splitOutsideQuotes(line: string): string[] {
    if (!line.includes('"')) return line.split(this.delimiter);
    const cells: string[] = [];
    for (let at = 0; at <= line.length; ) {
      const quoted = /^ *"([^"]*)"/.exec(line.slice(at, at + LONGEST_NAME));
      const from = at + (quoted?.[0].length ?? 0);
      const end = line.indexOf(this.delimiter, from) + 1 || line.length + 1;
      cells.push((quoted?.[1] ?? "") + line.slice(from, end - 1));
      at = end;
    }
    return cells;
  }

  /** Takes a comment off the end of a line of numbers. */
  #withoutRemark(line: string): string {
    const at = this.#options.comment === "" ? -1 : line.indexOf(` ${this.#options.comment ?? "#"}`);
    if (at < 0 || ERROR_VALUE.test(line.slice(at + 1))) return line;
    const before = line.slice(0, at).trimEnd();
    return /^[-+\d.,;|eEdD \t]*\d$/.test(before) ? before : line;
  }

  #parseQuoted(records: readonly string[]): string[][] {
    if (records.length === 0) return [];
    const { delimiter } = this;
    const settings = { delimiter, record_delimiter: "\n", relax_column_count: true, relax_quotes: true, trim: true };
    try {
      const parsed = parse(records.join("\n"), settings);
      if (parsed.length === records.length) return parsed;
    } catch {
      // Quotes that are not CSV's, as in a title: the line is divided by hand.
    }
    return records.length === 1 ? [[]] : records.map((record) => this.#parseQuoted([record])[0]);
  }

  /** The record at the cursor, which goes on past a line's end inside quotes. Only a cell's first quote opens it. */
  #record(text: string, cursor: Cursor, complete: boolean): string | undefined {
    let end = text.indexOf("\n", cursor.at);
    let atCellStart = true;
    for (let at = cursor.at; at < end; at++) {
      if (text[at] !== '"' || !atCellStart) {
        atCellStart = text[at] === this.delimiter || (atCellStart && text[at] === " ");
        continue;
      }
      at = text.indexOf('"', at + 1);
      while (at >= 0 && text[at + 1] === '"') at = text.indexOf('"', at + 2);
      if (at < 0 && !complete) return undefined;
      if (at < 0 || (at > end && !`${this.delimiter}\n `.includes(text[at + 1]))) throw this.#openQuote(cursor);
      if (at > end) end = text.indexOf("\n", at);
      atCellStart = false;
    }
    return text.slice(cursor.at, end);
  }

  #openQuote({ line }: Cursor): HippofitError {
    const where = locate(this.#options.source, `line ${line}`);
    return new HippofitError(
      "open-quote",
      `${where}: a quote is never closed. Close it, or check if the file is cut off.`,
    );
  }
}
