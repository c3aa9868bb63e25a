import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { build, rowsOf, valuesOf } from "../../build.js";

const MAGNITUDES = [
  0,
  5e-324,
  1e-310,
  2 ** -1022,
  1e-200,
  1e-17,
  0.5,
  1 - 2 ** -53,
  1,
  1 + 2 ** -52,
  2,
  3,
  Math.SQRT1_2,
  Math.SQRT2,
  20,
  40,
  707.99,
  708.4,
  709.78,
  709.79,
  745.1,
  745.2,
  746.1,
  1.5e6,
  1.6e6,
  2 ** 53,
  1e22,
  Number.MAX_VALUE,
  Infinity,
];
const EDGES = [NaN, ...MAGNITUDES, ...MAGNITUDES.map((value) => -value)];

/** Evenly spread, by the golden ratio's multiples. */
const spread = (low, high, turn = 0.6180339887498949) =>
  Array.from({ length: 3001 }, (_, i) => low + (high - low) * ((i * turn) % 1));

/** How many doubles apart. Zeros, infinities and NaN must match exactly. */
function ulps(actual, expected) {
  if (Object.is(actual, expected)) return 0;
  if (![actual, expected].every((value) => Number.isFinite(value) && value !== 0)) return Infinity;
  const [a, b] = new BigInt64Array(Float64Array.of(actual, expected).buffer);
  return Math.abs(Number(a - b));
}

function worst(text, reference, ...columns) {
  const [values] = valuesOf([build(text).node], [], rowsOf(...columns), "simd");
  return values.reduce(
    (most, value, i) => Math.max(most, ulps(value, reference(...columns.map((column) => column[i])))),
    0,
  );
}

describe("within 2 ulp of Math", () => {
  const quarterTurns = spread(0, 1e6).map((n) => (Math.round(n) * Math.PI) / 2);
  const x = [
    ...EDGES,
    ...fc.sample(fc.double(), { seed: 6, numRuns: 2000 }),
    ...spread(-2, 2),
    ...spread(-750, 750),
    ...quarterTurns,
  ];

  test.each(["exp", "expm1", "log", "log1p", "sin", "cos", "atan"])("%s", (name) => {
    expect(worst(`${name}(x)`, Math[name], x)).toBeLessThanOrEqual(2);
  });

  test("tanh, against fixed-point arithmetic where Math.tanh is itself 2 ulp off", () => {
    expect(
      worst(
        "tanh(x)",
        (value) => (Math.abs(value) > 1e-9 && Math.abs(value) < 2 ? exactTanh(value) : Math.tanh(value)),
        x,
      ),
    ).toBeLessThanOrEqual(2);
  });

  test("pow", () => {
    expect(
      worst(
        "x^y",
        Math.pow,
        EDGES.flatMap(() => EDGES.filter(isNotNearOne)),
        EDGES.flatMap((y) => EDGES.filter(isNotNearOne).map(() => y)),
      ),
    ).toBeLessThanOrEqual(2);
    expect(worst("x^y", Math.pow, spread(0, 10), spread(-30, 30, Math.SQRT2))).toBeLessThanOrEqual(2);
    expect(worst("x^y", Math.pow, spread(-700, 700).map(Math.exp), spread(-1.1, 1.1, Math.SQRT2))).toBeLessThanOrEqual(
      2,
    );
  });
});

/** Lambert's continued fraction x/(1 + x²/(3 + x²/(5 + …))), to 128 bits. */
function exactTanh(value) {
  const x = BigInt(value * 2 ** 128);
  let denominator = 1n << 128n;
  for (let odd = 41n; odd > 0n; odd -= 2n) denominator = (odd << 128n) + (x * x) / denominator;
  return Number((x << 128n) / denominator) / 2 ** 128;
}

function isNotNearOne(x) {
  return Math.abs(x) === 1 || !(Math.abs(Math.abs(x) - 1) < 1e-6);
}

// V8's Math.pow is hundreds of ulp off for a base near 1 and a huge exponent, so these are from mpmath.
test.each([
  [1.0000001, 7000000000.0, 1.0141969717459648e304],
  [0.9999995, 1300000000.0, 5.111121596981476e-283],
  [1.0000000000000002, 9007199254740992.0, 7.389056098930649],
  [1.0039, -180000.5, 5.216665443956289e-305],
])("%d^%d", (x, y, expected) => expect(worst("x^y", () => expected, [x], [y])).toBeLessThanOrEqual(2));

test("a row's value does not depend on its neighbours", () => {
  const { node } = build("exp(x) + sin(x)");
  const [[alone], [beside]] = [[1.234], [1.234, NaN, 1e300]].map((x) => valuesOf([node], [], rowsOf(x))[0]);
  expect(beside).toBe(alone);
});
