import {
  type Approximation,
  type DoubleDouble,
  factorial,
  fastTwoSum,
  ROUNDING_SHIFT,
  series,
  tableOffsets,
} from "./approximation.js";
import type { Code } from "./encoding.js";
import type { FunctionBuilder, Local } from "./function-builder.js";
import {
  abs,
  add,
  bits,
  divide,
  equal,
  gather,
  greater,
  i32,
  less,
  max,
  min,
  multiply,
  subtract,
} from "./instructions.js";
import { bitsOf, constant, pattern, storeTable } from "./memory.js";

/** π/2 in four parts. The first three have 33 bits, so their multiples up to 2²⁰ are exact. */
const HALF_PI = [1.5707963267341256, 6.077100506303966e-11, 2.0222662487111665e-21, 8.4784276603689e-32];
/** In radians, just below 2²⁰·π/2. Beyond it the range reduction is not exact, and the scalar function is used. */
const MAX_ANGLE = 2 ** 20 * 1.5;
/** The table of arctangents has this many points per unit, so six terms of the series suffice between them. */
const ARCTANGENT_STEPS = 16;

/** Range reduction: x − n·π/2 (Cody and Waite). */
function reduceAngle(body: FunctionBuilder, x: Local, n: Local): DoubleDouble {
  const part = (i: number): Code => multiply(n, constant(-HALF_PI[i]));
  const [coarse, error] = fastTwoSum(body, body.vector(add(x, part(0))), body.vector(part(1)));
  const [high, low] = fastTwoSum(body, coarse, body.vector(add(error, part(2))));
  return [high, body.vector(add(low, part(3)))];
}

/** sin(x + quarterTurns·π/2), from the series of sine or cosine within an eighth of a turn. */
function shiftedSine(body: FunctionBuilder, x: Local, quarterTurns: bigint): ReturnType<Approximation> {
  const rounded = body.vector(add(multiply(x, constant(2 / Math.PI)), constant(ROUNDING_SHIFT)));
  const [r, low] = reduceAngle(body, x, body.vector(subtract(rounded, constant(ROUNDING_SHIFT))));
  const square = body.vector(multiply(r, r));
  const terms = (first: number): Code =>
    body.polynomial(
      square,
      series(8, (k) => (-1) ** (k + 1) / factorial(first + 2 * k)),
    );
  const sine = add(r, add(multiply(multiply(r, square), terms(3)), low));
  const cosine = add(constant(1), subtract(multiply(square, terms(2)), multiply(r, low)));
  const quadrant = body.vector(bits.add(rounded, pattern(quarterTurns)));
  const isOdd = bits.subtract(pattern(0n), bits.and(quadrant, pattern(1n)));
  const sign = bits.and(bits.shiftLeft(quadrant, i32.constant(62)), constant(-0));
  return { value: bits.xor(bits.select(cosine, sine, isOdd), sign), valid: less(abs(x), constant(MAX_ANGLE)) };
}

export const sin: Approximation = (body, x) => {
  const { value, valid } = shiftedSine(body, x, 0n);
  return { value: bits.select(x, value, equal(x, constant(0))), valid };
};

export const cos: Approximation = (body, x) => shiftedSine(body, x, 1n);

/** atan t = atan c + atan((t − c)/(1 + t·c)), with t the lesser of |x| and 1/|x|, and c a table's point below it. */
export const atan: Approximation = (body, x) => {
  const table = storeTable(series(2 * ARCTANGENT_STEPS, (j) => Math.atan(j / ARCTANGENT_STEPS)).map(bitsOf));
  const magnitude = body.vector(abs(x));
  const t = body.vector(divide(min(magnitude, constant(1)), max(magnitude, constant(1))));
  const rounded = body.vector(
    add(subtract(t, constant(0.5 / ARCTANGENT_STEPS)), constant(ROUNDING_SHIFT / ARCTANGENT_STEPS)),
  );
  const c = body.vector(subtract(rounded, constant(ROUNDING_SHIFT / ARCTANGENT_STEPS)));
  const r = body.vector(divide(subtract(t, c), add(constant(1), multiply(t, c))));
  const square = body.vector(multiply(r, r));
  const rest = multiply(
    multiply(r, square),
    body.polynomial(
      square,
      series(6, (k) => (-1) ** (k + 1) / (2 * k + 3)),
    ),
  );
  const angle = body.vector(add(gather(tableOffsets(body, rounded, 2 * ARCTANGENT_STEPS), table), add(r, rest)));
  const unsigned = bits.select(subtract(constant(Math.PI / 2), angle), angle, greater(magnitude, constant(1)));
  return { value: bits.or(unsigned, bits.and(x, constant(-0))), valid: equal(x, x) };
};
