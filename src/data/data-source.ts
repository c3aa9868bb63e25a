import { listNames, suggest } from "../did-you-mean.js";
import { HippofitError } from "../error.js";
import { aboutCell } from "../findings/catalogue/cells.js";
import type { Warning } from "../findings/warning.js";
import type { ArrowTable } from "./adapters/arrow.js";
import { type ColumnObject, type DataFrame, tableOf } from "./adapters/inputs.js";
import { type Column, type ColumnKind, labelAt } from "./column.js";
import { IN_ORDER, locateCell, placeNumber } from "./places.js";
import { type PlainTable, selectTableRows } from "./plain-table.js";
import { firstWord } from "./read/first-word.js";

/** A table in any form that `fit` takes: columns by name, row objects, a danfo.js `DataFrame` or an Arrow table. */
export type DataInput = DataSource | ColumnObject | readonly object[] | DataFrame | ArrowTable;

const NO_WARNINGS: readonly Warning[] = Object.freeze([]);

/** Compatibility folding also makes the micro sign and the Greek mu one letter. */
const fold = (name: string): string => name.trim().normalize("NFKC").toLowerCase();

/** A table of named columns of equal length. It never changes. */
export class DataSource {
  /** The number of rows. */
  readonly rows: number;
  /** The names of all columns, in order. */
  readonly names: readonly string[];
  /** The name of the file that it was read from. */
  readonly source: string | undefined;
  /** What the reader passed over or had to assume. */
  readonly warnings: readonly Warning[];
  readonly #table: PlainTable;

  private constructor(table: PlainTable) {
    this.rows = table.rows;
    this.names = table.names;
    this.source = table.source;
    this.warnings = table.warnings ?? NO_WARNINGS;
    this.#table = table;
  }

  /** Takes a table in any form. `Float64Array` columns are shared, not copied; `null` and `undefined` are missing. */
  static from(input: DataInput): DataSource {
    return input instanceof DataSource ? input : new DataSource(tableOf(input));
  }

  /** @internal The inverse of `toPlain`. */
  static fromPlain(table: PlainTable): DataSource {
    return new DataSource(table);
  }

  /** @internal The table as data that survives a structured clone. It shares the columns' memory. */
  toPlain(): PlainTable {
    return this.#table;
  }

  /** The columns of numbers or dates, among them those with a few stray words. */
  get numericNames(): readonly string[] {
    return this.names.filter((_, index) => this.#table.columns[index].kind !== "text");
  }

  /** Whether a column has exactly this name. */
  has(name: string): boolean {
    return this.names.includes(name);
  }

  /** The column of exactly this name, or else the only one that matches regardless of case. */
  find(name: string): string | undefined {
    if (this.has(name)) return name;
    const matches = this.#matches(name);
    return matches.length === 1 ? matches[0] : undefined;
  }

  /** Like `find`, but an unknown name is an error that suggests the nearest one. */
  resolve(name: string): string {
    const found = this.find(name);
    if (found !== undefined) return found;
    const matches = this.#matches(name);
    const remedy = matches.length > 1 ? `Choose between ${listNames(matches)}.` : suggest(name, this.names, "columns");
    throw new HippofitError("unknown-column", `${this.source ?? "The table"} has no column "${name}". ${remedy}`);
  }

  /** A column's numbers, with NaN for a missing cell. A word among them is an error. Do not change the array. */
  column(name: string): Float64Array {
    const column = this.#column(name);
    if (column.texts !== undefined || column.ambiguity !== undefined) this.#requireNumbers(column, this.resolve(name));
    return column.values;
  }

  /** Any column as text, for grouping. A missing cell is the empty string. */
  labels(name: string): readonly string[] {
    const column = this.#column(name);
    return Array.from({ length: this.rows }, (_, row) => labelAt(column, row));
  }

  /** Whether a column holds numbers, dates (as seconds since 1970 in UTC) or text. */
  kind(name: string): ColumnKind {
    return this.#column(name).kind;
  }

  /** A column's unit, from a row of units or from a sign such as `%` in its cells. */
  unit(name: string): string | undefined {
    return this.#column(name).unit;
  }

  /** Where a row, counted from 0, stands in the source: `line 14` in a text file, `row 13` otherwise. */
  place(row: number): string {
    const places = this.#table.places ?? IN_ORDER;
    return `${places.noun} ${placeNumber(places, row)}`;
  }

  /** The table of the given rows, counted from 0. They keep their places. */
  select(rows: ArrayLike<number>): DataSource {
    for (let i = 0; i < rows.length; i++) {
      if (!(Number.isInteger(rows[i]) && rows[i] >= 0 && rows[i] < this.rows)) {
        throw new HippofitError("unknown-row", `There is no row ${rows[i]}: rows count from 0 to ${this.rows - 1}.`);
      }
    }
    return new DataSource(selectTableRows(this.#table, rows));
  }

  #matches(name: string): string[] {
    const wanted = fold(name);
    return this.names.filter((candidate) => fold(candidate) === wanted);
  }

  #column(name: string): Column {
    const index = this.names.indexOf(name);
    return this.#table.columns[index >= 0 ? index : this.names.indexOf(this.resolve(name))];
  }

  #requireNumbers(column: Column, name: string): void {
    const cell = column.ambiguity ?? firstWord(column);
    if (cell === undefined) return;
    const place = cell.row < 0 ? undefined : this.place(cell.row);
    throw new HippofitError(cell.code, aboutCell(locateCell(this.source, place, name), cell));
  }
}
