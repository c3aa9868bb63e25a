// What the xlsx reader loses of a sheet's cells, taken from the sheet's own XML.
import type { Column } from "../../data/column.js";
import { locate } from "../../data/places.js";
import type { PlainTable } from "../../data/plain-table.js";
import { formulasAsMissing, formulaWithoutResult } from "../../findings/catalogue/cells.js";
import type { Warning } from "../../findings/warning.js";

/** The XML files of a workbook, by path. */
export type Parts = ReadonlyMap<string, string>;

/** A formula that was saved without its result. */
export interface Uncomputed {
  readonly address: string;
  readonly column: number;
  readonly formula: string;
}

const DAY = 86_400_000;
const DAY_ZERO = Date.UTC(1899, 11, 30);
/** Excel's calendar is wrong before this many days from its zero, so a cell below that is no date. */
const FIRST_REAL_DAY = 61;
const DAYS_TO_1970 = 25_569;
const DAYS_TO_1904 = 1462;
const WITHOUT_RESULT = /<c (?=([^<>]*))\1><f(?: [^<>]*)?(?:\/>|>([^<]*)<\/f>)(<v ?\/>|<v><\/v>)?<\/c>/g;

/** Counted from 1, as A is. */
export function columnNumber(letters: string): number {
  return Array.from(letters).reduce((sum, letter) => sum * 26 + letter.charCodeAt(0) - 64, 0);
}

function attribute(tag: string, name: string): string | undefined {
  return new RegExp(`(?:^|[\\s:])${name}=["']([^"']*)`).exec(tag)?.[1];
}

/** The XML of a sheet, counted from 0 in the workbook's order. */
export function sheetXml(parts: Parts, index: number): string {
  const sheets = parts.get("xl/workbook.xml")?.match(/<(?:\w+:)?sheet\s[^<>]*/g) ?? [];
  const links = parts.get("xl/_rels/workbook.xml.rels")?.match(/<Relationship\s[^<>]*/g) ?? [];
  const id = attribute(sheets[index] ?? "", "id");
  const target = attribute(links.find((link) => attribute(link, "Id") === id) ?? "", "Target") ?? "";
  return parts.get(target.startsWith("/") ? target.slice(1) : `xl/${target}`) ?? "";
}

/** Excel keeps a time as a fraction of a day, and a duration as a date just after its day zero. */
export function withExactTimes(grid: readonly (readonly unknown[])[], parts: Parts, xml: string): unknown[][] {
  const shift = /date1904=["'](?:1|true)/.test(parts.get("xl/workbook.xml") ?? "") ? DAYS_TO_1904 : 0;
  const zero = DAY_ZERO + shift * DAY;
  let early: Set<number> | undefined;
  const exact = (date: Date): Date | string => {
    early ??= timesReadEarly(xml, shift);
    const time = date.getTime() + Number(early.has(date.getTime()));
    if (!(time >= zero && time < zero + FIRST_REAL_DAY * DAY)) return new Date(time);
    return `${Math.floor((time - zero) / 3_600_000)}${new Date(time).toISOString().slice(13, 23)}`;
  };
  return grid.map((row) => row.map((cell) => (cell instanceof Date ? exact(cell) : cell)));
}

/** The reader rounds down, which turns 12:00:01 into 12:00:00.999. These are the times that it gives in such cases. */
function timesReadEarly(xml: string, shift: number): Set<number> {
  const early = new Set<number>();
  for (const [, days] of xml.matchAll(/[<:]v>([^<]+)</g)) {
    const time = (Number(days) + shift - DAYS_TO_1970) * DAY;
    if (Math.round(time) > time) early.add(Math.floor(time));
  }
  return early;
}

/** Programs that write workbooks leave the computing to a spreadsheet. An empty text is a result. */
export function uncomputedCells(xml: string): Uncomputed[] {
  if (!xml.includes("<f")) return [];
  return [...xml.matchAll(WITHOUT_RESULT)].flatMap(([, tag, formula = "", emptyValue]) => {
    const address = attribute(tag, "r") ?? "";
    if (emptyValue && attribute(tag, "t") === "str") return [];
    const text = formula.replaceAll("&lt;", "<").replaceAll("&gt;", ">").replaceAll("&amp;", "&");
    return [{ address, column: columnNumber(address.replace(/\d+/, "")) - 1, formula: `=${text}` }];
  });
}

export function aboutUncomputed(cells: readonly Uncomputed[], source: string): Warning {
  return formulasAsMissing(locate(source, `cell ${cells[0].address}`), cells[0].formula, cells.length);
}

/** Warns of those cells. A column that holds nothing else gives the same reason when it is used. */
export function withUncomputed(
  table: PlainTable,
  grid: readonly (readonly unknown[])[],
  cells: readonly Uncomputed[],
  source: string,
): PlainTable {
  if (cells.length === 0) return table;
  const firstIn = new Map(cells.toReversed().map((cell) => [cell.column, cell]));
  const byName = new Map(
    [...firstIn].flatMap(([column, cell]) =>
      grid.flatMap((row) => (typeof row[column] === "string" ? [[row[column].trim(), cell] as const] : [])),
    ),
  );
  const columns = table.columns.map((column, index): Column => {
    const cell = byName.get(table.names[index]);
    if (!cell || column.texts || !column.values.every(Number.isNaN)) return column;
    return { ...column, kind: "number", ambiguity: formulaWithoutResult({ row: -1, text: cell.formula }) };
  });
  return {
    ...table,
    columns,
    warnings: [aboutUncomputed(cells, source), ...(table.warnings ?? [])],
  };
}
