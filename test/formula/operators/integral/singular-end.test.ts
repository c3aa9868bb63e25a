import { expect, it } from "vitest";
import { fit } from "../../../../src/index.js";
import { Random } from "../../../../src/math/random.js";
import { expectRelative } from "../../../simulate.js";

// For the density k·u^(k − 1) on 0 to 1, the maximum-likelihood k is −n/Σ ln u, with the error k/√n.
it.each([
  ["x^(k - 1)", 0.1, (u) => u],
  ["x > 0 ? exp((k - 1)*log(x)) : 0", 0.1, (u) => u],
  ["(1 - x)^(k - 1)", 0.3, (u) => 1 - u],
  ["(x - 5)^(k - 1)", 0.4, (u) => 5 + u],
])("fits %s, which is infinite at an end", (model, shape, place) => {
  const random = new Random(4);
  const x = Array.from({ length: 200 }, () => place((0.001 + 0.999 * random.uniform()) ** (1 / shape)));
  const k = -200 / x.reduce((sum, value) => sum + Math.log(Math.abs(value - place(0))), 0);
  const result = fit({ x }, { model, cost: "unbinned", range: [place(0), place(1)].sort((a, b) => a - b) });
  expect(result.valid).toBe(true);
  expectRelative(result.values.k, k, 1e-5);
  expectRelative(result.errors.k, k / Math.sqrt(200), 1e-3);
});

it("fits a Weibull density of small shape, whose scale has a closed form given the shape", () => {
  const random = new Random(5);
  const x = Array.from({ length: 150 }, () => 5 * (-Math.log(1 - random.uniform())) ** 4);
  const { values, valid } = fit({ x }, { model: "weibull()", cost: "unbinned", range: [0, null] });
  expect(valid).toBe(true);
  expectRelative(
    values.scale,
    (x.reduce((sum, value) => sum + value ** values.shape, 0) / 150) ** (1 / values.shape),
    1e-6,
  );
});

it("gives no value to an integral that diverges at an end", () => {
  const spec = { model: "(1 - x)^(k - 1)", cost: "unbinned", range: [0, 1], fixed: { k: -0.2 } };
  expect(fit({ x: [0.2, 0.5] }, spec).minimum).toBeNaN();
});
