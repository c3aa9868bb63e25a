import { type Cell, isValue } from "../cells/cell.js";
import { type BlockSample, extentOf, numericColumns, writtenLike } from "./block.js";
import { isLabel, looksLikeUnits, namesIn } from "./header-line.js";
import { isBlank, keyOf, letterOf, type Row, widthOf } from "./row.js";

/** What instruments and laboratories write in place of a reading. */
const NO_READING =
  /^(?:over(?:flow|load|range)?|under(?:flow|range)?|ovr?fl?w?|err(?:or)?|n\.?d\.?|bdl|<? ?lo[dq]|[<>] ?[\d.,]+)$/i;
/** Lines such as a marker or a partial row of units that may stand between the names and the data. */
const MOST_LINES_BETWEEN = 2;
/** So many rows of a name and a value are settings. Fewer may be a header and rows with a word in place of a number. */
const FEWEST_SETTINGS = 3;

/** Tells the rows above a block apart: names, data, and neither. */
export class HeaderSearch {
  readonly #sample: BlockSample;
  readonly #numeric: number[];
  readonly #width: number;
  readonly #extents: Set<number>;
  readonly #isWrittenAlike: (row: Row) => boolean;
  #firstOfKind: Map<string, number> | undefined;

  constructor(sample: BlockSample) {
    this.#sample = sample;
    this.#numeric = numericColumns(sample.block);
    this.#width = sample.block.letters.length;
    const { start, rows } = sample.block;
    this.#extents = new Set(sample.shapes.slice(start, start + rows.length).map(extentOf)).add(this.#width);
    this.#isWrittenAlike = writtenLike(rows);
  }

  /** A row's cells as the names of the block's columns. */
  namesIn(row: Row): readonly Cell[] {
    return namesIn(row, this.#width, this.#sample.spaced);
  }

  /** Whether a row has values, and no words, where the block has values. */
  isData(index: number): boolean {
    const letters = this.#lettersAt(index);
    return letters.includes("v") && !letters.includes("w");
  }

  /** Whether a row could name the block's columns. */
  isHeading(index: number): boolean {
    const row = this.#sample.rows[index];
    if (isBlank(row) || this.isData(index)) return false;
    const names = this.namesIn(row);
    const width = widthOf(names);
    const exact = this.#sample.spaced || row.commentMark;
    if (exact ? width !== this.#width && !this.hasRowNames(row) : width === 1 && this.#width > 1) return false;
    // Too few names for the data are a title if they stand apart, and else a fault that the first row will show.
    const isApart = !this.#sample.shapes[index + 1];
    if (!exact && names.length <= (this.#numeric.at(-1) ?? 0) && isApart && !this.hasRowNames(row)) return false;
    const above = this.#numeric.map((column) => names[column] ?? "").filter((name) => letterOf(name) !== "-");
    if (row.commentMark) return above.length > 0 && !names.some((name) => isValue(name) || /[:=]$/.test(String(name)));
    return above.length > 0 ? !isValue(above[0]) : this.hasRowNames(row);
  }

  /** Whether a header is one name short because each row starts with a name of its own, as R writes tables. */
  hasRowNames(row: Row): boolean {
    const { cells, text, commentMark } = row;
    const { rows } = this.#sample.block;
    const quoted = text?.startsWith('"') === true && rows.every((below) => below.text?.startsWith('"'));
    return (quoted && !commentMark && cells.length === this.#width - 1) || this.hasRowNumbers(row);
  }

  /**
   * The same without quotes, between spaces: the rows right below it are numbered from 1, or from 0 if it is indented
   * as pandas prints it. A title can look like this.
   */
  hasRowNumbers(row: Row): boolean {
    const { block, spaced } = this.#sample;
    const isShort = this.#width > 2 && this.namesIn(row).length === this.#width - 1;
    const isNames = !row.commentMark && row.cells.every((cell) => /^\p{L}[\p{L}\d._]*$/u.test(String(cell)));
    if (!spaced || !isShort || !isNames || row.text?.startsWith('"') || row.line !== block.rows[0].line - 1)
      return false;
    const first = row.text?.startsWith(" ") && block.rows[0].cells[0] === "0" ? 0 : 1;
    return block.rows.length > 1 && block.rows.every(({ cells }, index) => cells[0] === String(first + index));
  }

  /** The last line of the header of the table that the block is part of, or -1. */
  find(): number {
    let heading = this.#headingAbove(this.#sample.block.start);
    while (heading >= 0) {
      const earlier = this.#earlierHeading(heading);
      if (earlier === undefined) break;
      heading = earlier;
    }
    return heading;
  }

  /** The index of the nearest row above that is not blank, or -1. */
  above(index: number): number {
    let at = index - 1;
    while (at >= 0 && isBlank(this.#sample.rows[at])) at--;
    return at;
  }

  #lettersAt(index: number): string {
    return this.#numeric.map((column) => this.#sample.shapes[index][column] ?? "-").join("");
  }

  /**
   * The first of the rows of data that lead down to a row. Above a remark, a row of whole numbers where the block has
   * fractions is a line of settings that happens to be as wide.
   */
  firstDataRow(index: number): number {
    const { rows, shapes, block } = this.#sample;
    let [first, isAdjacent] = [index, true];
    for (let at = index - 1; at >= 0; at--) {
      const shape = shapes[at];
      if (/^-*$/.test(shape)) continue;
      const isAsWide = this.#extents.has(extentOf(shape)) || shape.length === this.#width;
      const isAlike = isAsWide && (this.isData(at) || shape.indexOf("v") === block.letters.indexOf("v"));
      const hasFraction = rows[at].cells.some((cell) => /\d[.,]\d/.test(String(cell)));
      isAdjacent = isAlike && (isAdjacent || hasFraction || this.#isWrittenAlike(rows[at]));
      if (isAdjacent) first = at;
      else if (this.isHeading(at)) break;
    }
    return first;
  }

  /** Whether a row that could name the columns is rather the last of some settings. */
  #isSetting(index: number, isApart: boolean): boolean {
    const { rows, shapes } = this.#sample;
    const names = this.namesIn(rows[index]);
    const hasValues = shapes[index].includes("v");
    if (isLabel(names.slice(0, widthOf(names))) || (hasValues && widthOf(names) <= (this.#numeric.at(-1) ?? 0)))
      return true;
    if (hasValues && (isApart || (shapes[index] === "wv" && shapes[index + 1] === ""))) return true;
    let top = index;
    while (top >= 0 && /^w[wv]?$/.test(shapes[top])) top--;
    const pairs = shapes.slice(top + 1, index + 1).filter((shape) => shape === "wv" || (isApart && shape === "ww"));
    const isFirstRow = this.#sample.block.letters[0] === "w";
    return (hasValues || isApart) && !isFirstRow && pairs.length >= FEWEST_SETTINGS && !looksLikeUnits(names);
  }

  /** The nearest line above the first row of data that could name the columns and is no comment, or -1. */
  #plainHeadingAbove(first: number): number {
    const { shapes, spaced } = this.#sample;
    for (let at = first - 1, between = 0; at >= 0 && between <= MOST_LINES_BETWEEN; at--) {
      if (shapes[at] === "") continue;
      if (this.isHeading(at)) return this.#isSetting(at, between > 0) ? -1 : at;
      const extent = extentOf(shapes[at]);
      if (this.isData(at) && (spaced ? extent > 1 && extent !== this.#width : extent > this.#width)) break;
      if (spaced || !this.isData(at)) between++;
    }
    return -1;
  }

  #headingAbove(index: number): number {
    const { rows } = this.#sample;
    const first = this.firstDataRow(index);
    const plain = this.#plainHeadingAbove(first);
    // A comment counts only right above the first row of data, and only if no plain line does better.
    let comment = this.above(first);
    while (comment >= 0 && !rows[comment].commentMark && /^-+$/.test(this.#lettersAt(comment)))
      comment = this.above(comment);
    if (comment < 0 || !rows[comment].commentMark || !this.isHeading(comment)) return plain;
    const isTitle =
      plain < 0 ||
      rows[plain].cells.some(isValue) ||
      widthOf(rows[plain].cells) !== this.#width ||
      rows.slice(plain, comment).some(isBlank);
    return isTitle ? comment : plain;
  }

  /** If what looks like a heading is a repeat, or a faulty row inside the table: the heading before it, or -1. */
  #earlierHeading(heading: number): number | undefined {
    const { rows, shapes } = this.#sample;
    this.#firstOfKind ??= new Map(rows.map((row, index) => [keyOf(row), index] as const).reverse());
    const first = this.#firstOfKind.get(keyOf(rows[heading])) ?? heading;
    if (first < heading) return first;
    if (heading === 0 || shapes[heading - 1] === "" || rows[heading].commentMark) return undefined;
    const earlier = this.#headingAbove(heading);
    const sameWidth = earlier >= 0 && widthOf(this.namesIn(rows[earlier])) >= this.#width;
    const dataAbove = (lines: number): boolean => heading >= lines && this.isData(heading - lines);
    const hasValues = this.#lettersAt(heading).includes("v");
    if (dataAbove(1) && shapes[heading - 1].length >= this.#width - 1 && sameWidth) return earlier;
    if (dataAbove(1) && earlier < 0 && (hasValues || (dataAbove(2) && dataAbove(3)))) return earlier;
    const belowNames = earlier === heading - 1 && this.#lettersAt(earlier).startsWith("w");
    const isFaultyData = (hasValues || this.#resemblesData(rows[heading])) && !looksLikeUnits(rows[heading].cells);
    return isFaultyData && sameWidth && belowNames ? earlier : undefined;
  }

  /** Names differ from each other, from the labels below them, and from the words for a failed reading. */
  #resemblesData({ cells }: Row): boolean {
    const { letters, rows } = this.#sample.block;
    const isGroupName = (cell: Cell, at: number): boolean =>
      letters[at] === "w" && rows.slice(0, 100).some((row) => row.cells[at] === cell);
    const isNoReading = (cell: Cell): boolean => letterOf(cell) === "-" || NO_READING.test(String(cell));
    return (
      this.#numeric.every((column) => isNoReading(cells[column] ?? "")) ||
      (cells.length > 1 && new Set(cells).size === 1) ||
      cells.some((cell, at) => cell !== "" && isGroupName(cell, at))
    );
  }
}
