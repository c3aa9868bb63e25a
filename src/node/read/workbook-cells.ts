// From the cells of a sheet, with their types and number formats, to a grid of values.
import { type CellObject, SSF, utils } from "@e965/xlsx";
import type { Column } from "../../data/column.js";
import { locate } from "../../data/places.js";
import type { PlainTable } from "../../data/plain-table.js";
import { cellOf } from "../../data/read/cells/cell.js";
import { formulasAsMissing, formulaWithoutResult } from "../../findings/catalogue/cells.js";
import type { Warning } from "../../findings/warning.js";

type SheetRow = readonly (CellObject | undefined)[];
export type SheetCells = readonly (SheetRow | undefined)[];

/** A formula that was saved without its result. */
export interface Uncomputed {
  readonly address: string;
  readonly column: number;
  readonly formula: string;
}

/** In milliseconds. */
const DAY = 86_400_000;
const DAYS_TO_1970 = 25_569;
const DAYS_TO_1904 = 1462;
/** Excel's calendar is wrong before this many days from its zero, so a cell below that is no date. */
const FIRST_REAL_DAY = 61;

type FormatKind = "number" | "date" | "duration";

/** Cells that have only a style may run on to the last row and column of a sheet. */
export function withoutEmptyEnds(cells: SheetCells): SheetRow[] {
  const isUsed = (cell: CellObject | undefined): boolean =>
    cell !== undefined && (cell.t !== "z" || cell.f !== undefined);
  const rows = Array.from(cells, (row = []) =>
    isUsed(row.at(-1)) ? row : row.slice(0, row.findLastIndex(isUsed) + 1),
  );
  return rows.slice(0, rows.findLastIndex(({ length }) => length > 0) + 1);
}

export function gridOf(rows: readonly SheetRow[], is1904: boolean): { grid: unknown[][]; uncomputed: Uncomputed[] } {
  const kinds = new Map<CellObject["z"], FormatKind>();
  const uncomputed: Uncomputed[] = [];
  const valueOf = ({ t: type, v: value, z: format, f: formula }: CellObject, row: number, column: number): unknown => {
    // Programs that write workbooks leave the computing to a spreadsheet. An empty text is a result.
    if (formula !== undefined && (type === "z" || (value === undefined && type !== "s")))
      uncomputed.push({ address: utils.encode_cell({ r: row, c: column }), column, formula: `=${formula}` });
    if (type === "z" || type === "e") return undefined;
    if (value instanceof Date) return withoutZone(value);
    if (typeof value !== "number") return value;
    if (!kinds.has(format)) kinds.set(format, kindOf(String(format ?? "")));
    if (kinds.get(format) === "number") return value;
    if (kinds.get(format) === "duration" || (value >= 0 && value < FIRST_REAL_DAY)) return durationText(value);
    return withoutZone(new Date(Math.round((value + (is1904 ? DAYS_TO_1904 : 0) - DAYS_TO_1970) * DAY)));
  };
  const width = rows.reduce((most, { length }) => Math.max(most, length), 0);
  const grid = rows.map((cells, row) => {
    const values = [];
    for (let column = 0; column < width; column++) {
      const cell = cells[column];
      values.push(cell && valueOf(cell, row, column));
    }
    return values;
  });
  return { grid, uncomputed };
}

/** A workbook's dates have no zone, so that of their column's name applies. */
function withoutZone(date: Date): string {
  return String(cellOf(date)).replace("Z", "");
}

/** Hours, minutes or seconds in brackets do not wrap round, and so mark an elapsed time. */
function kindOf(format: string): FormatKind {
  return !SSF.is_date(format) ? "number" : /\[(?:h+|m+|s+)\]/i.test(format) ? "duration" : "date";
}

/** As Python writes a duration, which also allows for a negative one. */
function durationText(days: number): string {
  const time = Math.round(days * DAY);
  const whole = Math.floor(time / DAY);
  const clock = new Date(time - whole * DAY).toISOString().slice(11, 23);
  return whole < 0 ? `${whole} days ${clock}` : `${24 * whole + Number(clock.slice(0, 2))}${clock.slice(2)}`;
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
