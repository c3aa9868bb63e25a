import { Worker } from "node:worker_threads";
import { SEGMENT_ROWS, totalCount } from "../../formula/kernel/blocks.js";
import type { Kernel, Rows } from "../../formula/kernel/kernel.js";
import type { Program, Sharer } from "../../formula/kernel/parallel-hook.js";
import { threadScript } from "../threads.js";
import { COPIED, claim, DONE, type Pass, segmentOf, totalsOf } from "./pass.js";
import { Relay } from "./relay.js";

/** A thread takes about this long to start, so less work than this is better done alone. */
const START_MILLISECONDS = 40;
/** How many segments for each helper are copied ahead of it. */
const LEAD = 4;

/**
 * Shares the passes of a fit between the calling thread and helpers. The caller never waits for a helper: what none
 * has finished it computes itself. So a helper that is slow, still starting or dead costs time and nothing else.
 */
export class ThreadGroup {
  readonly helpers: Worker[] = [];
  /** How many segments the helpers have contributed. */
  helped = 0;
  private readonly relay: Relay;
  private readonly kernelIds = new Map<Kernel, number>();
  private millisecondsAlone = 0;

  constructor(private readonly helperCount: number) {
    this.relay = new Relay(LEAD * helperCount);
  }

  start(): void {
    while (this.helpers.length < this.helperCount) {
      const helper = new Worker(threadScript("segment-thread"), { execArgv: [] });
      helper.on("error", (error) =>
        process.emitWarning(`A thread failed, and the fit went on without it: ${error.message}`),
      );
      helper.unref();
      this.helpers.push(helper);
    }
  }

  stop(): void {
    for (const helper of this.helpers) void helper.terminate();
  }

  readonly accumulate: Sharer = (kernel, parameters, rows, out) => {
    const started = performance.now();
    const pass = this.announce(kernel, parameters, this.relay.sharedRows(rows));
    const { states } = pass;
    const own = { states, totals: new Float64Array(pass.totals.length) };
    const compute = (segment: number): void =>
      kernel.accumulate(parameters, segmentOf(rows, segment), totalsOf(own, segment));

    let first = states.length;
    for (; first > 0 && claim(pass, first - 1); first--) {
      if (this.helpers.length > 0) this.copyAhead(pass, rows, first - 1);
      compute(first - 1);
    }
    // What is left to claim lies below a helper's segment, and so has been copied.
    release(pass, states.length);
    for (let segment = 0; segment < first; segment++) {
      if (Atomics.load(states, segment) !== DONE) compute(segment);
      else {
        totalsOf(own, segment).set(totalsOf(pass, segment));
        this.helped++;
      }
    }
    addInOrder(own.totals, states.length, out);
    if ((this.millisecondsAlone += performance.now() - started) > START_MILLISECONDS) this.start();
  };

  private announce(kernel: Kernel & Program, parameters: Float64Array, rows: Rows): Pass {
    const { tape, sumCount } = kernel;
    const segments = Math.ceil(rows.length / SEGMENT_ROWS);
    const isNew = this.helpers.length > 0 && !this.kernelIds.has(kernel);
    if (isNew) this.kernelIds.set(kernel, this.kernelIds.size);
    const pass: Pass = {
      kernelId: this.kernelIds.get(kernel) ?? -1,
      program: isNew ? { tape, sumCount } : undefined,
      parameters,
      rows,
      counters: new Int32Array(new SharedArrayBuffer(8)),
      states: new Int32Array(new SharedArrayBuffer(4 * segments)),
      totals: new Float64Array(
        new SharedArrayBuffer(8 * segments * totalCount(sumCount, tape.outputs.length - sumCount)),
      ),
    };
    for (const helper of this.helpers) helper.postMessage(pass);
    return pass;
  }

  /** Refills the places that helpers are done with, up to `end`, where this thread's own segments begin. */
  private copyAhead(pass: Pass, rows: Rows, end: number): void {
    const { capacity } = this.relay;
    const hasRoom = (segment: number): boolean =>
      segment < capacity || Atomics.load(pass.states, segment - capacity) === DONE;
    for (let segment = Atomics.load(pass.counters, COPIED); segment < end && hasRoom(segment); segment++) {
      this.relay.copy(rows, segment);
      release(pass, segment + 1);
    }
  }
}

function release({ counters }: Pass, segments: number): void {
  Atomics.store(counters, COPIED, segments);
  Atomics.notify(counters, COPIED);
}

/** The order of a kernel's own pass, which makes the sum the same to the bit. */
function addInOrder(totals: Float64Array, segments: number, out: Float64Array): void {
  const width = totals.length / segments;
  out.fill(0, 0, width);
  for (let at = 0; at < totals.length; at += width) for (let k = 0; k < width; k++) out[k] += totals[at + k];
}
