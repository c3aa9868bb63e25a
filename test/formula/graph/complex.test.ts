import { expect, it } from "vitest";
import { valuesAt } from "../operators/curve-of.js";

// From Python's cmath. On a cut, the value is that from above.
it.each([
  ["sqrt(x + 0i)", -4, 0, 2],
  ["log(x + 0i)", -1, 0, Math.PI],
  ["(x + 0i)^(1/3)", -8, 1, Math.sqrt(3)],
  ["log(x - 1e-30i)", -1, 0, -Math.PI],
  ["sqrt(x + 1e-20i)", 4, 2, 2.5e-21],
  ["sqrt(x*1i)", 0, 0, 0],
  ["(x*1i)^0.8", 0, 0, 0],
  ["1i^2*x", 3, -3, 0],
  ["abs(3*x + 4i*x)", 1e200, 5e200, 0],
  ["tanh(x + x*1i)", 1000, 1, 0],
  ["tan(x + x*1i)", 1000, 0, 1],
  ["coth(x + x*1i)", 1000, 1, 0],
  ["tanh(x + x*1i)", 1e-12, 1e-12, 1e-12],
  ["expm1(x + x*1i)", 1e-20, 1e-20, 1e-20],
  ["arg(x)", -2, Math.PI, 0],
])("%s at x = %d is %d + %d i", (formula, x, re, im) => {
  const [real, imaginary] = ["re", "im"].map((part) => valuesAt(`${part}(${formula}) + 0*x`, [x])[0]);
  expect(Math.hypot(real - re, imaginary - im)).toBeLessThanOrEqual(1e-14 * Math.hypot(re, im));
});

it("keeps the functions of a real argument real", () => {
  expect(valuesAt("sqrt(x)", [-4])).toEqual([NaN]);
});
