// What is to be said about one cell of a table.
import type { WarningCode } from "../codes.js";
import { joinPhrases, type Message, type Phrase, phrase, quote, readOption } from "../message.js";
import { type Warning, warning } from "../warning.js";

export interface CellText {
  /** Counted from 0; −1 if the cell is in none of the table's rows. */
  readonly row: number;
  readonly text: string;
}

/** The message continues a sentence that begins with the cell's text. The code is that of a warning or of an error. */
export interface CellFinding<Code extends string = string> extends CellText, Message {
  readonly code: Code;
}

export type CellWarning = CellFinding<WarningCode>;

function finding<Code extends string>(code: Code, { row, text }: CellText, predicate: Phrase): CellFinding<Code> {
  return { code, row, text, ...joinPhrases([predicate]) };
}

/** `decay.csv, line 14, column "t": "oops" is not a number.` */
export function aboutCell(where: string, cell: CellFinding): Message {
  return phrase`${where}: ${quote(cell.text)} ${cell}`;
}

export function cellWarning(where: string, cell: CellWarning): Warning {
  return warning(cell.code, aboutCell(where, cell));
}

export function decimalMarkAssumed(cell: CellText, value: number | undefined, otherMark: string): CellWarning {
  const remedy = phrase`If that is wrong, use ${readOption("decimal", otherMark)}.`;
  return finding("number-assumed", cell, phrase`was read as ${String(value)}. ${remedy}`);
}

export function packedDateAsNumber(cell: CellText): CellWarning {
  const remedy = phrase`If the column holds dates, use ${readOption("dateOrder", "ymd")}.`;
  return finding("date-assumed", cell, phrase`was read as a number. ${remedy}`);
}

export function hoursAssumed(cell: CellText): CellWarning {
  const text = "was read as hours and minutes. If it is minutes and seconds, divide the column by 60.";
  return finding("time-assumed", cell, text);
}

export function pastMidnight(cell: CellText): CellWarning {
  const text = "follows a time before midnight, but counts from 0 again. Put the date in the same cell.";
  return finding("past-midnight", cell, text);
}

export function numberRounded(cell: CellText): CellWarning {
  const text = "has more digits than a double holds. Before you fit such numbers, subtract the first from them all.";
  return finding("number-rounded", cell, text);
}

export function formulaWithoutResult(cell: CellText): CellWarning {
  const text = "is a formula that was saved without its result. Open the file in a spreadsheet and save it again.";
  return finding("formula-without-result", cell, text);
}

/** `formula` is that of the first of `count` cells. */
export function formulasAsMissing(where: string, formula: string, count: number): Warning {
  const cause = aboutCell(where, formulaWithoutResult({ row: -1, text: formula }));
  const cells = count > 1 ? `All ${count} such cells` : "It";
  return warning("formula-without-result", phrase`${cause} ${cells} counted as missing.`);
}

/** `values` are what the cell means with each decimal mark. */
export function ambiguousNumber(cell: CellText, values: Partial<Record<"." | ",", number>> = {}): CellFinding {
  const choice = (mark: "." | ","): Phrase => phrase`${String(values[mark])} with ${readOption("decimal", mark)}`;
  const text = phrase`is ambiguous, and nothing else in the table settles it. It is ${choice(".")}, or ${choice(",")}.`;
  return finding("ambiguous-number", cell, text);
}

const ORDER_NAMES = { dmy: "day first", mdy: "month first", ymd: "year first" };

export function ambiguousDate(cell: CellText, orders: readonly (keyof typeof ORDER_NAMES)[]): CellFinding {
  const choices = orders.map((order) => phrase`${readOption("dateOrder", order)} for ${ORDER_NAMES[order]}`);
  const cause = "is an ambiguous date, and no other in the column settles the order";
  return finding("ambiguous-date", cell, phrase`${cause}. Use ${joinPhrases(choices, ", or ")}.`);
}

export function unreadableDate(cell: CellText): CellFinding {
  const text =
    "is not a number, nor a date in a form that has one reading. Write it as in 2024-03-10 or 2024-03-10 14:30+01:00.";
  return finding("not-a-number", cell, text);
}

export function inTextColumn(cell: CellText): CellFinding {
  return finding("not-a-number", cell, "is not a number. The column holds text, which serves only for grouping.");
}

export function otherNotation(cell: CellText, kind: "number" | "date", unit: string | undefined): CellFinding {
  const usual = kind === "date" ? "dates" : unit === undefined ? "numbers" : `numbers, which are in ${unit}`;
  const text = `is not written like the column's other ${usual}. Use one notation and one unit throughout.`;
  return finding("not-a-number", cell, text);
}

export function notAValue(cell: CellText, kind: "number" | "date"): CellFinding {
  const remedy =
    cell.text.length > 30 ? "" : phrase`, or declare it missing with ${readOption("missing", [cell.text])}`;
  return finding("not-a-number", cell, phrase`is not a ${kind}. Correct or empty the cell${remedy}.`);
}
