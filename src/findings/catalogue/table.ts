// What a reader assumed or passed over. `where` is the start of the message, such as `decay.csv, line 14`.
import { listNames } from "../../did-you-mean.js";
import { joinPhrases, phrase, type Phrase, quote, readOption } from "../message.js";
import { type Warning, warning } from "../warning.js";

export function headerAssumed(where: string, header: string): Warning {
  const remedy = phrase`If it is data, use ${readOption("header", false)}.`;
  return warning("header-assumed", phrase`${where}: ${quote(header)} was taken as the header. ${remedy}`);
}

export function rowNumbersAssumed(where: string, header: string): Warning {
  const reading = "is one name short, so the first column was taken for row numbers, as R and pandas write them.";
  const remedy = phrase`If that is wrong, give every column a name, or use ${readOption("header", false)}.`;
  return warning("header-assumed", phrase`${where}: ${quote(header)} ${reading} ${remedy}`);
}

export function columnNumbersAsData(where: string): Warning {
  const remedy = phrase`If it is the header, use ${readOption("header", true)}.`;
  return warning("header-assumed", phrase`${where}: the numbers 0, 1, … were taken as data. ${remedy}`);
}

export function totalsRow(where: string): Warning {
  const remedy = phrase`If it is not data, use ${readOption("skipFooter", 1)}.`;
  return warning("totals-row", phrase`${where}: this row holds the sums of the rows above. ${remedy}`);
}

export function summaryRowsAsData(where: string, label: string): Warning {
  const text = `${where}: rows labelled ${quote(label)} were read as data. If they sum up other rows, remove them.`;
  return warning("totals-row", text);
}

export function spreadsheetDays(where: string, column: string): Warning {
  const text = `${where}: column "${column}" holds numbers, probably a spreadsheet's days since 1900. They were not converted to seconds.`;
  return warning("date-assumed", text);
}

const PASSED_OVER = {
  preamble: "above the table",
  comment: "as comments",
  "comment-or-label": phrase`as comments; if their first character belongs to a label, use ${readOption("comment", "")}`,
  "repeated-header": "as repeats of the header",
  remark: "as remarks",
  footer: "as a footer",
  "other-table": "as another table",
} satisfies Record<string, Phrase>;

/** Why a line is not part of the table. */
export type LineKind = keyof typeof PASSED_OVER;

/** Each entry names some lines, as in `lines 1-3`. `otherTable` is the number of a table to propose, or 0. */
export function linesPassedOver(
  source: string | undefined,
  entries: readonly (readonly [LineKind, string])[],
  otherTable = 0,
): Warning {
  const remedy =
    otherTable > 0 ? phrase` To read another table, give its number, as in ${readOption("table", otherTable)}.` : "";
  const parts = entries.map(([kind, lines]) => phrase`${lines} ${PASSED_OVER[kind]}`);
  return warning(
    "lines-passed-over",
    phrase`Passed over in ${source ?? "the table"}: ${joinPhrases(parts, "; ")}.${remedy}`,
  );
}

export function wrappedSeries(where: string): Warning {
  const cause = "these lines look like one series of values, written several to a line, but were read as columns";
  return warning("wrapped-series", `${where}: ${cause}. If they are one series, write one value on each line.`);
}

export function timesFromHeader(where: string, start: number, step: number): Warning {
  const text = `${where}: the header gives a start of ${start} and a step of ${step}, from which the column "time" was made.`;
  return warning("time-assumed", text);
}

export function tableInMarkup(source: string | undefined): Warning {
  const text = `${source ?? "The input"} is XML or HTML. Its tags were ignored, and a table of plain text between them was read.`;
  return warning("lines-passed-over", text);
}

export function shortRows(where: string): Warning {
  return warning("short-rows", `${where}: too few cells. The last ones were taken as missing.`);
}

export function longRows(where: string): Warning {
  return warning("long-rows", `${where}: text after the last column was left out.`);
}

export function rowsInQuotes(where: string): Warning {
  const text = `${where}: a quoted cell runs on over lines that look like rows. If they are, remove the stray quotes.`;
  return warning("rows-in-quotes", text);
}

export const copyAgain = (): Phrase =>
  phrase`Copy it again, or leave that line out with ${readOption("skipFooter", 1)}.`;

export function mayBeCutOff(where: string): Warning {
  const cause = "the last number is shorter than those above it, so the file may be cut off";
  return warning("cut-off", phrase`${where}: ${cause}. ${copyAgain()}`);
}

export function encodingAssumed(source: string | undefined, excerpt: string): Warning {
  const cause = `${source ?? "The table"} is not UTF-8, and as Windows-1252 it has text such as "${excerpt}"`;
  const remedy = phrase`as in ${readOption("encoding", "windows-1251")} for Cyrillic, shift_jis for Japanese or gbk for Chinese`;
  return warning("encoding-assumed", phrase`${cause}. Name its encoding, ${remedy}.`);
}

export function columnsRenamed(names: readonly string[]): Warning {
  return warning("columns-renamed", `Some columns have the same name. The later ones are now ${listNames(names)}.`);
}

export function nestedColumnsPassedOver(names: readonly string[]): Warning {
  const text = `Passed over ${listNames(names)}: only columns with one value in each cell are read.`;
  return warning("columns-passed-over", text);
}

export function membersPassedOver(source: string | undefined, keys: readonly string[]): Warning {
  const text = `Passed over in ${source ?? "the JSON"}: ${listNames(keys)}, outside the table.`;
  return warning("members-passed-over", text);
}

export function sheetAssumed(source: string, sheet: string, others: readonly string[]): Warning {
  const cause = `Sheet "${sheet}" of ${source} was read. There are also numbers on ${listNames(others)}`;
  return warning("sheet-assumed", phrase`${cause}: choose one, as in ${readOption("sheet", others[0])}.`);
}
