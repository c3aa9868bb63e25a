import { expect, it } from "vitest";
import { fit } from "../../../../src/index.js";
import { valuesAt } from "../curve-of.js";

const cubic = "(u + 2)*(u - x)*(u - 5) == 0";

it.each([
  ["the first from the low end", `solve(${cubic}, u, -3, 7)`, -2],
  ["the first from the high end, if that is given first", `solve(${cubic}, u, 7, -3)`, 5],
  ["the next, if two lie within one of the 16 steps", `solve(${cubic}, u, -58.5, 5.5)`, 5],
  ["the first beyond the finite end", `solve(${cubic}, u, 1.5, inf)`, 5],
  ["the one near 0 if there are no ends", `solve(${cubic}, u)`, 0.5],
  ["the end, if both are the same", `solve(${cubic}, u, x + 1, 1.5)`, 1.5],
  ["one between the ends before one at an end", `solve(${cubic}, u, -2, 3)`, 0.5],
  ["one at an end if there is no other", `solve(${cubic}, u, -2, 0)`, -2],
  ["a root and not a pole", "solve(tan(u) == 2*x, u, 1, 4.5)", 1.25 * Math.PI],
  ["one beside where the equation is not defined", "solve(sqrt(u - 1) == x/10, u, 0, 100)", 1.0025],
  ["one beyond an overflow", "solve(exp(u) == 2*x, u, -1, 1e6) + 1", 1],
  ["one far from 0", "solve(log(u) == 200*x, u)/exp(100)", 1],
])("takes %s", (_, formula, root) => {
  expect(valuesAt(formula, [0.5])[0]).toBeCloseTo(root, 12);
});

it.each([
  "solve(u^2 == -x, u)",
  "solve(u == x, u, 1, 2)",
  "solve((u > 1) == x, u, 0, 3)",
  "solve(u == x, u, log(-x), 1)",
])("has no value for %s", (formula) => {
  expect(valuesAt(formula, [0.5])).toEqual([NaN]);
});

it("names the first row that has no root at the start", () => {
  const spec = { model: "solve(u^2 == a - x, u, 0, 9)", start: { a: 2.5 }, search: "never" };
  const { valid, warnings } = fit({ x: [1, 2, 3, 4], y: [3, 2, 2, 1] }, spec);
  expect([valid, warnings[0].message]).toEqual([false, expect.stringMatching(/NaN at row 3/)]);
});

it("rejects a step to where there is no root", () => {
  const x = [1, 2, 3, 4];
  const data = { x, y: x.map((at) => Math.sqrt(4.01 - at)) };
  const result = fit(data, { model: "solve(u^2 == a - x, u, 0, 99)", start: { a: 90 }, search: "never" });
  expect(result.values.a).toBeCloseTo(4.01, 10);
});
