import { expect, it } from "vitest";
import { renameIn } from "../../../src/formula/syntax/rename.js";

it.each([
  ["integral(a*x*t, x, 0, 1)", "integral(a*x_*x, x_, 0, 1)"],
  ["x = 2*t; a*x", "x_ = 2*x; a*x_"],
  ["integral(a*t, t, 0, t)", "integral(a*x, x, 0, x)"],
  ["u = t - m; n(t) ~ a*u", "u = x - m; n(x) ~ a*u"],
])("keeps the meaning of %s when t becomes x", (formula, renamed) => {
  expect(renameIn(formula, (name) => (name === "t" ? "x" : name))).toBe(renamed);
});
