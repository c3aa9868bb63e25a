import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { codesOf, expectRelative } from "../simulate.js";

const data = { x: [1, 2, 3, 4, 5, 6, 7, 8], y: [0, 0, 0, 2, 3, 6, 6, 9] };

it.each(["lm", "bfgs"])("%s finds the line through counts that must touch zero", (method) => {
  // With the line zero at x = 1, the slope is Σy/Σ(x − 1).
  const result = fit(data, { model: "a + b*x", cost: "poisson", method });
  expect([result.valid, codesOf(result)]).toEqual([true, ["at-limit"]]);
  expectRelative(result.values.b, 26 / 28, 1e-6);
  expectRelative(result.values.a, -26 / 28, 1e-6);
});

it("gives a one-sided error there, and an interval that keeps to the boundary", () => {
  const result = fit(data, { model: "a + b*(x - 1)", cost: "poisson" });
  const { lower, upper } = result.interval("a");
  expect(lower).toBeCloseTo(0, 3);
  expectRelative(result.errors.a, upper, 0.3);
});

it("finds a probability that must touch both 0 and 1", () => {
  const result = fit({ x: [0, 1, 2, 3, 4], y: [0, 0, 5, 10, 10] }, { model: "a + b*x", cost: "binomial", trials: 10 });
  expect(result).toMatchObject({ valid: true, values: { a: expect.closeTo(0, 6), b: expect.closeTo(0.25, 6) } });
});

it("has no cost where a mean is plainly negative", () => {
  expect(fit(data, { model: "a + b*x", cost: "poisson", fixed: { a: -1.5, b: 1 } }).valid).toBe(false);
});
