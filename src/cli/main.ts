#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError } from "commander";
import { HippofitError } from "../error.js";
import { printable } from "../report/escape.js";
import { addAppCommand } from "./commands/app/app.js";
import { addFitCommand } from "./commands/fit/fit.js";
import { addInspectCommand } from "./commands/inspect.js";
import { addMinimizeCommand } from "./commands/minimize/minimize.js";
import { addModelsCommand } from "./commands/models.js";
import { addWorkerCommand } from "./commands/worker.js";
import { withFlags } from "./flags/remedies.js";
import { usageMessage } from "./flags/usage-message.js";
import { cannotPrint } from "./io/print.js";

const manifest = createRequire(import.meta.url)("hippofit/package.json") as { version: string; description: string };

const BAD_INPUT = 2;
/** Apart from the statuses of a fit, so that a script never takes a fault of ours for a result. */
const INTERNAL_FAULT = 70;

const EXAMPLES = `
Examples:
  hippofit fit data/decay.csv --model "a*exp(-t/tau) + c" --y counts --sigma err
  hippofit inspect data/decay.csv
  hippofit fit --help`;

function createProgram(): Command {
  const program = new Command("hippofit")
    .description(manifest.description)
    .version(manifest.version)
    .addHelpText("after", EXAMPLES)
    .configureOutput({ outputError: (text, write) => write(usageMessage(text)) })
    .exitOverride();
  for (const add of [
    addFitCommand,
    addInspectCommand,
    addModelsCommand,
    addMinimizeCommand,
    addAppCommand,
    addWorkerCommand,
  ])
    add(program);
  return program;
}

/** Says what went wrong, unless commander already has, and gives the exit status. */
function explain(error: unknown): number {
  if (error instanceof CommanderError) return error.exitCode === 0 ? 0 : BAD_INPUT;
  if (error instanceof HippofitError) {
    console.error(`hippofit: ${withFlags(error).split("\n").map(printable).join("\n")}`);
    return BAD_INPUT;
  }
  console.error(
    "hippofit: this is a fault in hippofit, not in your input. Please report it with these lines:\n",
    error,
  );
  return INTERNAL_FAULT;
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stdout.on("error", (error: NodeJS.ErrnoException) =>
  process.exit(error.code === "EPIPE" ? undefined : explain(cannotPrint(error))),
);
// With nowhere to say what went wrong, the exit status must still be right.
process.stderr.on("error", () => {});

try {
  await createProgram().parseAsync();
} catch (error) {
  process.exitCode = explain(error);
}
