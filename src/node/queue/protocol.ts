// Jobs go through BullMQ. Replies come back on a list for each run, as BullMQ would keep a job's return value in its
// stream of events long after the job is gone, and would show it to every client.
import { createRequire } from "node:module";
import type { SavedSpec } from "../../analysis/result/saved/saved-spec.js";
import type { Packed } from "../batch/packing.js";

export const QUEUE_NAME = "hippofit";

/** Another version might give other bits, so both ends must have the same. */
export const { version: VERSION } = createRequire(import.meta.url)("hippofit/package.json") as { version: string };

/** Packed values in JSON: the doubles are in base64, least significant byte first. */
export interface PackedText {
  readonly numbers: string;
  readonly texts: readonly string[];
}

export interface JobMessage {
  readonly version: string;
  /** The UUID of the batch. */
  readonly run: string;
  readonly spec: SavedSpec;
  readonly cases: PackedText;
}

export interface ReplyMessage {
  readonly id: string;
  readonly milliseconds: number;
  readonly answers: PackedText;
}

export function replyList(run: string): string {
  return `${QUEUE_NAME}:replies:${run}`;
}

/** A worker's name tells clients how many jobs to keep under way. */
export function workerName(threads: number): string {
  return `threads-${threads}`;
}

export function threadsOfWorker(name: string | undefined): number {
  return Number(/threads-(\d+)$/.exec(name ?? "")?.[1] ?? 1);
}

export function toText({ numbers, texts }: Packed): PackedText {
  return { numbers: Buffer.from(numbers.buffer, numbers.byteOffset, numbers.byteLength).toString("base64"), texts };
}

export function fromText({ numbers, texts }: PackedText): Packed {
  // The copy is aligned for doubles, which Node's pooled buffers need not be.
  return { numbers: new Float64Array(new Uint8Array(Buffer.from(numbers, "base64")).buffer), texts };
}
