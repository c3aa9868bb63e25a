import { expect, it } from "vitest";
import { fit } from "../../../../src/index.js";
import { valuesAt } from "../curve-of.js";

it.each([
  ["a line through two rows", [0, 2], (x) => 3 * x - 1],
  ["a parabola through three", [0, 0.5, 2], (x) => x * x - x],
  ["a cubic through more, in any order", [2, 0, 0.3, 1.1, 1.2], (x) => x ** 3 - 2 * x],
])("is %s, and constant beyond its ends", (_, x, f) => {
  const expected = [0, 0.7, 1.9, 2].map((at) => expect.closeTo(f(at), 13));
  expect(valuesAt("interp(x, x, g)", [-5, 0.7, 1.9, 5], { x, g: x.map(f) })).toEqual(expected);
});

it("reads a table of its own beside the rows, which may be shorter", () => {
  const data = { x: [1, 2, 3, 4, 5], y: [8, 18, 32, 50, 72], at: [0, 3, 9, NaN, NaN], square: [0, 9, 81, NaN, NaN] };
  const result = fit(data, { model: "a*interp(x + shift, at, square)" });
  expect([result.values.a, result.values.shift, result.rowsUsed]).toEqual([
    expect.closeTo(2, 9),
    expect.closeTo(1, 9),
    5,
  ]);
});
