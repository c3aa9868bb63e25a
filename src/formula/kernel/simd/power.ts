import {
  type Approximation,
  type Extended,
  exactSum,
  LN2_HIGH,
  LN2_LOW,
  ROUNDER,
  series,
  tableOffsets,
} from "./approximation.js";
import type { Body, Local } from "./body.js";
import { exp } from "./exponential.js";
import { abs, add, bits, divide, gather, multiply, subtract } from "./instructions.js";
import { decompose, isPositiveNormal } from "./logarithm.js";
import { bitsOf, constant, pattern, storeTable } from "./memory.js";

const TABLE_SIZE = 128;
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
function leadingHalf(body: Body, x: Local): Local {
  return body.vector(bits.and(x, pattern(2n ** 64n - 2n ** 27n)));
}

/** ln x = k·ln 2 + ln c + ln(1 + r + rest) to about 68 bits, where c is the table's nearest point. */
function extendedLog(body: Body, x: Local): Extended {
  const { k, z } = decompose(body, x);
  const rounded = body.vector(add(z, constant(ROUNDER / TABLE_SIZE)));
  const c = body.vector(subtract(rounded, constant(ROUNDER / TABLE_SIZE)));
  const offsets = tableOffsets(body, rounded, TABLE_SIZE);
  const [highs, lows] = storeLogarithms();
  const f = body.vector(subtract(z, c));
  const r = leadingHalf(body, body.vector(divide(f, c)));
  const rest = divide(subtract(f, multiply(r, c)), z);
  const square = body.vector(multiply(r, r));
  const coarse = body.vector(add(multiply(k, constant(LN2_HIGH)), gather(offsets, highs)));
  const [linear, firstError] = exactSum(body, coarse, r);
  const [quadratic, secondError] = exactSum(body, linear, body.vector(multiply(square, constant(-0.5))));
  const cubic = multiply(
    multiply(square, r),
    body.polynomial(
      r,
      series(7, (n) => (-1) ** n / (n + 3)),
    ),
  );
  const fine = add(multiply(k, constant(LN2_LOW)), gather(offsets, lows));
  return exactSum(body, quadratic, body.vector(add(add(add(fine, rest), add(firstError, secondError)), cubic)));
}

/** x^y = e^(y·ln x). The product may reach 708, so it needs ten bits more than a double holds. */
export const pow: Approximation = (body, x, y) => {
  const [high, low] = extendedLog(body, x);
  const [logHead, yHead] = [leadingHalf(body, high), leadingHalf(body, y)];
  const small = add(multiply(subtract(y, yHead), logHead), multiply(y, add(subtract(high, logHead), low)));
  const { value, valid } = exp(body, ...exactSum(body, body.vector(multiply(yHead, logHead)), body.vector(small)));
  return { value, valid: bits.and(valid, isPositiveNormal(x)) };
};

export const lowerPower: Approximation = (body, base, _exponent, higher) => ({
  value: divide(higher, base),
  valid: isPositiveNormal(body.vector(abs(higher))),
});
