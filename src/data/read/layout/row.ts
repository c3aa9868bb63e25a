import { type Cell, isMissing, isPlaceholder, isValue } from "../cells/cell.js";

/** A line of a text file or a row of a sheet, before it is known whether it is data. */
export interface Row {
  /** Counted from 1. */
  readonly line: number;
  readonly cells: readonly Cell[];
  /** The line as it is written, without a comment's mark. Sheets have none. */
  readonly text?: string;
  /** The comment's mark, with the spaces around it, if the line is a comment. */
  readonly commentMark?: string;
}

/** A line drawn across the table, or the fence of a block of code. */
const RULE = /^(?:[-=_*+:~ ]{4,}|`{3}\w*)$/;

/** Whether a row has no cells but empty ones and rules. */
export function isBlank({ cells }: Row): boolean {
  const isRule = (cell: Cell): boolean => typeof cell === "string" && (RULE.test(cell) || /^:?--+:?$/.test(cell));
  return cells.every((cell) => cell === "" || isRule(cell));
}

/** The number of cells up to the last that is not empty. */
export function widthOf(cells: readonly Cell[]): number {
  return cells.findLastIndex((cell) => cell !== "") + 1;
}

/** `v` for a value, `w` for a word and `-` for a missing cell. */
export function letterOf(cell: Cell): "v" | "w" | "-" {
  if (isMissing(cell)) return "-";
  return isValue(cell) ? "v" : isPlaceholder(String(cell)) ? "-" : "w";
}

/** A row's letters, such as `wvv` for a label and two numbers. Comments and blank rows have none. */
export function shapeOf(row: Row): string {
  return row.commentMark || isBlank(row) ? "" : row.cells.slice(0, widthOf(row.cells)).map(letterOf).join("");
}

/** A row as a message shows it. */
export function textOf(row: Row): string {
  return row.text?.trim() ?? row.cells.slice(0, widthOf(row.cells)).join(", ");
}

/** Equal for rows that hold the same cells. */
export function keyOf({ cells }: Row): string {
  return JSON.stringify(cells.slice(0, widthOf(cells)));
}
