import type { Command } from "commander";
import { countOf } from "../../format-number.js";
import { allCores } from "../../node/threads.js";
import { printable } from "../../report/escape.js";
import { watchForInterrupt } from "../io/interrupt.js";
import { threadsOption } from "./fit/batch/batch.js";

const EXAMPLES = `
Examples:
  hippofit worker --queue redis://localhost:6379
  hippofit fit runs/*.csv --model "a*exp(-t/tau) + c" --y counts --queue redis://localhost:6379 --out fits.csv

A password can stand in the URL, or in HIPPOFIT_QUEUE_PASSWORD, where other users of the machine do not see it.
Ctrl-C finishes the jobs in hand and then stops; a second one stops at once, and other workers take them over.`;

/** Adds `hippofit worker`. */
export function addWorkerCommand(program: Command): void {
  program
    .command("worker")
    .description("do the fits that others put on a queue")
    .requiredOption("--queue <url>", "the Redis to serve, as redis://host:6379")
    .addOption(threadsOption())
    .addHelpText("after", EXAMPLES)
    .action(async ({ queue, threads = allCores() }: { queue: string; threads?: number }) => {
      const { serveQueue } = await import("../../node/queue/worker.js");
      const onNotice = (message: string): void => console.error(`hippofit worker: ${printable(message)}`);
      const done = await serveQueue(queue, watchForInterrupt().signal, { threads, onNotice });
      onNotice(`Stopped after ${countOf(done, "job")}.`);
      process.exit();
    });
}
