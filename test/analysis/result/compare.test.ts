import { describe, expect, it } from "vitest";
import { compare } from "../../../src/analysis/result/compare.js";
import { FitResult, fit } from "../../../src/index.js";
import { expectAllNear, oracle } from "../../inference/oracles.js";
import { codesOf, expectRefusal } from "../../simulate.js";

describe("compare", () => {
  it("gives the F test of R's anova, in either order", () => {
    const { result, anova } = oracle("saturation");
    const hill = oracle("saturation", { model: "v*x^n/(k^n + x^n)", start: { v: 200, k: 0.1, n: 1 } }).result;
    for (const found of [compare(result, hill), compare(hill, result)]) {
      expect(found).toMatchObject({ test: "F", dof: 1, warnings: [] });
      expectAllNear([found.statistic, found.pValue], anova, 1e-7);
    }
  });

  it("gives R's likelihood ratio, also without the data", () => {
    const { result, anova } = oracle("counts");
    const more = oracle("counts", { model: "exp(a + b*x + c*x^2)", start: { a: 2, b: -0.2, c: 0 } }).result;
    const found = compare(FitResult.fromJSON(result.toJSON()), more);
    expect(found.test).toBe("likelihood-ratio");
    expectAllNear([found.statistic, found.pValue], anova, 1e-8);
  });

  it("gives R's differences in AIC and BIC", () => {
    const { result, criteria } = oracle("line");
    const { deltaAic, deltaBic } = compare(result, oracle("line", { model: "a + b*x + c*x^2" }).result);
    expectAllNear([deltaAic, deltaBic], criteria, 1e-9);
  });

  it("tests whether groups differ", () => {
    // One-way analysis of variance: 13.5 between on 1, and 4 within on 4 degrees of freedom.
    const data = { g: ["A", "B", "A", "B", "A", "B"], x: [1, 2, 3, 4, 5, 6], y: [1, 4, 2, 5, 3, 6] };
    const found = compare(fit(data, { model: "a + 0*x" }), fit(data, { model: "a + 0*x", groups: { by: "g" } }));
    expect(found.statistic).toBeCloseTo(13.5, 10);
  });

  it("says when the test does not apply", () => {
    const { result } = oracle("line");
    const against = (changes) => compare(result, oracle("line", changes).result);
    expect(against({ model: "a + b*x^2" })).toMatchObject({ test: "none", pValue: NaN });
    expect(codesOf(against({ model: "a + b*x^7 + c*x^8" }))).toEqual(["not-nested"]);
    expect(codesOf(against({ model: "a + b*x + c*x^2", limits: { c: [0, null] } }))).toEqual(["at-limit"]);
  });

  it("refuses minima that are not on one scale", () => {
    const { result, data, spec } = oracle("line");
    const refuses = (other, message) => expectRefusal(() => compare(result, other), "not-comparable", message);
    refuses(fit(data, { ...spec, range: [2, null] }), /number of rows/);
    refuses(fit(data, { ...spec, sigma: 2 }), /uncertainties/);
    refuses(fit({ ...data, y: data.y.with(3, 0) }, spec), /their data/);
    refuses(fit(data, { ...spec, loss: "huber" }), /robust loss/);
  });
});
