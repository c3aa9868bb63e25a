import { once } from "node:events";
import type { Job } from "bullmq";
import { countOf } from "../../format-number.js";
import { Pool } from "../batch/pool.js";
import { QUEUE_NAME, workerName } from "./protocol.js";
import { loadPeer, RedisAddress } from "./redis.js";

/**
 * Fits run on other threads, so this one is always free to renew its locks, and they can be short: the jobs of a
 * worker that dies go back to the queue within 15 s. A job that has outlived three workers fails at the fourth.
 */
const STALLS = { lockDuration: 10_000, stalledInterval: 2500, maxStalledCount: 3 };

/** Replies that nobody collects, because the client has died, are dropped after this long. */
const REPLY_SECONDS = 600;

export interface WorkerOptions {
  readonly threads: number;
  /** Told of the start, of failed jobs, and of a lost and regained connection. */
  readonly onNotice: (message: string) => void;
}

/**
 * Serves a queue until `stop` fires, then finishes the jobs in hand, and returns how many were done. The caller must
 * then end the process: if Redis is away, BullMQ goes on trying to reach it.
 */
export async function serveQueue(
  url: string,
  stop: AbortSignal,
  { threads, onNotice }: WorkerOptions,
): Promise<number> {
  const address = new RedisAddress(url);
  const { Worker, UnrecoverableError } = await loadPeer(() => import("bullmq"));
  const redis = await address.connect();
  const pool = new Pool(threads);
  let done = 0;

  const serve = async ({ id = "", data }: Job): Promise<void> => {
    const served = await pool.call("serveJob", { id, data });
    if ("refusal" in served) throw new UnrecoverableError(served.refusal);
    // Should this fail, the job is not marked as done, and is tried again.
    await Promise.all([redis.rpush(served.list, served.reply), redis.expire(served.list, REPLY_SECONDS)]);
    done++;
  };
  // One job more than threads, so that the next is at hand when a thread comes free.
  const worker = new Worker(QUEUE_NAME, serve, {
    connection: redis,
    name: workerName(threads),
    concurrency: threads + 1,
    ...STALLS,
  });

  let isConnected = true;
  const connectionIs = (now: boolean, message: string) => (): void => {
    if (isConnected !== now) onNotice(message);
    isConnected = now;
  };
  redis.on("reconnecting", connectionIs(false, `Lost Redis at ${address.toString()}. Trying again until it is back.`));
  redis.on("ready", connectionIs(true, "Redis is back."));
  worker.on("failed", (job, error) => onNotice(`Job ${job?.id} failed: ${address.explain(error)}.`));
  worker.on("error", (error) => {
    if (redis.status === "ready" && !("syscall" in error)) onNotice(`${address.explain(error)}.`);
  });

  try {
    await worker.waitUntilReady();
    onNotice(`Serving ${address.toString()} on ${countOf(threads, "thread")}.`);
    if (!stop.aborted) await once(stop, "abort");
  } finally {
    // Without Redis there is nowhere to hand the jobs in, and BullMQ would wait for it.
    if (isConnected) await Promise.race([worker.close(), new Promise((resolve) => redis.once("close", resolve))]);
    redis.disconnect();
    await pool.close();
  }
  return done;
}
