import type { Warning } from "../../../findings/warning.js";
import type { Column } from "../../column.js";
import { IN_ORDER, locate, placeNumber, quote } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { isValue } from "../cells/cell.js";
import { type ReadOptions, setting } from "../read-options.js";
import type { Layout } from "./layout.js";
import { textOf } from "./row.js";

/** Whether a column holds whole numbers that rise, as the index of a data frame does. */
export function isRowNumbers({ kind, values }: Column): boolean {
  return kind === "number" && values.every((value, row) => Number.isInteger(value) && !(value <= values[row - 1]));
}

function endsWithItsSum({ values }: Column): boolean {
  let sum = 0;
  for (let row = 0; row < values.length - 1; row++) sum += values[row] || 0;
  return sum !== 0 && Math.abs(sum - values[values.length - 1]) <= 1e-6 * Math.abs(sum);
}

/** Totals under a label that is not known, or under none, can only be told by their values. */
function endsWithTotals({ rows, columns }: PlainTable): boolean {
  const filled = columns.filter(({ kind, values }) => kind === "number" && !Number.isNaN(values[rows - 1]));
  return rows > 4 && filled.length > 0 && filled.length < columns.length && filled.every(endsWithItsSum);
}

/** pandas names columns 0, 1, 2 when it is given no names. Many a curve starts at (0, 1) too, but then runs on from there. */
function startsWithColumnNumbers({ rows, columns }: PlainTable): boolean {
  if (rows < 2 || !columns.every(({ values }, index) => values[0] === index)) return false;
  const jumps = ({ values: [first, second, third] }: Column): boolean =>
    Math.abs(second - first) > 3 * Math.abs(third - second);
  return columns.some(jumps) || (columns.length > 2 && columns.every(({ values }) => values[1] % 1 !== 0));
}

/** A spreadsheet that lost a column's format leaves its dates as days since 1900. */
function holdsDayNumbers(name: string, { kind, values }: Column): boolean {
  const named = /^(?:date|datum|fecha|date.?time)$/i.test(name);
  return named && kind === "number" && values[0] > 0 && !values.some((value) => value < 20_000 || value > 60_000);
}

/** Warnings about rows and columns that could have been taken the wrong way. */
export function doubtsAbout(table: PlainTable, { header, hasRowNumbers }: Layout, options: ReadOptions): Warning[] {
  const { source, places = IN_ORDER } = table;
  const doubts: Warning[] = [];
  const warn = (code: Warning["code"], line: number, text: string): void => {
    doubts.push({ code, message: `${locate(source, `${places.noun} ${line}`)}: ${text}` });
  };
  if (options.header === undefined && header?.cells.some(isValue)) {
    const remedy = `If it is data, use ${setting("header", false)}.`;
    warn("header-assumed", header.line, `${quote(textOf(header))} was taken as the header. ${remedy}`);
  }
  if (header && hasRowNumbers) {
    const reading = "is one name short, so the first column was taken for row numbers, as R and pandas write them.";
    const remedy = `If that is wrong, give every column a name, or use ${setting("header", false)}.`;
    warn("header-assumed", header.line, `${quote(textOf(header))} ${reading} ${remedy}`);
  }
  if (options.header === undefined && header === undefined && startsWithColumnNumbers(table)) {
    const remedy = `If it is the header, use ${setting("header", true)}.`;
    warn("header-assumed", placeNumber(places, 0), `the numbers 0, 1, … were taken as data. ${remedy}`);
  }
  if (options.skipFooter === undefined && endsWithTotals(table)) {
    const remedy = `If it is not data, use ${setting("skipFooter", 1)}.`;
    warn("totals-row", placeNumber(places, table.rows - 1), `this row holds the sums of the rows above. ${remedy}`);
  }
  const days = table.names.find((name, index) => holdsDayNumbers(name, table.columns[index]));
  if (days !== undefined) {
    const text = `column "${days}" holds numbers, probably a spreadsheet's days since 1900. They were not converted to seconds.`;
    warn("date-assumed", placeNumber(places, 0), text);
  }
  return doubts;
}
