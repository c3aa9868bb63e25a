// The formats that are read whole. Their readers need nothing of Node, and are loaded only when a file calls for them.
import type { PlainTable } from "../../data/plain-table.js";
import { checkTableNumber } from "../../data/read/choose-table.js";
import { type NamedOptions, unreadable } from "./bytes.js";

interface BinaryReader {
  read(this: void, bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable>;
}

const workbook = (): Promise<BinaryReader> => import("./workbook.js");

const READERS: ReadonlyMap<string | undefined, () => Promise<BinaryReader>> = new Map([
  ["xlsx", workbook],
  ["xls", workbook],
  ["ods", workbook],
  ["parquet", () => import("./parquet.js")],
  ["arrow", () => import("./arrow.js")],
  ["npy", () => import("./npy.js")],
]);

/** What reads the bytes of a file of this format. Undefined for text. */
export function binaryReader(format: string | undefined): BinaryReader["read"] | undefined {
  const load = READERS.get(format);
  if (!load) return undefined;
  return async (bytes, options) => {
    const { read } = await load();
    const table = await read(bytes, options).catch((cause: unknown) =>
      Promise.reject(unreadable(options.source, String(format), cause)),
    );
    return checkTableNumber(table, options);
  };
}
