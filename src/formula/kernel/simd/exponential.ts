import {
  type Approximation,
  factorial,
  LN2_HIGH,
  LN2_LOW,
  ROUNDING_SHIFT,
  series,
  tableOffsets,
} from "./approximation.js";
import type { Code } from "./encoding.js";
import type { FunctionBuilder, Local } from "./function-builder.js";
import { abs, add, bits, divide, equal, gather, i32, less, max, min, multiply, subtract } from "./instructions.js";
import { bitsOf, constant, storeTable } from "./memory.js";

/** log₂ of the size of the table of powers of two. The reduced argument is then below 0.0007 in magnitude. */
const TABLE_BITS = 9;
const TABLE_SIZE = 2 ** TABLE_BITS;
const SHIFT = 52 - TABLE_BITS;
/** For |x| below this, e^x is a normal double. */
const MAX_ARGUMENT = 708;
/** Below this x, e^x underflows to 0. That is handled inline, since it holds for most rows under a narrow peak. */
const UNDERFLOW_ARGUMENT = -746;

let table: number | undefined;

/**
 * The table of the bits of 2^(j/size), each minus j << SHIFT. Adding k << SHIFT to entry k mod size then gives
 * 2^(k/size) with no masking.
 */
function powersOfTwo(): number {
  table ??= storeTable(
    series(TABLE_SIZE, (j) => 2 ** (j / TABLE_SIZE)).map((power, j) => bitsOf(power) - (BigInt(j) << BigInt(SHIFT))),
  );
  return table;
}

/** e^(x + tail) = 2^(k/size)·e^r, with r so small that four terms of its series suffice (Tang's method). */
export function exp(body: FunctionBuilder, x: Local, tail?: Code): ReturnType<Approximation> {
  const rounded = body.vector(add(multiply(x, constant(TABLE_SIZE / Math.LN2)), constant(ROUNDING_SHIFT)));
  const k = body.vector(subtract(rounded, constant(ROUNDING_SHIFT)));
  const high = subtract(x, multiply(k, constant(LN2_HIGH / TABLE_SIZE)));
  const reduced = subtract(high, multiply(k, constant(LN2_LOW / TABLE_SIZE)));
  const r = body.vector(tail === undefined ? reduced : add(reduced, tail));
  const entry = gather(tableOffsets(body, rounded, TABLE_SIZE), powersOfTwo());
  const scale = body.vector(bits.add(entry, bits.shiftLeft(rounded, i32.constant(SHIFT))));
  const expm1OfR = add(r, multiply(multiply(r, r), body.polynomial(r, [1 / 2, 1 / 6, 1 / 24])));
  const underflows = body.vector(less(x, constant(UNDERFLOW_ARGUMENT)));
  return {
    value: bits.andNot(add(scale, multiply(scale, expm1OfR)), underflows),
    valid: bits.or(less(abs(x), constant(MAX_ARGUMENT)), underflows),
  };
}

/** e^x − 1 = (2^k − 1) + 2^k·r + 2^k·(e^r − 1 − r), summed in that order so that nothing cancels late. */
export const expm1: Approximation = (body, argument) => {
  const x = body.vector(max(argument, constant(-40)));
  const rounded = body.vector(add(multiply(x, constant(Math.LOG2E)), constant(ROUNDING_SHIFT)));
  const k = body.vector(subtract(rounded, constant(ROUNDING_SHIFT)));
  const high = body.vector(subtract(x, multiply(k, constant(LN2_HIGH))));
  const low = body.vector(multiply(k, constant(LN2_LOW)));
  const r = body.vector(subtract(high, low));
  const scale = body.vector(bits.add(constant(1), bits.shiftLeft(rounded, i32.constant(52))));
  const higherTerms = multiply(
    multiply(r, r),
    body.polynomial(
      r,
      series(12, (n) => 1 / factorial(n + 2)),
    ),
  );
  const leading = add(subtract(scale, constant(1)), multiply(scale, high));
  const value = add(leading, multiply(scale, subtract(higherTerms, low)));
  return { value: bits.select(x, value, equal(x, constant(0))), valid: less(x, constant(MAX_ARGUMENT)) };
};

/** tanh |x| = t/(t + 2) with t = e^(2|x|) − 1. It rounds to 1 before |x| reaches 20. */
export const tanh: Approximation = (body, x) => {
  const magnitude = body.vector(min(abs(x), constant(20)));
  const { value, valid } = expm1(body, body.vector(add(magnitude, magnitude)));
  const t = body.vector(value);
  return { value: bits.or(divide(t, add(t, constant(2))), bits.and(x, constant(-0))), valid };
};
