import { expect, it } from "vitest";
import { valuesAt } from "../operators/curve-of.js";

it.each([
  ["re(cosh(x + x*1i)/sinh(x + x*1i))", 500],
  ["re(2*x/(x + x*1i))", 1e-200],
])("%s is 1 at x = %d, where the square of the divisor is out of range", (formula, x) => {
  expect(valuesAt(formula, [x])[0]).toBeCloseTo(1, 14);
});
