// Exports of oscilloscopes and loggers whose header gives the first time and the step, in place of a column of times.
import { timesFromHeader } from "../../../findings/catalogue/table.js";
import type { Column } from "../../column.js";
import { locate } from "../../places.js";
import type { PlainTable } from "../../plain-table.js";
import { parsePlainNumber } from "../cells/numbers.js";
import {
  type NamedColumn,
  type NumberedLine,
  numberedLines,
  plainText,
  type TextFormat,
  withColumns,
} from "./text-format.js";

const START = /^(?:(?:[xt] ?)?(?:start|org|origin|zero)|start ?time|[xt]0)$/i;
const INCREMENT =
  /^(?:(?:[xt] ?|time ?)?inc(?:r|rement)?|dt|delta ?[xt]|time ?step|sampl(?:e|ing) ?(?:interval|period))$/i;
const LINES_SEARCHED = 60;

interface HeaderNumber {
  readonly value: number;
  readonly line: number;
  /** The column of a setting whose value stands below its name, beside the names of the channels. */
  readonly column?: number;
}

/** A number that stands right of its name, or below it. A name may have seconds as its unit. */
function findSetting(lines: readonly NumberedLine[], pattern: RegExp): HeaderNumber | undefined {
  const cellsOf = ({ text }: NumberedLine): string[] =>
    text.split(/[,;\t=:]/).map((cell) => cell.replace(/["#]/g, "").trim());
  const rows = lines.map(cellsOf);
  for (const [index, cells] of rows.entries()) {
    const column = cells.findIndex((cell) => pattern.test(cell.replaceAll("_", " ").replace(/ ?[([]s[)\]]$/, "")));
    if (column < 0) continue;
    const beside = parsePlainNumber(
      cells
        .slice(column + 1)
        .find((cell) => cell !== "")
        ?.replace(/ ?s$/, "") ?? "",
    );
    if (beside !== undefined) return { value: beside, line: lines[index].line };
    const below = parsePlainNumber(rows[index + 1]?.[column] ?? "");
    if (below !== undefined && column > 0 && !rows[index + 2]?.[column])
      return { value: below, line: lines[index].line, column };
  }
  return undefined;
}

const runsOneWay = ({ values }: Column): boolean =>
  [1, -1].some((sign) => values.every((value, row) => row === 0 || sign * (value - values[row - 1]) > 0));
const countsRows = ({ values }: Column): boolean =>
  values[0] <= 1 && values.every((value, row) => value === values[0] + row && Number.isInteger(value));
const isEmpty = ({ values, texts }: Column): boolean => texts === undefined && values.every(Number.isNaN);

function withTimes(table: PlainTable, start: HeaderNumber, step: HeaderNumber): PlainTable {
  const columns = table.columns.map((column, at): NamedColumn => ({ ...column, name: table.names[at] }));
  const filled = columns.filter((column) => !isEmpty(column));
  const isCounter = filled.length > 1 && countsRows(filled[0]);
  const isAxis = (column: Column): boolean =>
    column.kind === "date" ||
    (runsOneWay(column) && filled.length > 1 && !(isCounter && column === filled[0]) && isEven(column, step.value));
  const isAbove = Math.max(start.line, step.line) < (table.places?.numbers[0] ?? 0);
  const hasOwnAxis = filled.some(isAxis) || (filled.length > 1 && !isCounter && runsOneWay(filled[0]));
  if (!isAbove || hasOwnAxis || (isCounter && step.value === 1 && start.value === filled[0].values[0])) return table;
  const values = new Float64Array(table.rows).map((_, row) => start.value + row * step.value);
  // As text, the counter is not the default x or y.
  const others = filled.map(
    (column, at): NamedColumn => (isCounter && at === 0 ? { ...column, kind: "text", unit: undefined } : column),
  );
  const timed = withColumns(table, [{ name: "time", kind: "number", values }, ...others], "text");
  const note =
    start.column === undefined
      ? [timesFromHeader(locate(table.source, `line ${start.line}`), start.value, step.value)]
      : [];
  return { ...timed, dialect: table.dialect, warnings: [...note, ...(timed.warnings ?? [])] };
}

function isEven({ values }: Column, step: number): boolean {
  return Math.abs((values[values.length - 1] - values[0]) / (values.length - 1) / step - 1) < 0.01;
}

export const startAndIncrement: TextFormat = (head, options) => {
  const top = head.slice(0, 8000);
  if (!/inc|dt|delta|step|sampl/i.test(top)) return undefined;
  const lines = numberedLines(top).slice(0, LINES_SEARCHED);
  const step = findSetting(lines, INCREMENT);
  const start = step && findSetting(lines, START);
  if (!start || !step || step.value === 0) return undefined;
  const layout = start.column === undefined ? {} : { skipRows: start.line - 1, header: true, unitsRow: true };
  return plainText({ ...options, ...layout }, (table) => withTimes(table, start, step));
};
