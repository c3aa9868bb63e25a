import { DataSource } from "../../data/data-source.js";
import { parseTable } from "../../data/read/parse-table.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { signatureOf } from "../../data/read/signatures.js";
import { HippofitError } from "../../error.js";
import { binaryReader } from "../../node/read/binary-formats.js";
import { type Chunks, collect, unreadable } from "../../node/read/bytes.js";

/** Reads what `readTable` reads, with the means that a browser has. */
export async function readBlob(content: Blob, options: ReadOptions & { source: string }): Promise<DataSource> {
  const { source } = options;
  const bytes = await unpacked(content, source);
  const read = binaryReader(options.format ?? signatureOf(bytes));
  return read ? DataSource.fromPlain(await read(bytes, options)) : parseTable(bytes, options);
}

async function unpacked(content: Blob, source: string): Promise<Uint8Array<ArrayBuffer>> {
  const buffer = await content.arrayBuffer().catch((cause: unknown) => {
    const message = `Cannot read ${source}: it is a folder, is too large, or has changed since it was opened. Open a file.`;
    throw new HippofitError("cannot-read", message, { cause });
  });
  const bytes = new Uint8Array(buffer);
  if (signatureOf(bytes) !== "gzip") return bytes;
  const chunks = chunksOf(content.stream().pipeThrough(new DecompressionStream("gzip")));
  return collect(chunks, source).catch((cause: unknown) => Promise.reject(unreadable(source, "gzip", cause)));
}

/** Safari cannot iterate over a stream. */
async function* chunksOf(stream: ReadableStream<Uint8Array>): Chunks {
  const reader = stream.getReader();
  for (let next = await reader.read(); !next.done; next = await reader.read()) yield next.value;
}
