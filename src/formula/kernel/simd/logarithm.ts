import { SMALLEST_NORMAL } from "../../operations/functions.js";
import { type Approximation, LN2_HIGH, LN2_LOW, series } from "./approximation.js";
import type { Code } from "./encoding.js";
import type { FunctionBuilder, Local } from "./function-builder.js";
import { add, bits, divide, equal, greaterOrEqual, i32, less, multiply, subtract } from "./instructions.js";
import { bitsOf, constant, pattern } from "./memory.js";

export function isPositiveNormal(x: Local): Code {
  return bits.and(greaterOrEqual(x, constant(SMALLEST_NORMAL)), less(x, constant(Infinity)));
}

/** x = 2^k·z with √½ ≤ z < √2, for a positive normal x. */
export function decompose(body: FunctionBuilder, x: Local): { k: Local; z: Local } {
  const shifted = body.vector(bits.add(x, pattern(bitsOf(1) - bitsOf(Math.SQRT1_2))));
  const biased = bits.or(bits.shiftRight(shifted, i32.constant(52)), constant(2 ** 52));
  return {
    k: body.vector(subtract(biased, constant(2 ** 52 + 1023))),
    z: body.vector(bits.add(bits.and(shifted, pattern(2n ** 52n - 1n)), constant(Math.SQRT1_2))),
  };
}

/** With f = z − 1 and s = f/(2 + f), ln z = 2·atanh s = f − s·(f − R), where R = 2s²/3 + 2s⁴/5 + … */
function logarithm(body: FunctionBuilder, x: Local, correction?: Code): Code {
  const { k, z } = decompose(body, x);
  const f = body.vector(subtract(z, constant(1)));
  const s = body.vector(divide(f, add(z, constant(1))));
  const square = body.vector(multiply(s, s));
  const rest = multiply(
    square,
    body.polynomial(
      square,
      series(10, (n) => 2 / (2 * n + 3)),
    ),
  );
  const low = multiply(k, constant(LN2_LOW));
  const small = subtract(multiply(s, subtract(f, rest)), correction === undefined ? low : add(low, correction));
  return add(multiply(k, constant(LN2_HIGH)), subtract(f, small));
}

export const log: Approximation = (body, x) => ({ value: logarithm(body, x), valid: isPositiveNormal(x) });

/** ln u for the rounded u = 1 + x, and the first-order effect of that rounding. */
export const log1p: Approximation = (body, x) => {
  const u = body.vector(add(x, constant(1)));
  const value = logarithm(body, u, divide(subtract(x, subtract(u, constant(1))), u));
  return { value: bits.select(x, value, equal(u, constant(1))), valid: isPositiveNormal(u) };
};
