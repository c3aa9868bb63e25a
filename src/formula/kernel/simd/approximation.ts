import type { Body, Local } from "./body.js";
import type { Code } from "./encoding.js";
import { add, bits, i32, subtract } from "./instructions.js";

/** A function of two rows at once. Lanes outside the mask `valid` are left to the JavaScript function. */
export type Approximation = (body: Body, ...args: Local[]) => { readonly value: Code; readonly valid: Code };

/** A number as an unevaluated sum, for about twice the precision. */
export type Extended = readonly [high: Local, low: Code];

/** Adding this rounds to a whole number and leaves that number in the low bits. */
export const ROUNDER = 1.5 * 2 ** 52;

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

/** a + b and its rounding error, given |a| ≥ |b| (Dekker's sum). */
export function exactSum(body: Body, a: Local, b: Local): Extended {
  const sum = body.vector(add(a, b));
  return [sum, add(subtract(a, sum), b)];
}

/** For each lane, the byte offset of a table entry numbered by the low bits. `size` is a power of two. */
export function tableOffsets(body: Body, rounded: Local, size: number): Local[] {
  const index = (lane: number): Code => i32.and(bits.low(rounded, lane), i32.constant(size - 1));
  return [0, 1].map((lane) => body.integer(i32.shiftLeft(index(lane), i32.constant(3))));
}
