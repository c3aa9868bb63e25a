import { type Cell, isValue } from "../cells/cell.js";
import { isUnit } from "../cells/units.js";
import type { Block } from "./block.js";
import { isBlank, keyOf, letterOf, type Row, widthOf } from "./row.js";

/** The first rows of a table, with the block that shows what its data look like. */
export interface HeaderSample {
  readonly rows: readonly Row[];
  readonly shapes: readonly string[];
  readonly block: Block;
  /** Whether cells are separated by spaces, so that a title has cells too, and no cell can be empty. */
  readonly spaced: boolean;
}

const BRACKETED = /^[([{](.*)[)\]}]$/;
/** The ways in which a header may be divided when the table's own delimiter does not give a name to each column. */
const OTHER_DIVISIONS = [/\t| {2,}/, /[,;]/, / +(?![ ([/])(?<!\/ )(?![^([]*[)\]])/];
/** What instruments and laboratories write in place of a reading. */
const NO_READING =
  /^(?:over(?:flow|load|range)?|under(?:flow|range)?|ovr?fl?w?|err(?:or)?|n\.?d\.?|bdl|<? ?lo[dq]|[<>] ?[\d.,]+)$/i;
const LONGEST_REDIVIDED = 5000;

/** A unit without its brackets. A dash stands for none. */
export function unitOf(cell: Cell = ""): string {
  return String(cell)
    .replace(BRACKETED, "$1")
    .replace(/^[-–1]$/, "")
    .trim();
}

/** Whether most of a row's words are units. A column named x or t shows that they are names. */
export function looksLikeUnits({ cells }: Row): boolean {
  const words = cells.map(String).filter((cell) => unitOf(cell) !== "" && !isValue(cell));
  const units = words.filter((cell) => BRACKETED.test(cell) || isUnit(cell));
  return units.length * 2 > words.length && !words.some((cell) => /^(?:[txy]|time)$/i.test(cell));
}

/** Tells the rows above a block apart: names, data, and neither. */
export class HeaderSearch {
  readonly #sample: HeaderSample;
  readonly #numeric: number[];
  readonly #width: number;
  #firstOfKind: Map<string, number> | undefined;

  constructor(sample: HeaderSample) {
    this.#sample = sample;
    this.#numeric = sample.block.letters.flatMap((letter, index) => (letter === "v" ? [index] : []));
    this.#width = sample.block.letters.length;
  }

  /** A row's cells as names: divided in another way if that gives one to each column. */
  namesIn({ cells, text = "", isComment }: Row): readonly Cell[] {
    const { spaced } = this.#sample;
    const width = widthOf(cells);
    if (width === this.#width || (!spaced && width > 1) || text.length > LONGEST_REDIVIDED) return cells;
    const divisions = OTHER_DIVISIONS.slice(0, spaced || isComment ? 3 : 2);
    const ways = divisions.map((division) => text.trim().split(division));
    return ways.find((names) => names.length === this.#width)?.map((name) => name.trim()) ?? cells;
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
    const exact = this.#sample.spaced || row.isComment;
    if (exact ? width !== this.#width && !this.hasRowNames(row) : width === 1 && this.#width > 1) return false;
    // Too few names for the data are a title if they stand apart, and else a fault that the first row will show.
    const isApart = !this.#sample.shapes[index + 1];
    if (!exact && names.length <= (this.#numeric.at(-1) ?? 0) && isApart && !this.hasRowNames(row)) return false;
    const above = this.#numeric.map((column) => names[column] ?? "").filter((name) => letterOf(name) !== "-");
    if (row.isComment) return above.length > 0 && !names.some((name) => isValue(name) || /[:=]$/.test(String(name)));
    return above.length > 0 ? !isValue(above[0]) : this.hasRowNames(row);
  }

  /** Whether a header is one name short because each row starts with a name of its own, as R writes tables. */
  hasRowNames(row: Row): boolean {
    const { cells, text, isComment } = row;
    const { rows } = this.#sample.block;
    const quoted = text?.startsWith('"') === true && rows.every((below) => below.text?.startsWith('"'));
    return (quoted && !isComment && cells.length === this.#width - 1) || this.hasRowNumbers(row);
  }

  /**
   * The same without quotes, between spaces: the rows right below it are numbered from 1, or from 0 if it is indented
   * as pandas prints it. A title can look like this.
   */
  hasRowNumbers(row: Row): boolean {
    const { block, spaced } = this.#sample;
    const isShort = this.#width > 2 && this.namesIn(row).length === this.#width - 1;
    const isNames = !row.isComment && row.cells.every((cell) => /^\p{L}[\p{L}\d._]*$/u.test(String(cell)));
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

  #headingAbove(index: number): number {
    const { rows, shapes } = this.#sample;
    let [at, first] = [index - 1, index];
    for (; at >= 0 && !(shapes[at] !== "" && this.isHeading(at)); at--) if (this.isData(at)) first = at;
    const isLastSetting = shapes[at] === "wv" && shapes[at + 1] === "";
    const plain = isLastSetting ? -1 : at;
    // A comment counts only right above the first row of data, and only if no plain line does better.
    let comment = this.above(first);
    while (comment >= 0 && !rows[comment].isComment && /^-+$/.test(this.#lettersAt(comment)))
      comment = this.above(comment);
    if (comment < 0 || !rows[comment].isComment || !this.isHeading(comment)) return plain;
    const isTitle = plain < 0 || widthOf(rows[plain].cells) !== this.#width || rows.slice(plain, comment).some(isBlank);
    return isTitle ? comment : plain;
  }

  /** If what looks like a heading is a repeat, or a faulty row inside the table: the heading before it, or -1. */
  #earlierHeading(heading: number): number | undefined {
    const { rows, shapes } = this.#sample;
    this.#firstOfKind ??= new Map(rows.map((row, index) => [keyOf(row), index] as const).reverse());
    const first = this.#firstOfKind.get(keyOf(rows[heading])) ?? heading;
    if (first < heading) return first;
    if (heading === 0 || shapes[heading - 1] === "" || rows[heading].isComment) return undefined;
    const earlier = this.#headingAbove(heading);
    const sameWidth = earlier >= 0 && widthOf(this.namesIn(rows[earlier])) >= this.#width;
    const dataAbove = (lines: number): boolean => heading >= lines && this.isData(heading - lines);
    const hasValues = this.#lettersAt(heading).includes("v");
    if (dataAbove(1) && shapes[heading - 1].length >= this.#width - 1 && sameWidth) return earlier;
    if (dataAbove(1) && earlier < 0 && (hasValues || (dataAbove(2) && dataAbove(3)))) return earlier;
    const belowNames = earlier === heading - 1 && this.#lettersAt(earlier).startsWith("w");
    const isFaultyData = (hasValues || this.#resemblesData(rows[heading])) && !looksLikeUnits(rows[heading]);
    return isFaultyData && sameWidth && belowNames ? earlier : undefined;
  }

  /** Names differ from each other, from the labels below them, and from the words for a failed reading. */
  #resemblesData({ cells }: Row): boolean {
    const { letters, rows } = this.#sample.block;
    const isLabel = (cell: Cell, at: number): boolean =>
      letters[at] === "w" && rows.slice(0, 100).some((row) => row.cells[at] === cell);
    const isNoReading = (cell: Cell): boolean => letterOf(cell) === "-" || NO_READING.test(String(cell));
    return (
      this.#numeric.every((column) => isNoReading(cells[column] ?? "")) ||
      (cells.length > 1 && new Set(cells).size === 1) ||
      cells.some((cell, at) => cell !== "" && isLabel(cell, at))
    );
  }
}
