import {
  type CellFinding,
  type CellText,
  inTextColumn,
  notAValue,
  otherNotation,
  unreadableDate,
} from "../../findings/catalogue/cells.js";
import type { Column } from "../column.js";
import { isValue } from "./cells/cell.js";

const LIKE_A_DATE = /\d:\d\d|\d[-/.]\d+[-/.]\d|^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\W\d/i;

function findingFor({ kind, unit }: Column, cell: CellText): CellFinding {
  if (kind === "text") return LIKE_A_DATE.test(cell.text) ? unreadableDate(cell) : inTextColumn(cell);
  return isValue(cell.text) ? otherNotation(cell, kind, unit) : notAValue(cell, kind);
}

/** The first cell of a column that is neither a number nor missing, with what to do about it. */
export function firstWord(column: Column): CellFinding | undefined {
  const { values, texts = [] } = column;
  const isWord = (text: string | undefined, row: number): boolean => text !== undefined && Number.isNaN(values[row]);
  const plainWord = column.kind === "text" ? texts.findIndex((text) => text !== undefined && !isValue(text)) : -1;
  const row = plainWord >= 0 ? plainWord : texts.findIndex(isWord);
  const text = texts[row];
  return text === undefined ? undefined : findingFor(column, { row, text });
}
