import type { Kernel, Rows } from "./kernel.js";
import type { Tape } from "./tape.js";

/** A kernel as plain data, from which another thread can compile the same one. */
export interface Program {
  readonly tape: Tape;
  readonly sumCount: number;
}

/** Does the work of `kernel.accumulate` by distributing its segments among threads. */
export type Sharer = (kernel: Kernel & Program, parameters: Float64Array, rows: Rows, out: Float64Array) => void;

/** While this is set, SIMD kernels delegate to it every pass of more than one segment. */
export let parallelAccumulator: Sharer | undefined;

/** Installs the hook for the duration of some synchronous work. */
export function withSharer<Value>(chosen: Sharer, work: () => Value): Value {
  const outer = parallelAccumulator;
  parallelAccumulator = chosen;
  try {
    return work();
  } finally {
    parallelAccumulator = outer;
  }
}
