import {
  columnNumbersAsData,
  headerAssumed,
  rowNumbersAssumed,
  spreadsheetDays,
  totalsRow,
  wrappedSeries,
} from "../../../findings/catalogue/table.js";
import type { Warning } from "../../../findings/warning.js";
import type { Column } from "../../column.js";
import { IN_ORDER, locate, placeNumber } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { isValue } from "../cells/cell.js";
import type { ReadOptions } from "../read-options.js";
import type { Layout } from "./layout.js";
import { textOf } from "./row.js";

const FEWEST_TO_A_LINE = 5;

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

/**
 * Whether the rows are one series of values, written several to a line. Then a line's last value is as near to the next
 * line's first as neighbours within a line are; or the first column counts the values on each line.
 */
function isOneSeries({ rows, columns }: PlainTable): boolean {
  if (rows < 3 || columns.length < FEWEST_TO_A_LINE || columns.some(({ kind }) => kind !== "number")) return false;
  const [first, last] = [columns[0].values, columns[columns.length - 1].values];
  const looked = Math.min(rows - 1, 1000);
  const steps = Array.from({ length: looked }, (_, row) => first[row + 1] - first[row]);
  if (
    steps.every((step) => step === columns.length - 1) &&
    columns[1].values.subarray(0, looked).every(Number.isInteger)
  )
    return true;
  const meanDistance = (from: Float64Array, to: Float64Array): number =>
    from.subarray(0, looked).reduce((sum, value, row) => sum + (Math.abs(to[row] - value) || 0), 0) / looked;
  const within =
    columns.slice(1).reduce((sum, { values }, at) => sum + meanDistance(columns[at].values, values), 0) /
    (columns.length - 1);
  const [across, down] = [meanDistance(last, first.subarray(1)), meanDistance(first, first.subarray(1))];
  const isAbscissa = steps.every((step) => step > 0) && across > down / 2;
  const areCounts = columns.every(({ values }) =>
    values.subarray(0, looked).every((value) => Number.isInteger(value) && value >= 0),
  );
  return !isAbscissa && across <= 3 * within && within < (areCounts ? 2 : 0.5) * down;
}

/** Warnings about rows and columns that could have been taken the wrong way. */
export function layoutWarnings(table: PlainTable, { heading, hasRowNumbers }: Layout, options: ReadOptions): Warning[] {
  const { source, places = IN_ORDER } = table;
  const atLine = (line: number): string => locate(source, `${places.noun} ${line}`);
  const atRow = (row: number): string => atLine(placeNumber(places, row));
  const header = heading?.namesRow;
  const warnings: Warning[] = [];
  if (options.header === undefined && header && !heading.unitsRow && heading.names.some(isValue))
    warnings.push(headerAssumed(atLine(header.line), textOf(header)));
  if (header && hasRowNumbers) warnings.push(rowNumbersAssumed(atLine(header.line), textOf(header)));
  if (options.header === undefined && header === undefined && startsWithColumnNumbers(table))
    warnings.push(columnNumbersAsData(atRow(0)));
  if (options.skipFooter === undefined && endsWithTotals(table)) warnings.push(totalsRow(atRow(table.rows - 1)));
  if (header === undefined && isOneSeries(table)) warnings.push(wrappedSeries(atRow(0)));
  const days = table.names.find((name, index) => holdsDayNumbers(name, table.columns[index]));
  if (days !== undefined) warnings.push(spreadsheetDays(atRow(0), days));
  return warnings;
}
