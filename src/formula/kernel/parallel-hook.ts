import type { Kernel, Rows } from "./kernel.js";
import type { Tape } from "./tape.js";

/** A kernel as plain data, from which another thread can compile the same one. */
export interface Program {
  readonly tape: Tape;
  readonly sumCount: number;
}

/** Does the work of `kernel.accumulate`, segment by segment. */
export type Sharer = (kernel: Kernel & Program, parameters: Float64Array, rows: Rows, out: Float64Array) => void;

/** While it is set, compiled kernels hand it every pass of more than one segment. */
export let sharer: Sharer | undefined;

/** Runs synchronous work with a sharer. */
export function withSharer<Value>(chosen: Sharer, work: () => Value): Value {
  const outer = sharer;
  sharer = chosen;
  try {
    return work();
  } finally {
    sharer = outer;
  }
}
