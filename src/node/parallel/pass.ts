// One pass over the rows, as all threads see it. Helpers claim segments from the front and the fitting thread from the
// back, until they meet.
import { SEGMENT_ROWS } from "../../formula/kernel/blocks.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { Program } from "../../formula/kernel/parallel-hook.js";

/** The states of a segment. The helper's totals count only once it is `DONE`. */
export const [FREE, CLAIMED, DONE] = [0, 1, 2];

/** The counters of a pass: the segment that helpers will ask for next, and how many have been copied for them. */
export const [NEXT, COPIED] = [0, 1];

/** All arrays but `parameters` are on shared memory. Those that helpers write are new for each pass, so a late one does no harm. */
export interface Pass {
  readonly kernelId: number;
  /** Given with a kernel's first pass. */
  readonly program: Program | undefined;
  readonly parameters: Float64Array;
  readonly rows: Rows;
  readonly counters: Int32Array;
  readonly states: Int32Array;
  /** The totals of each segment, one after the other. */
  readonly totals: Float64Array;
}

/** A column may be a ring, which the segments go round. */
export function segmentOf({ columns, length }: Rows, segment: number): Rows {
  const first = segment * SEGMENT_ROWS;
  const count = Math.min(SEGMENT_ROWS, length - first);
  return { columns: columns.map((column) => column.subarray(first % column.length).subarray(0, count)), length: count };
}

export function totalsOf({ totals, states }: Pick<Pass, "totals" | "states">, segment: number): Float64Array {
  const width = totals.length / states.length;
  return totals.subarray(segment * width, (segment + 1) * width);
}

export function claim({ states }: Pass, segment: number): boolean {
  return Atomics.compareExchange(states, segment, FREE, CLAIMED) === FREE;
}
