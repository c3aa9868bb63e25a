import { type Command, Option } from "commander";
import { extendJSON, extendSummary, type FollowUp } from "../../../../analysis/present/follow-up.js";
import { summarise } from "../../../../analysis/present/summarise.js";
import { allIntervals } from "../../../../analysis/result/all-intervals.js";
import type { FitResult } from "../../../../analysis/result/fit-result.js";
import { formatDate } from "../../../../data/column.js";
import { HippofitError } from "../../../../error.js";
import { notComputed } from "../../../../findings/catalogue/after-fit.js";
import type { Warning } from "../../../../findings/warning.js";
import type { Bootstrap } from "../../../../inference/bootstrap/bootstrap.js";
import { METHODS } from "../../../../inference/bootstrap/resample.js";
import type { Interval } from "../../../../inference/profile/interval.js";
import { writeWhole } from "../../../../node/write/write-file.js";
import { csvCell } from "../../../../report/escape.js";
import type { FitSummary, Section } from "../../../../report/summary.js";
import { repeated } from "../../../flags/flag-values.js";
import { warningWithFlags } from "../../../flags/remedies.js";
import { startProgress } from "../../../io/progress.js";
import { extrapolations, predictAll, solveAll } from "./curves.js";
import { deriveAll } from "./derive.js";
import { type AfterFitPlan, readPlan } from "./plan.js";
import { bootstrapSection, predictionSection, solutionSection } from "./sections.js";

/** A result with all that the flags asked for besides. */
export interface AfterFit {
  /** For the reports. It has the intervals, the derived quantities and their warnings. */
  readonly summary: FitSummary;
  /** What the reports show after the parameters. */
  readonly sections: readonly Section[];
  /** The result's JSON with the further keys. */
  readonly json: object;
}

export function addAfterFitOptions(command: Command): Command {
  return command
    .optionsGroup("After the fit:")
    .option("--intervals", "profile intervals, which may be asymmetric, for every parameter and derived quantity")
    .addOption(new Option("--side <side>", "one-sided --intervals: upper limits, or lower").choices(["upper", "lower"]))
    .option("--level <level>", "of intervals and bands: 0.95, 95% or 2sigma (default: 1sigma)")
    .option("--derive <name=formula>", "a formula of the parameters, with its error", repeated)
    .option("--bootstrap <count>", "fit so many resampled tables; --seed repeats them")
    .addOption(new Option("--bootstrap-method <method>", "what to draw anew (default: by cost)").choices(METHODS))
    .option("--predict <x>", "the curve and its band at 1,2,5, at low:high:count, or at t=1,p=2", repeated)
    .addOption(new Option("--band <kind>", "for --predict (default: confidence)").choices(["confidence", "prediction"]))
    .option("--states <names>", "states of differential equations to predict and to plot too, such as A,B", repeated)
    .option("--solve-x <y>", "the x at which the curve has a measured y, or y:sigma", repeated)
    .option("--rows <file>", "write each row's fit, residual, pull and leverage as CSV");
}

/**
 * Reads the flags, so that a mistake in them shows before a long fit, and returns what carries them out.
 * `inputs` are the files that must not be overwritten.
 */
export async function prepareAfterFit(
  flags: Readonly<Record<string, unknown>>,
  inputs: readonly string[],
): Promise<(result: FitResult) => Promise<AfterFit>> {
  const plan = await readPlan(flags, inputs);
  return async (result) => {
    const found = await findAll(result, plan, flags.threads as number | undefined);
    if (plan.rows !== undefined) await writeWhole(plan.rows, rowsAsCsv(result), inputs);
    return present(result, found);
  };
}

/** The quick ones first, so that a misspelt name shows before a long bootstrap. */
async function findAll(result: FitResult, plan: AfterFitPlan, threads: number | undefined): Promise<FollowUp> {
  const warnings: Warning[] = [];
  // A failed fit is still reported, with the reason why this much is missing from it.
  const attempt = async <Value>(flag: string, compute: () => Value | Promise<Value>): Promise<Value | undefined> => {
    try {
      return await compute();
    } catch (error) {
      if (!(error instanceof HippofitError && (!result.converged || error.code === "zero-dof"))) throw error;
      warnings.push(notComputed(flag, error));
      return undefined;
    }
  };
  const derived = deriveAll(result, plan.derive);
  const predictions = plan.predict.length > 0 ? predictAll(result, plan) : undefined;
  const solutions = plan.solveX.length > 0 ? await attempt("--solve-x", () => solveAll(result, plan)) : undefined;
  const intervals = plan.intervals ? await attempt("--intervals", () => intervalsOf(result, plan)) : undefined;
  const bootstrap = plan.bootstrap && (await attempt("--bootstrap", () => bootstrapOf(result, plan, threads)));
  if (predictions) warnings.push(...extrapolations(result, predictions));
  return { derived, predictions, solutions, intervals, bootstrap, warnings };
}

function present(result: FitResult, followUp: FollowUp): AfterFit {
  const { bootstrap, predictions, solutions } = followUp;
  const extended = extendSummary(summarise(result), followUp);
  const summary = { ...extended, warnings: extended.warnings.map(warningWithFlags) };
  const sections = [
    bootstrap && bootstrapSection(bootstrap, summary),
    predictions && predictionSection(predictions, result),
    solutions && solutionSection(solutions, result),
  ];
  return {
    summary,
    sections: sections.filter((section) => section !== undefined),
    get json() {
      return extendJSON(result.toJSON(), followUp);
    },
  };
}

function intervalsOf(result: FitResult, { derive, level, side }: AfterFitPlan): Map<string, Interval> {
  const progress = startProgress("Intervals");
  try {
    return allIntervals(result, { level, side, derive, onProgress: progress.update });
  } finally {
    progress.stop();
  }
}

async function bootstrapOf(
  result: FitResult,
  { bootstrap, derive, level }: AfterFitPlan,
  threads: number | undefined,
): Promise<Bootstrap> {
  const { bootstrapParallel } = await import("../../../../node/batch/refits.js");
  const progress = startProgress("Bootstrap");
  const { seed } = result.record.request.options;
  try {
    const formulas = derive.map(({ formula }) => formula);
    const found = await bootstrapParallel(result, {
      ...bootstrap,
      level,
      seed,
      derive: formulas,
      threads,
      onProgress: progress.update,
    });
    const names = [...Object.keys(result.values), ...Object.keys(result.derived)];
    const renamed = <Value>(byFormula: Readonly<Record<string, Value>>): Record<string, Value> =>
      Object.fromEntries([
        ...names.map((name) => [name, byFormula[name]]),
        ...derive.map(({ name, formula }) => [name, byFormula[formula]]),
      ]);
    return { ...found, errors: renamed(found.errors), intervals: renamed(found.intervals) };
  } finally {
    progress.stop();
  }
}

function rowsAsCsv(result: FitResult): string {
  const table = result.rowTable({ components: true });
  const dates = result.record.dataSets.flatMap((dataSet) => dataSet.dates);
  const columns = Object.entries(table).map(([name, cells]) =>
    dates.includes(name) ? cells.map((seconds) => formatDate(Number(seconds))) : cells,
  );
  const lines = columns[0].map((_, row) => columns.map((cells) => csvCell(cells[row])).join(","));
  return `${Object.keys(table).map(csvCell).join(",")}\n${lines.join("\n")}\n`;
}
