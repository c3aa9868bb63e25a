import { type Command, Option } from "commander";
import { loadSpec, type SavedSpec } from "../../../analysis/result/saved/saved-spec.js";
import type { FitSpec } from "../../../analysis/spec/spec.js";
import { isRecord } from "../../../check.js";
import type { DataSource } from "../../../data/data-source.js";
import { HippofitError } from "../../../error.js";
import { LOSS_NAMES } from "../../../fcn/likelihoods/losses.js";
import { COST_NAMES } from "../../../fcn/likelihoods/registry.js";
import { readTable } from "../../../node/read/read-table.js";
import {
  assignments,
  badFlag,
  byName,
  items,
  once,
  repeated,
  toInterval,
  toMeasurement,
  toNumber,
  unquoted,
} from "../../flags/flag-values.js";
import { readJSON } from "../../flags/read-json.js";

type Spec = Record<string, unknown>;

/** A flag of `hippofit fit` that sets a key of the spec. */
interface SpecFlag {
  readonly usage: string;
  readonly help: string;
  readonly key: keyof FitSpec;
  /** Makes the key's value from every use of the flag. */
  readonly read: (texts: readonly string[], flag: string) => unknown;
}

type FlagParser = SpecFlag["read"];

const text = once((value) => value);
const number = once((value, flag) => toNumber(value, flag, "10"));
const names: FlagParser = (texts) => items(texts).map(unquoted);
/** One column, formula or number, or several between commas. */
const sources = once((value) =>
  items([value]).length > 1 ? items([value]).map((item) => (/^`[^`]*`$/.test(item) ? unquoted(item) : item)) : value,
);
const isFile = (value: string): boolean => !value.includes("=") && /\.json$/i.test(value);

function cuts(invert: boolean): FlagParser {
  return (texts, flag) =>
    assignments(texts, flag, "t=1:20").map(([column, ends]) => {
      const [min, max] = toInterval(ends, flag, "t=1:20");
      return { column, min: min ?? undefined, max: max ?? undefined, ...(invert && { invert }) };
    });
}

async function matrix(path: string, flag: string): Promise<unknown> {
  if (isFile(path)) return readJSON(path, flag);
  const table = await readTable(path);
  return table.names.map((name) => table.column(name));
}

const FLAGS: Readonly<Record<string, readonly SpecFlag[]>> = {
  "Model and columns:": [
    {
      usage: "-m, --model <formula>",
      key: "model",
      read: text,
      help: 'such as "a*exp(-t/tau) + c", or a built-in (see hippofit models)',
    },
    { usage: "--define <file>", key: "define", read: once(readJSON), help: "a JSON file of your own models" },
    {
      usage: "--x <columns>",
      key: "x",
      read: names,
      help: "the variables (default: names in the formula that are columns)",
    },
    {
      usage: "--y <column>",
      key: "y",
      read: sources,
      help: "what to fit: a column or a formula of columns, a list for several responses, or 0 for an implicit relation",
    },
    {
      usage: "--sigma <column>",
      key: "sigma",
      read: sources,
      help: 'the error of y: a column, a number, or a formula such as "0.05*y"',
    },
    { usage: "--sigma-x <column>", key: "sigmaX", read: text, help: "the error of x, in the same forms" },
    {
      usage: "--y-covariance <file>",
      key: "yCovariance",
      read: once(matrix),
      help: "the covariance of y, as a table or JSON",
    },
    {
      usage: "--cut <column=low:high>",
      key: "cuts",
      read: cuts(false),
      help: "fit only these rows; either end may be left out",
    },
    { usage: "--exclude <column=low:high>", key: "cuts", read: cuts(true), help: "leave these rows out" },
    {
      usage: "--range <low:high>",
      key: "range",
      read: (texts, flag) =>
        texts.some((each) => each.includes("="))
          ? byName(texts, flag, "m=5:6,t=0:8", toInterval)
          : once((value) => toInterval(value, flag, "0:10"))(texts, flag),
      help: "a cut on x, and where densities are normalised; for two variables, m=5:6,t=0:8",
    },
    {
      usage: "--group-by <column>",
      key: "groups",
      read: once((by) => ({ by })),
      help: "one joint fit, with parameters for each group",
    },
    {
      usage: "--shared <names>",
      key: "groups",
      read: (texts, flag) => ({ shared: names(texts, flag) }),
      help: "the parameters that all groups have in common",
    },
  ],
  "Parameters (lists are split at commas, or repeat the flag):": [
    {
      usage: "--start <name=value>",
      key: "start",
      read: (texts, flag) =>
        texts.length === 1 && isFile(texts[0])
          ? readJSON(texts[0], flag)
          : byName(texts, flag, "a=100,tau=2", toNumber),
      help: "starting values, or a saved result (default: searched for)",
    },
    {
      usage: "--fix <name=value>",
      key: "fixed",
      read: (texts, flag) => byName(texts, flag, "c=0", toNumber),
      help: "hold a parameter",
    },
    {
      usage: "--limit <name=low:high>",
      key: "limits",
      read: (texts, flag) => byName(texts, flag, "tau=0:", toInterval),
      help: "either end may be left out",
    },
    {
      usage: "--tie <name=formula>",
      key: "ties",
      read: (texts, flag) => byName(texts, flag, "a2=a/2", String),
      help: "make a parameter follow others",
    },
    {
      usage: "--prior <name=mean:sd>",
      key: "priors",
      read: (texts, flag) => byName(texts, flag, "c=1.05:0.08", toMeasurement),
      help: "a measurement from elsewhere",
    },
    { usage: "--constraint <relation>", key: "constraints", read: items, help: 'such as "a + b <= 1"' },
  ],
  "Cost:": [
    {
      usage: "--cost <name>",
      key: "cost",
      read: text,
      help: `${COST_NAMES.join(", ")}; chi2 by default`,
    },
    { usage: "--trials <column>", key: "trials", read: text, help: "for binomial: the number of trials" },
    {
      usage: "--bin-edges <low,high>",
      key: "binEdges",
      read: names,
      help: "integrate the model over the bins in these columns",
    },
    { usage: "--bins <count>", key: "bins", read: number, help: "count the rows in bins of x, and fit the counts" },
    { usage: "--loss <name>", key: "loss", read: text, help: `against outliers: ${LOSS_NAMES.join(", ")}` },
    {
      usage: "--loss-scale <number>",
      key: "lossScale",
      read: number,
      help: "where the loss sets in, in sigmas (default 1)",
    },
  ],
  "Noise:": [
    {
      usage: "--noise <formula>",
      key: "noise",
      read: sources,
      help: 'the error of y with fitted parameters, such as "hypot(s0, s1*f)"',
    },
    {
      usage: "--autocorrelation <name>",
      key: "autocorrelation",
      read: text,
      help: "a parameter for the distance in x over which residuals are correlated",
    },
    {
      usage: "--censored <column>",
      key: "censored",
      read: sources,
      help: "-1 where the true value is below the cell, 1 where above, else 0",
    },
    {
      usage: "--x-errors <kind>",
      key: "xErrors",
      read: text,
      help: "how --sigma-x counts: effective (default) or orthogonal",
    },
    { usage: "--weights <column>", key: "weights", read: text, help: "the weight of each event" },
    {
      usage: "--weights-squared <column>",
      key: "weightsSquared",
      read: text,
      help: "for poisson: the sum of squared weights in each bin",
    },
    {
      usage: "--templates <columns>",
      key: "templates",
      read: names,
      help: "for poisson: the columns that are counts from a finite sample",
    },
  ],
  "Method:": [
    { usage: "--error-scale <kind>", key: "errorScale", read: text, help: "absolute, or scaled by the scatter" },
    { usage: "--method <name>", key: "method", read: text, help: "auto, lm or bfgs" },
    {
      usage: "--covariance <kind>",
      key: "covariance",
      read: text,
      help: "gauss-newton, hessian, quasi-newton or sandwich",
    },
    {
      usage: "--search <when>",
      key: "search",
      read: text,
      help: "for a lower minimum: auto, check, always or never (default: check; in a batch, auto)",
    },
    { usage: "--seed <number>", key: "seed", read: number, help: "seeds the search" },
    {
      usage: "--max-iterations <count>",
      key: "maxIterations",
      read: number,
      help: "default 2000 for lm, 10000 for bfgs",
    },
    {
      usage: "--tolerance <number>",
      key: "tolerance",
      read: number,
      help: "the relative step that ends the fit (default 1e-10)",
    },
    { usage: "--time-limit <seconds>", key: "timeLimit", read: number, help: "for the search and the fit together" },
  ],
};

/** Adds `--spec`, and a flag for every key of a spec. */
export function addSpecFlags(command: Command): Command {
  command.addOption(
    new Option("--spec <file>", "the spec as JSON, or a saved result; flags add to it").helpGroup("Model and columns:"),
  );
  for (const [group, flags] of Object.entries(FLAGS)) {
    for (const { usage, help } of flags)
      command.addOption(new Option(usage, help).argParser(repeated).helpGroup(group));
  }
  return command;
}

/** The spec that the flags describe. Its shape is left for `fit` to check. */
export async function specFromFlags(flags: Readonly<Record<string, unknown>>): Promise<FitSpec> {
  const spec = typeof flags.spec === "string" ? await readSpec(flags.spec) : {};
  for (const { usage, key, read } of Object.values(FLAGS).flat()) {
    const option = new Option(usage);
    const texts = flags[option.attributeName()] as readonly string[] | undefined;
    if (texts) spec[key] = merged(key, spec[key], await read(texts, option.long as string));
  }
  if (spec.model === undefined) throw badFlag("--model", "no model was given", '"a*exp(-t/tau) + c"');
  if (isRecord(spec.groups) && spec.groups.by === undefined) {
    const [by] = items((flags.by ?? []) as readonly string[]);
    const cause = by
      ? "--by fits each group alone, so --shared needs this instead"
      : "--shared needs a column to group by";
    throw badFlag("--group-by", cause, by ?? "sample");
  }
  return loadSpec(spec as unknown as SavedSpec);
}

/** The spec with the whole text of `--y` or `--sigma` in place of a list, where a column has that name with its comma. */
export function withWholeNames(spec: FitSpec, flags: Readonly<Record<string, unknown>>, data: DataSource): FitSpec {
  return (["y", "sigma"] as const).reduce((whole, key) => {
    const [written] = (flags[key] ?? []) as readonly string[];
    return Array.isArray(spec[key]) && written !== undefined && data.find(written) !== undefined
      ? { ...whole, [key]: written }
      : whole;
  }, spec);
}

/** The files that a spec was read from, which no output may overwrite. */
export function specFiles(flags: Readonly<Record<string, unknown>>): string[] {
  const paths = [flags.spec, flags.define, flags.yCovariance, (flags.start as string[] | undefined)?.filter(isFile)];
  return paths.flat().filter((path) => typeof path === "string");
}

async function readSpec(path: string): Promise<Spec> {
  const json = await readJSON(path, "--spec");
  const spec = isRecord(json) && json.format === "hippofit-fit" ? json.spec : json;
  if (isRecord(spec)) return spec;
  throw new HippofitError(
    "bad-json",
    `--spec: "${path}" does not hold an object. Write it as { "model": "a*x + b", … }.`,
  );
}

/** Cuts and constraints add up, settings by name are merged, and anything else is replaced. */
function merged(key: string, earlier: unknown, later: unknown): unknown {
  if ((key === "cuts" || key === "constraints") && Array.isArray(earlier)) return [...earlier, ...(later as unknown[])];
  if (!isRecord(earlier) || !isRecord(later) || later.format !== undefined) return later;
  return { ...(isRecord(earlier.values) ? earlier.values : earlier), ...later };
}
