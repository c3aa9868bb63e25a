import { HippofitError } from "../../../error.js";
import { phrase, quote, readOption } from "../../../findings/message.js";
import { isValue } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import { type HeaderSample, HeaderSearch, looksLikeUnits, unitOf } from "./header.js";
import { isBlank, type Row, textOf, widthOf } from "./row.js";

/** Where a table's names and data stand. */
export interface Layout {
  /** One for each column, empty where there is none. */
  readonly names: readonly string[];
  readonly units: readonly string[];
  readonly header: Row | undefined;
  readonly unitsRow: Row | undefined;
  /** Whether the header was given to the columns after the first only because that one counts the rows. */
  readonly hasRowNumbers: boolean;
  /** The index in the sample of the first row of data. */
  readonly start: number;
  /** The columns that hold values in the sample. */
  readonly numeric: readonly number[];
  readonly spaced: boolean;
}

/** Indices in the sample; -1 for a row that is not there. */
interface Heading {
  readonly names: number;
  readonly units: number;
  readonly last: number;
}

const NO_HEADING: Heading = { names: -1, units: -1, last: -1 };
const TALLEST_HEADER = 4;

/** Finds the names and the units among the lines of a header that ends with `last`. */
function divideHeading({ rows }: HeaderSample, search: HeaderSearch, last: number, unitsRow?: boolean): Heading {
  for (let units = last; unitsRow !== false && units > 0 && units > last - TALLEST_HEADER; units--) {
    const names = search.above(units);
    if (names < 0 || !search.isHeading(names)) break;
    if (unitsRow || (names === units - 1 && looksLikeUnits(rows[units]) && !isSetting(rows[names]))) {
      return { names, units, last };
    }
  }
  return { names: last, units: -1, last };
}

function isSetting({ cells }: Row): boolean {
  return /[:=]$/.test(String(cells[0])) || cells.some(isValue);
}

/** A first row such as `,0,1` or `,400,450` names its columns with numbers, above a column of labels. */
function hasEmptyCorner({ block }: HeaderSample): boolean {
  const [first, ...rest] = block.rows;
  const filled = first.cells.slice(1, block.letters.length).every((cell) => cell !== "");
  return first.cells[0] === "" && filled && rest.length > 0 && rest.every(({ cells }) => cells[0] !== "");
}

/** A row of units may have so many gaps that it could not be a header. */
function withUnitsBelow({ rows, shapes }: HeaderSample, heading: Heading, unitsRow?: boolean): Heading {
  const units = heading.last + 1;
  if (heading.names < 0 || heading.units >= 0 || units >= rows.length || unitsRow === false) return heading;
  const isWords = /^[w-]*w[w-]*$/.test(shapes[units]) || (rows[units].isComment && !rows[units].cells.some(isValue));
  const isDashes = !isBlank(rows[units]) && rows[units].cells.every((cell) => cell === "-");
  return unitsRow || isDashes || (isWords && looksLikeUnits(rows[units]))
    ? { ...heading, units, last: units }
    : heading;
}

function findHeading(sample: HeaderSample, search: HeaderSearch, { header, unitsRow }: ReadOptions): Heading {
  if (header === false) return NO_HEADING;
  const last = header ? sample.rows.findIndex((row) => !isBlank(row)) : search.find();
  if (last < 0) {
    const corner = sample.block.start;
    return hasEmptyCorner(sample) ? { names: corner, units: -1, last: corner } : NO_HEADING;
  }
  const heading = header ? { names: last, units: -1, last } : divideHeading(sample, search, last, unitsRow);
  return withUnitsBelow(sample, heading, unitsRow);
}

/** Without a header, the data start with the first of the full rows that lead up to the block. */
function firstDataRow({ shapes, block }: HeaderSample, search: HeaderSearch): number {
  let start = block.start;
  for (let index = start - 1; index >= 0; index--) {
    const shape = shapes[index];
    const asWide = shape.length === block.letters.length || shape.length === shapes[block.start].length;
    const startsAlike = shape.indexOf("v") === block.letters.indexOf("v");
    if (shape.includes("v") && (asWide || shape.length > 1) && (search.isData(index) || (asWide && startsAlike))) {
      start = index;
    }
  }
  return start;
}

/** Finds the header, the units and the first row of data. */
export function findLayout(sample: HeaderSample, options: ReadOptions): Layout {
  const { rows, block, spaced } = sample;
  const search = new HeaderSearch(sample);
  const heading = findHeading(sample, search, options);
  const header: Row | undefined = rows[heading.names];
  const unitsRow: Row | undefined = rows[heading.units];
  const cellsOf = (row?: Row): string[] =>
    row ? [...(search.hasRowNames(row) ? [""] : []), ...search.namesIn(row).map(String)] : [];
  const told = options.header === false && options.skipRows !== undefined;
  const widest = block.rows.reduce((most, { cells }) => Math.max(most, widthOf(cells)), 0);
  return {
    names: header ? cellsOf(header) : Array.from({ length: widest }, () => ""),
    units: cellsOf(unitsRow).map(unitOf),
    header,
    unitsRow,
    hasRowNumbers: header !== undefined && search.hasRowNumbers(header),
    start: header || told ? heading.last + 1 : firstDataRow(sample, search),
    numeric: block.letters.flatMap((letter, index) => (letter === "v" ? [index] : [])),
    spaced,
  };
}

/** The error for a file in which no row has a number. */
export function noTable(rows: readonly Row[], { source = "The table", skipRows }: ReadOptions): HippofitError {
  const first = rows.find((row) => !isBlank(row));
  if (first === undefined) {
    return new HippofitError("no-data", `${source} is empty${skipRows ? ` after its first ${skipRows} lines` : ""}.`);
  }
  const remedy = phrase`If an unusual character separates its cells, name it, as in ${readOption("delimiter", ":")}.`;
  const hint =
    first.text !== undefined && rows.some((row) => row !== first && /\d/.test(textOf(row))) ? phrase` ${remedy}` : "";
  return new HippofitError(
    "no-data",
    phrase`${source} has no rows of numbers. It begins ${quote(textOf(first))}.${hint}`,
  );
}
