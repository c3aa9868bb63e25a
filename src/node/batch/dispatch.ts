import type { SavedSpec } from "../../analysis/result/saved/saved-spec.js";
import type { FitSpec } from "../../analysis/spec/spec.js";
import type { PlainTable } from "../../data/plain-table.js";
import { asError, type Entries, type Entry, type FitOutcome } from "./entries.js";
import { type Case, type Executor, portableSpec, type Reply } from "./job.js";
import { Packer, unpack } from "./packing.js";
import { type Answer, openError, resultOpener } from "./plain-result.js";

/** Chunks under way for each lane. More than one keeps the lanes busy while the oldest chunk is slow. */
const CHUNKS_PER_LANE = 4;
/** A chunk is sent once it holds 2 MB, */
const MAX_NUMBERS = 1 << 18;
/** or this many fits, */
const MAX_FITS = 4096;
/** or when it has been waiting this long for a slow source. */
const FILLING_MILLISECONDS = 50;
/** A chunk is at most this many times as large as one that has been timed. */
const GROWTH = 8;

interface Chunk<Name> {
  readonly entries: Entry<Name>[];
  readonly cases: Packer;
  readonly opened: number;
  readonly timer: NodeJS.Timeout;
  reply?: Reply;
}

/**
 * Sends a batch to an executor in chunks, and gives the outcomes back in order. It reads the source only a few chunks
 * ahead of its consumer, so memory is bounded. Chunks start as single fits and grow to the executor's job time.
 */
export class Dispatch<Name> {
  private readonly saved: SavedSpec;
  private readonly openResult: ReturnType<typeof resultOpener>;
  private readonly sent: Chunk<Name>[] = [];
  private filling: Chunk<Name> | undefined;
  private chunkFits = 1;
  private lastSize = 0;
  private hasSourceEnded = false;
  private isStopped = false;
  private sourceError: Error | undefined;
  private jobError: Error | undefined;
  private sleepers: (() => void)[] = [];

  constructor(
    private readonly executor: Executor,
    spec: FitSpec,
  ) {
    this.saved = portableSpec(spec);
    this.openResult = resultOpener(spec);
  }

  async *run(source: Entries<Name>, signal?: AbortSignal): AsyncGenerator<FitOutcome<Name>[]> {
    signal?.addEventListener("abort", this.wake);
    void this.feed(source);
    try {
      while (this.sent.length > 0 || !this.hasSourceEnded) {
        signal?.throwIfAborted();
        const oldest = this.sent.at(0);
        if (oldest?.reply) {
          this.sent.shift();
          this.wake();
          yield this.outcomes(oldest.entries, oldest.reply);
        } else if (this.jobError) throw this.jobError;
        else await this.change();
      }
      if (this.sourceError) throw this.sourceError;
    } finally {
      signal?.removeEventListener("abort", this.wake);
      this.isStopped = true;
      clearTimeout(this.filling?.timer);
      this.wake();
    }
  }

  private async feed({ entries, total = Infinity }: Entries<Name>): Promise<void> {
    let left = total;
    try {
      for await (const entry of entries) {
        if (!this.isStopped) this.add(entry, --left);
        while (!this.isStopped && this.sent.length >= CHUNKS_PER_LANE * this.executor.lanes) await this.change();
        if (this.isStopped) return;
      }
    } catch (error) {
      this.sourceError = asError(error);
    }
    this.send();
    this.hasSourceEnded = true;
    this.wake();
  }

  private add(entry: Entry<Name>, left: number): void {
    const { entries, cases, opened } = (this.filling ??= {
      entries: [],
      cases: new Packer(this.lastSize),
      opened: performance.now(),
      timer: setTimeout(() => this.send(), FILLING_MILLISECONDS),
    });
    const data = entry.data instanceof Error ? entry.data : (this.executor.refusal?.(entry.data) ?? entry.data);
    if (!(data instanceof Error))
      cases.add({ table: withoutOtherTables(data.toPlain()), own: entry.own } satisfies Case);
    entries.push(data === entry.data ? entry : { ...entry, data });
    // Chunks shrink towards the end, so that the lanes finish together.
    const isFull = entries.length >= Math.min(this.chunkFits, left / this.executor.lanes) || cases.size >= MAX_NUMBERS;
    if (isFull || performance.now() - opened > FILLING_MILLISECONDS) this.send();
  }

  private send(): void {
    const chunk = this.filling;
    if (!chunk || this.isStopped) return;
    clearTimeout(chunk.timer);
    this.filling = undefined;
    this.lastSize = Math.min(chunk.cases.size, 2 * MAX_NUMBERS);
    this.sent.push(chunk);
    void this.executor
      .run({ spec: this.saved, cases: chunk.cases.finish() })
      .then((reply) => this.receive(chunk, reply))
      .catch((error: unknown) => (this.jobError ??= asError(error)))
      .then(this.wake);
  }

  private receive(chunk: Chunk<Name>, reply: Reply): void {
    chunk.reply = reply;
    const factor = Math.min(GROWTH, this.executor.jobMilliseconds / reply.milliseconds);
    this.chunkFits = Math.min(MAX_FITS, factor * chunk.entries.length);
  }

  private outcomes(entries: readonly Entry<Name>[], reply: Reply): FitOutcome<Name>[] {
    const answers = unpack(reply.answers) as Answer[];
    let next = 0;
    return entries.map(({ key, data, own }) => {
      if (data instanceof Error) return { key, error: data };
      const answer = answers[next++];
      return "thrown" in answer
        ? { key, error: openError(answer) }
        : { key, result: this.openResult(answer, data, own) };
    });
  }

  private change(): Promise<void> {
    return new Promise((resolve) => this.sleepers.push(resolve));
  }

  private readonly wake = (): void => {
    for (const resolve of this.sleepers.splice(0)) resolve();
  };
}

/** A fit has no use for the list of its file's tables, which may be long. */
function withoutOtherTables(table: PlainTable): PlainTable {
  const sent = { ...table };
  delete sent.tables;
  return sent;
}
