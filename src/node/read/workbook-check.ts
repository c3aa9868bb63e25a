import { unzipSync, zipSync } from "fflate";
import { LIMITS, tooLarge } from "../../data/limits.js";
import { HippofitError } from "../../error.js";
import { tooLargeToHold } from "./bytes.js";

/** A grid fills the whole rectangle up to a sheet's last cell, however little of it is used. */
const LARGEST_RECTANGLE = 50_000_000;
/** One part that each kind of workbook has: xlsx, xlsb and ods. */
const MAIN_PARTS = ["xl/workbook.xml", "xl/workbook.bin", "content.xml"];

/**
 * A workbook's zip archive without compression, as the parser's own inflate does not end on damaged data. An archive that
 * is no workbook, or would not fit in memory, is refused.
 */
export function unpackedArchive(bytes: Uint8Array, source: string): Uint8Array {
  let unpacked = 0;
  const parts = unzipSync(bytes, {
    filter: ({ originalSize }) => {
      if ((unpacked += originalSize) > LIMITS.wholeFile) throw tooLargeToHold(source);
      return true;
    },
  });
  if (!MAIN_PARTS.some((name) => name in parts)) {
    const remedy = "Unpack it, or save the sheet as xlsx or CSV.";
    throw new HippofitError("binary-file", `${source} is a zip archive, but not an xlsx workbook. ${remedy}`);
  }
  if (parts["content.xml"]) checkCellCount(filledCellsIn(new TextDecoder().decode(parts["content.xml"])), source);
  return zipSync(parts, { level: 0 });
}

export function checkCellCount(cells: number, source: string): void {
  const remedy = "Delete stray cells far from the table, or save it as CSV.";
  if (cells > LARGEST_RECTANGLE) throw tooLarge(source, LARGEST_RECTANGLE, "cells in use", remedy);
}

/** OpenDocument writes a run of equal rows or cells once, so a small file can stand for billions. */
function filledCellsIn(xml: string): number {
  let [cells, rows] = [0, 1];
  for (const [tag, kind] of xml.matchAll(/<table:table-(row|cell)\b[^<>]*/g)) {
    const repeats = Number(/-repeated=["'](\d+)/.exec(tag)?.[1] ?? 1);
    if (kind === "row") rows = repeats;
    else if (!tag.endsWith("/") || tag.includes("value")) cells += rows * repeats;
  }
  return cells;
}
