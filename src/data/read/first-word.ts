import type { Column, Doubt } from "../column.js";
import { isValue } from "./cells/cell.js";
import { setting } from "./read-options.js";

const LIKE_A_DATE = /\d:\d\d|\d[-/.]\d+[-/.]\d|^(?:jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)\W\d/i;

function complaint({ kind, unit }: Column, text: string): string {
  if (kind === "text" && LIKE_A_DATE.test(text))
    return "is not a number, nor a date in a form that has one reading. Write it as in 2024-03-10 or 2024-03-10 14:30+01:00.";
  if (kind === "text") return "is not a number. The column holds text, which serves only for grouping.";
  if (isValue(text)) {
    const usual = kind === "date" ? "dates" : unit === undefined ? "numbers" : `numbers, which are in ${unit}`;
    return `is not written like the column's other ${usual}. Use one notation and one unit throughout.`;
  }
  const remedy = text.length > 30 ? "" : `, or declare it missing with ${setting("missing", [text])}`;
  return `is not a ${kind}. Correct or empty the cell${remedy}.`;
}

/** The first cell of a column that is neither a number nor missing, with what to do about it. */
export function firstWord(column: Column): Doubt | undefined {
  const { values, texts = [] } = column;
  const isWord = (text: string | undefined, row: number): boolean => text !== undefined && Number.isNaN(values[row]);
  const plainWord = column.kind === "text" ? texts.findIndex((text) => text !== undefined && !isValue(text)) : -1;
  const row = plainWord >= 0 ? plainWord : texts.findIndex(isWord);
  const text = texts[row];
  return text === undefined ? undefined : { code: "not-a-number", row, text, message: complaint(column, text) };
}
