import {
  type Batch,
  type Codec,
  CompressionType,
  getCompressionCodec,
  setCompressionCodec,
  tableFromIPC,
} from "@uwdata/flechette";
import { decompressZstd } from "hyparquet-compressors";
import { tableOf } from "../../data/adapters/inputs.js";
import { LIMITS } from "../../data/limits.js";
import type { PlainTable } from "../../data/plain-table.js";
import { ArrowCheck } from "./arrow-check.js";
import { type NamedOptions, tooLargeToHold } from "./bytes.js";
import { unpackLz4Frame } from "./lz4.js";

type Unpack = (packed: Uint8Array, length: number) => Uint8Array;

/** Four bytes of zstd stand for at most 128 KiB. */
const LARGEST_RATIO = 32_768;

const CODECS: readonly (readonly [0 | 1, Unpack])[] = [
  [CompressionType.LZ4_FRAME, unpackLz4Frame],
  [CompressionType.ZSTD, (packed, length) => decompressZstd(packed, new Uint8Array(length))],
];

function decode(bytes: Uint8Array, source: string): ReturnType<typeof tableFromIPC> {
  const before = CODECS.map(([type]) => getCompressionCodec(type));
  let unpacked = 0;
  for (const [type, unpack] of CODECS) {
    const guarded: Unpack = (packed, length) => {
      if (length > packed.length * LARGEST_RATIO) throw new Error("a packed buffer is not as long as it says");
      if ((unpacked += length) > LIMITS.wholeFile) throw tooLargeToHold(source);
      return unpack(packed, length);
    };
    setCompressionCodec(type, { decode: guarded, encode: (plain) => plain });
  }
  try {
    return tableFromIPC(bytes, { useBigInt: true });
  } finally {
    // The codecs are global to flechette, which the caller may be using too.
    CODECS.forEach(([type], index) => setCompressionCodec(type, before[index] as Codec));
  }
}

/** Whether a batch claims more values than its buffers hold, at one bit each. Reading past them would give NaN. */
function isOverlong(batch: Batch<unknown>): boolean {
  const { length, nullCount, values, offsets } = batch;
  const held = offsets ? offsets.length : values ? values.byteLength * 8 : Infinity;
  return length > held && nullCount < length;
}

/** The table in an Arrow file or stream, which is also Feather 2. */
export async function read(bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable> {
  new ArrowCheck(bytes).run();
  const table = decode(bytes, options.source);
  const batches = table.children.flatMap(({ data }) => data);

  if (table.children.some(({ length }) => length !== table.numRows) || batches.some(isOverlong))
    throw new Error("its columns are not as long as it says");
  return { ...tableOf(table, options), dialect: { format: "Arrow" } };
}
