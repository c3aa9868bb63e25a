import { readFile } from "node:fs/promises";
import { HippofitError } from "../../error.js";

/** Reads the JSON file that a flag names. Windows tools write it with a byte-order mark, and often as UTF-16. */
export async function readJSON(path: string, flag: string): Promise<unknown> {
  const bytes = await readFile(path).catch((error: NodeJS.ErrnoException) => {
    const cause = error.code === "ENOENT" ? "there is no such file" : error.message;
    throw new HippofitError("unreadable-file", `${flag}: cannot read "${path}": ${cause}. Check the path.`, {
      cause: error,
    });
  });
  const encoding = bytes[0] === 0xff ? "utf-16le" : bytes[0] === 0xfe ? "utf-16be" : "utf-8";
  try {
    return JSON.parse(new TextDecoder(encoding, { fatal: true }).decode(bytes));
  } catch (error) {
    const remedy = "Save it as UTF-8, with names and text in double quotes and no comma after the last entry.";
    throw new HippofitError("bad-json", `${flag}: "${path}" is not JSON: ${(error as Error).message}. ${remedy}`, {
      cause: error,
    });
  }
}
