import { pipeline } from "node:stream";
import { createGunzip } from "node:zlib";
import { HippofitError } from "../../error.js";
import { type Chunks, unreadable } from "./bytes.js";

/** Tables pack 3 to 50 times. Only endless repetition comes near deflate's ceiling of 1032. */
const LARGEST_RATIO = 300;
const ALWAYS_ALLOWED = 16_000_000;

/** The unpacked bytes of a gzip stream. */
export async function* gunzip(packed: Chunks, source: string): Chunks {
  const stream = createGunzip({ chunkSize: 1 << 18 });
  // A failure anywhere in the pipeline surfaces in the loop below.
  pipeline(packed, stream, () => {});
  let unpacked = 0;
  try {
    for await (const chunk of stream as Chunks) {
      unpacked += chunk.length;
      if (unpacked > ALWAYS_ALLOWED && unpacked > LARGEST_RATIO * stream.bytesWritten) {
        const remedy = "If it really is a table, unpack it first.";
        throw new HippofitError(
          "too-large",
          `${source} unpacks to more than ${LARGEST_RATIO} times its size. ${remedy}`,
        );
      }
      yield chunk;
    }
  } catch (cause) {
    throw unreadable(source, "gzip", cause);
  }
}
