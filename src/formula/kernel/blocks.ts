import type { Rows } from "./kernel.js";

/** Rows go through a kernel this many at a time, so that their intermediate values stay in the first-level cache. */
export const BLOCK_ROWS = 128;

/**
 * Blocks add up to segment totals, and those add up in order. So adding, in order, the results of `accumulate` on
 * each run of this many rows gives the same bits as one call on all of them.
 */
export const SEGMENT_ROWS = 128 * BLOCK_ROWS;

/** How many numbers `accumulate` writes. */
export function totalCount(sumCount: number, productCount: number): number {
  return sumCount + (productCount * (productCount + 1)) / 2;
}

/** The rows on which to evaluate what needs no columns. */
export const ONE_ROW: Rows = { columns: [], length: 1 };
