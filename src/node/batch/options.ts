import { modelOf } from "../../analysis/spec/create-fcn.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import { callback, fields, positive, type Rules, rule } from "../../check.js";
import { HippofitError } from "../../error.js";
import { Fitter } from "../../fitters/fitter.js";
import { allCores, threadCount } from "../threads.js";
import type { Executor } from "./job.js";

/** How to share work among threads. */
export interface ThreadOptions {
  /** Default: one for each core. With 1, the work is done on the calling thread. */
  readonly threads?: number;
  /** Stops the work, and rejects with the signal's reason. */
  readonly signal?: AbortSignal;
  /** Called as results arrive, with their number so far and, if it is known, the total. */
  readonly onProgress?: (done: number, total?: number) => void;
}

/** Where and how a batch runs. */
export interface BatchOptions extends ThreadOptions {
  /** The URL of a Redis that `hippofit worker` serves, as `redis://host:6379`. It takes the place of threads. */
  readonly queue?: string;
  /** For how many seconds the queue may be without workers, or out of reach, in mid-run. Default 60. */
  readonly queueTimeout?: number;
  /** Told when the queue has no workers or is out of reach. Default: a line on standard error. */
  readonly onNotice?: (message: string) => void;
}

export const THREAD_RULES: Rules<ThreadOptions> = {
  threads: threadCount,
  signal: rule("an AbortSignal", (value) => value instanceof AbortSignal),
  onProgress: callback,
};

const batchOptions = fields({
  ...THREAD_RULES,
  queue: rule('a URL such as "redis://localhost:6379"', (value) => typeof value === "string"),
  queueTimeout: positive,
  onNotice: callback,
} satisfies Rules<BatchOptions>);

export function checkBatchOptions(options: BatchOptions): void {
  batchOptions(options, "options");
  if (options.queue !== undefined && options.threads !== undefined) {
    const remedy = "Leave threads out, and set them on each worker: hippofit worker --threads 8.";
    throw new HippofitError("conflicting-options", `With a queue, the fits run on the workers' threads. ${remedy}`);
  }
  if (options.queue === undefined && options.queueTimeout !== undefined) {
    throw new HippofitError("conflicting-options", "A queue timeout has no effect without a queue. Leave it out.");
  }
}

/** Whether a spec can go to other threads, and should. It throws if they were asked for and it cannot. */
export function leavesThread(spec: FitSpec, { threads, queue }: BatchOptions): boolean {
  const code = codeIn(spec);
  if (code === undefined) return queue !== undefined || (threads ?? allCores()) > 1;
  if (queue === undefined && (threads ?? 1) === 1) return false;
  const [place, option] = queue === undefined ? ["other threads", "threads"] : ["a queue", "queue"];
  const remedy = code === "The model" ? "Write it as a formula" : "Leave it out";
  throw new HippofitError(
    "function-not-portable",
    `${code} is a JavaScript function, which cannot be sent to ${place}. ${remedy}, or leave out "${option}" to work on this thread.`,
  );
}

/** The part of a spec that is code, and so cannot leave its thread. */
function codeIn(spec: FitSpec): string | undefined {
  if (modelOf(spec).formula === undefined) return "The model";
  return Object.entries(spec).find(([, value]) => typeof value === "function" || value instanceof Fitter)?.[0];
}

/** Connects to the queue, or starts threads: no more than there are fits. */
export async function startExecutor(options: BatchOptions, total = Infinity): Promise<Executor> {
  if (options.queue !== undefined) return (await import("../queue/client.js")).QueueClient.open(options.queue, options);
  const { Pool } = await import("./pool.js");
  return new Pool(Math.max(1, Math.min(options.threads ?? allCores(), total)));
}
