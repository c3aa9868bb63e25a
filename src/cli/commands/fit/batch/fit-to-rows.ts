import { prepare } from "../../../../analysis/fit.js";
import { checkSpec, type FitSpec } from "../../../../analysis/spec/spec.js";
import { HippofitError } from "../../../../error.js";
import { countOf } from "../../../../format-number.js";
import type { Entries } from "../../../../node/batch/entries.js";
import { fitElsewhere } from "../../../../node/batch/fit-many.js";
import { type BatchOptions, checkBatchOptions } from "../../../../node/batch/options.js";
import { printable } from "../../../../report/escape.js";
import { readInput } from "../../../flags/read-options.js";
import { checkOutput } from "../../../io/check-output.js";
import { watchForInterrupt } from "../../../io/interrupt.js";
import { startProgress } from "../../../io/progress.js";
import { specFiles, specFromFlags, withWholeNames } from "../spec-flags.js";
import { CsvRows } from "./csv-rows.js";
import { deriver } from "./derive-rows.js";
import type { BatchFlags } from "./flags.js";
import { JsonRows } from "./json-rows.js";
import { Output } from "./output.js";
import { type BatchPlan, planOf, type RowKey } from "./plan.js";
import { readEarlier, type ResumedRows } from "./resume.js";
import type { RowFormat } from "./row-format.js";
import { Tally } from "./tally.js";

/** A batch that is ready to run. */
interface Batch {
  readonly spec: FitSpec;
  readonly plan: BatchPlan;
  readonly format: RowFormat;
  readonly earlier: ResumedRows | undefined;
  readonly out: string | undefined;
  readonly options: BatchOptions;
}

const OUT = {
  flag: "--out",
  endings: [".csv", ".jsonl", ".ndjson", ".json"],
  firstLine: /,warnings,error,fingerprint$|^\{"key":.*,"fingerprint":"\w+"\}$/s,
};

/** Runs a batch, streams its rows and prints a summary. It returns the exit status. */
export async function fitToRows(files: readonly string[], flags: BatchFlags): Promise<number> {
  const tally = new Tally();
  const batch = await setUp(files, flags);
  const interrupt = watchForInterrupt();
  const output = new Output(batch.out, batch.earlier?.bytes ?? 0);
  try {
    // This cuts a torn last line off at once.
    if (batch.earlier) await output.write("");
    await writeRows(batch, output, tally, interrupt.signal);
  } catch (error) {
    const advice = batch.out === undefined ? "" : ` Add --resume to go on from "${printable(batch.out)}".`;
    if (tally.rows > 0 || interrupt.signal.aborted)
      console.error(`Stopped after ${countOf(tally.rows, "fit")}.${advice}`);
    if (interrupt.signal.aborted) return interrupt.exitStatus();
    throw error;
  } finally {
    await output.close();
    interrupt.release();
  }
  for (const line of [...tally.summary(), ...remarksOn(batch, tally)]) console.error(line);
  return tally.exitStatus;
}

function* remarksOn({ plan, earlier, format }: Batch, tally: Tally): Generator<string> {
  const skipped = Array.from(plan.skipped, (name) => `"${printable(name)}"`).join(", ");
  if (skipped) yield `--each-y "*" left out the columns that are empty or mostly words: ${skipped}.`;
  const strays = [...(earlier?.rows.values() ?? [])].flat().length;
  if (strays > 0) yield `The file also has ${countOf(strays, "row")} from before that this command does not ask for.`;
  if (tally.rows === 1 && format instanceof JsonRows)
    yield "This is a row of a batch. To save a whole result, fit one table with --json > FILE, and no --out.";
}

async function setUp(files: readonly string[], flags: BatchFlags): Promise<Batch> {
  const out = flags.out === "-" ? undefined : flags.out;
  const options = { threads: flags.threads, queue: flags.queue, queueTimeout: flags.queueTimeout };
  checkBatchOptions(options);
  if (flags.resume && out === undefined) {
    throw new HippofitError("missing-option", "--resume continues a file. Name it with --out.");
  }
  const given = await specFromFlags(flags);
  const hasList = [given.y, given.sigma].some(Array.isArray) && files[0] !== "-";
  const first = hasList ? await readInput(files[0], flags).catch(() => undefined) : undefined;
  const spec = checkSpec(first ? withWholeNames(given, flags, first) : given);
  prepare(spec);
  // Resuming checks every line itself, and allows for a torn first one.
  const kind = flags.resume ? { ...OUT, firstLine: undefined } : OUT;
  if (out !== undefined) await checkOutput(out, kind, [...files, ...specFiles(flags)]);
  const plan = await planOf(files, spec, flags);
  const Format = flags.json || /\.(jsonl?|ndjson)$/i.test(out ?? "") ? JsonRows : CsvRows;
  const continued = new Format(plan);
  const earlier = flags.resume && out !== undefined ? await readEarlier(out, continued, plan.fingerprint) : undefined;
  return { spec, plan, format: earlier ? continued : new Format(plan), earlier, out, options };
}

async function writeRows(batch: Batch, output: Output, tally: Tally, signal: AbortSignal): Promise<void> {
  const { spec, plan, format, earlier, out, options } = batch;
  const withDerived = deriver(plan.derive, earlier !== undefined);
  // Rows on the terminal are their own sign of progress.
  const showsBar = out !== undefined || !process.stdout.isTTY;
  let progress = startProgress("Fitting");
  const onNotice = (message: string): void => {
    progress.stop();
    console.error(`hippofit: ${printable(message)}`);
    progress = startProgress("Fitting");
  };
  try {
    for await (const chunk of fitElsewhere(stillToDo(batch, tally), spec, { ...options, signal, onNotice })) {
      const outcomes = chunk.map((outcome) => format.admit(withDerived(outcome)));
      const text = format.write(outcomes);
      if (text) await output.write(text);
      for (const outcome of outcomes) tally.add(outcome);
      if (showsBar) progress.update(tally.rows, plan.total);
    }
    await output.write(format.end());
  } finally {
    progress.stop();
  }
}

/** Each earlier row stands for one fit, and is taken out of `earlier` when that is met. */
function stillToDo({ plan, format, earlier }: Batch, tally: Tally): Entries<RowKey> {
  const isDone = (key: RowKey): boolean => {
    const status = earlier?.rows.get(format.idOf(key))?.shift();
    if (status) tally.addEarlier(status);
    return status !== undefined;
  };
  return { entries: plan.entries(isDone), total: plan.total };
}
