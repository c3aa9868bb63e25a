import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { codesOf, expectRefusal, simulate } from "../../simulate.js";

const close = (values) => values.map((value) => expect.closeTo(value, 9));
// The deviations of p from 2t and of q from 2 sum to 0 with the weights t and 1, so a = 2 whatever the sigmas.
const DATA = { t: [1, 2, 3], p: [2.1, 3.8, 6.1], q: [2.2, 1.8, 2], s: [0.5, 0.5, 0.5] };
const SPEC = { model: "[a*t, a]", y: ["p", "q"] };

describe("several responses", () => {
  it.each([
    [0.1, 0.1, 0.1],
    [[0.1, "s"], 0.1, 0.5],
    [["2*s", 0.2], 1, 0.2],
  ])("with the sigma %j add their chi-squared and their information", (sigma, ofP, ofQ) => {
    const { values, errors, minimum, dof, rowsUsed } = fit(DATA, { ...SPEC, sigma });
    const expected = [2, (14 / ofP ** 2 + 3 / ofQ ** 2) ** -0.5, 0.06 / ofP ** 2 + 0.08 / ofQ ** 2, 5, 3];
    expect([values.a, errors.a, minimum, dof, rowsUsed]).toEqual(close(expected));
  });

  it("share one error scale if there is no sigma, and warn if they scatter differently", () => {
    expect(fit(DATA, SPEC).errors.a).toBeCloseTo(Math.sqrt(0.14 / 5 / 17), 9);
    const [quiet, loud] = [0.1, 1].map((noise, seed) => simulate((x) => x, { noise, seed }));
    const result = fit({ x: quiet.x, p: quiet.y, q: loud.y }, { model: "[a*x, b*x]", y: ["p", "q"] });
    expect(codesOf(result)).toEqual(["unweighted"]);
  });

  it("lose only the one cell that is empty", () => {
    const result = fit({ ...DATA, q: [2.2, 1.8, NaN] }, { ...SPEC, sigma: 1 });
    expect([result.values.a, result.errors.a, result.dof, result.rowsUsed]).toEqual(close([2, 0.25, 4, 3]));
    expect(result.warnings[0].message).toMatch(/For "q": 1 row was skipped/);
    expect(result.rowTable()).toMatchObject({
      response: Array.from("pppqq"),
      row: [0, 1, 2, 0, 1],
      y: [2.1, 3.8, 6.1, 2.2, 1.8],
    });
  });

  it("find their columns by their local names", () => {
    expect(fit(DATA, { model: "q = a; p = q*t; [p, q]" }).minimum).toBeCloseTo(0.14, 9);
  });

  it("are chosen by their entry in y or by their position", () => {
    const result = fit(DATA, { ...SPEC, sigma: 1 });
    expect(["p", 1].map((response) => result.predict(5, { response }))).toEqual(close([10, 2]));
    expect(result.band(5, { response: "p" }).error).toBeCloseTo(5 / Math.sqrt(17), 9);
    expect(result.solveX(5, { response: "p" }).value).toBeCloseTo(2.5, 9);
    expectRefusal(() => result.predict(5), "which-curve", /\{ response \}, one of "p" and "q"/);
    expectRefusal(() => result.predict(5, { response: "r" }), "unknown-response", /no response "r"/);
  });

  it("have their parameters once for each group", () => {
    const twice = (column, factor) => [...column, ...column.map((value) => factor * value)];
    const data = { t: twice(DATA.t, 1), p: twice(DATA.p, 3), q: twice(DATA.q, 3), run: Array.from("AAABBB") };
    const result = fit(data, { ...SPEC, groups: { by: "run" } });
    expect([result.values.a_A, result.values.a_B, result.dof]).toEqual(close([2, 6, 10]));
    expect(result.predict(5, { group: "B", response: "p" })).toBeCloseTo(30, 9);
  });

  it.each([
    [{ y: "p" }, "no-y", /2 curves.*1 is given/],
    [{ model: "a*t*1i", y: "p" }, "no-y", /complex.*re, im, abs or arg/],
    [{ y: ["p", "qq"] }, "unknown-column", /no column "qq"/],
    [{ sigma: [1, 2, 3] }, "conflicting-options", /sigma lists 3 for 2 responses/],
  ])("refuse %j", (changes, code, message) => {
    expectRefusal(() => fit(DATA, { ...SPEC, ...changes }), code, message);
  });
});

it("a complex curve is its real and its imaginary part", () => {
  const result = fit(DATA, { model: "a*t - a*1i", y: ["p", "-q"] });
  expect([result.values.a, result.minimum, result.predict(1, { response: "-q" })]).toEqual(close([2, 0.14, -2]));
});

it("replicates are one curve, with the mean of all their cells and its error", () => {
  const result = fit({ x: [1, 2], r1: [1, 2], r2: [3, NaN], r3: [4, 5] }, { model: "a", y: ["r1", "r2", "r3"] });
  expect([result.values.a, result.errors.a, result.dof, result.predict(0)]).toEqual(close([3, Math.SQRT1_2, 4, 3]));
});

describe("an implicit relation", () => {
  // Eight points about (3, −1), alternately 0.1 outside and inside a radius of 2.
  const angles = [0, 1, 2, 3, 4, 5, 6, 7].map((k) => (k * Math.PI) / 4);
  const [x, y] = [Math.cos, Math.sin].map((f, k) =>
    angles.map((angle, i) => [3, -1][k] + (i % 2 ? 1.9 : 2.1) * f(angle)),
  );

  it("takes every column of its formula as a variable, also y", () => {
    const { values, errors, dof, statistics } = fit({ x, y }, { model: "hypot(x - a, y - b) - r", y: 0, sigma: 0.1 });
    expect([values.a, values.b, values.r, dof]).toEqual(close([3, -1, 2, 5]));
    expect([errors.a, errors.r]).toEqual(close([0.1 / 2, 0.1 / Math.sqrt(8)]));
    expect(statistics.rSquared).toBeUndefined();
  });

  it('is not meant by the text "0" where a column has that name', () => {
    expect(fit({ x: [1, 2], 0: [2, 4] }, { model: "a*x", y: "0" }).values.a).toBeCloseTo(2, 12);
  });
});
