import { HippofitError } from "../../../error.js";
import { copyAgain, mayBeCutOff, rowsInQuotes } from "../../../findings/catalogue/table.js";
import { phrase } from "../../../findings/message.js";
import type { Warning } from "../../../findings/warning.js";
import { LIMITS } from "../../limits.js";
import { locate } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { looksLikeSettings } from "../layout/block.js";
import { noTable } from "../layout/layout.js";
import { RowSorter } from "../layout/row-sorter.js";
import type { Row } from "../layout/row.js";
import { TableBuilder } from "../layout/table-builder.js";
import type { ReadOptions } from "../read-options.js";
import { endsInsideNumber } from "./last-number.js";
import { readPlainRows } from "./plain-rows.js";
import { type Cursor, RowSplitter } from "./row-splitter.js";
import { withCodes } from "./scan-number.js";
import { sniff, type DialectTrial } from "./sniff.js";

/** Characters in which the table is looked for. A larger sample is taken only while its start is in doubt. */
const SAMPLES = [16_000, 250_000, 2_000_000];
const ROWS_TO_CONVINCE = 20;
/** Rows that take the general path together before the fast one is tried again. */
const BATCH = 128;
/** Characters kept from the end, to tell whether the text is cut off. */
const TAIL = 4000;
const DELIMITER_NAMES = new Map(Object.entries({ ",": "comma", ";": "semicolon", "\t": "tab", "|": "bar" }));
const DELIMITERS = new Map(Object.entries({ tab: "\t", " ": "space" }));

interface TableBody {
  readonly splitter: RowSplitter;
  readonly table: TableBuilder;
  readonly sorter: RowSorter;
}

/** The position after the last whole line, leaving out `footer` lines that are not empty. */
function endOfLines(text: string, footer: number): number {
  let end = text.lastIndexOf("\n") + 1;
  for (let left = footer; left > 0 && end > 0; ) {
    const start = end < 2 ? 0 : text.lastIndexOf("\n", end - 2) + 1;
    if (text.slice(start, end).trim() !== "") left--;
    end = start;
  }
  return end;
}

/** Reads a text table chunk by chunk. It holds the columns, and no more of the text than a sample. */
export class TextReader {
  #options: ReadOptions;
  /** What has arrived and is not yet read, with LF for every line end. */
  #text = "";
  #line = 1;
  #returns = "";
  #tail = "";
  #sample = 0;
  #body: TableBody | undefined;
  readonly #warnings: Warning[] = [];

  constructor(options: ReadOptions) {
    this.#options = { ...options, delimiter: DELIMITERS.get(options.delimiter ?? "") ?? options.delimiter };
  }

  write(chunk: string): void {
    this.#tail = (chunk.length < TAIL ? this.#tail + chunk : chunk).slice(-TAIL);
    const text = this.#returns + chunk;
    // A CR at the end may be the first half of a line end. CR CR LF is what Python writes on Windows by mistake.
    this.#returns = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    const whole = text.slice(0, text.length - this.#returns.length);
    this.#text += whole.includes("\r") ? whole.replace(/\r(?:\r?\n)?/g, "\n") : whole;
    this.#read(false);
    if (this.#text.length - this.#text.lastIndexOf("\n") > LIMITS.lineLength) {
      throw new RowSplitter("none", this.#options).tooLong({
        at: 0,
        line: this.#line + this.#text.split("\n").length - 1,
      });
    }
  }

  end(dialect: Record<string, string>): PlainTable {
    const endsAbruptly = this.#returns === "" && this.#text !== "" && !this.#text.endsWith("\n");
    this.#text += endsAbruptly || this.#returns !== "" ? "\n" : "";
    this.#read(true);
    if (this.#body === undefined) throw noTable([], this.#options);
    const { splitter, table, sorter } = this.#body;
    const passedOver = sorter.finish();
    if (endsAbruptly && this.#options.skipFooter === undefined) this.#checkLastLine(this.#body);
    const delimiter = DELIMITER_NAMES.get(splitter.delimiter) ?? splitter.delimiter;
    return table.finish([...passedOver, ...this.#warnings], { ...dialect, delimiter });
  }

  /** Many a whole file lacks its last line end. It is cut off if the last row is also short. */
  #checkLastLine({ table, splitter }: TableBody): void {
    const where = locate(this.#options.source, `line ${this.#line - 1}`);
    if (table.onlyShortLine === this.#line - 1) {
      throw new HippofitError(
        "cut-off",
        phrase`${where}: the file ends in the middle of a row, so it is cut off. ${copyAgain()}`,
      );
    }
    const mark = splitter.delimiter === "," || this.#tail.includes(".") ? "." : ",";
    if (endsInsideNumber(this.#tail, mark)) this.#warnings.push(mayBeCutOff(where));
  }

  #read(complete: boolean): void {
    const end = endOfLines(this.#text, this.#options.skipFooter ?? 0);
    const text = this.#text.slice(0, end);
    const cursor = { at: 0, line: this.#line };
    this.#body ??= this.#begin(text, cursor, complete);
    if (this.#body !== undefined) this.#readBody(this.#body, text, cursor, complete);
    this.#text = this.#text.slice(cursor.at);
    this.#line = cursor.line;
  }

  /** Moves past the lines that the options leave out, and past Excel's `sep=;`. */
  #skipTop(text: string, cursor: Cursor): void {
    const separator = cursor.line === 1 ? /^"?sep=([^\w"\n])"?[,;\t]*\n/i.exec(text)?.[1] : undefined;
    if (separator !== undefined) {
      this.#options = {
        ...this.#options,
        delimiter: this.#options.delimiter ?? DELIMITERS.get(separator) ?? separator,
      };
    }
    const skipped = Math.max(this.#options.skipRows ?? 0, separator === undefined ? 0 : 1);
    for (; cursor.line <= skipped && cursor.at < text.length; cursor.line++)
      cursor.at = text.indexOf("\n", cursor.at) + 1;
  }

  /** Finds the dialect and the layout, once there is enough text to be sure of them. */
  #begin(text: string, cursor: Cursor, complete: boolean): TableBody | undefined {
    this.#skipTop(text, cursor);
    for (; ; this.#sample++) {
      const end = text.indexOf("\n", cursor.at + SAMPLES[this.#sample]) + 1 || text.length;
      const isAll = complete && end === text.length;
      if (end === text.length && !complete) return undefined;
      const trial = this.#sniff(text.slice(0, end), cursor, isAll);
      const block = trial.found?.sample.block;
      const isClearTable =
        block && (this.#sample > 0 || (block.rows.length >= ROWS_TO_CONVINCE && !looksLikeSettings(block)));
      if (isClearTable || isAll || this.#sample === SAMPLES.length - 1) return this.#adopt(trial, cursor);
    }
  }

  #sniff(text: string, cursor: Cursor, complete: boolean): DialectTrial {
    const trial = sniff(text, cursor, complete, this.#options);
    if (trial.found || !complete || this.#options.comment !== undefined) return trial;
    // If all the numbers are in comments, these are rows whose labels start with #.
    const uncommented = sniff(text, cursor, complete, { ...this.#options, comment: "" });
    return uncommented.found?.layout.header && uncommented.found.sample.block.rows.length > 1 ? uncommented : trial;
  }

  #adopt({ splitter, rows, found, cursor: end }: DialectTrial, cursor: Cursor): TableBody {
    if (found === undefined) throw noTable(rows, this.#options);
    const table = new TableBuilder(found.layout, "line", { ...this.#options, delimiter: splitter.delimiter });
    const sorter = new RowSorter(table, found.layout, this.#options);
    for (const row of rows) this.#checkQuotedLines(row, splitter.delimiter);
    sorter.addSample(rows);
    Object.assign(cursor, end);
    return { splitter, table, sorter };
  }

  #readBody({ splitter, table, sorter }: TableBody, text: string, cursor: Cursor, complete: boolean): void {
    const lines = withCodes(text);
    while (cursor.at < text.length) {
      if (sorter.isClear) readPlainRows(lines, cursor, splitter.delimiter, table);
      const rows = splitter.split(text, cursor, BATCH, complete);
      for (const row of rows) {
        this.#checkQuotedLines(row, splitter.delimiter);
        sorter.add(row);
      }
      if (rows.length === 0) break;
    }
    if (text.length - cursor.at > LIMITS.lineLength) throw splitter.tooLong(cursor);
  }

  /** Two stray quotes, such as ditto marks, make valid CSV in which the rows between them are one cell. */
  #checkQuotedLines({ text = "", line, cells }: Row, delimiter: string): void {
    if (this.#warnings.length > 0 || !text.includes("\n") || cells.length < 2) return;
    const isRow = (part: string): boolean => /\d/.test(part) && part.split(delimiter).length >= cells.length;
    if (text.split("\n").filter(isRow).length < 2) return;
    this.#warnings.push(rowsInQuotes(locate(this.#options.source, `line ${line}`)));
  }
}
