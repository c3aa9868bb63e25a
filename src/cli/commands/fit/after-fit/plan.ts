import { parseDate } from "../../../../data/read/cells/dates.js";
import { HippofitError } from "../../../../error.js";
import type { BootstrapMethod } from "../../../../inference/bootstrap/resample.js";
import { ONE_SIGMA } from "../../../../math/distributions.js";
import { badFlag, byName, items, toLevel, toMeasurement, toNumber } from "../../../flags/flag-values.js";
import { checkOutput } from "../../../io/check-output.js";
import { type NamedFormula, toFormulas } from "./derive.js";

/** What the flags ask for after a fit. */
export interface AfterFitPlan {
  readonly intervals: boolean;
  readonly side?: "upper" | "lower";
  readonly level: number;
  readonly derive: readonly NamedFormula[];
  readonly bootstrap?: { readonly replicates: number; readonly method?: BootstrapMethod };
  readonly predict: readonly (number | Readonly<Record<string, number>>)[];
  readonly band: "confidence" | "prediction";
  readonly states: readonly string[];
  readonly solveX: readonly { readonly y: number; readonly sigma?: number }[];
  readonly rows?: string;
}

interface AfterFitFlags {
  readonly intervals?: boolean;
  readonly side?: AfterFitPlan["side"];
  readonly level?: string;
  readonly derive?: readonly string[];
  readonly bootstrap?: string;
  readonly bootstrapMethod?: BootstrapMethod;
  readonly predict?: readonly string[];
  readonly band?: AfterFitPlan["band"];
  readonly states?: readonly string[];
  readonly solveX?: readonly string[];
  readonly rows?: string;
}

const ROWS = { flag: "--rows", endings: [".csv"], firstLine: /,standardised_*,leverage_*(,|$)/ };

export async function readPlan(flags: AfterFitFlags, inputs: readonly string[]): Promise<AfterFitPlan> {
  const {
    intervals = false,
    level,
    derive = [],
    bootstrap,
    predict = [],
    band = "confidence",
    solveX = [],
    rows,
  } = flags;
  requireWith(
    "--level",
    level,
    "--intervals, --bootstrap, --predict or --solve-x",
    flags.intervals ?? bootstrap ?? flags.predict ?? flags.solveX,
  );
  requireWith("--side", flags.side, "--intervals", flags.intervals);
  requireWith("--bootstrap-method", flags.bootstrapMethod, "--bootstrap", bootstrap);
  requireWith("--band", flags.band, "--predict", flags.predict);
  if (rows !== undefined) await checkOutput(rows, ROWS, inputs);
  return {
    intervals,
    ...readIntervalFlags(level, flags.side),
    derive: toFormulas(derive),
    bootstrap:
      bootstrap === undefined
        ? undefined
        : { replicates: toCount(bootstrap, "--bootstrap", "1000"), method: flags.bootstrapMethod },
    predict: predict.flatMap(toPlaces),
    band,
    states: items(flags.states ?? []),
    solveX: items(solveX).map(toReading),
    rows,
  };
}

/** `--level` and `--side`. */
export function readIntervalFlags(
  text: string | undefined,
  side: AfterFitPlan["side"],
): Pick<AfterFitPlan, "level" | "side"> {
  const level = text === undefined ? ONE_SIGMA : toLevel(text, "--level");
  if (side && level <= 0.5) throw badFlag("--level", `with --side it must be above 50%, and "${text}" is not`, "95%");
  return { level, side };
}

export function requireWith(flag: string, value: unknown, others: string, otherValue: unknown): void {
  if (value !== undefined && otherValue === undefined)
    throw new HippofitError(
      "conflicting-options",
      `${flag} has no effect without ${others}. Add that, or leave it out.`,
    );
}

function toCount(text: string, flag: string, example: string): number {
  const count = toNumber(text, flag, example);
  if (Number.isInteger(count) && count >= 2 && count <= 1e6) return count;
  throw badFlag(flag, `"${text}" is not a whole number from 2 to 1,000,000`, example);
}

function toPlaces(text: string): AfterFitPlan["predict"] {
  const [flag, example] = ["--predict", "1,2,5 or 0:10:21 or t=1,p=2"];
  const toX = (part: string): number =>
    (Number.isNaN(Number(part)) ? parseDate(part.trim()) : undefined) ?? toNumber(part, flag, example);
  if (text.includes("=")) return [byName([text], flag, example, toX)];
  const parts = items([text]);
  if (parts.length === 0) throw badFlag(flag, "no place is given", example);
  return parts.flatMap((item) => {
    // Times of day have colons of their own, so low..high..count serves too.
    const steps = item.split(item.includes("..") ? ".." : ":");
    if (steps.length !== 3 || parseDate(item) !== undefined) return [toX(item)];
    const [low, high, count] = [toX(steps[0]), toX(steps[1]), toCount(steps[2], flag, example)];
    return Array.from({ length: count }, (_, k) => low + ((high - low) * k) / (count - 1));
  });
}

function toReading(text: string): AfterFitPlan["solveX"][number] {
  const [flag, example] = ["--solve-x", "0.5 or 0.5:0.02"];
  if (!/:|±|\+\/?-/.test(text)) return { y: toNumber(text, flag, example) };
  const [y, sigma] = toMeasurement(text, flag, example);
  return { y, sigma };
}
