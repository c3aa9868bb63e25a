import { unzipSync } from "fflate";
import readWorkbook, { type Sheet } from "read-excel-file/universal";
import { LIMITS, tooLarge } from "../../data/limits.js";
import type { PlainTable } from "../../data/plain-table.js";
import { tableOfGrid } from "../../data/read/layout/grid.js";
import { suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { sheetAssumed } from "../../findings/catalogue/table.js";
import { phrase } from "../../findings/message.js";
import { type NamedOptions, tooLargeToHold } from "./bytes.js";
import {
  aboutUncomputed,
  columnNumber,
  type Parts,
  sheetXml,
  uncomputedCells,
  withExactTimes,
  withUncomputed,
} from "./xlsx-cells.js";

/** The reader fills the whole rectangle up to a sheet's last cell, however little of it is used. */
const LARGEST_RECTANGLE = 50_000_000;

function rectangleOf(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [, letters, digits] of xml.matchAll(/\sr=["']([A-Z]*)(\d+)["'](?![^<>]{0,40}\/>)/g)) {
    rows = Math.max(rows, Number(digits));
    columns = Math.max(columns, columnNumber(letters));
  }
  return rows * columns;
}

/** Refuses, before any of it is parsed, an archive that is no workbook or that would not fit in memory. */
function checkedParts(bytes: Uint8Array, source: string): Parts {
  const names = new Set<string>();
  let unpacked = 0;
  unzipSync(bytes, {
    filter: ({ name, originalSize }) => {
      if ((unpacked += originalSize) > LIMITS.wholeFile) throw tooLargeToHold(source);
      return !names.add(name);
    },
  });
  if (!names.has("xl/workbook.xml")) {
    const remedy = "Unpack it, or save the sheet as xlsx or CSV.";
    throw new HippofitError("binary-file", `${source} is a zip archive, but not an xlsx workbook. ${remedy}`);
  }
  const files = unzipSync(bytes, { filter: ({ name }) => /worksheets\/[^/]+\.xml$|workbook\.xml/.test(name) });
  const parts = new Map(Object.entries(files).map(([name, xml]) => [name, new TextDecoder().decode(xml)]));
  if ([...parts.values()].reduce((cells, xml) => cells + rectangleOf(xml), 0) > LARGEST_RECTANGLE) {
    throw tooLarge(
      source,
      LARGEST_RECTANGLE,
      "cells in use",
      "Delete stray cells far from the table, or save it as CSV.",
    );
  }
  return parts;
}

function tableOfSheet(sheets: readonly Sheet[], index: number, parts: Parts, options: NamedOptions): PlainTable {
  const xml = sheetXml(parts, index);
  const grid = withExactTimes(sheets[index].data, parts, xml);
  const uncomputed = uncomputedCells(xml);
  const dialect = { format: "xlsx", sheet: `${sheets[index].sheet} (${index + 1} of ${sheets.length})` };
  try {
    return withUncomputed(tableOfGrid(grid, options, dialect), grid, uncomputed, options.source);
  } catch (error) {
    if (!(error instanceof HippofitError && error.code === "no-data" && uncomputed.length > 0)) throw error;
    throw new HippofitError("no-data", phrase`${error} ${aboutUncomputed(uncomputed, options.source)}`);
  }
}

function namedSheet(sheets: readonly Sheet[], wanted: string | number, source: string): Sheet {
  const byName = sheets.find(({ sheet }) => sheet.toLowerCase() === String(wanted).toLowerCase());
  const found = typeof wanted === "number" ? (sheets[wanted - 1] ?? byName) : (byName ?? sheets[Number(wanted) - 1]);
  if (found !== undefined) return found;
  const remedy = suggest(
    String(wanted),
    sheets.map(({ sheet }) => sheet),
    "sheets",
  );
  throw new HippofitError("unknown-sheet", `${source} has no sheet "${wanted}". ${remedy}`);
}

/** The table on the sheet that the options name, or else on the first that has rows of numbers. */
export async function read(bytes: Uint8Array<ArrayBuffer>, options: NamedOptions): Promise<PlainTable> {
  const { source } = options;
  const parts = checkedParts(bytes, source);
  const sheets = await readWorkbook(bytes.buffer);
  const withData = sheets.filter(
    ({ data }) => data.filter((row) => row.some((cell) => typeof cell === "number")).length > 1,
  );
  const chosen = options.sheet === undefined ? (withData[0] ?? sheets[0]) : namedSheet(sheets, options.sheet, source);
  const table = tableOfSheet(sheets, sheets.indexOf(chosen), parts, options);
  if (options.sheet !== undefined || withData.length < 2) return table;
  const others = withData.slice(1).map(({ sheet }) => sheet);
  return { ...table, warnings: [sheetAssumed(source, chosen.sheet, others), ...(table.warnings ?? [])] };
}
