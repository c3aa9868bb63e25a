import { type LineKind, linesPassedOver } from "../../../findings/catalogue/table.js";
import { placeNumber } from "../../places.js";
import { type PlainTable, selectTableRows, type TableSummary } from "../../plain-table.js";
import { isValue } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import { chooseTable } from "../choose-table.js";
import { COMPARABLE, looksLikeSettings, weightOf } from "./block.js";
import type { Layout } from "./layout.js";
import { LineTally } from "./line-tally.js";
import { FEWEST_ROWS, type RowSorter } from "./row-sorter.js";
import { isBlank, type Row } from "./row.js";

/** Rows that are a table even if they have no header, and begin with labels or hold one value each. */
export const ROWS_TO_CONVINCE = 20;
/** Each table costs a search for its layout. The lines after so many are passed over. */
const MOST_TABLES = 500;

/** Where a table is looked for: in the whole file at first, then in the lines above and below the one found. */
export type SearchArea = "whole" | "above" | "below";

interface TableBody {
  readonly sorter: RowSorter;
  readonly finish: () => PlainTable;
}

interface ListedTable {
  readonly topRow: Row;
  readonly rows: number;
  readonly weight: number;
  /** Its number in the list. A table in several parts has one for each, from this on. */
  readonly number: number;
  readonly parts: readonly (TableSummary & { readonly start: number })[];
  /** The lines between the table before and this one. */
  readonly above: LineTally;
  /** Its columns, while it may still be chosen. */
  body: TableBody | undefined;
}

/** The options for a search in an area. Those that count lines from the top say nothing of further tables. */
export function optionsIn(area: SearchArea, options: ReadOptions): ReadOptions {
  return area === "whole"
    ? options
    : { ...options, skipRows: undefined, header: options.header ? undefined : options.header };
}

/** How many rows to pass over of a sample that holds no table. Its last ones may begin a table that goes on below. */
export function rowsToPassOver(rows: number, isLast: boolean): number {
  return isLast ? rows : Math.max(rows - 2 * ROWS_TO_CONVINCE, Math.ceil(rows / 2));
}

/** The tables of a file or a sheet, in order, and the lines between them. */
export class TableList {
  readonly #options: ReadOptions;
  readonly #tables: ListedTable[] = [];
  #between = new LineTally();

  constructor(options: ReadOptions) {
    this.#options = options;
  }

  get isFull(): boolean {
    return this.#tables.length >= MOST_TABLES;
  }

  /** Whether a layout is that of a table. Beside the main one, settings and stray numbers are not. */
  accepts({ block: { rows, letters }, heading, numeric }: Layout, area: SearchArea): boolean {
    if (area === "whole") return true;
    if (looksLikeSettings(letters) && (area === "above" || !heading)) return false;
    if (rows.length >= ROWS_TO_CONVINCE) return true;
    const hasNames = heading !== undefined && (!heading.names.some(isValue) || numeric.length > 1);
    if (hasNames) return letters.length > 1 || rows.length >= FEWEST_ROWS;
    return rows.length >= FEWEST_ROWS && numeric.length > 1 && letters[0] !== "w";
  }

  /** Takes rows that belong to no table. */
  passOver(rows: readonly Row[]): void {
    for (const row of rows) if (!isBlank(row)) this.#between.add(row);
  }

  /** Takes a table that has ended. */
  add(sorter: RowSorter, finish: () => PlainTable): void {
    const { layout, table } = sorter;
    const rows = table.rows + table.refusedRows;
    const before = this.#tables.at(-1);
    const added: ListedTable = {
      topRow: layout.rows[layout.top],
      rows,
      weight: weightOf(rows, layout.block.letters, layout.heading !== undefined),
      number: before ? before.number + before.parts.length : 1,
      parts: partsOf(sorter),
      above: this.#between,
      body: { sorter, finish },
    };
    this.#between = new LineTally();
    this.#tables.push(added);
    const candidates = new Set(this.#candidates());
    for (const listed of this.#tables) if (!candidates.has(listed)) listed.body = undefined;
  }

  /** The table that the options name, or else the largest. By default, parts with the same columns are one table. */
  choose(joinsParts = true): PlainTable {
    const summaries = this.#tables.flatMap(({ parts }) => parts);
    const { table: wanted, source } = this.#options;
    if (wanted !== undefined) chooseTable(summaries, this.#options);
    const chosen = this.#candidates().reduce((best, next) => (next.rows > best.rows ? next : best));
    const { parts, number } = chosen;
    const body = chosen.body as TableBody;
    const whole = body.finish();
    const largest = parts.reduce((best, next) => (next.rows > best.rows ? next : best));
    const part = wanted !== undefined ? parts[wanted - number] : joinsParts ? undefined : largest;
    const read = part ? [part] : parts;
    const isWhole = read.length === parts.length;
    const table = isWhole
      ? whole
      : selectTableRows(
          whole,
          Array.from({ length: read[0].rows }, (_, row) => read[0].start + row),
        );
    const tables = summaries.map(({ first, last, rows, names }, at) => ({
      first,
      last,
      rows,
      names,
      isRead: read.includes(summaries[at]),
    }));
    const passedOver = this.#passedOver(chosen, body.sorter, read);
    const other = wanted === undefined ? tables.findIndex(({ isRead }) => !isRead) + 1 : 0;
    const warning = passedOver.length > 0 ? [linesPassedOver(source, passedOver, other)] : [];
    return { ...table, tables, warnings: [...warning, ...body.sorter.warnings(), ...(table.warnings ?? [])] };
  }

  /** The tables that may be the one to read. Of those of comparable weight, it is the first with the most rows. */
  #candidates(): ListedTable[] {
    const { table: wanted, header, skipRows } = this.#options;
    if (wanted !== undefined)
      return this.#tables.filter(({ number, parts }) => wanted >= number && wanted < number + parts.length);
    const isPlaced = header === true || (header === false && skipRows !== undefined);
    if (isPlaced) return this.#tables.slice(0, 1);
    const largest = Math.max(...this.#tables.map(({ weight }) => weight));
    return this.#tables.filter(({ weight }) => weight > largest * COMPARABLE || weight === largest);
  }

  #passedOver(chosen: ListedTable, sorter: RowSorter, read: readonly TableSummary[]): [LineKind, string][] {
    const [preamble, footer, others] = [new LineTally(), new LineTally(), new LineTally()];
    for (const { number, above, parts, topRow } of this.#tables) {
      (number <= chosen.number ? preamble : footer).addAll(above);
      for (const part of parts) if (!read.includes(part)) others.add({ ...topRow, line: part.first }, part.last);
    }
    footer.addAll(this.#between);
    const tallies = new Map<LineKind, LineTally>([["preamble", preamble]]);
    for (const [kind, tally] of sorter.passedOver) {
      if (kind === "preamble") preamble.addAll(tally);
      else tallies.set(kind, tally);
    }
    tallies.set("footer", footer).set("other-table", others);
    return [...tallies].flatMap(([kind, tally]) =>
      tally.count > 0 ? [[kind, tally.describe(sorter.table.noun)]] : [],
    );
  }
}

/** A part has at least two rows. */
function partsOf({ table, layout, partStarts }: RowSorter): ListedTable["parts"] {
  const starts = [0];
  for (const [at, start] of partStarts.entries())
    if (start - (partStarts[at - 1] ?? 0) > 1 && (partStarts[at + 1] ?? table.rows) - start > 1) starts.push(start);
  const names = layout.names.filter((name) => name !== "");
  return starts.map((start, at) => {
    const end = starts[at + 1] ?? table.rows;
    const first = at === 0 ? layout.rows[layout.top].line : placeNumber(table.places, start);
    const last = end === table.rows ? Math.max(table.lastLine, first) : placeNumber(table.places, end - 1);
    return { start, first, last, rows: end - start + (at === 0 ? table.refusedRows : 0), names };
  });
}
