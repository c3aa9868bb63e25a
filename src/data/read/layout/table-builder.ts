import { HippofitError } from "../../../error.js";
import { cellWarning } from "../../../findings/catalogue/cells.js";
import { longRows, shortRows } from "../../../findings/catalogue/table.js";
import { phrase, quote, readOption } from "../../../findings/message.js";
import type { Warning } from "../../../findings/warning.js";
import type { Column } from "../../column.js";
import { checkSize } from "../../limits.js";
import { distinctNames } from "../../names.js";
import { addPlace, locate, locateCell, placeNumber, type Places } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { isValue } from "../cells/cell.js";
import { ColumnBuilder, settleColumns } from "../cells/column-builder.js";
import { zoneIn } from "../cells/dates.js";
import type { TableContext } from "../cells/notation.js";
import type { ReadOptions } from "../read-options.js";
import { isRowNumbers, layoutWarnings } from "./layout-warnings.js";
import type { Layout } from "./layout.js";
import { LineTally } from "./line-tally.js";
import { type Row, textOf, widthOf } from "./row.js";

type RaggedCause = "short" | "long" | "nearly-empty";

/** Notations are first settled after this many rows, or cells if that is sooner. Each later attempt waits twice as long. */
const FIRST_SURVEY = { rows: 1000, cells: 100_000 };

/** Past this many cells added to short rows, a table of nearly empty rows is refused: a small file could fill memory. */
const MAX_PADDING = 5_000_000;

/** After so many rows that do not fit, the reading stops without a look at any tables below. */
const MOST_REFUSED = 10_000;

/** Fills typed columns with the rows that are data. */
export class TableBuilder {
  rows = 0;
  /** Rows that do not fit. They are an error only if this is the table to be read. */
  refusedRows = 0;
  lastLine = 0;
  /** Whether no line but empty ones follows the table. */
  endsTheFile = false;
  readonly places: Places;
  readonly columns: readonly ColumnBuilder[];
  readonly noun: Places["noun"];
  /** The line of a row that lacked numbers at its end, if it is the only such row. */
  onlyShortLine: number | undefined;
  readonly #layout: Layout;
  readonly #options: ReadOptions;
  readonly #surroundings: TableContext;
  readonly #short = new LineTally();
  readonly #long = new LineTally();
  #nextSurvey: number;
  #padding = 0;
  #refused: { readonly row: Row; readonly cause: RaggedCause } | undefined;

  /** `options.delimiter` is the one in use, whether given or found. */
  constructor(layout: Layout, noun: Places["noun"], options: ReadOptions) {
    checkSize(options.source, 0, layout.names.length);
    const { units = [], nulls = [] } = layout.heading ?? {};
    this.columns = layout.names.map((name, at) => {
      const missing = nulls[at] ? [...(options.missing ?? []), nulls[at]] : options.missing;
      return new ColumnBuilder(128, { ...options, missing }, zoneIn(`${name} ${units[at] ?? ""}`));
    });
    this.noun = noun;
    this.#nextSurvey = Math.min(FIRST_SURVEY.rows, FIRST_SURVEY.cells / layout.names.length);
    this.#layout = layout;
    this.#options = options;
    this.#surroundings = { ...options, marks: new Set() };
    this.places = { noun, rows: [], numbers: [] };
  }

  /** Makes room for at least one more row, and gives the number of rows that there is room for in all. */
  reserve(): number {
    if (this.rows < this.columns[0].values.length) return this.columns[0].values.length;
    checkSize(this.#options.source, this.rows, this.columns.length);
    for (const column of this.columns) column.grow(this.rows * 2);
    return this.rows * 2;
  }

  /** Counts rows, from consecutive lines, whose values have been written to the columns. */
  commit(firstLine: number, count: number): void {
    addPlace(this.places, this.rows, firstLine);
    this.rows += count;
    this.lastLine = firstLine + count - 1;
  }

  append(row: Row): void {
    const cause = this.#checkWidth(row);
    if (cause !== undefined) return this.#refuse(row, cause);
    this.reserve();
    for (let index = 0; index < this.columns.length; index++)
      this.columns[index].set(this.rows, row.cells[index] ?? "");
    this.commit(row.line, 1);
    if (this.rows < this.#nextSurvey) return;
    settleColumns(this.columns, this.rows, this.#surroundings, false);
    this.#nextSurvey = this.rows * 2;
  }

  finish(dialect: Record<string, string>): PlainTable {
    const { rows } = this;
    const { source } = this.#options;
    const { namesRow: header, unitsRow } = this.#layout.heading ?? {};
    if (this.#refused) throw this.#raggedRow(this.#refused.row, this.#refused.cause);
    if (rows === 0) throw new HippofitError("no-data", `${source ?? "The table"} has no rows below its header.`);
    settleColumns(this.columns, rows, this.#surroundings, true);
    const all = distinctNames(this.#layout.names);
    const finished = all.names.map((name, index) => ({ name, index, column: this.#finishColumn(index) }));
    // A separator at the end or the start of every line makes a column with no name and no cells.
    const kept = finished.filter(({ index, column }) => this.#layout.names[index] !== "" || !isEmpty(column));
    const marks = new Set(this.columns.map(({ notation }) => notation?.mark));
    const table: PlainTable = {
      rows,
      names: kept.map(({ name }) => name),
      columns: kept.map(({ column }) => column),
      source,
      places: this.places,
      dialect: {
        ...dialect,
        decimal: marks.has(",") ? "comma" : "point",
        header: header ? `${this.noun} ${header.line}` : "none",
        ...(unitsRow && { units: `${this.noun} ${unitsRow.line}` }),
      },
    };
    const ofLayout = layoutWarnings(table, this.#layout, this.#options);
    return { ...table, warnings: [...all.warnings, ...this.#warnings(all.names), ...ofLayout] };
  }

  #finishColumn(index: number): Column {
    const column = this.columns[index].finish(this.rows);
    const { names, heading } = this.#layout;
    // The index that pandas and R write must not become the default x.
    const isIndex = index === 0 && heading !== undefined && names[0] === "" && names.length > 2 && isRowNumbers(column);
    return {
      ...column,
      kind: isIndex ? "text" : column.kind,
      unit: column.unit ?? (heading?.units[index] || undefined),
    };
  }

  #warnings(names: readonly string[]): Warning[] {
    const { source } = this.#options;
    const warnings = this.columns.flatMap(({ assumption }, index) => {
      if (assumption === undefined) return [];
      const place = `${this.noun} ${placeNumber(this.places, assumption.row)}`;
      return [cellWarning(locateCell(source, place, names[index]), assumption)];
    });
    const about = (tally: LineTally, warn: (where: string) => Warning): Warning[] =>
      tally.count === 0 ? [] : [warn(locate(source, tally.describe(this.noun)))];
    return [
      ...warnings.filter(({ code }, index) => warnings.findIndex((first) => first.code === code) === index),
      ...about(this.#short, shortRows),
      ...about(this.#long, longRows),
    ];
  }

  #checkWidth(row: Row): RaggedCause | undefined {
    const { names, numeric, spaced, isFixedWidth } = this.#layout;
    const lastNumeric = Math.min(numeric[numeric.length - 1], names.length - 1);
    if (row.cells.length <= lastNumeric) {
      if (spaced && !isFixedWidth) return "short";
      this.#padding += names.length - row.cells.length;
      if (this.#padding > MAX_PADDING && row.cells.length * 10 < names.length) return "nearly-empty";
      this.#short.add(row);
      this.onlyShortLine = this.#short.count === 1 ? row.line : undefined;
    } else if (row.cells.length > names.length && widthOf(row.cells) > names.length) {
      const shifted = numeric.some((column) => row.cells[column] && !isValue(row.cells[column]));
      if (shifted || row.cells.slice(names.length).some(isValue)) return "long";
      this.#long.add(row);
    }
    return undefined;
  }

  #refuse(row: Row, cause: RaggedCause): void {
    this.#refused ??= { row, cause };
    this.lastLine = row.line;
    if (++this.refusedRows > MOST_REFUSED) throw this.#raggedRow(this.#refused.row, this.#refused.cause);
  }

  #raggedRow(row: Row, cause: RaggedCause): HippofitError {
    const { source, delimiter, skipFooter = 0 } = this.#options;
    const { names, heading } = this.#layout;
    const isAtEnd = this.rows > 0 && row.line > placeNumber(this.places, this.rows - 1) && this.endsTheFile;
    const where = locate(source, `${this.noun} ${row.line}`);
    const counts = `has ${widthOf(row.cells)} cells, but the table has ${names.length} columns`;
    const commas = delimiter === "," ? "A cell that holds a comma, such as a decimal comma, must be in quotes. " : "";
    const remedy = {
      short: "With spaces between cells, it cannot be told which is missing. Write NA in its place.",
      long: `${commas}Give every column a name.`,
      "nearly-empty": "So have many others. Remove the wide lines.",
    }[cause];
    // An option is advised only where it does away with all the rows that do not fit.
    const option =
      this.rows === 0 && heading && cause === "long"
        ? phrase` If ${this.noun} ${heading.namesRow.line} is not the header, use ${readOption("header", false)}.`
        : isAtEnd
          ? phrase` If the rows from here on are not data, use ${readOption("skipFooter", skipFooter + this.refusedRows)}.`
          : "";
    return new HippofitError("ragged-row", phrase`${where}: ${quote(textOf(row))} ${counts}. ${remedy}${option}`);
  }
}

function isEmpty({ values, texts }: Column): boolean {
  return texts === undefined && values.every(Number.isNaN);
}
