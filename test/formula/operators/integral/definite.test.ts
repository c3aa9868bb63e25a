import { expect, it } from "vitest";
import { fit } from "../../../../src/index.js";
import { expectRelative } from "../../../simulate.js";
import { valuesAt } from "../curve-of.js";

const ROOT_PI = Math.sqrt(Math.PI);

it.each([
  ["integral(u, u, x, 0)", -2],
  ["integral(exp(-((u - 0.7)/(x/1000))^2), u, 0, x)", ROOT_PI / 500],
  ["integral(exp(-(u - 20*x)^2), u, -inf, inf)", ROOT_PI],
  ["integral(exp(-u/(x*1e-12)), u, 0, inf)", 2e-12],
  ["integral(exp(-u/(x*1e12)), u, 0, inf)", 2e12],
  ["integral(u^-1.5, u, x, inf)", Math.SQRT2],
  ["integral(u^4*exp(x*u/2)/expm1(u)^2, u, 0, inf)", (4 * Math.PI ** 4) / 15],
  ["integral(log(u), u, 0, x/2)", -1],
  ["integral(sin(u)^2, u, 0, 50*pi*x)", 50 * Math.PI],
  ["integral(mod(u, x), u, 0, 21)", 20.5],
])("%s is %d at x = 2", (formula, expected) => {
  expectRelative(valuesAt(formula, [2])[0], expected, 1e-12);
});

it("is 0 between equal ends", () => {
  expect(valuesAt("integral(1/u, u, 0, x)", [0])).toEqual([0]);
});

it.each([
  "integral(1/u, u, 0, x)",
  "integral(1/u, u, x, inf)",
  "integral(sqrt(u - 1), u, 0, x)",
  "integral(u, u, 0, log(-x))",
])("%s is not finite", (formula) => {
  expect(Number.isFinite(valuesAt(formula, [2])[0])).toBe(false);
});

it("names the first row on which it diverges at the start", () => {
  const spec = { model: "integral(a/u^2, u, x, 9)", start: { a: 1 }, search: "never" };
  expect(fit({ x: [2, 1, 0], y: [1, 2, 3] }, spec).warnings[0].message).toMatch(/at row 3/);
});
