import type { Code } from "./encoding.js";
import type { FunctionBuilder, Local } from "./function-builder.js";
import { add, bits, i32, subtract } from "./instructions.js";

/** Emits a vectorised elementary function. Lanes outside the mask `valid` fall back to the scalar function. */
export type Approximation = (body: FunctionBuilder, ...args: Local[]) => { readonly value: Code; readonly valid: Code };

/** A double-double: a number as the unevaluated sum of two doubles, for about twice the precision. */
export type DoubleDouble = readonly [high: Local, low: Code];

/** Adding this to a double rounds it to an integer, and leaves that integer in the low bits of the sum. */
export const ROUNDING_SHIFT = 1.5 * 2 ** 52;

/** ln 2 in two parts. The first has 32 bits, so its small multiples are exact. */
export const LN2_HIGH = 0.6931471803691238;
export const LN2_LOW = 1.9082149292705877e-10;

export function factorial(n: number): number {
  return n < 2 ? 1 : n * factorial(n - 1);
}

/** The first `length` coefficients of a series. */
export function series(length: number, term: (k: number) => number): number[] {
  return Array.from({ length }, (_, k) => term(k));
}

/** a + b and its rounding error, given |a| ≥ |b| (Dekker's Fast2Sum). */
export function fastTwoSum(body: FunctionBuilder, a: Local, b: Local): DoubleDouble {
  const sum = body.vector(add(a, b));
  return [sum, add(subtract(a, sum), b)];
}

/** For each lane, the byte offset of a table entry numbered by the low bits. `size` is a power of two. */
export function tableOffsets(body: FunctionBuilder, rounded: Local, size: number): Local[] {
  const index = (lane: number): Code => i32.and(bits.low(rounded, lane), i32.constant(size - 1));
  return [0, 1].map((lane) => body.integer(i32.shiftLeft(index(lane), i32.constant(3))));
}
