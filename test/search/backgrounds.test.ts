import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { simulate } from "../simulate.js";

it.each([1, 5, 6, 7.3])("finds a peak at %d on a spline with many knots", (mean) => {
  const curve = (x) => Math.sin(x / 2) + 2 * Math.exp(-0.5 * ((x - mean) / 0.2) ** 2);
  const { valid, values, errors } = fit(simulate(curve, { rows: 200, noise: 0.05 }), {
    model: "gaussian() + bspline(10)",
  });
  expect(valid).toBe(true);
  expect(Math.abs(values.mean - mean)).toBeLessThan(4 * errors.mean);
});
