import type { Command } from "commander";
import { fit, prepare } from "../../../analysis/fit.js";
import type { FitSpec } from "../../../analysis/spec/spec.js";
import { withThreads } from "../../../node/parallel/with-threads.js";
import { addReadOptions, readInput } from "../../flags/read-options.js";
import { startProgress } from "../../io/progress.js";
import { addTraceFlags, showTrace, wantsTrace } from "../../io/trace.js";
import { addAfterFitOptions, prepareAfterFit } from "./after-fit/after-fit.js";
import { addBatchOptions, isBatch, runBatch } from "./batch/batch.js";
import { addOutputOptions, prepareOutputs } from "./outputs.js";
import { addPlotFlags } from "./plot-flags.js";
import { addSpecFlags, specFiles, specFromFlags, withWholeNames } from "./spec-flags.js";

type FitFlags = Readonly<Record<string, unknown>>;

const EXAMPLES = `
Examples:
  hippofit fit data/decay.csv --model "a*exp(-t/tau) + c" --y counts --sigma err --plot decay.svg --report decay.html
  hippofit fit data/decay.csv --model "a*exp(-t/tau) + c" --y counts --cost poisson --cut t=1: --limit c=0:
  hippofit fit data/spectrum.csv --model "gaussian() + gaussian() + linear()" --sigma 0.4 --json
  hippofit fit data/dose-response.csv --model hill --x dose --group-by compound --shared baseline,plateau

Exit status: 0 a valid fit, 1 a fit that is not valid, 2 bad input or usage.`;

/** Adds `hippofit fit FILE`. */
export function addFitCommand(program: Command): void {
  const command = program
    .command("fit")
    .description("fit a formula to a table")
    .argument("<file...>", 'the table, or "-" for standard input');
  for (const add of [
    addSpecFlags,
    addOutputOptions,
    addTraceFlags,
    addPlotFlags,
    addAfterFitOptions,
    addBatchOptions,
    addReadOptions,
  ])
    add(command);
  command.addHelpText("after", EXAMPLES).action(runFit);
}

async function runFit(files: readonly string[], flags: FitFlags, command: Command): Promise<void> {
  if (isBatch(files, flags)) return runBatch(files, flags, command);
  const inputs = [...files, ...specFiles(flags)];
  const progress = startProgress("Searching");
  try {
    const tracing = (await wantsTrace(flags, inputs)) && { trace: true };
    const spec: FitSpec = {
      search: "check",
      ...(await specFromFlags(flags)),
      ...tracing,
      onSearch: (done) => progress.update(done, 1),
    };
    // Mistakes in the spec show before a long file is read.
    prepare(spec);
    const afterFit = await prepareAfterFit(flags, inputs);
    const deliver = await prepareOutputs(flags, inputs);
    const data = await readInput(files[0], flags);
    const result = withThreads(data.rows, flags.threads as number | undefined, () =>
      fit(data, withWholeNames(spec, flags, data)),
    );
    progress.stop();
    if (result.trace) await showTrace(flags, result.trace, result.free, inputs);
    await deliver(result, await afterFit(result));
    process.exitCode = result.valid ? 0 : 1;
  } finally {
    progress.stop();
  }
}
