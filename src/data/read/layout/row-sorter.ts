import { HippofitError } from "../../../error.js";
import { type LineKind, linesPassedOver, summaryRowsAsData } from "../../../findings/catalogue/table.js";
import { phrase, quote, readOption } from "../../../findings/message.js";
import type { Warning } from "../../../findings/warning.js";
import { locate } from "../../places.js";
import type { ReadOptions } from "../read-options.js";
import type { Layout } from "./layout.js";
import { LineTally } from "./line-tally.js";
import { isBlank, keyOf, letterOf, type Row, textOf, widthOf } from "./row.js";
import type { TableBuilder } from "./table-builder.js";

const SUMMARY_WORDS = [
  "(?:grand |sub)?totals?|sum|mean|average|avg|median|min(?:imum)?|max(?:imum)?|count|variance",
  "sd|sem|rsd|st(?:d|andard)?\\.? ?(?:dev(?:iation)?|err(?:or)?)|std",
  "summe|gesamt|mittelwert|moyenne|somme|totale|totaal|suma|Σ|итого|合计|合計|합계",
];
const SUMMARY = new RegExp(`^(?:${SUMMARY_WORDS.join("|")})\\.?:?$`, "i");
/** A footer is never longer than this, so that rows in doubt take little memory. */
const LONGEST_FOOTER = 10_000;

/** A row that is data only if more data follow it. */
interface HeldRow {
  readonly row: Row;
  readonly afterGap: boolean;
}

/** Sorts the rows below a header into data, which go to the table, and the rest, which go into warnings. */
export class RowSorter {
  readonly #table: TableBuilder;
  readonly #layout: Layout;
  readonly #options: ReadOptions;
  readonly #passed = new Map<LineKind, LineTally>();
  readonly #held: HeldRow[] = [];
  /** Labels such as "mean" that turned out to be among the data, each with its first row. */
  readonly #summaryLabelsInData = new Map<string, Row>();
  #lineOfGap = -1;
  #lineOfRepeat = -1;
  #secondTable: { readonly heading: Row; rows: number } | undefined;

  constructor(table: TableBuilder, layout: Layout, options: ReadOptions) {
    this.#table = table;
    this.#layout = layout;
    this.#options = options;
  }

  /** Whether a row of plain numbers may go straight to the table. */
  get isClear(): boolean {
    return this.#held.length === 0 && this.#secondTable === undefined;
  }

  /** Takes all rows of the sample that the layout was found in. */
  addSample(rows: readonly Row[]): void {
    const { start, header, unitsRow } = this.#layout;
    rows.forEach((row, index) => {
      if (index >= start) this.add(row);
      else if (row !== header && row !== unitsRow && !isBlank(row)) this.#pass("preamble", row);
    });
  }

  add(row: Row): void {
    const { header, unitsRow } = this.#layout;
    if (isBlank(row)) this.#lineOfGap = row.line;
    else if (this.#secondTable) this.#passSecondTable(row);
    else if (row.isComment) this.#pass(this.#mayBeLabelled(row) ? "comment-or-label" : "comment", row);
    else if (this.#isData(row)) {
      this.#release();
      if (this.#secondTable) this.#passSecondTable(row);
      else this.#table.append(row);
    } else if ([header, unitsRow].some((above) => above && keyOf(above) === keyOf(row))) {
      this.#lineOfRepeat = row.line;
      this.#pass("repeated-header", row);
    } else if (this.#held.push({ row, afterGap: this.#lineOfGap === row.line - 1 }) > LONGEST_FOOTER) this.#release();
  }

  /** Decides on the last rows, and says what was passed over. */
  finish(): Warning[] {
    const labels = this.#held.flatMap(({ row }) => this.#summaryLabel(row) ?? []);
    const areGroups = this.#table.rows === 0 || new Set(labels).size < labels.length;
    if (areGroups) for (const { row } of this.#held) this.#admitLabel(row);
    const footer = this.#options.skipFooter === undefined ? this.#held.findIndex((held) => this.#isFooter(held)) : -1;
    this.#held.forEach(({ row }, index) => {
      if (footer >= 0 && index >= footer) this.#pass("footer", row);
      else this.#table.append(row);
    });
    this.#requireOneTable();
    return this.#warnings();
  }

  #warnings(): Warning[] {
    const { noun } = this.#table;
    const { source } = this.#options;
    const passed = [...this.#passed].map(([kind, tally]) => [kind, tally.describe(noun)] as const);
    const summaries = [...this.#summaryLabelsInData]
      .slice(0, 1)
      .map(([label, { line }]) => summaryRowsAsData(locate(source, `${noun} ${line}`), label));
    return passed.length === 0 ? summaries : [linesPassedOver(source, passed), ...summaries];
  }

  #admitLabel(row: Row): void {
    const label = this.#summaryLabel(row);
    if (label !== undefined) this.#summaryLabelsInData.set(label, row);
  }

  #pass(kind: LineKind, row: Row): void {
    const tally = this.#passed.get(kind) ?? new LineTally();
    this.#passed.set(kind, tally);
    tally.add(row);
  }

  #passSecondTable(row: Row): void {
    if (this.#secondTable && !row.isComment && this.#isData(row)) this.#secondTable.rows++;
    this.#pass("other-table", row);
  }

  #numericLetters({ cells }: Row): string {
    return this.#layout.numeric.map((column) => letterOf(cells[column] ?? "")).join("");
  }

  #summaryLabel({ cells }: Row): string | undefined {
    const label = cells.find((cell) => typeof cell === "string" && SUMMARY.test(cell));
    // A label that rows of data also bear, such as "max", is a group's name.
    return label === undefined || this.#summaryLabelsInData.has(String(label)) ? undefined : String(label);
  }

  /** A row is data if the first of its cells that should be a value is one. Any later word is a fault in that row. */
  #isData(row: Row): boolean {
    for (const column of this.#layout.numeric) {
      const letter = letterOf(row.cells[column] ?? "");
      if (letter !== "-") return letter === "v" && !(column > 0 && this.#summaryLabel(row) !== undefined);
    }
    return !row.cells.some((cell) => letterOf(cell) === "w");
  }

  /** A comment that would be a row of data if its mark began a label, such as #1. */
  #mayBeLabelled(row: Row): boolean {
    const { names, numeric } = this.#layout;
    return numeric[0] > 0 && row.cells.length === names.length && this.#numericLetters(row).includes("v");
  }

  /** A remark between the rows, which has no value and does not fill the table's width. */
  #isNote(row: Row): boolean {
    const { names, spaced } = this.#layout;
    const letters = this.#numericLetters(row);
    if (row.cells.length !== names.length && (spaced || row.cells.length < 2)) return !letters.startsWith("v");
    return names.length > 1 && widthOf(row.cells) === 1 && letters.includes("w");
  }

  #isFooter({ row, afterGap }: HeldRow): boolean {
    const letters = this.#numericLetters(row);
    const label = String(row.cells[this.#layout.numeric[letters.indexOf("w")]] ?? "").slice(0, 200);
    if (this.#summaryLabel(row) !== undefined || row.cells.length !== this.#layout.names.length) return true;
    if (afterGap && !/^[-+.\d]/.test(label) && !this.#isData(row)) return true;
    if (!letters.includes("v")) return letters !== "w" || /^(?:end|eof)\b|^\D+ |^\(\d+ \w+\)$/i.test(label);
    return /^\D+(?::| \D+)$/.test(label);
  }

  /** Data follow the held rows, so they are no footer. */
  #release(): void {
    let apart = false;
    for (const { row, afterGap } of this.#held) {
      apart ||= afterGap;
      const isTitle = this.#lineOfRepeat > row.line;
      const words = row.cells.filter((cell) => cell !== "");
      const isHeading = words.length > 1 && new Set(words).size > 1 && words.every((cell) => letterOf(cell) === "w");
      if (apart && isHeading && !isTitle && this.#table.rows > 0) this.#secondTable ??= { heading: row, rows: 0 };
      if (this.#secondTable) this.#passSecondTable(row);
      else if (this.#isNote(row)) this.#pass("remark", row);
      else {
        this.#admitLabel(row);
        this.#table.append(row);
      }
    }
    this.#held.length = 0;
  }

  /** To pass over more data than were read would be a guess. */
  #requireOneTable(): void {
    if (!this.#secondTable || this.#secondTable.rows <= this.#table.rows || this.#options.header) return;
    const { heading } = this.#secondTable;
    const where = locate(this.#options.source, `${this.#table.noun} ${heading.line}`);
    const first = phrase`${readOption("skipRows", (this.#layout.header?.line ?? 1) - 1)} with ${readOption("header", true)}`;
    const remedy = phrase`Read it with ${readOption("skipRows", heading.line - 1)}, or the first with ${first}.`;
    throw new HippofitError(
      "several-tables",
      phrase`${where}: ${quote(textOf(heading))} begins a second table. ${remedy}`,
    );
  }
}
