import { HippofitError } from "../../../error.js";
import { phrase, quote, readOption } from "../../../findings/message.js";
import type { ReadOptions } from "../read-options.js";
import { isBlank, type Row, textOf } from "./row.js";

/** The error for a file in which no row has a number. With `delimiter`, rows would have numbers. */
export function noTable(
  rows: readonly Row[],
  { source = "The table", skipRows }: ReadOptions,
  delimiter?: string,
): HippofitError {
  const first = rows.find((row) => !isBlank(row));
  if (first === undefined) {
    return new HippofitError("no-data", `${source} is empty${skipRows ? ` after its first ${skipRows} lines` : ""}.`);
  }
  const remedy = delimiter
    ? phrase` If ${quote(delimiter)} separates its cells, use ${readOption("delimiter", delimiter)}.`
    : "";
  return new HippofitError(
    "no-data",
    phrase`${source} has no rows of numbers. It begins ${quote(textOf(first))}.${remedy}`,
  );
}
