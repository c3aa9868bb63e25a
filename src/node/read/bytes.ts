import { open } from "node:fs/promises";
import { LIMITS, tooLarge } from "../../data/limits.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { HippofitError } from "../../error.js";

/** Options in which the name for messages has been settled. */
export type NamedOptions = ReadOptions & { readonly source: string };

/** Bytes as they arrive. */
export type Chunks = AsyncIterable<Uint8Array>;

/** Told how many bytes have been read and, for a file, how many there are. */
export type OnProgress = (bytes: number, total: number | undefined) => void;

const CHUNK = 1 << 18;
const HEAD = 4096;
const REASONS = new Map([
  ["ENOENT", "there is no such file. Check the path"],
  ["ENOTDIR", "there is no such file. Check the path"],
  ["EISDIR", "it is a folder. Name a file in it"],
  ["EACCES", "permission is denied"],
  ["EBUSY", "another program has it locked. Close it there"],
]);

/** The bytes of a file. It may be a pipe, so they are read in order. */
export async function* fileChunks(path: string | URL, source: string, onProgress?: OnProgress): Chunks {
  const cannotRead = (cause: NodeJS.ErrnoException): never => {
    const isAddress = /^https?:/.test(String(path));
    const reason = isAddress
      ? "only files are read. Download it first"
      : (REASONS.get(cause.code ?? "") ?? cause.message);
    throw new HippofitError("cannot-read", `Cannot read ${source}: ${reason}.`, { cause });
  };
  const file = await open(path).catch(cannotRead);
  try {
    const total = onProgress && ((await file.stat()).size || undefined);
    const next = (): Promise<Uint8Array | Error> =>
      file.read(Buffer.allocUnsafe(CHUNK), 0, CHUNK, null).then(
        ({ buffer, bytesRead }) => buffer.subarray(0, bytesRead),
        (cause: Error) => cause,
      );
    // The next chunk is fetched while this one is parsed.
    for (let done = 0, ahead = next(); ; ) {
      const chunk = await ahead;
      if (chunk instanceof Error) return cannotRead(chunk);
      if (chunk.length === 0) return undefined;
      ahead = next();
      yield chunk;
      onProgress?.((done += chunk.length), total);
    }
  } finally {
    await file.close();
  }
}

/** The bytes of a stream, which may give text. */
export async function* streamChunks(stream: AsyncIterable<Uint8Array | string>, onProgress?: OnProgress): Chunks {
  let done = 0;
  for await (const chunk of stream) {
    yield typeof chunk === "string" ? Buffer.from(chunk) : chunk;
    onProgress?.((done += chunk.length), undefined);
  }
}

/** Looks at the first few kilobytes. The chunks that it gives back begin with them, in one piece. */
export async function peek(input: Chunks): Promise<{ head: Uint8Array; chunks: Chunks }> {
  const iterator = input[Symbol.asyncIterator]();
  const parts: Uint8Array[] = [];
  for (let length = 0; length < HEAD; ) {
    const next = await iterator.next();
    if (next.done) break;
    parts.push(next.value);
    length += next.value.length;
  }
  const head = Buffer.concat(parts);
  async function* chunks(): Chunks {
    try {
      yield head;
      yield* { [Symbol.asyncIterator]: () => iterator };
    } finally {
      await iterator.return?.();
    }
  }
  return { head, chunks: chunks() };
}

/** The error for a file that is too large to be read whole. */
export function tooLargeToHold(source: string): HippofitError {
  return tooLarge(source, LIMITS.wholeFile, "bytes when unpacked", "Save it as CSV, which is streamed.");
}

/** All the bytes, for the formats that cannot be streamed. */
export async function collect(chunks: Chunks, source: string): Promise<Uint8Array<ArrayBuffer>> {
  const parts: Uint8Array[] = [];
  let length = 0;
  for await (const chunk of chunks) {
    if ((length += chunk.length) > LIMITS.wholeFile) throw tooLargeToHold(source);
    parts.push(chunk);
  }
  // Not from Node's shared pool: the readers take the whole buffer.
  const bytes = new Uint8Array(length);
  parts.reduce((at, part) => (bytes.set(part, at), at + part.length), 0);
  return bytes;
}

/** The error for a file that its format's own reader rejects. That may also be the reader's fault. */
export function unreadable(source: string, format: string, cause: unknown): HippofitError {
  if (cause instanceof HippofitError) return cause;
  const reason = (cause instanceof Error ? cause.message : String(cause)).slice(0, 200);
  const message = `${source} cannot be read as ${format} (${reason}). If the program that wrote it can open it, it uses something that hippofit does not support: save it as CSV. Otherwise it is cut off or damaged: copy it again.`;
  return new HippofitError("damaged-file", message, { cause });
}
