import { countOf, formatNumber } from "../../../format-number.js";
import type { MinimizeResult } from "../../../minimize/result.js";
import { printable } from "../../../report/escape.js";
import { alignColumns } from "../../../report/terminal.js";
import { withFlags } from "../../flags/remedies.js";

const DIGITS = 10;

function table(rows: readonly (readonly string[])[]): string {
  const lines = alignColumns(rows.map((row) => row.map(printable)));
  return lines.map((cells) => `  ${cells.join("  ")}`.trimEnd()).join("\n");
}

/** A result of `minimize` for a terminal. A run that failed says so first, and calls nothing a minimum. */
export function minimizeReport(result: MinimizeResult, isMaximum: boolean, fixed: readonly string[]): string {
  const { values, converged, termination, constraints } = result;
  const value = formatNumber(result.minimum, DIGITS + 2);
  const optimum = isMaximum ? "maximum" : "minimum";
  const status = (name: string): string =>
    fixed.includes(name) ? "fixed" : result.atLimit.includes(name) ? "at limit" : "";
  const conditions = constraints.map(({ text, margin, active, multiplier }) => [
    text,
    formatNumber(margin, 3),
    ...(converged ? [formatNumber(multiplier, 6), active ? "active" : ""] : []),
  ]);
  const effort = `${countOf(result.iterations, "iteration")} and ${countOf(result.evaluations, "evaluation")}`;
  return [
    converged ? `Local ${optimum}: ${value}` : `No ${optimum} was found. It stopped at a value of ${value}.`,
    table(result.names.map((name) => [name, formatNumber(values[name], DIGITS), status(name)])),
    conditions.length > 0 ? table([["constraint", "margin", converged ? "multiplier" : ""], ...conditions]) : "",
    `Method ${result.method}, ${effort}. Stopped by ${termination.reason}:\n${termination.message}`,
    ...result.warnings.map((warning) => `Warning: ${printable(withFlags(warning))}`),
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}
