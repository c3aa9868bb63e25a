// The refits of a bootstrap or a profile, on the pool. Each depends on its index alone, so threads change no bit.
import type { FitResult } from "../../analysis/result/fit-result.js";
import { fields, isRecord } from "../../check.js";
import {
  type Bootstrap,
  type BootstrapOptions,
  planBootstrap,
  summariseBootstrap,
} from "../../inference/bootstrap/bootstrap.js";
import { replicator } from "../../inference/bootstrap/replicates.js";
import { type Profile, type ProfileOptions, profilerOf } from "../../inference/profile/profile.js";
import { allCores } from "../threads.js";
import { leavesThread, THREAD_RULES, type ThreadOptions } from "./options.js";
import { Pool } from "./pool.js";
import { type Subject, subjectOf } from "./subject.js";
import { Turns } from "./turns.js";

/** Threads take about this long to start and warm up, so by default less work than this is done without them. */
const WORTH_THREADS_MILLISECONDS = 300;
/** Enough shares for the threads to finish together, and for progress to show. */
const SHARES_PER_THREAD = 16;

const threadOptions = fields(THREAD_RULES);

/** Work on the indices from `from` up to `to`, here or on a thread. */
interface Refits<Part> {
  readonly count: number;
  here(from: number, to: number): Part;
  there(pool: Pool, subject: Subject, from: number, to: number): Promise<Part>;
}

/** The same as `result.bootstrap(options)`, to the bit, on all cores. */
export async function bootstrapParallel(
  result: FitResult,
  options: Omit<BootstrapOptions, "onProgress"> & ThreadOptions = {},
): Promise<Bootstrap> {
  const [threading, own] = separate(options);
  const optimum = result.optimum();
  const plan = planBootstrap(optimum, own);
  const replicate = replicator(optimum, plan);
  const parts = await share(result, threading, {
    count: plan.replicates,
    here: (from, to) => Array.from({ length: to - from }, (_, k) => replicate(from + k)),
    there: (pool, subject, from, to) => pool.call("replicates", { subject, plan, from, to }),
  });
  return summariseBootstrap(optimum, plan, parts.flat());
}

/** The same as `result.profile(name, options)`, to the bit, on all cores. */
export async function profileParallel(
  result: FitResult,
  name: string,
  options: ProfileOptions & ThreadOptions = {},
): Promise<Profile> {
  const [threading, own] = separate(options);
  const profiler = profilerOf(result.optimum(), name, own);
  const { values } = profiler;
  const scans = await share(result, threading, {
    count: values.length,
    here: (from, to) => profiler.scan(values.slice(from, to)),
    there: (pool, subject, from, to) => pool.call("scan", { subject, name, values: values.slice(from, to) }),
  });
  return profiler.finish(scans);
}

function separate<Own>(options: Own & ThreadOptions): [ThreadOptions, Omit<Own, keyof ThreadOptions>] {
  if (!isRecord(options)) threadOptions(options, "options");
  const { threads, signal, onProgress, ...own } = options;
  threadOptions({ threads, signal, onProgress }, "options");
  return [{ threads, signal, onProgress }, own];
}

async function share<Part>(result: FitResult, options: ThreadOptions, refits: Refits<Part>): Promise<Part[]> {
  const { threads, signal, onProgress } = options;
  // Refits call none of the spec's callbacks.
  const canLeave = result.record.request.specs.every((spec) =>
    leavesThread({ ...spec, onIteration: undefined, onSearch: undefined }, options),
  );
  const [parts, turns, started] = [[] as Part[], new Turns(), performance.now()];
  const isLongWork = (): boolean => {
    const elapsed = performance.now() - started;
    return (
      elapsed > WORTH_THREADS_MILLISECONDS / 10 && (elapsed * refits.count) / parts.length > WORTH_THREADS_MILLISECONDS
    );
  };
  while (parts.length < refits.count) {
    signal?.throwIfAborted();
    if (canLeave && (threads !== undefined || isLongWork()))
      return [...parts, ...(await onPool(result, options, refits, parts.length))];
    parts.push(refits.here(parts.length, parts.length + 1));
    onProgress?.(parts.length, refits.count);
    if (turns.isOver()) await turns.next();
  }
  return parts;
}

async function onPool<Part>(
  result: FitResult,
  options: ThreadOptions,
  refits: Refits<Part>,
  first: number,
): Promise<Part[]> {
  const { threads = allCores(), signal, onProgress } = options;
  const { Pool } = await import("./pool.js");
  const [subject, left] = [subjectOf(result), refits.count - first];
  const size = Math.ceil(left / (SHARES_PER_THREAD * threads));
  signal?.throwIfAborted();
  const pool = new Pool(Math.min(threads, left));
  let [done, onAbort] = [first, (): void => {}];
  const aborted = new Promise<never>((_, reject) => (onAbort = () => reject(signal?.reason)));
  signal?.addEventListener("abort", onAbort);
  const shares = Array.from({ length: Math.ceil(left / size) }, async (_, k) => {
    const [from, to] = [first + k * size, Math.min(refits.count, first + (k + 1) * size)];
    const part = await refits.there(pool, subject, from, to);
    onProgress?.((done += to - from), refits.count);
    return part;
  });
  try {
    return await Promise.race([Promise.all(shares), aborted]);
  } finally {
    signal?.removeEventListener("abort", onAbort);
    await pool.close();
  }
}
