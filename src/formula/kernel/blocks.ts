import type { Rows } from "./kernel.js";

/** Rows go through a kernel this many at a time, so that their intermediate values stay in the first-level cache. */
export const BLOCK_ROWS = 128;

/**
 * The rows in a segment, the unit of parallel work. Blocks are summed within a segment, and then the segments in order.
 * So calling `accumulate` on each segment and adding the results in order gives the same bits as one call.
 */
export const SEGMENT_ROWS = 128 * BLOCK_ROWS;

/** How many numbers `accumulate` writes. */
export function totalCount(sumCount: number, productCount: number): number {
  return sumCount + (productCount * (productCount + 1)) / 2;
}

/** A table of one row and no columns, on which to evaluate expressions that use none. */
export const ONE_ROW: Rows = { columns: [], length: 1 };
