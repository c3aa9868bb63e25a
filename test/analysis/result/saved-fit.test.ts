import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { FitResult, fit, fitTogether, model } from "../../../src/index.js";
import { expectRefusal, expectRelative, simulate } from "../../simulate.js";

const data = simulate((x) => 5 * Math.exp(-0.6 * x) + 1);
const decay = { model: "a*exp(-k*x) + c", start: { a: 4, k: 1, c: 0 } };
const grouped = { ...data, run: Array.from(data.x, (_, row) => "pq"[row % 2]) };
const reopen = (result, ...tables) => FitResult.fromJSON(JSON.stringify(result), ...tables);

describe.each([
  [
    "a plain fit",
    () =>
      fit(data, {
        ...decay,
        sigma: 0.1,
        trace: true,
        limits: { k: [0, Infinity] },
        cuts: [{ column: "x", max: Infinity }],
      }),
  ],
  ["undetermined parameters", () => fit(data, { model: "g*n*exp(-k*x)", start: { g: 2, n: 2, k: 1 } })],
  ["a failed fit", () => fit(data, { model: "a*log(x - b)", start: { a: 1, b: 1 }, search: "never" })],
  ["an infinite minimum", () => fit(data, { model: "a/x", fixed: { a: 1 } })],
  [
    "ties and groups",
    () => fit(grouped, { ...decay, ties: { c: "a/5" }, groups: { by: "run", shared: ["k"] } }),
    { group: "q" },
  ],
  [
    "an endless range",
    () => fit(data, { model: "exp(-k*x)", cost: "unbinned", range: [0, Infinity], start: { k: 1 } }),
  ],
  [
    "a Model of one's own",
    () =>
      fit(data, {
        model: model("fall(x, a, k) + c", {
          define: { fall: { formula: "a*exp(-k*x)" } },
          start: decay.start,
          derived: { tau: "1/k" },
        }),
      }),
  ],
  [
    "two data sets",
    () =>
      fitTogether(
        [
          { data, ...decay },
          { data: { y: [1.1, 0.9] }, model: "c" },
        ],
        { sigma: 0.1 },
      ),
    { dataSet: 0 },
  ],
])("saving %s", (_, make, choice = {}) => {
  it("keeps every member, the report, the curve and its band", () => {
    const result = make();
    const opened = reopen(result);
    expect(opened).toEqual(result);
    for (const member of ["covariance", "correlation", "derived", "trace"])
      expect(opened[member]).toEqual(result[member]);
    expect(String(opened)).toBe(String(result));
    expect(opened.predict([1, 2], choice)).toEqual(result.predict([1, 2], choice));
    expect(opened.band([1, 2], choice)).toEqual(result.band([1, 2], choice));
    expect(opened.toJSON()).toEqual(result.toJSON());
  });
});

describe("a saved result", () => {
  const result = fit(data, decay);

  it("needs the same data again for what depends on the rows", () => {
    expectRefusal(() => reopen(result).residuals(), "no-data", /fromJSON\(json, data\)/);
    expect(reopen(result, data).residuals()).toEqual(result.residuals());
    expectRefusal(() => reopen(result, simulate(Math.sin)).residuals(), "data-changed", /same table/);
  });

  it("starts the next fit, also of another model", () => {
    for (const start of [result, result.toJSON()]) {
      const again = fit(data, { model: "a*exp(-k*x) + 1", start, search: "never", maxIterations: 0 });
      expect(again.values).toEqual({ a: result.values.a, k: result.values.k });
    }
  });

  it("of a function keeps its numbers, and says why it cannot predict", () => {
    const fitted = fit(data, { ...decay, model: (x, { a, k, c }) => a * Math.exp(-k * x) + c });
    expect(reopen(fitted)).toEqual(fitted);
    expectRefusal(() => reopen(fitted).predict(1), "function-not-saved", /JavaScript function/);
  });

  it("is refused by name if it is newer, foreign or damaged", () => {
    const json = result.toJSON();
    expectRefusal(() => FitResult.fromJSON({ ...json, version: 2 }), "unknown-version", /version 2.*Upgrade/);
    expectRefusal(() => FitResult.fromJSON("{}"), "bad-saved-fit", /format/);
    expectRefusal(() => FitResult.fromJSON(JSON.stringify(json).slice(0, 99)), "bad-saved-fit", /cut off/);
    expectRefusal(() => FitResult.fromJSON({ ...json, state: {} }), "bad-saved-fit", /state.estimate/);
  });
});

// Never write this file again: it stands for what users have stored. Its figures are the closed forms of a line.
it("opens a stored file of version 1", () => {
  const stored = FitResult.fromJSON(readFileSync(new URL("fixtures/version-1.json", import.meta.url), "utf8"));
  expect(stored.values).toEqual({ a: expect.closeTo(0.8, 12), b: expect.closeTo(2.1, 12) });
  expectRelative(stored.errors.b, Math.sqrt(0.4), 1e-12);
  expectRelative(stored.band(2).error, 2 / Math.sqrt(5), 1e-12);
  expect(String(stored)).toContain("2.10 ± 0.63");
});
