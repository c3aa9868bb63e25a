import type { TableBuilder } from "../layout/table-builder.js";
import type { Cursor } from "./row-splitter.js";
import { Code, type Lines, scanNumber } from "./scan-number.js";

/**
 * The fast path. It moves lines straight into the table as long as they leave nothing to decide: each cell is a
 * value in its column's notation, a label seen before, or missing. Any other line is left to the general path.
 */
class PlainRows {
  readonly #lines: Lines;
  readonly #table: TableBuilder;
  readonly #delimiter: number;
  readonly #marks: number[];
  readonly #keepsPadded: Uint8Array;
  readonly #values: Float64Array[];
  /** Whether the line being read has a value so far. */
  #filled = false;

  constructor(lines: Lines, delimiter: string, table: TableBuilder) {
    this.#lines = lines;
    this.#table = table;
    this.#delimiter = delimiter.length === 1 ? delimiter.charCodeAt(0) : Code.LineFeed;
    // A decimal comma that is also the delimiter stands only inside quotes.
    this.#marks = table.columns.map(({ plainMark }) => (plainMark === this.#delimiter ? -1 : plainMark));
    this.#keepsPadded = Uint8Array.from(table.columns, ({ notation }) => Number(notation?.keepsPadded === true));
    this.#values = table.columns.map(({ values }) => values);
  }

  /** Reads a line of cells between delimiters. Gives the start of the next line, or -1. */
  delimited(start: number, row: number): number {
    const { codes } = this.#lines;
    const delimiter = this.#delimiter;
    const last = this.#values.length - 1;
    let at = start;
    this.#filled = false;
    for (let index = 0; ; index++, at++) {
      const mark = this.#marks[index];
      while (codes[at] === Code.Space) at++;
      const end = mark < 0 ? -1 : scanNumber(this.#lines, at, mark, this.#values[index], row);
      let code = end < 0 || this.#needsText(end, index, row) ? -1 : codes[end];
      if (code === delimiter || code === Code.LineFeed) {
        at = end;
        this.#filled = true;
      } else {
        at = this.#otherCell(at, index, row);
        if (at < 0) return -1;
        code = codes[at];
      }
      if (index < last && code === Code.LineFeed) return -1;
      if (index < last) continue;
      while (code !== Code.LineFeed && code === delimiter) code = codes[++at];
      return this.#filled && code === Code.LineFeed ? at + 1 : -1;
    }
  }

  /** The same for plain numbers between runs of spaces and tabs. */
  spaced(start: number, row: number): number {
    const { codes } = this.#lines;
    let at = start;
    for (let index = 0; ; index++) {
      const before = at;
      let code: Code = codes[at];
      while (code === Code.Space || code === Code.Tab) code = codes[++at];
      if (index === this.#values.length) return code === Code.LineFeed ? at + 1 : -1;
      if ((index > 0 && at === before) || this.#marks[index] < 0) return -1;
      at = scanNumber(this.#lines, at, this.#marks[index], this.#values[index], row);
      if (at < 0 || this.#needsText(at, index, row)) return -1;
    }
  }

  /** Whether the number that was just read up to `end` may be a label such as 1.10. */
  #needsText(end: number, index: number, row: number): boolean {
    if (this.#keepsPadded[index] === 0) return false;
    const last: Code = this.#lines.codes[end - 1];
    return last === Code.Zero && !Number.isInteger(this.#values[index][row]);
  }

  /** Reads a cell that is not a bare number, such as a date or one in simple quotes. Gives its end, or -1. */
  #otherCell(start: number, index: number, row: number): number {
    const { codes } = this.#lines;
    const quoted = codes[start] === Code.Quote;
    const stop = quoted ? Code.Quote : this.#delimiter;
    const first = quoted ? start + 1 : start;
    let end = first;
    let code: Code = codes[end];
    while (code !== stop && code !== Code.LineFeed && code !== Code.Quote) code = codes[++end];
    if (quoted !== (code === Code.Quote)) return -1;
    const after = quoted ? end + 1 : end;
    code = codes[after];
    if (code !== this.#delimiter && code !== Code.LineFeed) return -1;
    const taken = this.#table.columns[index].takeFamiliar(row, this.#lines.text.slice(first, end).trim());
    if (taken === "value") this.#filled = true;
    return taken === undefined ? -1 : after;
  }
}

/** Reads plain lines from the cursor into the table, up to the first line that is not one. */
export function readPlainRows(lines: Lines, cursor: Cursor, delimiter: string, table: TableBuilder): void {
  const { length } = lines.codes;
  for (let full = delimiter !== "aligned"; full && cursor.at < length; ) {
    const capacity = table.reserve();
    const plain = new PlainRows(lines, delimiter, table);
    const spaced = delimiter === "space";
    let { at } = cursor;
    let row = table.rows;
    for (; row < capacity && at < length; row++) {
      const next = spaced ? plain.spaced(at, row) : plain.delimited(at, row);
      if (next < 0) break;
      at = next;
    }
    const count = row - table.rows;
    if (count > 0) table.commit(cursor.line, count);
    for (const column of table.columns) column.dropFrom(row);
    cursor.at = at;
    cursor.line += count;
    full = row === capacity;
  }
}
