import type { Command } from "commander";
import { type Column, formatDate, labelAt } from "../../data/column.js";
import type { DataSource } from "../../data/data-source.js";
import { splitLimits } from "../../data/limit-cells.js";
import type { PlainTable } from "../../data/plain-table.js";
import { listNames } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import { countOf } from "../../format-number.js";
import { extent } from "../../math/vector.js";
import { printable, printableJSON } from "../../report/escape.js";
import { alignColumns } from "../../report/terminal.js";
import { addReadOptions, readInput } from "../flags/read-options.js";
import { withFlags } from "../flags/remedies.js";
import { print } from "../io/print.js";

const LABELS_SHOWN = 3;
const LABELS_COUNTED = 1000;
const NAMES_SHOWN = 6;

interface ColumnSummary {
  readonly name: string;
  readonly kind: Column["kind"];
  readonly unit?: string;
  readonly missing: number;
  readonly min?: number;
  readonly max?: number;
  /** The first distinct cells of a text column. */
  readonly labels?: readonly string[];
  /** The number of cells such as `<0.05`. */
  readonly limits?: number;
  /** The error that using the column as numbers would give. */
  readonly problem?: Pick<HippofitError, "code" | "message" | "remedies">;
}

function problemWith(data: DataSource, name: string): ColumnSummary["problem"] {
  try {
    data.column(name);
    return undefined;
  } catch (error) {
    if (error instanceof HippofitError) return { code: error.code, message: error.message, remedies: error.remedies };
    throw error;
  }
}

function summarize(data: DataSource, name: string, column: Column): ColumnSummary {
  const split = splitLimits(data, name);
  if (split) {
    const limits = split.data.column(split.flag).filter((side) => side !== 0).length;
    return { ...summarize(split.data, name, split.data.toPlain().columns[data.names.indexOf(name)]), limits };
  }
  const { kind, unit, values, texts } = column;
  const labels = new Set<string>();
  let missing = 0;
  for (let row = 0; row < values.length; row++) {
    if (Number.isNaN(values[row]) && texts?.[row] === undefined) missing++;
    else if (kind === "text" && labels.size <= LABELS_COUNTED) labels.add(labelAt(column, row));
  }
  if (kind === "text") return { name, kind, unit, missing, labels: [...labels] };
  const [min, max] = extent(values);
  return { name, kind, unit, missing, ...(min <= max && { min, max }), problem: problemWith(data, name) };
}

function describeValues({ kind, min, max, labels }: ColumnSummary): string {
  if (labels !== undefined && labels.length > 0) {
    const count = labels.length > LABELS_COUNTED ? `over ${LABELS_COUNTED}` : labels.length;
    const shown = labels
      .slice(0, LABELS_SHOWN)
      .map((label) => (label.length > 24 ? `${label.slice(0, 21)}...` : label));
    return `${count} distinct${labels.length > LABELS_SHOWN ? ", such as" : ":"} ${listNames(shown)}`;
  }
  if (min === undefined || max === undefined) return "none";
  return [min, max].map(kind === "date" ? formatDate : String).join(" to ");
}

function aligned(rows: readonly (readonly string[])[]): string[] {
  return alignColumns(rows.map((row) => row.map(printable))).map((row) => `  ${row.join("  ")}`.trimEnd());
}

/** The tables of a file that has several, by the numbers that `--table-index` takes. */
function describeTables({ tables = [], places }: PlainTable): string[] {
  const rows = tables.map(({ first, last, rows: count, names, isRead }, index) => [
    `${index + 1}${isRead ? " (read)" : ""}`,
    `${first}-${last}`,
    `${count}`,
    [...names.slice(0, NAMES_SHOWN), ...(names.length > NAMES_SHOWN ? ["..."] : [])].join(", "),
  ]);
  return rows.length < 2
    ? []
    : aligned([["table", places?.noun === "row" ? "sheet rows" : "lines", "rows", "names"], ...rows]);
}

function describe(data: DataSource, columns: readonly ColumnSummary[]): string {
  const { dialect = {} } = data.toPlain();
  const rows = data.rows === 0 ? "0" : `${data.rows}, from ${data.place(0)} to ${data.place(data.rows - 1)}`;
  const table = columns.map((column) => [
    column.name,
    column.kind,
    column.unit ?? "",
    `${column.missing}`,
    describeValues(column),
  ]);
  const notes = [
    ...(columns.some(({ kind }) => kind === "date") ? ["Dates are fitted as seconds since 1970 in UTC."] : []),
    ...columns.flatMap(({ name, limits }) =>
      limits
        ? [`"${name}" has ${countOf(limits, "limit")}, written with < or >. It can be y, with those rows censored.`]
        : [],
    ),
    ...data.warnings.map((warning) => `Warning: ${withFlags(warning)}`),
    ...columns.flatMap(({ problem }) => (problem ? [`Not usable yet: ${withFlags(problem)}`] : [])),
  ];
  const parts = [
    [printable(data.source ?? ""), ...aligned([...Object.entries(dialect), ["rows", rows]])],
    describeTables(data.toPlain()),
    aligned([["column", "type", "unit", "missing", "values"], ...table]),
    notes.map(printable),
  ];
  return parts
    .filter((lines) => lines.length > 0)
    .map((lines) => lines.join("\n"))
    .join("\n\n");
}

/** Adds `hippofit inspect FILE`. */
export function addInspectCommand(program: Command): void {
  const command = program
    .command("inspect")
    .description("show how a data file is understood: its dialect, tables, columns, ranges and missing cells")
    .argument("<file>", "a table: text, a workbook, JSON, Parquet, Arrow or npy, also .gz; - is standard input")
    .option("--json", "print the same as JSON");
  addReadOptions(command).action(async (file: string, flags: { json?: boolean }) => {
    const data = await readInput(file, flags);
    const { source, rows, warnings } = data;
    const { dialect, tables, columns: stored } = data.toPlain();
    const columns = stored.map((column, index) => summarize(data, data.names[index], column));
    await print(
      flags.json ? printableJSON({ source, dialect, tables, rows, columns, warnings }) : describe(data, columns),
    );
  });
}
