import { describe, expect, it } from "vitest";
import { FUNCTIONS } from "../../../src/formula/operations/functions.js";
import { fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { relativeError } from "../../math/relative-error.js";
import { expectRelative } from "../../simulate.js";
import { derivativesToThird } from "./derivatives-to-third.js";
import mpmath from "./fixtures/function-families.json" with { type: "json" };

const NAMES = [...Object.keys(mpmath), "floor", "mod"];
/** Below this, a product of the factors may underflow on the way. */
const TINY = 1e-295;

const withoutSignedZeros = (values) => values.map((value) => value + 0);
const call = (name, point) => withoutSignedZeros(derivativesToThird(name, point.length).at(...point));
const valueOf = (name, ...point) => FUNCTIONS.get(name).evaluate(...point) + 0;

/** The value and the first three derivatives by the last argument. */
function alongX(name, ...point) {
  const { indices, at } = derivativesToThird(name, point.length);
  return withoutSignedZeros(at(...point).filter((_, k) => indices[k].every((by) => by === point.length - 1)));
}

describe.each(Object.entries(mpmath))("%s", (name, cases) => {
  it("agrees with mpmath to 1e-13, with its first and second derivatives, and its third to 1e-11", () => {
    const { indices, at: evaluate } = derivativesToThird(name, cases[0].at.length);
    for (const { at, derivatives, floors } of cases) {
      evaluate(...at).forEach((ours, k) => {
        if (derivatives[k] === null) return;
        const error = relativeError(ours, derivatives[k], Math.max(floors?.[k] ?? 0, TINY));
        expect(error, `at ${at.join()}, by ${indices[k].join()}`).toBeLessThan(indices[k].length < 3 ? 1e-13 : 1e-11);
      });
    }
  });
});

describe("limits", () => {
  // From the leading terms of each power series, or the closed form for whole shapes.
  it.each([
    ["besselj", [0, 0], [1, 0, -0.5, 0]],
    ["besselj", [1, 0], [0, 0.5, 0, -0.375]],
    ["besseli", [-2, 0], [0, 0, 0.25, 0]],
    ["gammainc", [1, 0], [0, 1, -1, 1]],
    ["gammainc", [2, 0], [0, 0, 1, -2]],
    ["gammainc", [3, 0], [0, 0, 0, 1]],
    ["gammainc", [1.5, 0], [0, 0, Infinity, -Infinity]],
    ["betainc", [1, 3, 0], [0, 3, -6, 6]],
    ["betainc", [2, 2, 0], [0, 0, 6, -12]],
    ["betainc", [2, 2, 1], [1, 0, -6, -12]],
    ["betainc", [3, 1, 1], [1, 3, 6, 6]],
    ["betainc", [1, 1, 1], [1, 1, 0, 0]],
    ["lambertw", [0], [0, 1, -2, 9]],
    ["lambertw", [-Math.exp(-1)], [-1, Infinity, -Infinity, Infinity]],
  ])("%s(%j) and its derivatives by x are %j", (name, point, expected) => {
    expect(alongX(name, ...point)).toEqual(expected);
  });

  it.each([
    ["gammainc", [4.5, 0], 0],
    ["gammainc", [4.5, 1e300], 1],
    ["gammainc", [4.5, Infinity], 1],
    ["gammainc", [1e300, 3], 0],
    ["betainc", [4.5, 3.5, 0], 0],
    ["betainc", [4.5, 3.5, 1], 1],
    ...[800, 1e300, Infinity].flatMap((x) => [
      ["sech", [-x], 0],
      ["coth", [x], 1],
      ["expit", [x], 1],
      ["expit", [-x], 0],
      ["normal_cdf", [x], 1],
      ["normal_cdf", [-x], 0],
      ["expint", [x], 0],
      ["besselk", [2, x], 0],
    ]),
    ["dawson", [Infinity], 0],
    ["sinc", [Infinity], 0],
    ["besselj", [2, Infinity], 0],
    ["besselj", [5000, 3], 0],
    ["lambertw", [Infinity], Infinity],
  ])("%s(%j) is %d, with every derivative 0", (name, point, expected) => {
    const [value, ...derivatives] = call(name, point);
    expect([value, ...derivatives]).toEqual([expected, ...derivatives.map(() => 0)]);
  });

  it.each([
    ["gammainc", [0.5, 0]],
    ["betainc", [0.5, 0.3, 0]],
    ["betainc", [0.5, 0.3, 1]],
  ])("%s(%j) has an infinite slope, but derivatives of 0 by its shapes", (name, point) => {
    const { indices, at } = derivativesToThird(name, point.length);
    const byShapes = at(...point).filter((_, k) => k > 0 && !indices[k].includes(point.length - 1));
    expect(withoutSignedZeros(byShapes)).toEqual(byShapes.map(() => 0));
    expect(alongX(name, ...point)[1]).toBe(Infinity);
  });

  it("of huge shapes are those of the normal distribution", () => {
    expectRelative(valueOf("gammainc", 1e300, 1e300), 0.5, 1e-13);
    expectRelative(valueOf("betainc", 1e300, 1e300, 0.5), 0.5, 1e-13);
    // Φ(1), from mpmath. The skewness adds nothing at one standard deviation.
    expectRelative(valueOf("gammainc", 2 ** 80, 2 ** 80 + 2 ** 40), 0.8413447460685429, 1e-13);
  });
});

it.each([
  ["besselj", 0.5, 1],
  ["besseli", 10_001, 1],
  ["bessely", 0, -1],
  ["besselk", 0, -1],
  ["tgamma", -3],
  ["gammainc", 0, 1],
  ["gammainc", 1, -1],
  ["betainc", 1, -1, 0.5],
  ["betainc", 1, 1, 1.5],
  ["lambertw", -0.37],
  ["expint", -1],
  ["mod", 1, 0],
])("%s is NaN outside its domain, at %d", (name, ...point) => {
  expect(valueOf(name, ...point)).toBeNaN();
});

it.each(NAMES)("%s returns for any arguments, and passes NaN on", (name) => {
  const wild = [NaN, -Infinity, -1e300, -2.5, 0, 5e-324, 1e-300, 0.5, 1, 9000, 1e17, 1.7e308, Infinity];
  const { arity, isRedefinable } = FUNCTIONS.get(name);
  const { at } = derivativesToThird(name, arity);
  let points = [[]];
  for (let k = 0; k < arity; k++) points = points.flatMap((point) => wild.map((value) => [...point, value]));
  const values = points.map((point) => at(...point)[0]);
  expect(points.filter((point, k) => point.includes(NaN) && !Number.isNaN(values[k]))).toEqual([]);
  if (name === "gammainc" || name === "betainc") {
    expect(points.filter((_, k) => values[k] < 0 || values[k] > 1)).toEqual([]);
  }
  expect(isRedefinable).toBe(true);
});

it("gives exact factorials", () => {
  expect([1, 2, 3, 6, 19].map((x) => valueOf("tgamma", x))).toEqual([1, 1, 2, 120, 6_402_373_705_728_000]);
});

// From Python's divmod.
it.each([
  [7.5, 2, 3, 1.5],
  [-7.5, 2, -4, 0.5],
  [7.5, -2, -4, -0.5],
  [-6, 3, -2, 0],
  [1, 0.1, 9, 0.09999999999999995],
])("divides %d by %d into %d and the remainder %d", (a, b, quotient, remainder) => {
  expect(call("mod", [a, b]).slice(0, 4)).toEqual([remainder, 1, -quotient, 0]);
});

it("floors towards −∞", () => {
  expect(call("floor", [-2.5])).toEqual([-3, 0, 0, 0]);
});

it.each([
  ["a*besselj(1, k*x)", { a: 3, k: 9 }],
  ["a*gammainc(n, k*x)", { a: 3, n: 2.5, k: 9 }],
  ["betainc(a, b, x)", { a: 0.7, b: 2.5 }],
  ["a*sinc(k*x)^2 + lambertw(b*x)", { a: 3, k: 9, b: 2 }],
])("fits %s, on rows that include both ends of the range", (model, truth) => {
  const x = Array.from({ length: 101 }, (_, k) => k / 100);
  const random = new Random(1);
  const curve = fit({ x, y: x }, { model, fixed: truth }).predict({ x });
  const start = Object.fromEntries(Object.entries(truth).map(([name, value]) => [name, 1.1 * value]));
  const result = fit({ x, y: curve.map((value) => value + 0.01 * random.normal()) }, { model, start, sigma: 0.01 });
  expect(result.valid).toBe(true);
  for (const [name, value] of Object.entries(truth)) {
    expect(Math.abs(result.values[name] - value)).toBeLessThan(4 * result.errors[name]);
  }
});
