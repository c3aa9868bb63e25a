import { countOf, formatNumber } from "../../../format-number.js";
import type { Contour } from "../../../inference/profile/contour.js";
import type { FormulaOptions } from "../../../minimize/options.js";
import { printable } from "../../../report/escape.js";
import { formatLevel, intervalKind } from "../../../report/parameter-rows.js";
import { alignColumns } from "../../../report/terminal.js";
import { withFlags } from "../../flags/remedies.js";
import type { ProfiledResult } from "./profiles.js";

const DIGITS = 10;

function table(rows: readonly (readonly string[])[]): string {
  const lines = alignColumns(rows.map((row) => row.map(printable)));
  return lines.map((cells) => `  ${cells.join("  ")}`.trimEnd()).join("\n");
}

/** The cells of a variable's error and interval, if they were asked for. */
function uncertainty({ values, errors, free, intervals }: ProfiledResult, name: string): string[] {
  if (!errors) return [];
  const error = Number.isNaN(errors[name])
    ? "no error"
    : free?.includes(name)
      ? `± ${formatNumber(errors[name], 4)}`
      : "";
  if (!intervals) return [error];
  if (!Object.hasOwn(intervals, name)) return [error, ""];
  const interval = intervals[name];
  const ends = interval.side ? [interval[interval.side]] : [interval.lower, interval.upper];
  return [
    error,
    `${intervalKind(interval)} ${ends.map((end) => formatNumber(end, digitsFor(end, values[name]))).join(" to ")}`,
  ];
}

/** Enough to show four digits of the distance from the best value. */
function digitsFor(end: number, best: number): number {
  const lost = Math.ceil(Math.log10(Math.abs(end / (end - best))));
  return 4 + (Number.isFinite(lost) ? Math.min(Math.max(lost, 0), 12) : 0);
}

function contourTable({ names, level, points }: Contour): string {
  const rows = points.map((point) => point.map((value) => formatNumber(value, DIGITS)));
  return `${formatLevel(level)} contour:\n${table([names, ...rows])}`;
}

/** A result of `minimize` for a terminal. A run that failed says so first, and calls nothing a minimum. */
export function minimizeReport(result: ProfiledResult, { maximize, search, fixed = {} }: FormulaOptions): string {
  const { values, converged, termination, constraints } = result;
  const value = formatNumber(result.minimum, DIGITS + 2);
  const optimum = maximize ? "maximum" : "minimum";
  const heading = search === "always" ? `${maximize ? "Highest" : "Lowest"} ${optimum} found` : `Local ${optimum}`;
  const status = (name: string): string =>
    Object.hasOwn(fixed, name) ? "fixed" : result.atLimit.includes(name) ? "at limit" : "";
  const conditions = constraints.map(({ text, margin, active, multiplier }) => [
    text,
    formatNumber(margin, 3),
    ...(converged ? [formatNumber(multiplier, 6), active ? "active" : ""] : []),
  ]);
  const effort = `${countOf(result.iterations, "iteration")} and ${countOf(result.evaluations, "evaluation")}`;
  return [
    converged ? `${heading}: ${value}` : `No ${optimum} was found. It stopped at a value of ${value}.`,
    table(
      result.names.map((name) => [
        name,
        formatNumber(values[name], DIGITS),
        ...uncertainty(result, name),
        status(name),
      ]),
    ),
    conditions.length > 0 ? table([["constraint", "margin", converged ? "multiplier" : ""], ...conditions]) : "",
    ...(result.contours ?? []).map(contourTable),
    `Method ${result.method}, ${effort}. Stopped by ${termination.reason}:\n${termination.message}`,
    ...result.warnings.map((warning) => `Warning: ${printable(withFlags(warning))}`),
  ]
    .filter((part) => part !== "")
    .join("\n\n");
}
