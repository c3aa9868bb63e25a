/** The bits in one digit of the radix sort, so that three passes cover each 32-bit half of a double. */
const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
/** Below this length a comparison sort is quicker than six passes over the digits. */
const MIN_RADIX_LENGTH = 2000;

/** A stable argsort: the indices that put the values in ascending order, or undefined if they are sorted already. */
export function ascendingOrder(values: Float64Array): Int32Array | undefined {
  const n = values.length;
  let sorted = 1;
  while (sorted < n && values[sorted - 1] <= values[sorted]) sorted++;
  if (sorted >= n) return undefined;
  let order = new Int32Array(n);
  for (let i = 0; i < n; i++) order[i] = i;
  if (n < MIN_RADIX_LENGTH) return order.sort((a, b) => values[a] - values[b] || a - b);

  // A radix sort, least significant digit first, on bits rearranged so that they ascend as the numbers do.
  const bits = new DataView(new ArrayBuffer(8));
  let [spare, keys, spareKeys] = [new Int32Array(n), new Int32Array(n), new Int32Array(n)];
  for (const offset of [4, 0]) {
    for (let i = 0; i < n; i++) {
      bits.setFloat64(0, values[order[i]] + 0);
      const sign = bits.getInt32(0) >> 31;
      keys[i] = bits.getInt32(offset) ^ (offset === 0 ? sign | (1 << 31) : sign);
    }
    for (let shift = 0; shift < 32; shift += DIGIT_BITS) {
      const starts = digitStarts(keys, shift);
      for (let i = 0; i < n; i++) {
        const target = starts[(keys[i] >>> shift) & (DIGITS - 1)]++;
        spare[target] = order[i];
        spareKeys[target] = keys[i];
      }
      [order, spare, keys, spareKeys] = [spare, order, spareKeys, keys];
    }
  }
  return order;
}

/** For each value of the digit at `shift`, the index at which its bucket begins. */
function digitStarts(keys: Int32Array, shift: number): Int32Array {
  const starts = new Int32Array(DIGITS + 1);
  for (let i = 0; i < keys.length; i++) starts[1 + ((keys[i] >>> shift) & (DIGITS - 1))]++;
  for (let digit = 1; digit < DIGITS; digit++) starts[digit] += starts[digit - 1];
  return starts;
}

/** An integer hash of an index: reproducible, not negative, and without a pattern. */
export function scramble(index: number): number {
  const mixed = Math.imul(index + 1, 0x9e3779b1);
  return Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 2;
}
