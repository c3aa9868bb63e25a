import { HippofitError } from "../../error.js";
import { looksLikeJson, parseJson } from "../adapters/json.js";
import { LIMITS, tooLarge } from "../limits.js";
import type { PlainTable } from "../plain-table.js";
import type { ReadOptions } from "./read-options.js";
import { looksBinary, signatureOf } from "./signatures.js";
import { Decoder } from "./text/decoder.js";
import { TextReader } from "./text/text-reader.js";

/** Strings of this size stay in the cache and in the young heap. */
const PIECE = 1 << 16;

/** Reads text tables and JSON from chunks of bytes or text. The first chunk must hold the file's first few kilobytes. */
export class TableParser {
  readonly #options: ReadOptions;
  readonly #where: string;
  #decoder: Decoder | undefined;
  /** A text table is read as it arrives; JSON is collected. */
  #sink: TextReader | string | undefined;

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
    const dialect = { format: "text", ...(this.#decoder && { encoding: this.#decoder.encoding }) };
    const table =
      this.#sink instanceof TextReader ? this.#sink.end(dialect) : parseJson(this.#sink ?? "", this.#options);
    return { ...table, warnings: [...(this.#decoder?.warnings ?? []), ...(table.warnings ?? [])] };
  }

  #decode(bytes: Uint8Array): string {
    if (this.#decoder === undefined) {
      this.#refuseOtherFormats(this.#options.format ?? signatureOf(bytes));
      this.#decoder = new Decoder(bytes, this.#options);
    }
    return this.#decoder.decode(bytes);
  }

  #writeText(chunk: string): void {
    const text = this.#sink === undefined ? chunk.replace(/^(?:\ufeff|ï»¿)+/, "") : chunk;
    this.#sink ??= this.#chooseSink(text);
    if (this.#sink instanceof TextReader) this.#sink.write(text);
    else if (this.#sink.length + text.length <= LIMITS.wholeFile) this.#sink += text;
    else throw tooLarge(this.#where, LIMITS.wholeFile, "characters of JSON", "Save it as CSV, which is streamed.");
  }

  #chooseSink(head: string): TextReader | string {
    const { format } = this.#options;
    this.#refuseOtherFormats(format);
    if (format === undefined && looksBinary(head)) {
      const remedy = "Save the data as CSV, xlsx, JSON, Parquet or Arrow.";
      throw new HippofitError("binary-file", `${this.#where} is a binary file, not a table. ${remedy}`);
    }
    return (format ? format === "json" : looksLikeJson(head)) ? "" : new TextReader(this.#options);
  }

  #refuseOtherFormats(format: string | undefined): void {
    if (format === undefined || format === "text" || format === "json") return;
    const problem = format.includes(" ")
      ? `is ${format}, a binary form that cannot be read. Save the data as CSV or xlsx.`
      : `is in the binary format ${format}. Save it as CSV, or read it with readTable from "hippofit/node".`;
    throw new HippofitError("binary-file", `${this.#where} ${problem}`);
  }
}
