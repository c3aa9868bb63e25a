import { read as parseWorkbook, type WorkBook } from "@e965/xlsx";
import type { PlainTable } from "../../data/plain-table.js";
import { tableOfGrid } from "../../data/read/layout/grid.js";
import { signatureOf } from "../../data/read/signatures.js";
import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { sheetAssumed } from "../../findings/catalogue/table.js";
import { phrase } from "../../findings/message.js";
import type { NamedOptions } from "./bytes.js";
import { checkCompoundFile } from "./compound-file-check.js";
import { aboutUncomputed, gridOf, type SheetCells, withoutEmptyEnds, withUncomputed } from "./workbook-cells.js";
import { checkCellCount, unpackedArchive } from "./workbook-check.js";

interface Sheet {
  readonly name: string;
  /** By row and column from A1, with holes. */
  readonly cells: SheetCells;
}

/** Dates stay serial numbers with their formats, which no time zone can change. Stubs show formulas with no result. */
const PARSING = { dense: true, cellNF: true, cellText: false, cellHTML: false, sheetStubs: true, WTF: true, UTC: true };

/** The table on the sheet that the options name, or else on the first that has rows of numbers. */
export async function read(bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable> {
  const { source } = options;
  const signature = signatureOf(bytes);
  // Given anything else, the parser would try it as text.
  if (signature !== "xlsx" && signature !== "xls") throw new Error("it does not begin as a workbook does");
  if (signature === "xls") checkCompoundFile(bytes);
  const book = parseWorkbook(signature === "xlsx" ? unpackedArchive(bytes, source) : bytes, PARSING);
  const sheets: Sheet[] = book.SheetNames.map((name) => ({ name, cells: book.Sheets[name]?.["!data"] ?? [] }));
  const withData = sheets.filter(({ cells }) => cells.filter((row) => row?.some((cell) => cell?.t === "n")).length > 1);
  const chosen = options.sheet === undefined ? (withData[0] ?? sheets[0]) : namedSheet(sheets, options.sheet, source);
  const dialect = {
    format: formatOf(book),
    sheet: `${chosen.name} (${sheets.indexOf(chosen) + 1} of ${sheets.length})`,
  };
  const table = tableOfSheet(chosen, book.Workbook?.WBProps?.date1904 === true, options, dialect);
  if (options.sheet !== undefined || withData.length < 2) return table;
  const others = withData.slice(1).map(({ name }) => name);
  return { ...table, warnings: [sheetAssumed(source, chosen.name, others), ...(table.warnings ?? [])] };
}

function formatOf({ bookType = "xlsx" }: WorkBook): string {
  return bookType.startsWith("biff") ? "xls" : bookType;
}

function tableOfSheet(
  { cells }: Sheet,
  is1904: boolean,
  options: NamedOptions,
  dialect: Record<string, string>,
): PlainTable {
  const { source } = options;
  const used = withoutEmptyEnds(cells);
  checkCellCount(used.length * used.reduce((width, row) => Math.max(width, row.length), 0), source);
  const { grid, uncomputed } = gridOf(used, is1904);
  try {
    return withUncomputed(tableOfGrid(grid, options, dialect), grid, uncomputed, source);
  } catch (error) {
    if (!(error instanceof HippofitError && error.code === "no-data" && uncomputed.length > 0)) throw error;
    throw new HippofitError("no-data", phrase`${error} ${aboutUncomputed(uncomputed, source)}`);
  }
}

function namedSheet(sheets: readonly Sheet[], wanted: string | number, source: string): Sheet {
  const byName = sheets.find(({ name }) => name.toLowerCase() === String(wanted).toLowerCase());
  const found = typeof wanted === "number" ? (sheets[wanted - 1] ?? byName) : (byName ?? sheets[Number(wanted) - 1]);
  if (found !== undefined) return found;
  const names = sheets.map(({ name }) => name);
  throw new HippofitError(
    "unknown-sheet",
    `${source} has no sheet "${wanted}". ${suggest(String(wanted), names, "sheets")}`,
  );
}
