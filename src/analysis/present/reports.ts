import { fields, flag, oneOf, type Rule, type Rules } from "../../check.js";
import type { ReadOptions } from "../../data/read/read-options.js";
import { levelRule } from "../../inference/level.js";
import { shellCommand } from "../../report/escape.js";
import { type ReportParts, htmlPage, htmlReport } from "../../report/html.js";
import type { FitSummary } from "../../report/summary.js";
import { parameterTable, TABLE_FORMATS, type TableFormat } from "../../report/tables.js";
import { allIntervals } from "../result/all-intervals.js";
import type { SolvedFit } from "../result/solved-fit.js";
import type { FitRecord } from "../result/record.js";
import { commandLine } from "../spec/to-flags.js";
import { plotFit } from "./figures/fit-figure.js";
import { checkFitPlot, type FitPlotOptions } from "./figures/options.js";
import { extendSummary } from "./follow-up.js";
import { summarise } from "./summarise.js";

/** What a table of parameters holds. */
export interface TableOptions {
  /** Adds a profile interval to each quantity that varies: true for one sigma, or a level such as 0.95. */
  readonly intervals?: boolean | number;
}

/** What an HTML report holds. */
export interface HTMLOptions extends TableOptions {
  /** Markup to stand in a page of your own, in place of a whole page. */
  readonly fragment?: boolean;
  /** The options of its plot. */
  readonly plot?: FitPlotOptions;
}

const LIST_OF_NUMBERS = /\[\n[^[\]{}"]*\]/g;

const intervals: Rule = (value, path) => (typeof value === "boolean" ? undefined : levelRule(value, path));
const HTML_RULES: Rules<HTMLOptions> = { intervals, fragment: flag, plot: checkFitPlot };

export function tableOf(result: SolvedFit, format: TableFormat, options: TableOptions = {}): string {
  oneOf(TABLE_FORMATS)(format, "format");
  fields({ intervals })(options, "options");
  return parameterTable(summaryWith(result, options), format);
}

export function htmlOf(result: SolvedFit, options: HTMLOptions = {}): string {
  fields(HTML_RULES)(options, "options");
  const summary = summaryWith(result, options);
  return (options.fragment ? htmlReport : htmlPage)(summary, reportPartsOf(result, options.plot));
}

function summaryWith(result: SolvedFit, { intervals = false }: TableOptions): FitSummary {
  // A fit that has not converged has no minimum to take intervals about, and its verdict says so.
  if (intervals === false || !result.converged) return summarise(result);
  const found = allIntervals(result, { level: intervals === true ? undefined : intervals });
  return extendSummary(summarise(result), { intervals: found });
}

/** The plot, if the data are at hand, and what repeats the fit. `read` are the options that the table was read with. */
export function reportPartsOf(result: SolvedFit, plot: FitPlotOptions = {}, read: ReadOptions = {}): ReportParts {
  const { spec, parts } = result.toJSON();
  const json = JSON.stringify(parts ? { parts, options: spec } : spec, null, 2);
  return {
    plot: result.hasData ? plotFit(result, { theme: "auto", ...plot }).svg : undefined,
    spec: json.replace(LIST_OF_NUMBERS, (list) => list.replace(/\s+/g, " ")),
    command: parts ? undefined : commandOf(result.record, read),
  };
}

function commandOf({ request, dataSets: [{ source, curve }] }: FitRecord, read: ReadOptions): string | undefined {
  if (source === undefined || curve.model.formula === undefined) return undefined;
  const file = source === "standard input" ? "-" : source;
  return commandLine(request.specs[0], file, read) ?? shellCommand(["hippofit", "fit", file, "--spec", "spec.json"]);
}
