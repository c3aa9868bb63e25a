// What the lines of a header say: names, which may be wrapped, units, and the types and null values of IPAC tables.
import { isMissing, isValue } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import { type BlockSample, numericColumns } from "./block.js";
import { cellsUnder, isBarred, looksLikeUnits, unitOf } from "./header-line.js";
import type { HeaderSearch } from "./header.js";
import { isBlank, type Row } from "./row.js";

/** A table's header. */
export interface Heading {
  readonly names: readonly string[];
  readonly units: readonly string[];
  /** For each column, the cell that means a missing value. */
  readonly nulls: readonly string[];
  readonly namesRow: Row;
  readonly unitsRow: Row | undefined;
  /** The rows that all this is taken from. */
  readonly rows: readonly Row[];
  /** The indices in the sample of the header's first and last row. */
  readonly top: number;
  readonly last: number;
}

const TALLEST_HEADER = 4;
const TYPE_NAME = /^(?:double|float|real|int(?:eger)?|long|char|string|text|date|[dfrilc])(?:\d\d)?$/i;

const hasRepeats = (cells: readonly string[]): boolean => new Set(cells).size < cells.length;
const join = (upper: readonly string[], lower: readonly string[]): string[] =>
  Array.from({ length: Math.max(upper.length, lower.length) }, (_, at) =>
    `${upper[at] ?? ""} ${lower[at] ?? ""}`.trim(),
  );

/** Reads the lines of a header. */
export class HeadingReader {
  readonly #sample: BlockSample;
  readonly #search: HeaderSearch;
  readonly #wantsUnits: boolean | undefined;

  constructor(sample: BlockSample, search: HeaderSearch, { unitsRow }: ReadOptions) {
    this.#sample = sample;
    this.#search = search;
    this.#wantsUnits = unitsRow;
  }

  /** The header whose names are in the given row. */
  startingAt(index: number): Heading {
    return this.#withUnitsBelow(this.namesAt(index));
  }

  /** The header that ends with the given row, or with partial rows just below it. */
  endingAt(last: number): Heading {
    const { rows, spaced } = this.#sample;
    if (spaced && isBarred(rows[last])) return this.#barred(last);
    for (let units = last; this.#wantsUnits !== false && units > 0 && units > last - TALLEST_HEADER; units--) {
      const names = this.#search.above(units);
      if (names < 0 || !this.#search.isHeading(names)) break;
      if (this.#wantsUnits || (names === units - 1 && this.#isUnitsOf(names, units)))
        return { ...this.#withUnits(this.#withNamesAbove(this.namesAt(names)), units), last };
    }
    return this.#withUnitsBelow(this.#withNamesBelow(this.#withNamesAbove(this.namesAt(last))));
  }

  /** A header of one line. */
  namesAt(index: number): Heading {
    const namesRow = this.#sample.rows[index];
    const names = this.#cellsAt(index);
    return { names, units: [], nulls: [], namesRow, unitsRow: undefined, rows: [namesRow], top: index, last: index };
  }

  #cellsAt(index: number): string[] {
    const row = this.#sample.rows[index];
    return [...(this.#search.hasRowNames(row) ? [""] : []), ...this.#search.namesIn(row).map(String)];
  }

  /** Another line of a header, by column. Between spaces, only the places of its words show where it has gaps. */
  #alignedWith({ namesRow }: Heading, index: number): string[] | undefined {
    const [cells, names] = [this.#cellsAt(index), this.#search.namesIn(namesRow)];
    const isWhole = !this.#sample.spaced || cells.length === this.#sample.block.letters.length;
    return isWhole ? cells : cellsUnder(names, namesRow, this.#sample.rows[index]);
  }

  /** The line above may be a setting, and what looks like units may be names, such as `V,A`. */
  #isUnitsOf(namesIndex: number, unitsIndex: number): boolean {
    const [names, units] = [this.#cellsAt(namesIndex), this.#cellsAt(unitsIndex).filter((cell) => cell !== "")];
    const numbers = names.filter(isValue);
    const areChannels = numbers.every((name, at) => name === String(at + 1));
    const areNoNames = hasRepeats(units) || units.every((cell) => unitOf(cell) !== cell);
    return looksLikeUnits(units) && !/[:=]$/.test(names[0]) && (areChannels || areNoNames);
  }

  #withUnits(heading: Heading, index: number): Heading {
    const unitsRow = this.#sample.rows[index];
    const units = (this.#alignedWith(heading, index) ?? this.#cellsAt(index)).map(unitOf);
    return { ...heading, units, unitsRow, rows: [...heading.rows, unitsRow], last: index };
  }

  /** A row of units may have so many gaps that it could not be a header. */
  #withUnitsBelow(heading: Heading): Heading {
    const { rows, shapes } = this.#sample;
    const index = heading.last + 1;
    if (index >= rows.length || this.#wantsUnits === false) return heading;
    const { cells, commentMark } = rows[index];
    const isWords = /^[w-]*w[w-]*$/.test(shapes[index]) || (commentMark && !cells.some(isValue));
    const isDashes = !isBlank(rows[index]) && cells.every((cell) => cell === "-");
    return this.#wantsUnits || isDashes || (isWords && looksLikeUnits(cells))
      ? this.#withUnits(heading, index)
      : heading;
  }

  /** Names with gaps or repeats are the last line of longer ones, if the lines above complete them. */
  #withNamesAbove(heading: Heading): Heading {
    const { rows, block } = this.#sample;
    const ofValues = (names: readonly string[]): string[] => numericColumns(block).map((column) => names[column] ?? "");
    const isComplete = (names: readonly string[]): boolean =>
      !ofValues(names).includes("") && !hasRepeats(ofValues(names));
    // x,y,x,y are whole names, below the titles of their groups.
    const [first, second, ...others] = ofValues(heading.names);
    if (isComplete(heading.names) || (first !== "" && first !== second && others.includes(first))) return heading;
    let { names } = heading;
    for (let top = heading.top - 1; top >= 0 && top > heading.top - TALLEST_HEADER; top--) {
      const upper = this.#alignedWith(heading, top);
      const isOtherKind = (rows[top].commentMark === undefined) !== (heading.namesRow.commentMark === undefined);
      if (!upper || upper.filter(Boolean).length < 2 || upper.some(isValue) || isBlank(rows[top]) || isOtherKind) break;
      names = join(upper, names);
      if (isComplete(names)) return { ...heading, names, rows: rows.slice(top, heading.last + 1), top };
    }
    return heading;
  }

  /** Between spaces, the lines on which only some of the names go on. */
  #withNamesBelow(heading: Heading): Heading {
    const { rows, shapes, spaced } = this.#sample;
    const last = heading.last + 1;
    if (!spaced || !/^w+$/.test(shapes[last] ?? "") || looksLikeUnits(rows[last].cells)) return heading;
    const lower = this.#alignedWith(heading, last);
    if (lower?.length !== heading.names.length || !lower.includes("")) return heading;
    return this.#withNamesBelow({
      ...heading,
      names: join(heading.names, lower),
      rows: [...heading.rows, rows[last]],
      last,
    });
  }

  /** IPAC's lines are names, types, units and null values, of which the later ones may be left out. */
  #barred(index: number): Heading {
    const { rows } = this.#sample;
    let [top, last] = [index, index];
    while (top > 0 && isBarred(rows[top - 1])) top--;
    while (last + 1 < rows.length && isBarred(rows[last + 1])) last++;
    const hasTypes = last > top && this.#cellsAt(top + 1).every((cell) => TYPE_NAME.test(cell));
    const unitsIndex = top + (hasTypes ? 2 : 1);
    const heading = unitsIndex <= last ? this.#withUnits(this.namesAt(top), unitsIndex) : this.namesAt(top);
    const nulls = unitsIndex < last ? this.#cellsAt(unitsIndex + 1) : [];
    const units = heading.units.map((unit) => (isMissing(unit) ? "" : unit));
    return { ...heading, units, nulls, rows: rows.slice(top, last + 1), last };
  }
}
