import { plain, type Rounded } from "../format-number.js";
import { csvCell, escapeLatex, escapeMarkdown } from "./escape.js";
import { intervalHeading, type RoundedRow, roundedRows } from "./parameter-rows.js";
import type { FitSummary } from "./summary.js";
import { alignColumns } from "./terminal.js";
import { verdict } from "./wording.js";

export const TABLE_FORMATS = ["markdown", "latex", "csv"] as const;

/** The forms that the table of parameters comes in. */
export type TableFormat = (typeof TABLE_FORMATS)[number];

/** How one language writes the cells of a table. */
export interface TableNotation {
  readonly text: (text: string) => string;
  readonly number: (number: Rounded) => string;
}

/** The parameters and derived quantities. CSV has all their digits; the others are rounded to the errors. */
export function parameterTable(summary: FitSummary, format: TableFormat): string {
  return `${{ markdown: markdownLines, latex: latexLines, csv: csvLines }[format](summary).join("\n")}\n`;
}

/** A heading row and a row for each parameter, without the columns that would be empty. */
export function parameterCells(summary: FitSummary, { text, number }: TableNotation): string[][] {
  const rows = roundedRows(summary);
  const columns: [string, (row: RoundedRow) => string][] = [
    ["Parameter", ({ name }) => text(name)],
    ["Value", ({ value }) => number(value)],
    ["Error", ({ error }) => (error ? number(error) : "")],
    [intervalHeading(summary) ?? "", ({ interval }) => interval?.map(number).join(" to ") ?? ""],
    ["Note", ({ note }) => text(note)],
  ];
  const shown = columns.filter(([, cell], k) => k < 3 || rows.some((row) => cell(row) !== ""));
  return [shown.map(([heading]) => text(heading)), ...rows.map((row) => shown.map(([, cell]) => cell(row)))];
}

const IS_NUMERIC = [false, true, true];

function markdownLines(summary: FitSummary): string[] {
  const [head, ...body] = alignColumns(parameterCells(summary, { text: escapeMarkdown, number: plain }), IS_NUMERIC);
  const rule = head.map((cell, k) => "-".repeat(cell.length - 1) + (IS_NUMERIC[k] ? ":" : "-"));
  const table = [head, rule, ...body].map((row) => `| ${row.join(" | ")} |`);
  return summary.valid ? table : [...table, "", `**${verdict(summary)}**`];
}

function latexNumber({ digits, exponent }: Rounded): string {
  if (digits === "NaN") return digits;
  return `$${digits.replace("Infinity", "\\infty")}${exponent === 0 ? "" : ` \\times 10^{${exponent}}`}$`;
}

function latexLines(summary: FitSummary): string[] {
  const cells = alignColumns(parameterCells(summary, { text: escapeLatex, number: latexNumber }), IS_NUMERIC);
  const [head, ...body] = cells.map((row) => `  ${row.join(" & ")} \\\\`);
  const alignment = cells[0].map((_, k) => (IS_NUMERIC[k] ? "r" : "l")).join("");
  const failure = summary.valid ? [] : [`  \\multicolumn{${alignment.length}}{l}{${verdict(summary)}} \\\\`];
  const rule = "  \\hline";
  return [`\\begin{tabular}{${alignment}}`, rule, head, rule, ...body, rule, ...failure, "\\end{tabular}"];
}

function csvLines(summary: FitSummary): string[] {
  const { parameters, derived, valid } = summary;
  const hasIntervals = intervalHeading(summary) !== undefined;
  const all = [...parameters, ...derived.map((quantity) => ({ ...quantity, status: "derived" }))];
  const rows = all.map(({ name, value, error, status, interval }) => {
    return [
      name,
      value,
      error,
      ...(hasIntervals ? [interval?.lower, interval?.upper, interval?.level] : []),
      status,
      valid,
    ];
  });
  const head = ["name", "value", "error", ...(hasIntervals ? ["lower", "upper", "level"] : []), "status", "valid"];
  return [head, ...rows].map((row) => row.map(csvCell).join(","));
}
