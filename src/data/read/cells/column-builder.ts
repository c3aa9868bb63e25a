import type { CellText, CellWarning } from "../../../findings/catalogue/cells.js";
import type { Column } from "../../column.js";
import type { ReadOptions } from "../read-options.js";
import { midnightWarning, packedDatesWarning, roundingWarning, unpackDates } from "./cell-warnings.js";
import { type Cell, isMissing, isPlaceholder } from "./cell.js";
import { assumedMark, chooseNotation, type Notation, provenMark, type TableContext } from "./notation.js";
import { type DecimalMark, hasTwoReadings, isPadded, parseNumeral, parsePlainNumber } from "./numbers.js";
import { Survey } from "./survey.js";

const SMALL_INTEGER = /^(?:0|-?[1-9]\d{0,14})$/;
const POINT = ".".charCodeAt(0);
const LABELS_SHARED = 10_000;

/**
 * Collects a column's cells. Until its notation is settled it keeps them as text, so that a later cell can decide
 * what an earlier one means. From then on, a cell that breaks the notation is a word, never a different number.
 */
export class ColumnBuilder {
  values: Float64Array;
  notation: Notation | undefined;
  /** What the reader should say about this column, once it is finished. */
  assumption: CellWarning | undefined;
  /** The seconds ahead of UTC of the zone that the column's name gives. */
  readonly zone: number;
  #texts: (string | undefined)[] | undefined;
  readonly #labels = new Map<string, string>();
  readonly #options: ReadOptions;
  readonly #missing: readonly string[];
  #firstThousands: CellText | undefined;

  constructor(capacity: number, options: ReadOptions, zone = 0) {
    this.zone = zone;
    this.values = new Float64Array(capacity);
    this.#options = options;
    this.#missing = options.missing?.map(String) ?? [];
  }

  /** The character code of the decimal mark in a plain cell: 0 while only integers are plain, -1 if no cell is. */
  get plainMark(): number {
    if (this.notation === undefined) return 0;
    const { mark, unit, keepsText } = this.notation;
    return mark === undefined || unit !== undefined || keepsText ? -1 : mark.charCodeAt(0);
  }

  grow(capacity: number): void {
    const before = this.values;
    this.values = new Float64Array(capacity);
    this.values.set(before);
  }

  set(row: number, cell: Cell): void {
    this.values[row] = Number.NaN;
    if (isMissing(cell)) return;
    if (typeof cell === "number") this.#setNumber(row, cell);
    else if (this.#missing.includes(cell)) return;
    else if (this.notation !== undefined) this.#read(row, cell, this.notation);
    else if (SMALL_INTEGER.test(cell)) this.values[row] = Number(cell);
    else this.#keep(row, cell);
  }

  /** Sets a cell only if it is like those before it, and says what it was. */
  takeFamiliar(row: number, text: string): "value" | "other" | undefined {
    const { notation } = this;
    const label = notation?.kind === "text" ? this.#labels.get(text) : undefined;
    this.values[row] = Number.NaN;
    if (label !== undefined) (this.#texts ??= [])[row] = label;
    if (label !== undefined || isMissing(text)) return "other";
    if (notation === undefined ? !SMALL_INTEGER.test(text) : notation.kind === "text") return undefined;
    this.set(row, text);
    return Number.isNaN(this.values[row]) ? undefined : "value";
  }

  /** Forgets the cells of a row that was begun and given up. */
  dropFrom(row: number): void {
    if (this.#texts !== undefined && this.#texts.length > row) this.#texts.length = row;
  }

  survey(rows: number): Survey {
    const survey = new Survey();
    for (let row = 0; row < rows; row++) {
      const text = this.#texts?.[row];
      if (text !== undefined) survey.add(text, row);
      else if (!Number.isNaN(this.values[row])) survey.addNumber(this.values[row]);
    }
    return survey;
  }

  /** Fixes the notation, and reads the cells that waited for it. */
  settle(rows: number, notation: Notation): void {
    const waiting = this.#texts;
    this.#texts = undefined;
    this.notation = notation;
    if (waiting === undefined && notation.kind === "number") return;
    for (let row = 0; row < rows; row++) this.set(row, waiting?.[row] ?? this.values[row]);
  }

  /** The column, once its notation is settled. */
  finish(rows: number): Column {
    const { kind, unit, ambiguity, mark = "." } = this.notation ?? {};
    this.#clearMissingCodes(rows, mark);
    // Spare room in a long column was never touched, so it costs no memory, while a copy would.
    const values = rows < 1e6 ? this.values.slice(0, rows) : this.values.subarray(0, rows);
    const dates = kind === "number" ? unpackDates(values) : undefined;
    if (dates && this.#options.dateOrder === "ymd") return { kind: "date", values: dates, texts: this.#texts };
    this.assumption = dates
      ? packedDatesWarning(values)
      : (this.#warningAbout(values, mark) ?? roundingWarning(values, this.#texts));
    return { kind: kind === "date" || kind === "text" ? kind : "number", values, texts: this.#texts, unit, ambiguity };
  }

  #warningAbout(values: Float64Array, mark: DecimalMark): CellWarning | undefined {
    const { kind, assumption } = this.notation ?? {};
    if (kind === "time") return midnightWarning(values) ?? assumption;
    if (assumption || !this.#firstThousands || this.#options.decimal) return assumption;
    // 3,125 among 1.5 and 2.25 may be a slip of the finger.
    return values.some((value) => Math.abs(value % 1) > 0) ? assumedMark(this.#firstThousands, mark) : undefined;
  }

  /** A code such as -999 is missing however it is spelled. */
  #clearMissingCodes(rows: number, mark: DecimalMark): void {
    for (const text of this.#missing) {
      const code = parsePlainNumber(text) ?? parseNumeral(text)?.[mark];
      for (let row = 0; code !== undefined && row < rows; row++) {
        if (this.values[row] !== code) continue;
        this.values[row] = Number.NaN;
        if (this.#texts) this.#texts[row] = undefined;
      }
    }
  }

  #setNumber(row: number, value: number): void {
    const { kind = "number", unit, ambiguity } = this.notation ?? {};
    if (kind === "text" || (kind === "number" && (unit === undefined || value === 0 || ambiguity))) {
      this.values[row] = value;
    } else this.#keep(row, String(value));
  }

  #read(row: number, text: string, notation: Notation): void {
    const plain = this.plainMark === POINT ? parsePlainNumber(text) : undefined;
    const value = plain ?? notation.read(text);
    if (value === undefined && notation.kind !== "text" && isPlaceholder(text)) return;
    if (value === undefined || notation.keepsText || (notation.keepsPadded && isPadded(text))) this.#keep(row, text);
    if (value === undefined) return;
    this.values[row] = value;
    if (plain === undefined && notation.mark !== undefined && Math.abs(value) >= 1000 && !this.#firstThousands) {
      const numeral = parseNumeral(text);
      if (numeral && hasTwoReadings(numeral)) this.#firstThousands = { row, text };
    }
  }

  #keep(row: number, text: string): void {
    let shared = this.#labels.get(text);
    if (shared === undefined) {
      shared = /[\u0300-\uffff]/.test(text) ? text.normalize() : text;
      if (this.#labels.size < LABELS_SHARED) this.#labels.set(text, shared);
    }
    (this.#texts ??= [])[row] = shared;
  }
}

/** Settles the notation of each column whose first `rows` cells show it; of all columns, if these are `final`. */
export function settleColumns(
  columns: readonly ColumnBuilder[],
  rows: number,
  known: TableContext,
  final: boolean,
): void {
  const open = columns.filter(({ notation }) => notation === undefined);
  const surveys = open.map((column) => column.survey(rows));
  for (const mark of surveys.map(provenMark)) if (mark !== undefined) known.marks.add(mark);
  open.forEach((column, index) => {
    const notation = chooseNotation(surveys[index], { ...known, zone: column.zone }, final);
    if (notation !== undefined) column.settle(rows, notation);
  });
}
