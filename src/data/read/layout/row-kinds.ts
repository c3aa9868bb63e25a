import type { Cell } from "../cells/cell.js";
import { parseNumeral } from "../cells/numbers.js";
import { writtenLike } from "./block.js";
import { namesIn } from "./header-line.js";
import type { Layout } from "./layout.js";
import { keyOf, letterOf, type Row, shapeOf, widthOf } from "./row.js";

const SUMMARY_WORDS = [
  "(?:grand |sub)?totals?|sum|mean|average|avg|median|min(?:imum)?|max(?:imum)?|count|variance",
  "sd|sem|rsd|st(?:d|andard)?\\.? ?(?:dev(?:iation)?|err(?:or)?)|std",
  "summe|gesamt|mittelwert|moyenne|somme|totale|totaal|suma|Σ|итого|合计|合計|합계",
];
const SUMMARY = new RegExp(`^(?:${SUMMARY_WORDS.join("|")})\\.?:?$`, "i");

const count = (letters: string, letter: string): number => letters.split(letter).length - 1;
const hasUnit = (cell: Cell = ""): boolean => /[^\d.]$/.test(String(cell)) && Boolean(parseNumeral(String(cell))?.unit);

/** What a row is to a table, judged by that row alone. */
export class RowKinds {
  /** Labels such as "mean" that turned out to be among the data, each with its first row. */
  readonly summaryLabelsInData = new Map<string, Row>();
  readonly #layout: Layout;
  readonly #headingKeys: readonly string[];
  /** The fewest cells that a row of the sample fills. */
  readonly #leastWidth: number;
  readonly #isWrittenAlike: (row: Row) => boolean;

  constructor(layout: Layout) {
    this.#layout = layout;
    this.#isWrittenAlike = writtenLike(layout.block.rows);
    this.#headingKeys = layout.heading?.rows.map(keyOf) ?? [];
    this.#leastWidth = layout.block.rows.reduce((least, { cells }) => Math.min(least, widthOf(cells)), Infinity);
  }

  /** A row is data if the first of its cells that should be a value is one. Any later word is a fault in that row. */
  isData(row: Row): boolean {
    for (const column of this.#layout.numeric) {
      const letter = this.#letterAt(row, column);
      if (letter !== "-") return letter === "v" && !(column > 0 && this.summaryLabel(row) !== undefined);
    }
    return !row.cells.some((cell) => letterOf(cell) === "w");
  }

  /** Whether a row of data has no fault: it is as wide as the others, and has no word in place of a value. */
  isRegular(row: Row): boolean {
    const letters = this.#numericLetters(row);
    const hasEmptyEnd =
      row.cells.length >= this.#layout.names.length && letters[0] === "v" && this.#isWrittenAlike(row);
    return (widthOf(row.cells) >= this.#leastWidth || hasEmptyEnd) && !this.isRagged(row) && !letters.includes("w");
  }

  /** Whether the table has no place for a row's values, or cannot tell their places. */
  isRagged({ cells }: Row): boolean {
    const { names, numeric, spaced, isFixedWidth } = this.#layout;
    if (cells.length <= numeric[numeric.length - 1]) return spaced && !isFixedWidth;
    return cells.slice(names.length).some((cell) => letterOf(cell) === "v");
  }

  isRepeatedHeader(row: Row): boolean {
    return this.#headingKeys.includes(keyOf(row));
  }

  /** Whether a row gives other names to as many columns as this table has. */
  isOtherHeader(row: Row): boolean {
    const { heading, numeric, names, spaced } = this.#layout;
    const words = row.cells.filter((cell) => cell !== "");
    if (new Set(words).size < 2 || this.isRepeatedHeader(row) || this.summaryLabel(row) !== undefined) return false;
    // Any comment has words, so a header behind a comment's mark must have a name in common with this one.
    if (row.commentMark)
      return (
        Boolean(heading?.namesRow.commentMark) &&
        words.length === names.length &&
        row.cells.some((cell, at) => cell === names[at])
      );
    const shape = shapeOf(row);
    const isAsWide = spaced
      ? widthOf(namesIn(row, names.length, spaced)) === names.length
      : shape.length > numeric[numeric.length - 1] || shape.length >= this.#leastWidth;
    return (
      isAsWide &&
      (words.every((cell) => letterOf(cell) === "w") || (heading !== undefined && shape === shapeOf(heading.namesRow)))
    );
  }

  /** A comment that would be a row of data if its mark began a label, such as #1. */
  mayBeLabelled(row: Row): boolean {
    const { names, numeric } = this.#layout;
    return numeric[0] > 0 && row.cells.length === names.length && this.#numericLetters(row).includes("v");
  }

  /** A remark between the rows, which has no value and does not fill the table's width. */
  isRemark(row: Row): boolean {
    const { names, spaced } = this.#layout;
    const letters = this.#numericLetters(row);
    if (row.cells.length !== names.length && (spaced || row.cells.length < 2)) return !letters.startsWith("v");
    return names.length > 1 && widthOf(row.cells) === 1 && letters.includes("w");
  }

  /** Whether a row below the last regular one is no part of the table, as opposed to a row with a fault. */
  isFooter(row: Row, isAfterGap: boolean): boolean {
    const letters = this.#numericLetters(row);
    const label = String(row.cells[this.#layout.numeric[letters.indexOf("w")]] ?? "").slice(0, 200);
    if (this.summaryLabel(row) !== undefined || row.cells.length !== this.#layout.names.length) return true;
    if (isAfterGap && !/^[-+.\d]/.test(label) && !this.isData(row)) return true;
    if (/^w.*v/.test(letters) && count(letters, "w") > count(letters, "v")) return true;
    if (!letters.includes("v"))
      return (
        letters !== "w" || /^(?:end|eof)\b|^\D+ |^\(\d+ \w+\)$/i.test(label) || (hasUnit(label) && this.isRemark(row))
      );
    return /^\D+(?::| \D+)$/.test(label);
  }

  summaryLabel({ cells }: Row): string | undefined {
    const label = cells.find((cell) => typeof cell === "string" && SUMMARY.test(cell));
    // A label that rows of data also bear, such as "max", is a group's name.
    return label === undefined || this.summaryLabelsInData.has(String(label)) ? undefined : String(label);
  }

  /** Takes a row's label, if it is one such as "mean", for the name of a group. */
  admitLabel(row: Row): void {
    const label = this.summaryLabel(row);
    if (label !== undefined) this.summaryLabelsInData.set(label, row);
  }

  #numericLetters(row: Row): string {
    return this.#layout.numeric.map((column) => this.#letterAt(row, column)).join("");
  }

  /** A note such as `620nm`, alone on its line, is a word in a column of bare numbers. */
  #letterAt({ cells }: Row, column: number): string {
    const isNote = hasUnit(cells[column]) && widthOf(cells) === 1 && !hasUnit(this.#layout.block.rows[0].cells[column]);
    return isNote ? "w" : letterOf(cells[column] ?? "");
  }
}
