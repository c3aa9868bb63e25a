import fc from "fast-check";
import { expect, test } from "vitest";
import {
  countOf,
  formatMeasurement,
  formatNearOne,
  typesetInterval,
  typesetMeasurement,
} from "../src/format-number.js";

test.each([
  [2.72501531, 7.61e-6, "2.7250153 ± 0.0000076"],
  [9.9996, 0.0996, "10.00 ± 0.10"],
  [12345.6, 567, "12350 ± 570"],
  [-1e-5, 1, "0.0 ± 1.0"],
  [1700000000.123, 1.21, "1700000000.1 ± 1.2"],
  [1.2341e-12, 4.5e-14, "1.234e-12 ± 0.045e-12"],
  [6.02214e23, 3.1e19, "6.02214e23 ± 0.00031e23"],
  [2, 3.1e-17, "2 ± 3.1e-17"],
  [0.123456789012, 0, "0.123456789012"],
  [0.123456789012, NaN, "0.123457"],
  [NaN, NaN, "NaN"],
])("%d with an error of %d is quoted as %s", (value, error, text) => {
  expect(formatMeasurement(value, error)).toBe(text);
});

test("at any magnitude, what is printed reads back to within a twentieth of the error", () => {
  const sizes = [
    fc.double({ min: -10, max: 10, noNaN: true }),
    fc.integer({ min: -280, max: 280 }),
    fc.double({ min: -12, max: 3, noNaN: true }),
  ] as const;
  const readsBack = (mantissa, power, relative) => {
    const [value, error] = [mantissa * 10 ** power, 10 ** (power + relative)];
    const [shownValue, shownError] = formatMeasurement(value, error).split(" ± ").map(Number);
    return Math.abs(shownValue - value) <= 0.051 * error && Math.abs(shownError - error) <= 0.051 * error;
  };
  fc.assert(fc.property(...sizes, readsBack), { seed: 1, numRuns: 2000 });
});

test("print takes the power of ten outside", () => {
  expect(typesetMeasurement(-1.2341e-12, 4.5e-14)).toBe("(−1.234 ± 0.045) × 10⁻¹²");
  expect(typesetInterval(2.5, 2.25, 3.814)).toBe("2.50 (+1.31 −0.25)");
  expect(typesetInterval(2.5, 2.25, Infinity)).toBe("2.50 (+∞ −0.25)");
});

test("a correlation near one is not rounded to it", () => {
  expect([0.871, -0.99964, 1, -0.001].map(formatNearOne)).toEqual(["0.87", "-0.99964", "1", "0.00"]);
});

test("counts are grouped and agree with their noun", () => {
  expect([1, 0, 1234567].map((count) => countOf(count, "row"))).toEqual(["1 row", "0 rows", "1,234,567 rows"]);
});
