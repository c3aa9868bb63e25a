import { type LineKind, summaryRowsAsData } from "../../../findings/catalogue/table.js";
import type { Warning } from "../../../findings/warning.js";
import { locate } from "../../places.js";
import type { ReadOptions } from "../read-options.js";
import { findMainBlock, looksLikeSettings } from "./block.js";
import type { Layout } from "./layout.js";
import { LineTally } from "./line-tally.js";
import { RowKinds } from "./row-kinds.js";
import { isBlank, type Row, widthOf } from "./row.js";
import type { TableBuilder } from "./table-builder.js";

/** Rows in doubt are decided on when there are so many, so that they take little memory. */
const MOST_PENDING = 10_000;
/** The fewest rows that are a table without a header. */
export const FEWEST_ROWS = 3;

/** Sorts the rows below a header into data, which go to the table, and lines to pass over, until the table ends. */
export class RowSorter {
  readonly table: TableBuilder;
  readonly layout: Layout;
  readonly passedOver = new Map<LineKind, LineTally>();
  /** The rows of the table at which it goes on after a title or a repeated header, as with the next run of a series. */
  readonly partStarts: number[] = [];
  /** The rows after the table's end, once that is found. */
  rest: Row[] | undefined;
  readonly #kinds: RowKinds;
  readonly #options: ReadOptions;
  /** The rows since the last row of data. What they are depends on what follows them. */
  #pending: Row[] = [];

  /** Takes the rows of the sample that the layout was found in, from the table's top on. */
  constructor(table: TableBuilder, layout: Layout, options: ReadOptions) {
    this.table = table;
    this.layout = layout;
    this.#kinds = new RowKinds(layout);
    this.#options = options;
    for (const row of layout.rows.slice(layout.top, layout.start))
      if (!layout.heading?.rows.includes(row) && !isBlank(row)) this.#pass("preamble", row);
    for (const row of layout.rows.slice(layout.start)) this.add(row);
  }

  /** Whether a row of plain numbers may go straight to the table. */
  get isClear(): boolean {
    return this.#pending.length === 0 && this.rest === undefined;
  }

  add(row: Row): void {
    if (this.rest) this.rest.push(row);
    else if (!this.#isNextRow(row)) {
      if (this.#pending.push(row) > MOST_PENDING) this.#limitPending();
    } else if (this.#pending.length === 0) this.table.append(row);
    else if (this.#holdsOtherTable()) this.#end(true).push(row);
    else {
      this.#release(true);
      this.table.append(row);
    }
  }

  /** Decides on the last rows, and gives those that are not part of the table. */
  finish(): Row[] {
    this.table.endsTheFile = this.rest === undefined && this.#pending.every(({ text }) => text?.trim() === "");
    return this.rest ?? this.#end(this.#holdsOtherTable());
  }

  warnings(): Warning[] {
    const where = ({ line }: Row): string => locate(this.#options.source, `${this.table.noun} ${line}`);
    return [...this.#kinds.summaryLabelsInData].slice(0, 1).map(([label, row]) => summaryRowsAsData(where(row), label));
  }

  /** A row with a fault is data right below other data. After any break, it may as well belong to something else. */
  #isNextRow(row: Row): boolean {
    if (row.commentMark || isBlank(row) || !this.#kinds.isData(row)) return false;
    if (this.#pending.length === 0 || this.table.rows === 0) return true;
    return this.#kinds.isRegular(row) && !this.#kinds.isRepeatedHeader(row);
  }

  #isInDoubt(row: Row): boolean {
    return !row.commentMark && !isBlank(row) && !this.#kinds.isRepeatedHeader(row);
  }

  #pass(kind: LineKind, row: Row): void {
    const tally = this.passedOver.get(kind) ?? new LineTally();
    this.passedOver.set(kind, tally);
    tally.add(row);
  }

  /** Whether the pending rows hold the header of another table as wide as this one, or rows of another shape. */
  #holdsOtherTable(): boolean {
    const [pending, kinds] = [this.#pending, this.#kinds];
    if (this.table.rows === 0 || pending.every(isBlank)) return false;
    const lastRepeat = pending.findLastIndex(
      (row) => kinds.isRepeatedHeader(row) && row.cells[0] === this.layout.heading?.namesRow.cells[0],
    );
    const isTitle = (row: Row): boolean =>
      !row.commentMark && widthOf(row.cells) < this.layout.numeric.length && !kinds.isData(row);
    const gap = pending.findIndex((row) => isBlank(row) || isTitle(row));
    if (gap >= 0 && pending.slice(Math.max(gap, lastRepeat) + 1).some((row) => kinds.isOtherHeader(row))) return true;
    const block = findMainBlock(pending, this.layout.spaced)?.block;
    // Before a repeat of the header, labelled rows are the settings of the next run.
    if (!block || looksLikeSettings(block.letters) || (lastRepeat > block.start && block.letters[0] === "w"))
      return false;
    if (block.headed && !kinds.isRepeatedHeader(pending[block.start - 1]))
      return gap >= 0 || block.letters.length !== this.layout.block.letters.length;
    return block.rows.length >= FEWEST_ROWS && block.rows.every((row) => kinds.isData(row) && kinds.isRagged(row));
  }

  #limitPending(): void {
    const first = this.#pending.find((row) => this.#isInDoubt(row));
    const isOtherShape = first !== undefined && this.table.rows > 0 && this.#kinds.isRemark(first);
    if (isOtherShape || this.#holdsOtherTable()) this.#end(true);
    else this.#release(true);
  }

  /** The index of the first pending row from which on none, up to `end`, belongs to the table; or -1. */
  #footerStart(end: number): number {
    const isFooter = (row: Row, at: number, rows: Row[]): boolean =>
      this.#isInDoubt(row) && this.#kinds.isFooter(row, at > 0 && isBlank(rows[at - 1]));
    return this.#pending.slice(0, end).findIndex(isFooter);
  }

  /** Ends the table among the pending rows. Those before its footer are rows with a fault. */
  #end(isFollowed: boolean): Row[] {
    const [pending, kinds] = [this.#pending, this.#kinds];
    const inDoubt = pending.filter((row) => this.#isInDoubt(row));
    const labels = inDoubt.flatMap((row) => kinds.summaryLabel(row) ?? []);
    const areGroups = this.table.rows === 0 || (!isFollowed && new Set(labels).size < labels.length);
    if (areGroups) for (const row of inDoubt) kinds.admitLabel(row);
    const footer = isFollowed || this.#options.skipFooter === undefined ? this.#footerStart(pending.length) : -1;
    const above = pending.slice(0, footer >= 0 ? footer : isFollowed ? 0 : pending.length);
    // The comments just above what follows may be its header.
    const end = footer < 0 ? above.length : above.findLastIndex((row) => this.#isInDoubt(row)) + 1;
    this.#pending = pending.slice(0, end);
    this.#release(false);
    return (this.rest = pending.slice(end));
  }

  /** Takes the pending rows as part of the table: as comments, remarks, or rows with a fault. */
  #release(isContinued: boolean): void {
    const [pending, kinds] = [this.#pending, this.#kinds];
    const lastRepeat = pending.findLastIndex((row) => kinds.isRepeatedHeader(row));
    const title = this.#footerStart(Math.max(lastRepeat, 0));
    const seen = new Set<LineKind | "gap">();
    pending.forEach((row, at) => {
      const isRemark = (title >= 0 && at >= title && at < lastRepeat) || (isContinued && kinds.isRemark(row));
      const kind = isBlank(row) ? "gap" : (this.#kindOfText(row) ?? (isRemark ? "remark" : undefined));
      if (kind === undefined) {
        kinds.admitLabel(row);
        this.table.append(row);
      } else seen.add(kind);
      if (kind !== undefined && kind !== "gap") this.#pass(kind, row);
    });
    const isSetApart = seen.has("gap")
      ? seen.size > 1 || !this.layout.heading
      : seen.has("repeated-header") && seen.size > 1;
    if (isContinued && isSetApart) this.partStarts.push(this.table.rows);
    this.#pending = [];
  }

  #kindOfText(row: Row): LineKind | undefined {
    if (row.commentMark) return this.#kinds.mayBeLabelled(row) ? "comment-or-label" : "comment";
    return this.#kinds.isRepeatedHeader(row) ? "repeated-header" : undefined;
  }
}
