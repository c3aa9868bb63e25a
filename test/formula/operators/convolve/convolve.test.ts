import { describe, expect, it } from "vitest";
import { fit } from "../../../../src/index.js";
import { expectRefusal } from "../../../simulate.js";
import { valuesAt } from "../curve-of.js";

const close = (values, digits = 12) => values.map((value) => expect.closeTo(value, digits));
// A straight line is only delayed by the response's mean. That of this triangle is (1 + 2 + 4)/3.
const TRIANGLE = { x: [0, 1, 2, 3, 4, 5], g: [0, 0, 6, 3, 0, 0] };
const DELAY = 7 / 3;

describe("with a column", () => {
  it("reads rows in any order, with repeats and without the empty cells", () => {
    const columns = { x: [4, 2, 3, 1, 2, 0], g: [0, 6, NaN, 0, 6, 0] };
    expect(valuesAt("convolve(x, g)", [0, 9.5], columns)).toEqual(close([-DELAY, 9.5 - DELAY]));
  });

  it("reads the rows that are cut too", () => {
    const data = { ...TRIANGLE, y: TRIANGLE.x.map((x) => 2 * (x - DELAY)) };
    expect(fit(data, { model: "convolve(a*x, g)", range: [3, 5] }).values.a).toBeCloseTo(2, 12);
  });

  it("gives each group its own", () => {
    const x = [...TRIANGLE.x, ...TRIANGLE.x];
    const data = { x, g: [...TRIANGLE.g, 0, 1, 0, 0, 0, 0], y: x, run: Array.from("AAAAAABBBBBB") };
    const { values } = fit(data, { model: "convolve(x + d, g)", groups: { by: "run" } });
    expect([values.d_A, values.d_B]).toEqual(close([DELAY, 1]));
  });

  it("takes another column in f as constant within each row", () => {
    const data = { ...TRIANGLE, v: [3, 1, 4, 1, 5, 9] };
    const y = data.x.map((x, row) => 2 * data.v[row] * (x - DELAY));
    const result = fit({ ...data, y }, { model: "convolve(a*x*v, g)", x: ["x", "v"] });
    expect([result.values.a, result.minimum]).toEqual(close([2, 0]));
  });

  it("takes rows that are even but for their rounding as even", () => {
    const even = Array.from({ length: 31 }, (_, k) => k / 3);
    const [rounded, g] = [even.map((x) => Number(x.toFixed(3))), even.map((_, k) => Number(k === 4))];
    expect(valuesAt("convolve(x, g)", rounded, { x: rounded, g })).toEqual(close(even.map((x) => x - 4 / 3)));
  });

  it.each([
    [{ g: [0, 0, 0, 0, 0, 0] }, /"g" adds up to 0/],
    [{ g: [NaN, 1, NaN, NaN, NaN, NaN] }, /fewer than two values/],
    [{ g: [0, 1, Infinity, 0, 0, 0] }, /"g", row 3: the value is Infinity/],
    [{ x: [0, 1, 2, 2, 4, 5] }, /row 4: it is 3 at x = 2, but 6 .* row 3.*groups/],
  ])("refuses %j", (changes, message) => {
    expectRefusal(() => valuesAt("convolve(x, g)", [1], { ...TRIANGLE, ...changes }), "bad-data", message);
  });
});

describe("with a formula", () => {
  it("has no value if the response has no finite area", () => {
    for (const response of ["x^2", "exp(x)", "1 + 1/(1 + x^2)"])
      expect(valuesAt(`convolve(exp(-x^2), ${response})`, [1])).toEqual([NaN]);
  });

  it("refuses a response that does not vary", () => {
    expectRefusal(() => valuesAt("convolve(x, 2)", [1]), "wrong-arguments", /does not vary[^]*name of a column/);
  });

  it("finds the onset of a decay as the built-in emg does", () => {
    const x = Array.from({ length: 30 }, (_, k) => k / 3);
    const truth = { a: 3, t0: 3, s: 0.5, tau: 2 };
    const exact = fit({ x, y: x }, { model: "emg(x, a*tau, t0, s, tau)", fixed: truth }).predict(x);
    const data = { x, y: exact.map((value, k) => value + 0.03 * Math.sin(k * k)) };
    const [ours, builtIn] = [
      "convolve(a*(x > t0)*exp(-(x - t0)/tau), exp(-(x/s)^2/2))",
      "emg(x, a*tau, t0, s, tau)",
    ].map((model) => fit(data, { model, start: truth, search: "never" }));
    for (const name of Object.keys(truth))
      expect([ours.values[name], ours.errors[name]]).toEqual(close([builtIn.values[name], builtIn.errors[name]], 8));
  });
});
