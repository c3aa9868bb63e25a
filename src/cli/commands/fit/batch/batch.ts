import { existsSync } from "node:fs";
import { Command, Option } from "commander";
import { HippofitError } from "../../../../error.js";
import { threadCount } from "../../../../node/threads.js";
import { repeated, toNumber } from "../../../flags/flag-values.js";
import { addReadOptions } from "../../../flags/read-options.js";
import { addSpecFlags } from "../spec-flags.js";
import type { BatchFlags } from "./flags.js";

const BATCH_KEYS = ["by", "eachY", "out", "resume", "queue", "queueTimeout"] as const;

/** `--threads`, as `fit` and `worker` take it. */
export function threadsOption(): Option {
  return new Option("--threads <count>", "default: one for each core").argParser((text) => {
    const threads = toNumber(text, "--threads", "4");
    threadCount(threads, "--threads");
    return threads;
  });
}

/** Adds the flags for many fits in one command. */
export function addBatchOptions(command: Command): Command {
  const options = [
    new Option("--by <columns>", "a separate fit for each value of these columns").argParser(repeated),
    new Option(
      "--each-y <columns>",
      'a separate fit for each of these as y, such as A1,A2 or "A*"; {y} in --sigma is its name',
    ).argParser(repeated),
    new Option("--out <file>", "where the rows go: CSV, or JSON Lines for .jsonl or --json (default: standard output)"),
    new Option("--resume", "keep the rows of --out, and do only the fits that it lacks"),
    threadsOption(),
    new Option("--queue <url>", "run on the workers of this Redis (see hippofit worker)"),
    new Option(
      "--queue-timeout <seconds>",
      "how long to wait for workers or for Redis to come back (default 60)",
    ).argParser((text) => toNumber(text, "--queue-timeout", "600")),
  ];
  for (const option of options)
    command.addOption(option.helpGroup("Many fits, with a row for each (also for several files):"));
  return command;
}

export function isBatch(files: readonly string[], flags: BatchFlags): boolean {
  return files.length > 1 || BATCH_KEYS.some((key) => flags[key] !== undefined);
}

/** Runs the fits, writes their rows and sets the exit status. */
export async function runBatch(files: readonly string[], flags: BatchFlags, command: Command): Promise<void> {
  const known = addBatchOptions(
    addReadOptions(addSpecFlags(new Command().option("--json").option("--derive"))),
  ).options;
  const stray = command.options.find((option) => {
    const key = option.attributeName();
    return command.getOptionValueSource(key) === "cli" && !known.some((other) => other.attributeName() === key);
  });
  if (stray) {
    refuseMissing(files);
    throw new HippofitError(
      "conflicting-options",
      `${stray.long} is for a single fit, and a batch gives only a row for each. Leave it out, or fit one table.`,
    );
  }
  const { fitToRows } = await import("./fit-to-rows.js");
  process.exitCode = await fitToRows(files, flags);
}

/** A value after a flag that takes none is read as a further file, and would make a batch of one fit. */
function refuseMissing(files: readonly string[]): void {
  const missing = files.find((file) => file !== "-" && !existsSync(file));
  if (missing === undefined) return;
  const remedy = /^[\d.]+(%|sigmas?)?$/.test(missing)
    ? `For the level of intervals, write --level ${missing}.`
    : "Check its name, and that it does not follow a flag that takes no value.";
  throw new HippofitError("cannot-read", `There is no file "${missing}". ${remedy}`);
}
