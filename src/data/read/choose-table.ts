import { HippofitError } from "../../error.js";
import { phrase, readOption } from "../../findings/message.js";
import { countOf } from "../../format-number.js";
import type { PlainTable } from "../plain-table.js";
import type { ReadOptions } from "./read-options.js";

/** The one of a file's tables that the option `table` names, or else the first with the most rows. */
export function chooseTable<Table extends { readonly rows: number }>(
  tables: readonly Table[],
  { table, source = "The input" }: ReadOptions,
): Table {
  if (table === undefined) return tables.reduce((best, next) => (next.rows > best.rows ? next : best));
  if (table <= tables.length) return tables[table - 1];
  const remedy = phrase`Choose one of them, as in ${readOption("table", tables.length)}.`;
  throw new HippofitError(
    "unknown-table",
    phrase`${source} has ${countOf(tables.length, "table")}, so there is no table ${table}. ${remedy}`,
  );
}

/** In a format that holds only one table, the option `table` can only be 1. */
export function checkTableNumber(table: PlainTable, options: ReadOptions): PlainTable {
  return table.tables ? table : chooseTable([table], options);
}
