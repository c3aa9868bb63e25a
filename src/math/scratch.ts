/**
 * In doubles. V8 keeps typed arrays up to this length in its own heap, where allocation is cheap. Allocating a longer
 * one costs a microsecond, as much as a pass over 100 rows.
 */
const MAX_ON_HEAP_LENGTH = 8;
/** The length of a slab, in doubles. Arrays of up to an eighth of it are cut from it. */
const SLAB_LENGTH = 4096;

let slab = new ArrayBuffer(0);
let used = SLAB_LENGTH;

/**
 * A zeroed temporary array. Short ones are views of a shared slab, which they keep alive: do not put one in a result.
 */
export function scratch(length: number): Float64Array {
  if (length <= MAX_ON_HEAP_LENGTH || length > SLAB_LENGTH / 8) return new Float64Array(length);
  if (used + length > SLAB_LENGTH) {
    slab = new ArrayBuffer(8 * SLAB_LENGTH);
    used = 0;
  }
  used += length;
  return new Float64Array(slab, 8 * (used - length), length);
}

export function scratchCopy(values: Float64Array): Float64Array {
  const copy = scratch(values.length);
  copy.set(values);
  return copy;
}
