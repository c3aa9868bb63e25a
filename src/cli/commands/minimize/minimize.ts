import type { Command } from "commander";
import { isRecord } from "../../../check.js";
import { HippofitError } from "../../../error.js";
import type { FormulaOptions } from "../../../minimize/options.js";
import { printableJSON } from "../../../report/escape.js";
import { byName, items, once, repeated, toInterval, toNumber } from "../../flags/flag-values.js";
import { readJSON } from "../../flags/read-json.js";
import { print } from "../../io/print.js";
import { addTraceFlags, showTrace, type TraceFlags, wantsTrace } from "../../io/trace.js";
import { addProfileFlags, findProfiles, type ProfileFlags, readProfileFlags, toJSON } from "./profiles.js";

interface MinimizeFlags extends TraceFlags, ProfileFlags {
  readonly [flag: string]: unknown;
  readonly resume?: string;
}

/** A flag of `hippofit minimize`, and the option that it sets: a key, or `lineSearch.` and a key. */
type OptionFlag = [usage: string, option: string, read: (texts: string[], flag: string) => unknown, help: string];

const text = once((value) => value);
const number = once((value, flag) => toNumber(value, flag, "10"));
const numbers = (texts: string[], flag: string): object => byName(texts, flag, "x=1,y=2", toNumber);

// biome-ignore format: one flag a line
const FLAGS: Readonly<Record<string, readonly OptionFlag[]>> = {
  "Variables:": [
    ["--start <name=value>", "start", numbers, "where to start (default: 1)"],
    ["--fix <name=value>", "fixed", numbers, "hold variables at these values"],
    ["--limit <name=low:high>", "limits", (texts, flag) => byName(texts, flag, "x=0:", toInterval), "either end may be left out"],
    ["--constraint <relation>", "constraints", items, 'such as "x + y <= 1", with <=, >= or =='],
    ["--scale <name=size>", "scale", numbers, "the typical size of a variable (default: that of the start)"],
  ],
  "Search:": [
    ["--search <when>", "search", text, "always, to seek the lowest minimum within the limits (default: never)"],
    ["--seed <number>", "seed", number, "of the search (default: 0)"],
  ],
  "Method:": [
    ["--method <name>", "method", text, "auto, bfgs, dogleg, lbfgsb or sqp"],
    ["--line-search <conditions>", "lineSearch.conditions", text, "strong, weak or exact"],
    ["--c1 <number>", "lineSearch.c1", number, "of the Wolfe conditions (default: 1e-4)"],
    ["--c2 <number>", "lineSearch.c2", number, "of the Wolfe conditions (default: 0.9)"],
    ["--first-step <number>", "lineSearch.firstStep", number, "of each line search (default: 1)"],
    ["--max-step <number>", "lineSearch.maxStep", number, "of each line search"],
    ["--line-evaluations <count>", "lineSearch.maxEvaluations", number, "of each line search (default: 40)"],
    ["--radius <number>", "radius", number, "dogleg's first trust radius (default: 1)"],
    ["--history <count>", "history", number, "the steps that lbfgsb remembers (default: 10)"],
  ],
  "Stopping:": [
    ["--gradient-tolerance <number>", "gradientTolerance", number, "on the gradient's largest entry (default: 0)"],
    ["--step-tolerance <number>", "stepTolerance", number, "on the next step, relative (default: 1e-10)"],
    ["--value-tolerance <number>", "valueTolerance", number, "on the predicted reduction, relative (default: 1e-20)"],
    ["--constraint-tolerance <number>", "constraintTolerance", number, "on a violation, relative (default: 1e-10)"],
    ["--lower-bound <value>", "lowerBound", number, "a value that the formula cannot go below, or need not"],
    ["--upper-bound <value>", "upperBound", number, "the same with --maximize"],
    ["--max-iterations <count>", "maxIterations", number, "(default: 10000)"],
    ["--max-evaluations <count>", "maxEvaluations", number, "of the formula"],
    ["--time-limit <seconds>", "timeLimit", number, "for the run, with its search and standard errors"],
  ],
  "Errors:": [
    ["--error-def <rise>", "errorDef", number, "gives errors. The rise of one sigma: 1 for chi-squared, 0.5 for -ln L"],
  ],
};

const EXAMPLES = `
Examples:
  hippofit minimize "(1 - x)^2 + 100*(y - x^2)^2" --start x=-1.2,y=1 --trace
  hippofit minimize "x*y" --maximize --constraint "x + 2*y <= 4" --limit x=0:,y=0: --start x=1,y=1 --json
  hippofit minimize "s + 2 - 3*log(s + 2)" --limit s=0: --error-def 0.5 --intervals --side upper --level 95%
  hippofit minimize "x^2/20 + sin(3*x)" --limit x=-10:10 --search always
  hippofit minimize --start x=1 -- "-x*exp(-x)"      (a formula that begins with a minus goes last, after --)

Exit status: 0 converged, 1 not converged or with --error-def not valid, 2 bad input or usage.`;

/** Adds `hippofit minimize FORMULA`. */
export function addMinimizeCommand(program: Command): void {
  const command = program
    .command("minimize")
    .description("find a minimum of a formula, within limits and constraints")
    .argument("<formula>", "every name in it is a variable")
    .option("--maximize", "find a maximum instead")
    .option("--resume <file>", "start from the point and inverse Hessian of an earlier --json result");
  for (const [heading, flags] of Object.entries(FLAGS)) {
    command.optionsGroup(heading);
    for (const [usage, , , help] of flags) command.option(usage, help, repeated);
  }
  addProfileFlags(command);
  addTraceFlags(command.optionsGroup("Output:").option("--json", "print the result as JSON"));
  command.addHelpText("after", EXAMPLES).action(runMinimize);
}

async function runMinimize(formula: string, flags: MinimizeFlags, command: Command): Promise<void> {
  const [{ minimize }, { minimizeReport }] = await Promise.all([
    import("../../../minimize/minimize.js"),
    import("./report.js"),
  ]);
  const inputs = flags.resume === undefined ? [] : [flags.resume];
  const given = optionsFrom(flags, command);
  const options = flags.resume === undefined ? given : await resumed(flags.resume, given);
  const plan = readProfileFlags(flags, options.errorDef);
  const result = minimize(formula, { ...options, trace: await wantsTrace(flags, inputs) });
  if (result.trace) await showTrace(flags, result.trace, result.names, inputs);
  const found = findProfiles(result, plan);
  await print(flags.json ? printableJSON(toJSON(found)) : minimizeReport(found, options));
  process.exitCode = (found.valid ?? found.converged) ? 0 : 1;
}

/** `minimize` checks the shapes. */
function optionsFrom(flags: MinimizeFlags, command: Command): FormulaOptions {
  const options: Record<string, unknown> = { maximize: flags.maximize };
  for (const [usage, option, read] of Object.values(FLAGS).flat()) {
    const [flag] = usage.split(" ");
    const texts = flags[command.options.find(({ long }) => long === flag)?.attributeName() ?? ""] as
      | string[]
      | undefined;
    if (texts === undefined) continue;
    const [key, inner] = option.split(".");
    options[key] =
      inner === undefined ? read(texts, flag) : { ...(options[key] as object), [inner]: read(texts, flag) };
  }
  return options;
}

/** The start is in the saved order, which is that of the matrix's rows. */
async function resumed(path: string, options: FormulaOptions): Promise<FormulaOptions> {
  const saved = await readJSON(path, "--resume");
  if (!(isRecord(saved) && isRecord(saved.values))) {
    throw new HippofitError(
      "bad-flag",
      `--resume: "${path}" has no values. Give a file written by hippofit minimize --json.`,
    );
  }
  const { values, inverseHessian } = saved as { values: Record<string, number>; inverseHessian?: number[][] };
  return { ...options, start: { ...values, ...options.start }, ...(options.method !== "lbfgsb" && { inverseHessian }) };
}
