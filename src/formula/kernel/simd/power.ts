import {
  type Approximation,
  type DoubleDouble,
  fastTwoSum,
  LN2_HIGH,
  LN2_LOW,
  ROUNDING_SHIFT,
  series,
  tableOffsets,
} from "./approximation.js";
import { exp } from "./exponential.js";
import type { FunctionBuilder, Local } from "./function-builder.js";
import { abs, add, bits, divide, gather, multiply, subtract } from "./instructions.js";
import { decompose, isPositiveNormal } from "./logarithm.js";
import { bitsOf, constant, pattern, storeTable } from "./memory.js";

/** The entries in the table of logarithms. The reduced argument is then below 0.006 in magnitude. */
const TABLE_SIZE = 128;
/** The precision of the fixed-point arithmetic in which the table is computed. */
const FRACTION_BITS = 100n;
/** High parts are multiples of 2⁻⁴⁰, so adding one to k·LN2_HIGH is exact. */
const LOW_BITS = FRACTION_BITS - 40n;

/** ln(n/size) = 2·atanh((n − size)/(n + size)), in fixed point. */
function fixedPointLog(n: number): bigint {
  const [above, below] = [BigInt(n - TABLE_SIZE), BigInt(n + TABLE_SIZE)];
  let total = 0n;
  for (let odd = 1n, term = ((2n * above) << FRACTION_BITS) / below; term !== 0n; odd += 2n) {
    total += term / odd;
    term = (term * above * above) / (below * below);
  }
  return total;
}

/** The high and low parts of ln(n/size) for size/2 ≤ n < 3·size/2, at index n mod size. */
function storeLogarithms(): number[] {
  const logs = series(TABLE_SIZE, (j) => (j < TABLE_SIZE / 2 ? j + TABLE_SIZE : j)).map(fixedPointLog);
  const highs = logs.map((value) => (value >> LOW_BITS) << LOW_BITS);
  const lows = logs.map((value, j) => value - highs[j]);
  return [highs, lows].map((parts) =>
    storeTable(parts.map((part) => bitsOf(Number(part) / 2 ** Number(FRACTION_BITS)))),
  );
}

/** The leading 26 bits. The product of two such numbers is exact. */
function leadingHalf(body: FunctionBuilder, x: Local): Local {
  return body.vector(bits.and(x, pattern(2n ** 64n - 2n ** 27n)));
}

/** ln x = k·ln 2 + ln c + ln(1 + r + rest) to about 68 bits, where c is the table's nearest point. */
function extendedLog(body: FunctionBuilder, x: Local): DoubleDouble {
  const { k, z } = decompose(body, x);
  const rounded = body.vector(add(z, constant(ROUNDING_SHIFT / TABLE_SIZE)));
  const c = body.vector(subtract(rounded, constant(ROUNDING_SHIFT / TABLE_SIZE)));
  const offsets = tableOffsets(body, rounded, TABLE_SIZE);
  const [highs, lows] = storeLogarithms();
  const f = body.vector(subtract(z, c));
  const r = leadingHalf(body, body.vector(divide(f, c)));
  const rest = divide(subtract(f, multiply(r, c)), z);
  const square = body.vector(multiply(r, r));
  const coarse = body.vector(add(multiply(k, constant(LN2_HIGH)), gather(offsets, highs)));
  const [linear, firstError] = fastTwoSum(body, coarse, r);
  const [quadratic, secondError] = fastTwoSum(body, linear, body.vector(multiply(square, constant(-0.5))));
  const cubic = multiply(
    multiply(square, r),
    body.polynomial(
      r,
      series(7, (n) => (-1) ** n / (n + 3)),
    ),
  );
  const fine = add(multiply(k, constant(LN2_LOW)), gather(offsets, lows));
  return fastTwoSum(body, quadratic, body.vector(add(add(add(fine, rest), add(firstError, secondError)), cubic)));
}

/** x^y = e^(y·ln x). The product may reach 708, so it needs ten bits more than a double holds. */
export const pow: Approximation = (body, x, y) => {
  const [high, low] = extendedLog(body, x);
  const [logHead, yHead] = [leadingHalf(body, high), leadingHalf(body, y)];
  const small = add(multiply(subtract(y, yHead), logHead), multiply(y, add(subtract(high, logHead), low)));
  const { value, valid } = exp(body, ...fastTwoSum(body, body.vector(multiply(yHead, logHead)), body.vector(small)));
  return { value, valid: bits.and(valid, isPositiveNormal(x)) };
};

/** base^exponent as `higher`/base, where `higher` is base^(exponent + 1). */
export const lowerPower: Approximation = (body, base, _exponent, higher) => ({
  value: divide(higher, base),
  valid: isPositiveNormal(body.vector(abs(higher))),
});
