import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { simulate } from "../simulate.js";

it("draws the responses of a row together, so that a copy of a column adds no information", () => {
  const { x, y } = simulate((at) => 2 * at);
  const errorOf = (ys) =>
    fit({ x, y, copy: y }, { model: "a*x", y: ys }).bootstrap({ replicates: 50, method: "rows" }).errors.a;
  expect(errorOf(["y", "copy"])).toBeCloseTo(errorOf("y"), 10);
});

it("draws rows of which one cell is empty", () => {
  const { x, y } = simulate((at) => 2 * at);
  const result = fit(
    { x, y, rare: y.map((value, row) => (row === 9 ? value : NaN)) },
    { model: "a*x", y: ["rare", "y"] },
  );
  const { failed, errors } = result.bootstrap({ replicates: 200, method: "rows" });
  expect(failed).toBe(0);
  expect(errors.a / result.errors.a).toBeCloseTo(1, 0);
});
