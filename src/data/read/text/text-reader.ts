import { LIMITS } from "../../limits.js";
import { TableList } from "../layout/table-list.js";
import type { ReadOptions } from "../read-options.js";
import { RowSplitter } from "./row-splitter.js";
import { TableScanner } from "./table-scanner.js";

/** Characters kept from the end, to tell whether the text is cut off. */
const TAIL = 4000;
const DELIMITERS = new Map(Object.entries({ tab: "\t", " ": "space" }));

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

/** Changes whole lines before they are searched for tables. It must keep their number. */
export type LineFilter = (lines: string) => string;

/** Reads the tables of a text chunk by chunk. It holds their columns, and no more of the text than a sample. */
export class TextReader {
  readonly #list: TableList;
  readonly #options: ReadOptions;
  readonly #filter: LineFilter;
  #scanner: TableScanner | undefined;
  /** What has arrived and is not yet passed on, with LF for every line end. */
  #text = "";
  #returns = "";
  #tail = "";
  #delimiter: string | undefined;
  /** The first line that the options do not leave out, as far as the lines have arrived. */
  #firstLine = 1;

  constructor(options: ReadOptions, filter: LineFilter = (lines) => lines) {
    this.#options = options;
    this.#filter = filter;
    this.#list = new TableList(options);
    this.#delimiter = options.delimiter;
  }

  write(chunk: string): void {
    this.#tail = (chunk.length < TAIL ? this.#tail + chunk : chunk).slice(-TAIL);
    const text = this.#returns + chunk;
    // A CR at the end may be the first half of a line end. CR CR LF is what Python writes on Windows by mistake.
    this.#returns = text.endsWith("\r\r") ? "\r\r" : text.endsWith("\r") ? "\r" : "";
    const whole = text.slice(0, text.length - this.#returns.length);
    this.#text += whole.includes("\r") ? whole.replace(/\r(?:\r?\n)?/g, "\n") : whole;
    const lines = this.#takeLines();
    if (lines !== "") (this.#scanner ??= this.#newScanner()).write(lines);
    if (this.#text.length - this.#text.lastIndexOf("\n") > LIMITS.lineLength) {
      const line = (this.#scanner?.nextLine ?? this.#firstLine) + this.#text.split("\n").length - 1;
      throw new RowSplitter("none", this.#options).tooLong({ at: 0, line });
    }
  }

  end(): TableList {
    const endsAbruptly = this.#returns === "" && this.#text !== "" && !this.#text.endsWith("\n");
    this.#text += endsAbruptly || this.#returns !== "" ? "\n" : "";
    const lines = this.#takeLines();
    (this.#scanner ?? this.#newScanner()).end(lines, endsAbruptly ? this.#tail : undefined);
    return this.#list;
  }

  #newScanner(): TableScanner {
    const delimiter = DELIMITERS.get(this.#delimiter ?? "") ?? this.#delimiter;
    return new TableScanner(this.#list, { ...this.#options, delimiter }, this.#firstLine);
  }

  /** The whole lines that have arrived, without those that the options leave out, or Excel's `sep=;`. */
  #takeLines(): string {
    const end = endOfLines(this.#text, this.#options.skipFooter ?? 0);
    const lines = this.#filter(this.#text.slice(0, end));
    this.#text = this.#text.slice(end);
    if (this.#scanner) return lines;
    const separator = this.#firstLine === 1 ? /^"?sep=([^\w"\n])"?[,;\t]*\n/i.exec(lines)?.[1] : undefined;
    this.#delimiter ??= separator;
    const skipped = Math.max(this.#options.skipRows ?? 0, separator === undefined ? 0 : 1);
    let at = 0;
    for (; this.#firstLine <= skipped && at < lines.length; this.#firstLine++) at = lines.indexOf("\n", at) + 1;
    return lines.slice(at);
  }
}
