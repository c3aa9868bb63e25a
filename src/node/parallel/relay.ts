import { SEGMENT_ROWS } from "../../formula/kernel/blocks.js";
import type { Rows } from "../../formula/kernel/kernel.js";

/**
 * Brings columns to the helpers through small rings of shared memory, a segment at a time. A whole copy would take as
 * much memory again, and touching its fresh pages takes longer than copying the rows anew in every pass.
 */
export class Relay {
  private readonly rings: Float64Array[] = [];

  /** Segment s takes the place of segment s − `capacity`. */
  constructor(readonly capacity: number) {}

  /** What the helpers read: a ring for each column, or the column itself if it is shared already. */
  sharedRows({ columns, length }: Rows): Rows {
    return { columns: columns.map((column, k) => (isShared(column) ? column : this.ring(k))), length };
  }

  copy({ columns }: Rows, segment: number): void {
    const [from, to] = [segment * SEGMENT_ROWS, (segment % this.capacity) * SEGMENT_ROWS];
    columns.forEach((column, k) => {
      if (!isShared(column)) this.ring(k).set(column.subarray(from, from + SEGMENT_ROWS), to);
    });
  }

  private ring(k: number): Float64Array {
    return (this.rings[k] ??= new Float64Array(new SharedArrayBuffer(8 * this.capacity * SEGMENT_ROWS)));
  }
}

function isShared(column: Float64Array): boolean {
  return column.buffer instanceof SharedArrayBuffer;
}
