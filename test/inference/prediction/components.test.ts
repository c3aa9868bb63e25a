import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";

const close = (values) => values.map((value) => expect.closeTo(value, 9));
// On an x about 0, the slope 2 and the level 1 are independent, with the errors 1/√10 and 1/√5.
const DATA = { x: [-2, -1, 0, 1, 2], y: [-2.5, -2, 1, 4, 4.5] };
const fitted = (model) => fit(DATA, { model, sigma: 1 });

it.each(["a*x - b", "u = a*x - b; u"])("gives each term of %s with its sign and its band", (model) => {
  const [slope, level] = fitted(model).components(3, { level: 0.95 });
  expect([slope.term, level.term]).toEqual(["a*x", "-b"]);
  expect([slope.value, slope.error, level.value, level.error]).toEqual(
    close([6, 3 / Math.sqrt(10), 1, 1 / Math.sqrt(5)]),
  );
  // scipy.stats.norm.ppf(0.975)
  expect(level.upper).toBeCloseTo(1 + 1.959963984540054 / Math.sqrt(5), 9);
});

it("gives anything else as one term, and lists for lists", () => {
  const terms = fitted("a*(x + b)").components([0, 1]);
  expect(terms.map(({ term, value }) => [term, [...value]])).toEqual([["a*(x + b)", close([1, 3])]]);
});

it("gives the parts of complex terms", () => {
  const result = fit({ ...DATA, z: [1, 1, 1, 1, 1] }, { model: "a*x + b*(1 + 1i)", y: ["y", "z"] });
  const valuesOf = (response) => result.components(3, { response }).map(({ value }) => value);
  expect([...valuesOf("y"), ...valuesOf("z")]).toEqual(close([6, 1, 0, 1]));
});

it("adds the terms to the table of rows on request", () => {
  const result = fitted("a*x + b");
  expect(result.rowTable()).not.toHaveProperty("b");
  expect(result.rowTable({ components: true })).toMatchObject({
    "a*x": close([-4, -2, 0, 2, 4]),
    "error of b": close(DATA.x.map(() => 1 / Math.sqrt(5))),
  });
});
