import { setTimeout as delay } from "node:timers/promises";
import type { JobsOptions, Queue } from "bullmq";
import type { Redis } from "ioredis";
import type { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import { asError } from "../batch/entries.js";
import type { Executor, Job, Reply } from "../batch/job.js";
import { QueueWatchdog, type QueueProblem } from "./watchdog.js";
import {
  fromText,
  type JobMessage,
  QUEUE_NAME,
  type ReplyMessage,
  replyList,
  threadsOfWorker,
  toText,
  VERSION,
} from "./protocol.js";
import { loadPeer, RedisAddress } from "./redis.js";

/** A failed job stays until its client has read why. The limits clear away those of clients that have died. */
const JOB_OPTIONS: JobsOptions = {
  attempts: 3,
  backoff: { type: "exponential", delay: 1000 },
  removeOnComplete: true,
  removeOnFail: { age: 3600, count: 100 },
};
const CHECK_SECONDS = 0.5;
/** Redis counts as out of reach when a check is still unanswered after this many more were due. */
const MAX_MISSED_CHECKS = 10;
const MAX_SUBMISSIONS = 10;
/** In base64 this is two thirds of the 512 MB that Redis takes in one value. */
const MAX_CELLS = 32_000_000;

export interface ClientOptions {
  readonly queueTimeout?: number;
  readonly onNotice?: (message: string) => void;
  readonly signal?: AbortSignal;
}

interface Pending {
  readonly message: JobMessage;
  readonly resolve: (reply: Reply) => void;
  readonly reject: (error: Error) => void;
  submissions: number;
  /** In how many checks in a row Redis did not know it. */
  absences: number;
}

/**
 * Runs jobs on a queue's workers. Each job is kept here until its reply has come, and is submitted again under the
 * same id if Redis has lost it. So a job may run twice, to the same effect, but only its first reply counts.
 */
export class QueueClient implements Executor {
  readonly jobMilliseconds = 250;
  private readonly id = crypto.randomUUID();
  private readonly pending = new Map<string, Pending>();
  private readonly listener: Redis;
  private readonly watchdog: QueueWatchdog;
  private readonly timer = setInterval(() => this.tick(), 1000 * CHECK_SECONDS);
  private jobCount = 0;
  private workerThreads = 1;
  private missedChecks = 0;
  private failure: Error | undefined;

  static async open(url: string, options: ClientOptions): Promise<QueueClient> {
    const address = new RedisAddress(url);
    const { Queue } = await loadPeer(() => import("bullmq"));
    const redis = await address.connect(options.signal);
    // Nothing here reads the stream of events, so it is kept short.
    const queue = new Queue(QUEUE_NAME, { connection: redis, streams: { events: { maxLen: 100 } } });
    return new QueueClient(address, redis, queue, options);
  }

  private constructor(
    private readonly address: RedisAddress,
    private readonly redis: Redis,
    private readonly queue: Queue,
    { queueTimeout = 60, onNotice = (message) => console.warn(`hippofit: ${message}`) }: ClientOptions,
  ) {
    this.watchdog = new QueueWatchdog(address, queueTimeout, onNotice);
    // A lost connection is mended by ioredis and reported by the checks; any other error also rejects its command.
    queue.on("error", () => {});
    this.listener = redis.duplicate().on("error", () => {});
    this.listen().catch(this.fail);
    this.check().catch(this.fail);
  }

  get lanes(): number {
    return Math.max(1, this.workerThreads);
  }

  refusal({ rows, names }: DataSource): Error | undefined {
    if (rows * names.length <= MAX_CELLS) return undefined;
    const cause = `The table has ${rows * names.length} cells, and a job holds at most ${MAX_CELLS}.`;
    return new HippofitError(
      "too-large",
      `${cause} Leave out the columns that are not used, or fit it without the queue.`,
    );
  }

  run({ spec, cases }: Job): Promise<Reply> {
    return new Promise((resolve, reject) => {
      if (this.failure) throw this.failure;
      const id = `${this.id}-${this.jobCount++}`;
      const message = { version: VERSION, run: this.id, spec, cases: toText(cases) };
      const job = { message, resolve, reject, submissions: 0, absences: 0 };
      this.pending.set(id, job);
      this.submit(id, job).catch(this.fail);
    });
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    this.listener.disconnect();
    const unfinished = [...this.pending.keys()];
    this.pending.clear();
    if (this.redis.status === "ready") {
      // A job that is running cannot be removed: it ends by itself, and its reply expires.
      const removals = [...unfinished.map((id) => this.queue.remove(id)), this.redis.del(replyList(this.id))];
      await Promise.race([Promise.allSettled(removals), delay(2000, undefined, { ref: false })]);
    }
    this.redis.disconnect();
  }

  private async submit(id: string, job: Pending): Promise<void> {
    if (++job.submissions > MAX_SUBMISSIONS)
      throw new Error('it keeps losing jobs; set its maxmemory-policy to "noeviction"');
    job.absences = 0;
    await this.queue.add("fit", job.message, { ...JOB_OPTIONS, jobId: id });
  }

  /** It ends by rejecting, when `close` disconnects it. */
  private async listen(): Promise<never> {
    for (;;) {
      const popped = await this.listener.blpop(replyList(this.id), 5);
      if (!popped) continue;
      const { id, answers, milliseconds } = JSON.parse(popped[1]) as ReplyMessage;
      this.pending.get(id)?.resolve({ answers: fromText(answers), milliseconds });
      this.pending.delete(id);
    }
  }

  /** Ticks are counted rather than timed, so that a caller who blocks the thread is not taken for an outage. */
  private tick(): void {
    try {
      if (this.pending.size > 0 && !this.failure) this.watchdog.observe(this.trouble(), CHECK_SECONDS);
    } catch (error) {
      this.fail(error);
    }
    if (this.missedChecks > 0) this.missedChecks++;
    else this.check().catch(this.fail);
  }

  private trouble(): QueueProblem | undefined {
    if (this.redis.status !== "ready" || this.missedChecks > MAX_MISSED_CHECKS) return "queue-unreachable";
    return this.workerThreads === 0 ? "no-workers" : undefined;
  }

  private async check(): Promise<void> {
    this.missedChecks = 1;
    const jobs = [...this.pending];
    const workers = await this.queue.getWorkers();
    this.workerThreads = workers
      .filter(({ db }) => Number(db ?? this.address.database) === this.address.database)
      .reduce((sum, { rawname }) => sum + threadsOfWorker(rawname), 0);
    await Promise.all(jobs.map(([id, job]) => this.checkJob(id, job)));
    this.missedChecks = 0;
  }

  private async checkJob(id: string, job: Pending): Promise<void> {
    const state = await this.queue.getJobState(id);
    if (state === "failed") {
      const reason = (await this.queue.getJob(id))?.failedReason;
      throw new HippofitError("job-failed", `A job on ${this.address.toString()} failed. ${reason ?? ""}`);
    }
    // A job that has just been done is unknown too, while its reply is on the way.
    job.absences = state === "unknown" ? job.absences + 1 : 0;
    if (job.absences > 2 && this.pending.has(id)) await this.submit(id, job);
  }

  private readonly fail = (error: unknown): void => {
    this.failure ??=
      error instanceof HippofitError
        ? error
        : new HippofitError(
            "queue-error",
            `Redis at ${this.address.toString()} cannot serve as the queue: ${this.address.explain(asError(error))}.`,
          );
    for (const { reject } of this.pending.values()) reject(this.failure);
  };
}
