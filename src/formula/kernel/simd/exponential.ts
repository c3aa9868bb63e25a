import { type Approximation, factorial, LN2_HIGH, LN2_LOW, ROUNDER, series, tableOffsets } from "./approximation.js";
import type { Body, Local } from "./body.js";
import type { Code } from "./encoding.js";
import { abs, add, bits, divide, equal, gather, i32, less, max, min, multiply, subtract } from "./instructions.js";
import { bitsOf, constant, storeTable } from "./memory.js";

const TABLE_BITS = 9;
const TABLE_SIZE = 2 ** TABLE_BITS;
const SHIFT = 52 - TABLE_BITS;
/** Within this, the result is a normal number. */
const LARGEST = 708;
/** Below this the result is 0, as it is for most rows under a narrow peak. */
const VANISHING = -746;

let table: number | undefined;

/** 2^(j/size), less what adding the shifted j will put back. */
function powersOfTwo(): number {
  table ??= storeTable(
    series(TABLE_SIZE, (j) => 2 ** (j / TABLE_SIZE)).map((power, j) => bitsOf(power) - (BigInt(j) << BigInt(SHIFT))),
  );
  return table;
}

/** e^(x + tail) = 2^(k/size)·e^r, with r so small that four terms of its series do (Tang's method). */
export function exp(body: Body, x: Local, tail?: Code): ReturnType<Approximation> {
  const rounded = body.vector(add(multiply(x, constant(TABLE_SIZE / Math.LN2)), constant(ROUNDER)));
  const k = body.vector(subtract(rounded, constant(ROUNDER)));
  const high = subtract(x, multiply(k, constant(LN2_HIGH / TABLE_SIZE)));
  const reduced = subtract(high, multiply(k, constant(LN2_LOW / TABLE_SIZE)));
  const r = body.vector(tail === undefined ? reduced : add(reduced, tail));
  const entry = gather(tableOffsets(body, rounded, TABLE_SIZE), powersOfTwo());
  const scale = body.vector(bits.add(entry, bits.shiftLeft(rounded, i32.constant(SHIFT))));
  const growth = add(r, multiply(multiply(r, r), body.polynomial(r, [1 / 2, 1 / 6, 1 / 24])));
  const vanishes = body.vector(less(x, constant(VANISHING)));
  return {
    value: bits.andNot(add(scale, multiply(scale, growth)), vanishes),
    valid: bits.or(less(abs(x), constant(LARGEST)), vanishes),
  };
}

/** e^x − 1 = (2^k − 1) + 2^k·r + 2^k·(e^r − 1 − r), summed in that order so that nothing cancels late. */
export const expm1: Approximation = (body, argument) => {
  const x = body.vector(max(argument, constant(-40)));
  const rounded = body.vector(add(multiply(x, constant(Math.LOG2E)), constant(ROUNDER)));
  const k = body.vector(subtract(rounded, constant(ROUNDER)));
  const high = body.vector(subtract(x, multiply(k, constant(LN2_HIGH))));
  const low = body.vector(multiply(k, constant(LN2_LOW)));
  const r = body.vector(subtract(high, low));
  const scale = body.vector(bits.add(constant(1), bits.shiftLeft(rounded, i32.constant(52))));
  const curve = multiply(
    multiply(r, r),
    body.polynomial(
      r,
      series(12, (n) => 1 / factorial(n + 2)),
    ),
  );
  const leading = add(subtract(scale, constant(1)), multiply(scale, high));
  const value = add(leading, multiply(scale, subtract(curve, low)));
  return { value: bits.select(x, value, equal(x, constant(0))), valid: less(x, constant(LARGEST)) };
};

/** tanh |x| = t/(t + 2) with t = e^(2|x|) − 1. It rounds to 1 before |x| reaches 20. */
export const tanh: Approximation = (body, x) => {
  const size = body.vector(min(abs(x), constant(20)));
  const { value, valid } = expm1(body, body.vector(add(size, size)));
  const t = body.vector(value);
  return { value: bits.or(divide(t, add(t, constant(2))), bits.and(x, constant(-0))), valid };
};
