import { callback, fields } from "../../check.js";
import { DataSource } from "../../data/data-source.js";
import type { PlainTable } from "../../data/plain-table.js";
import { READ_RULES, type ReadOptions } from "../../data/read/read-options.js";
import { signatureOf } from "../../data/read/signatures.js";
import { TableParser } from "../../data/read/table-parser.js";
import { HippofitError } from "../../error.js";
import { binaryReader } from "./binary-formats.js";
import { type Chunks, collect, fileChunks, type NamedOptions, type OnProgress, peek, streamChunks } from "./bytes.js";

/** The options of `parseTable`, and a way to follow a long read. */
export interface ReadTableOptions extends ReadOptions {
  /** Called after each chunk with the bytes read so far and, for a file, its size. */
  readonly onProgress?: OnProgress;
}

async function unpacked(input: Chunks, source: string): ReturnType<typeof peek> {
  const raw = await peek(input);
  if (signatureOf(raw.head) !== "gzip") return raw;
  const { gunzip } = await import("./gzip.js");
  return peek(gunzip(raw.chunks, source));
}

async function readChunks(input: Chunks, options: NamedOptions): Promise<PlainTable> {
  const { head, chunks } = await unpacked(input, options.source);
  const read = binaryReader(options.format ?? signatureOf(head));
  if (read) return read(await collect(chunks, options.source), options);
  const parser = new TableParser(options);
  for await (const chunk of chunks) parser.write(chunk);
  return parser.end();
}

/**
 * Reads a table from a file, or from a stream such as `process.stdin`: text, JSON, JSON Lines, a workbook, Parquet,
 * Arrow or a NumPy array, also packed with gzip. The content tells which it is. Text is streamed.
 */
export async function readTable(
  input: string | URL | AsyncIterable<Uint8Array | string>,
  options: ReadTableOptions = {},
): Promise<DataSource> {
  fields({ ...READ_RULES, onProgress: callback })(options, "options");
  const { onProgress } = options;
  const isPath = typeof input === "string" || input instanceof URL;
  if (!isPath && typeof input?.[Symbol.asyncIterator] !== "function") {
    throw new HippofitError("bad-data", "readTable takes a path or a stream. For a file's content, use parseTable.");
  }
  const source = options.source ?? (isPath ? String(input) : "the stream");
  const chunks = isPath ? fileChunks(input, source, onProgress) : streamChunks(input, onProgress);
  return DataSource.fromPlain(await readChunks(chunks, { ...options, source }));
}
