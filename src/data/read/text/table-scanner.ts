import { HippofitError } from "../../../error.js";
import { copyAgain, mayBeCutOff, rowsInQuotes } from "../../../findings/catalogue/table.js";
import { phrase } from "../../../findings/message.js";
import type { Warning } from "../../../findings/warning.js";
import { LIMITS } from "../../limits.js";
import { locate } from "../../places.js";
import { looksLikeSettings } from "../layout/block.js";
import type { Layout } from "../layout/layout.js";
import { noTable } from "../layout/no-table.js";
import { RowSorter } from "../layout/row-sorter.js";
import type { Row } from "../layout/row.js";
import { TableBuilder } from "../layout/table-builder.js";
import { optionsIn, ROWS_TO_CONVINCE, rowsToPassOver, type SearchArea, type TableList } from "../layout/table-list.js";
import type { ReadOptions } from "../read-options.js";
import { endsInsideNumber } from "./last-number.js";
import { readPlainRows } from "./plain-rows.js";
import { type Cursor, RowSplitter } from "./row-splitter.js";
import { withCodes } from "./scan-number.js";
import { type DialectTrial, sniff, unusualDelimiter } from "./sniff.js";

/** Characters in which a table is looked for. A larger sample is taken only while the start of the first is in doubt. */
const SAMPLES = [16_000, 250_000, 2_000_000];
/** Rows that take the general path together before the fast one is tried again. */
const BATCH = 128;
const DELIMITER_NAMES = new Map(
  Object.entries({ ",": "comma", ";": "semicolon", "\t": "tab", "|": "bar", "&": "ampersand" }),
);

/** The table that is being read. */
interface OpenTable {
  readonly splitter: RowSplitter;
  readonly sorter: RowSorter;
  readonly warnings: Warning[];
}

const linesOf = (rows: readonly Row[]): string =>
  rows.map(({ commentMark = "", text }) => `${commentMark}${text}\n`).join("");

/** Finds the tables in lines of text, one after another and each with its own delimiter, and adds them to a list. */
export class TableScanner {
  readonly #list: TableList;
  readonly #options: ReadOptions;
  #area: SearchArea;
  /** Whole lines that have arrived. Those before the cursor have been read. */
  #text = "";
  #cursor: Cursor;
  #sample = 0;
  #open: OpenTable | undefined;
  /** The last characters of a file that has no line end there. */
  #abruptEnd: string | undefined;

  constructor(list: TableList, options: ReadOptions, firstLine: number, area: SearchArea = "whole") {
    this.#list = list;
    this.#options = options;
    this.#cursor = { at: 0, line: firstLine };
    this.#area = area;
  }

  /** The number of the next line to arrive. */
  get nextLine(): number {
    return this.#cursor.line + this.#text.slice(this.#cursor.at).split("\n").length - 1;
  }

  /** Takes whole lines, which end in LF. */
  write(lines: string): void {
    this.#read(lines, false);
  }

  /** Takes the last lines. `abruptEnd` is the end of the file, if its last line end had to be supplied. */
  end(lines: string, abruptEnd?: string): void {
    this.#abruptEnd = abruptEnd;
    this.#read(lines, true);
  }

  #read(lines: string, complete: boolean): void {
    this.#text = this.#text.slice(this.#cursor.at) + lines;
    this.#cursor.at = 0;
    while (this.#open ? this.#readBody(this.#open, complete) : this.#search(complete));
  }

  /** Opens the next table, or passes over lines that hold none. False if that has to wait for more text. */
  #search(complete: boolean): boolean {
    const [text, cursor, isFirst] = [this.#text, this.#cursor, this.#area === "whole"];
    const size = this.#area === "above" ? text.length : SAMPLES[this.#sample];
    const end = text.indexOf("\n", cursor.at + size) + 1 || text.length;
    if ((end === text.length && !complete) || (cursor.at === text.length && !isFirst)) return false;
    const isAll = complete && end === text.length;
    const trial = this.#sniff(text.slice(0, end), isAll);
    const { layout, rows } = trial;
    const isClearTable =
      layout &&
      (this.#sample > 0 || (layout.block.rows.length >= ROWS_TO_CONVINCE && !looksLikeSettings(layout.block.letters)));
    if (isFirst && !isClearTable && !isAll && this.#sample < SAMPLES.length - 1) this.#sample++;
    else if (layout && !this.#list.isFull && this.#list.accepts(layout, this.#area)) this.#begin(trial, layout);
    else if (isFirst) throw noTable(rows, this.#options, unusualDelimiter(text.slice(0, end), cursor, this.#options));
    else {
      const passed = rowsToPassOver(rows.length, isAll);
      this.#list.passOver(rows.slice(0, passed));
      this.#cursor = trial.cursor;
      this.#unread(rows.slice(passed));
    }
    return true;
  }

  #sniff(text: string, complete: boolean): DialectTrial {
    const options = optionsIn(this.#area, this.#options);
    if (this.#area !== "whole")
      return sniffLeniently(text, this.#cursor, complete, this.#list.isFull ? { delimiter: "none" } : options);
    const trial = sniff(text, this.#cursor, complete, options);
    if (trial.layout || !complete || options.comment !== undefined) return trial;
    // If all the numbers are in comments, these are rows whose labels start with #.
    const uncommented = sniff(text, this.#cursor, complete, { ...options, comment: "" });
    return uncommented.layout?.heading && uncommented.layout.block.rows.length > 1 ? uncommented : trial;
  }

  #begin({ splitter, rows, cursor }: DialectTrial, layout: Layout): void {
    const above = rows.slice(0, layout.top);
    if (above.length > 0) new TableScanner(this.#list, this.#options, above[0].line, "above").end(linesOf(above));
    const table = new TableBuilder(layout, "line", { ...this.#options, delimiter: splitter.delimiter });
    this.#open = { splitter, sorter: new RowSorter(table, layout, this.#options), warnings: [] };
    for (const row of rows) this.#checkQuotedLines(this.#open, row);
    this.#cursor = cursor;
    this.#sample = 0;
    if (this.#area === "whole") this.#area = "below";
  }

  /** Reads rows into the open table. True if it has ended. */
  #readBody(open: OpenTable, complete: boolean): boolean {
    const [{ splitter, sorter }, text, cursor] = [open, this.#text, this.#cursor];
    const lines = withCodes(text);
    while (cursor.at < text.length && !sorter.rest) {
      if (sorter.isClear) readPlainRows(lines, cursor, splitter.delimiter, sorter.table);
      const rows = splitter.split(text, cursor, BATCH, complete);
      for (const row of rows) {
        this.#checkQuotedLines(open, row);
        sorter.add(row);
      }
      if (rows.length === 0) break;
    }
    if (sorter.rest || complete) this.#close(open);
    else if (text.length - cursor.at > LIMITS.lineLength) throw splitter.tooLong(cursor);
    return this.#open === undefined;
  }

  #close({ splitter: { delimiter }, sorter, warnings }: OpenTable): void {
    this.#open = undefined;
    this.#unread(sorter.finish());
    const { table } = sorter;
    const abruptEnd = table.endsTheFile && this.#options.skipFooter === undefined ? this.#abruptEnd : undefined;
    this.#list.add(sorter, () => {
      const finished = table.finish({ delimiter: DELIMITER_NAMES.get(delimiter) ?? delimiter });
      const cutOff = abruptEnd === undefined ? [] : this.#checkLastLine(table, delimiter, abruptEnd);
      return { ...finished, warnings: [...warnings, ...cutOff, ...(finished.warnings ?? [])] };
    });
  }

  /** Puts the rows that were read last back before the cursor, to be divided anew. */
  #unread(rows: readonly Row[]): void {
    if (rows.length === 0) return;
    this.#text = linesOf(rows) + this.#text.slice(this.#cursor.at);
    this.#cursor = { at: 0, line: rows[0].line };
  }

  /** Many a whole file lacks its last line end. It is cut off if the last row is also short. */
  #checkLastLine({ lastLine, onlyShortLine }: TableBuilder, delimiter: string, tail: string): Warning[] {
    const where = locate(this.#options.source, `line ${lastLine}`);
    if (onlyShortLine === lastLine)
      throw new HippofitError(
        "cut-off",
        phrase`${where}: the file ends in the middle of a row, so it is cut off. ${copyAgain()}`,
      );
    return endsInsideNumber(tail, delimiter === "," || tail.includes(".") ? "." : ",") ? [mayBeCutOff(where)] : [];
  }

  /** Two stray quotes, such as ditto marks, make valid CSV in which the rows between them are one cell. */
  #checkQuotedLines({ splitter, warnings }: OpenTable, { text = "", line, cells }: Row): void {
    if (warnings.length > 0 || !text.includes("\n") || cells.length < 2) return;
    const isRow = (part: string): boolean => /\d/.test(part) && part.split(splitter.delimiter).length >= cells.length;
    if (text.split("\n").filter(isRow).length > 1)
      warnings.push(rowsInQuotes(locate(this.#options.source, `line ${line}`)));
  }
}

/** Text beside the main table may be anything. Where it has an open quote, it is taken line by line. */
function sniffLeniently(text: string, cursor: Cursor, complete: boolean, options: ReadOptions): DialectTrial {
  try {
    const trial = sniff(text, cursor, complete, options);
    if (trial.rows.length > 0) return trial;
  } catch (error) {
    if (!(error instanceof HippofitError)) throw error;
  }
  const [splitter, end] = [new RowSplitter("none", options), { ...cursor }];
  return { splitter, rows: splitter.split(text, end, Infinity, complete), cursor: end, score: 0 };
}
