import type { PredictedPoint, SolvedPoint } from "../../../../analysis/present/follow-up.js";
import type { FitResult } from "../../../../analysis/result/fit-result.js";
import { formatDate } from "../../../../data/column.js";
import { IMPLICIT_Y } from "../../../../fcn/data-set/bind.js";
import {
  countOf,
  formatMeasurement,
  formatNumber,
  plain,
  roundToError,
  significant,
} from "../../../../format-number.js";
import type { Bootstrap } from "../../../../inference/bootstrap/bootstrap.js";
import { printable } from "../../../../report/escape.js";
import { formatLevel } from "../../../../report/parameter-rows.js";
import type { FitSummary, Section } from "../../../../report/summary.js";
import { alignColumns } from "../../../../report/terminal.js";

interface Line {
  readonly label: string;
  readonly value: number;
  readonly error: number;
  readonly lower: number;
  readonly upper: number;
}

const DRAWN = { rows: "resampled rows", residuals: "resampled residuals", parametric: "data simulated from the fit" };

export function bootstrapSection(bootstrap: Bootstrap, { parameters, derived }: FitSummary): Section {
  const { method, replicates, failed, seed, level, errors, intervals } = bootstrap;
  const lines = [...parameters, ...derived]
    .filter(({ name }) => errors[name] !== 0)
    .map(({ name, value }) => ({ label: name, value, error: errors[name], ...intervals[name] }));
  const heading = `Bootstrap: ${countOf(replicates, "fit")} to ${DRAWN[method]}, seed ${seed}, ${failed || "none"} failed`;
  return section(heading, `${formatLevel(level)} interval`, lines);
}

export function predictionSection(predicted: readonly PredictedPoint[], result: FitResult): Section {
  const { dates } = result.record.dataSets[0];
  const show = ([column, x]: [string, number]): string =>
    `${column} = ${dates.includes(column) ? formatDate(x) : formatNumber(x, 12)}`;
  const lines = predicted.map((each) => ({
    ...each,
    label: `${inGroup(each, result)}${curveName(each, result)} at ${Object.entries(each.at).map(show).join(", ")}`,
  }));
  return section("Predicted", `${formatLevel(predicted[0].level)} ${predicted[0].kind} band`, lines);
}

export function solutionSection(solved: readonly SolvedPoint[], result: FitResult): Section {
  const { curve, dates } = result.record.dataSets[0];
  const lines = solved.map((each) => ({
    ...each,
    label: `${inGroup(each, result)}${curve.variables[0].column} at ${curveName(each, result)} = ${each.y}`,
  }));
  return section("Solved", `${formatLevel(solved[0].level)} interval`, lines, dates.length > 0 ? asDates : asNumbers);
}

function curveName({ response, state }: { response?: string; state?: string }, { record }: FitResult): string {
  const y = state ?? response ?? record.dataSets[0].y ?? "density";
  return y === IMPLICIT_Y ? "model" : y;
}

function inGroup({ group }: { group?: string }, { record }: FitResult): string {
  return group === undefined ? "" : `${record.dataSets[0].group?.by} = ${group}: `;
}

/** The value with its error, then the two ends. */
function asNumbers({ value, error, lower, upper }: Line): string[] {
  const ends = roundToError([lower, upper], error) ?? [significant(lower), significant(upper)];
  return [formatMeasurement(value, error), ...ends.map(plain)];
}

function asDates({ value, error, lower, upper }: Line): string[] {
  const date = (seconds: number): string =>
    Math.abs(seconds) < 1e12 ? formatDate(Math.round(seconds)) : String(seconds);
  return [`${date(value)} ± ${formatNumber(error, 2)} s`, date(lower), date(upper)];
}

function section(heading: string, kind: string, lines: readonly Line[], format = asNumbers): Section {
  const rows = lines.map((line) => {
    const [measured, lower, upper] = format(line);
    return { label: line.label, measured, interval: `${lower} to ${upper}` };
  });
  return { heading, kind, rows };
}

export function sectionText({ heading, kind, rows }: Section): string {
  const table = rows.map(({ label, measured, interval }) => [`${printable(label)}:`, measured, `${kind} ${interval}`]);
  return [heading, ...alignColumns(table).map((cells) => `  ${cells.join("  ")}`.trimEnd())].join("\n");
}
