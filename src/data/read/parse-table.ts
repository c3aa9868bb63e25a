import { fields } from "../../check.js";
import { HippofitError } from "../../error.js";
import { DataSource } from "../data-source.js";
import { READ_RULES, type ReadOptions } from "./read-options.js";
import { TableParser } from "./table-parser.js";

/**
 * Reads a table from the text or the bytes of a CSV-like file, JSON or JSON Lines. The encoding, the delimiter, the
 * header and the notation of numbers and dates are found out; `options` overrides each of them.
 */
export function parseTable(input: string | Uint8Array | ArrayBuffer, options: ReadOptions = {}): DataSource {
  fields(READ_RULES)(options, "options");
  const content = input instanceof ArrayBuffer ? new Uint8Array(input) : input;
  if (typeof content !== "string" && !ArrayBuffer.isView(content)) {
    throw new HippofitError("bad-data", "parseTable takes the content of a file, as a string or as bytes.");
  }
  const parser = new TableParser(options);
  parser.write(content);
  return DataSource.fromPlain(parser.end());
}
