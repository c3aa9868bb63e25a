import { HippofitError } from "../../error.js";
import type { PlainTable } from "../plain-table.js";
import { checkTableNumber } from "./choose-table.js";
import { sinkFor } from "./formats/registry.js";
import type { TableSink } from "./formats/text-format.js";
import type { ReadOptions } from "./read-options.js";
import { looksBinary, signatureOf } from "./signatures.js";
import { Decoder } from "./text/decoder.js";

/** Strings of this size stay in the cache and in the young heap. */
const PIECE = 1 << 16;

/** Reads text tables and JSON from chunks of bytes or text. The first chunk must hold the file's first few kilobytes. */
export class TableParser {
  readonly #options: ReadOptions;
  readonly #where: string;
  #decoder: Decoder | undefined;
  #sink: TableSink | undefined;
  /** The text so far, until it is long enough to tell the format by. */
  #head = "";

  constructor(options: ReadOptions) {
    this.#options = options;
    this.#where = options.source ?? "The input";
  }

  write(chunk: Uint8Array | string): void {
    for (let at = 0; at < chunk.length; at += PIECE) {
      this.#writeText(
        typeof chunk === "string" ? chunk.slice(at, at + PIECE) : this.#decode(chunk.subarray(at, at + PIECE)),
      );
    }
  }

  end(): PlainTable {
    this.#writeText(this.#decoder?.decode() ?? "");
    const table = (this.#sink ?? this.#openSink()).end();
    const dialect = { format: "text", ...(this.#decoder && { encoding: this.#decoder.encoding }), ...table.dialect };
    checkTableNumber(table, this.#options);
    return { ...table, dialect, warnings: [...(this.#decoder?.warnings ?? []), ...(table.warnings ?? [])] };
  }

  #decode(bytes: Uint8Array): string {
    if (this.#decoder === undefined) {
      this.#refuseOtherFormats(this.#options.format ?? signatureOf(bytes));
      this.#decoder = new Decoder(bytes, this.#options);
    }
    return this.#decoder.decode(bytes);
  }

  #writeText(text: string): void {
    if (this.#sink) this.#sink.write(text);
    else if ((this.#head += text).length >= PIECE / 4) this.#sink = this.#openSink();
  }

  #openSink(): TableSink {
    const head = this.#head.replace(/^(?:\ufeff|ï»¿)+/, "");
    const { format } = this.#options;
    this.#refuseOtherFormats(format);
    if (format === undefined && looksBinary(head)) {
      const remedy = "Save the data as CSV, xlsx, JSON, Parquet or Arrow.";
      throw new HippofitError("binary-file", `${this.#where} is a binary file, not a table. ${remedy}`);
    }
    const sink = sinkFor(head, this.#options);
    sink.write(head);
    return sink;
  }

  #refuseOtherFormats(format: string | undefined): void {
    if (format === undefined || format === "text" || format === "json") return;
    const problem = format.includes(" ")
      ? `is ${format}, a binary form that cannot be read. Save the data as CSV or xlsx.`
      : `is in the binary format ${format}. Save it as CSV, or read it with readTable from "hippofit/node".`;
    throw new HippofitError("binary-file", `${this.#where} ${problem}`);
  }
}
