import { type Command, Option } from "commander";
import { toSaved } from "../../../analysis/result/saved/numbers.js";
import { HippofitError } from "../../../error.js";
import { notComputed } from "../../../findings/catalogue/after-fit.js";
import { distinct } from "../../../findings/warning.js";
import type { Contour } from "../../../inference/profile/contour.js";
import type { Interval, IntervalOptions } from "../../../inference/profile/interval.js";
import type { MinimizeErrors, MinimizeResult } from "../../../minimize/result.js";
import { badFlag, items, repeated } from "../../flags/flag-values.js";
import { readIntervalFlags, requireWith } from "../fit/after-fit/plan.js";

export interface ProfileFlags {
  readonly intervals?: boolean;
  readonly side?: IntervalOptions["side"];
  readonly level?: string;
  readonly contour?: readonly string[];
}

interface ProfilePlan extends IntervalOptions {
  readonly intervals: boolean;
  readonly pairs: readonly (readonly string[])[];
}

/** A result with the intervals and contours that the flags asked for, and with their warnings. */
export interface ProfiledResult
  extends MinimizeResult,
    Partial<Pick<MinimizeErrors, "errors" | "free" | "covariance" | "correlation" | "valid">> {
  readonly intervals?: Readonly<Record<string, Interval>>;
  readonly contours?: readonly Contour[];
}

export function addProfileFlags(command: Command): void {
  command
    .option("--intervals", "profile intervals, which may be asymmetric, for every free variable")
    .addOption(new Option("--side <side>", "one-sided --intervals: upper limits, or lower").choices(["upper", "lower"]))
    .option("--contour <first,second>", "the edge of the joint region of two variables or formulas", repeated)
    .option("--level <level>", "of intervals and contours: 0.95, 95% or 2sigma (default: 1sigma)");
}

export function readProfileFlags({ intervals, side, level, contour }: ProfileFlags, errorDef?: number): ProfilePlan {
  requireWith("--intervals", intervals, "--error-def", errorDef);
  requireWith("--contour", contour, "--error-def", errorDef);
  requireWith("--side", side, "--intervals", intervals);
  requireWith("--level", level, "--intervals or --contour", intervals ?? contour);
  const pairs = (contour ?? []).map((text) => {
    const pair = items([text]);
    if (pair.length !== 2) throw badFlag("--contour", `"${text}" does not name two variables`, "x,y");
    return pair;
  });
  return { intervals: intervals === true, pairs, ...readIntervalFlags(level, side) };
}

/** A run that failed is still reported, with the reason why this much is missing from it. */
export function findProfiles(plain: MinimizeResult, { intervals, pairs, level, side }: ProfilePlan): ProfiledResult {
  if (!intervals && pairs.length === 0) return plain;
  const result = plain as MinimizeResult & MinimizeErrors;
  try {
    const contours = pairs.map(([first, second]) => result.contour(first, second, { level }));
    const byName = (intervals ? result.free : []).map(
      (name) => [name, result.interval(name, { level, side })] as const,
    );
    const carried = [...byName.map(([, interval]) => interval), ...contours].flatMap(({ warnings }) => warnings);
    return {
      ...result,
      ...(intervals && { intervals: Object.fromEntries(byName) }),
      ...(pairs.length > 0 && { contours }),
      warnings: distinct([...result.warnings, ...carried]),
    };
  } catch (error) {
    if (!(error instanceof HippofitError && error.code === "not-converged")) throw error;
    return { ...result, warnings: [...result.warnings, notComputed(intervals ? "--intervals" : "--contour", error)] };
  }
}

/** Errors and intervals write NaN and the infinities as text, as those of a saved fit do. */
export function toJSON(result: ProfiledResult): object {
  const { errors, covariance, correlation, intervals, contours } = result;
  return { ...result, trace: undefined, ...toSaved({ errors, covariance, correlation, intervals, contours }) };
}
