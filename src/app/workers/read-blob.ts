import { DataSource } from "../../data/data-source.js";
import { parseTable } from "../../data/read/parse-table.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { signatureOf } from "../../data/read/signatures.js";
import { HippofitError } from "../../error.js";
import { type Chunks, collect, damaged } from "../../node/read/bytes.js";

// These need nothing of Node. They are bundled, but set up only when a file calls for them.
const BINARY_READERS = {
  xlsx: () => import("../../node/read/xlsx.js"),
  parquet: () => import("../../node/read/parquet.js"),
  arrow: () => import("../../node/read/arrow.js"),
};

/** Reads what `readTable` reads, with the means that a browser has. */
export async function readBlob(content: Blob, options: ReadOptions & { source: string }): Promise<DataSource> {
  const { source } = options;
  const bytes = await unpacked(content, source);
  const format = options.format ?? signatureOf(bytes);
  if (format !== "xlsx" && format !== "parquet" && format !== "arrow") return parseTable(bytes, options);
  const { read } = await BINARY_READERS[format]();
  const table = await read(bytes, options).catch((cause: unknown) => Promise.reject(damaged(source, format, cause)));
  return DataSource.fromPlain(table);
}

async function unpacked(content: Blob, source: string): Promise<Uint8Array<ArrayBuffer>> {
  const buffer = await content.arrayBuffer().catch((cause: unknown) => {
    const message = `Cannot read ${source}: it is a folder, is too large, or has changed since it was opened. Open a file.`;
    throw new HippofitError("cannot-read", message, { cause });
  });
  const bytes = new Uint8Array(buffer);
  if (signatureOf(bytes) !== "gzip") return bytes;
  const chunks = chunksOf(content.stream().pipeThrough(new DecompressionStream("gzip")));
  return collect(chunks, source).catch((cause: unknown) => Promise.reject(damaged(source, "gzip", cause)));
}

/** Safari cannot iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
