import { describe, expect, it } from "vitest";
import { FitResult, fit } from "../../../src/index.js";
import { codesOf, expectRefusal, expectRelative, simulate } from "../../simulate.js";
import { expectAllNear, expectEnds, oracle } from "../oracles.js";

const columns = ({ value, lower, upper }) => [...value, ...lower, ...upper];
const withoutData = (result) => FitResult.fromJSON(JSON.stringify(result));
const PREDICTION = { kind: "prediction", level: 0.95 } as const;

describe("band", () => {
  it("matches R's for a line, also without the data", () => {
    const { result, at, confidence, prediction } = oracle("line");
    for (const each of [result, withoutData(result)]) {
      expectAllNear(columns(each.band(at, { level: 0.95 })), confidence, 1e-10);
      expectAllNear(columns(each.band(at, PREDICTION)), prediction, 1e-10);
    }
    expect(result.band(at[1], { level: 0.95 }).upper).toBeCloseTo(confidence[7], 10);
  });

  it("matches lmfit's for a curve", () => {
    // lmfit takes its slopes by differences over a third of each error, which costs it 0.2% here.
    const { result, at, half } = oracle("saturation band");
    const { value, upper } = result.band(at, { level: 0.95 });
    expectAllNear(
      upper.map((edge, k) => (edge - value[k]) / half[k]),
      [1, 1, 1],
      5e-3,
    );
  });

  it("takes a new row's sigma from the option, the table or the fit's formula", () => {
    const { result, prediction } = oracle("weighted");
    expect(result.band(8, { ...PREDICTION, sigma: 1.1 }).upper).toBeCloseTo(prediction[5], 9);
    expectAllNear(columns(result.band({ x: [1, 8], s: [0.4, 1.1] }, PREDICTION)), prediction, 1e-9);
    expectAllNear(
      columns(oracle("weighted", { sigma: "0.3 + 0.1*x" }).result.band([1, 8], PREDICTION)),
      prediction,
      1e-9,
    );
    expectRefusal(() => result.band(8, PREDICTION), "missing-option", /needs sigma/);
  });

  it("remembers a column of equal sigmas, and reads a relative sigma off the curve", () => {
    const data = { x: [1, 2, 3, 4], counts: [10, 10, 10, 10], err: [2, 2, 2, 2] };
    for (const sigma of ["err", "0.2*counts"]) {
      const result = withoutData(fit(data, { model: "a + 0*x", y: "counts", sigma }));
      expect(result.band(7, { kind: "prediction" }).error).toBeCloseTo(Math.sqrt(5), 10);
    }
  });

  it("keeps its digits under extreme correlation", () => {
    const { x, y } = simulate((at) => 1 + at - 0.1 * at ** 2);
    const [near, far] = [0, 1.7e9].map((origin) =>
      fit({ x: x.map((at) => origin + 1e4 * at), y }, { model: "a + b*x + c*x^2" }).band(origin + 3e4),
    );
    expectRelative(far.error, near.error, 1e-5);
  });

  it("holds a count by its own distribution", () => {
    // scipy: poisson.interval(0.95, 3) is (0, 7), and binom.interval(0.95, 20, 0.9) is (15, 20).
    const data = { x: [1, 2], y: [3, 4] };
    const counts = fit(data, { model: "a + 0*x", cost: "poisson", fixed: { a: 3 } });
    expect(counts.band(1, PREDICTION)).toMatchObject({ lower: 0, upper: 7, error: Math.sqrt(3) });
    const hits = fit(data, { model: "p + 0*x", cost: "binomial", trials: 20, fixed: { p: 0.9 } });
    expect(hits.band(1, PREDICTION)).toMatchObject({ lower: 0.75, upper: 1 });
    const bins = fit(
      { low: [0, 1], high: [1, 2], y: [6, 7] },
      { model: "a + 0*x", cost: "poisson", binEdges: ["low", "high"], fixed: { a: 6 } },
    );
    expect(bins.band(1, { ...PREDICTION, binWidth: 0.5 })).toMatchObject({ lower: 0, upper: 14 });
    expectRefusal(() => bins.band(1, PREDICTION), "missing-option", /binWidth/);
  });

  it("gives each group its own, and NaN where a parameter is undetermined", () => {
    const data = { g: ["A", "B", "B", "B", "B"], x: [1, 1, 2, 3, 4], y: [1, 2, 3, 2, 3] };
    const result = fit(data, { model: "a + 0*x", sigma: 1, groups: { by: "g" } });
    expectAllNear(
      ["A", "B"].map((group) => result.band(0, { group }).error),
      [1, 0.5],
      1e-12,
    );
    expect(fit(data, { model: "a*b*x", start: { a: 1, b: 1 } }).band(1).error).toBeNaN();
  });

  it("refuses an option that would have no effect", () => {
    const { result } = oracle("line");
    expectRefusal(() => result.band(1, { sigma: 1 }), "conflicting-options", /kind: "prediction"/);
    expectRefusal(() => result.band(1, { ...PREDICTION, trials: 4 }), "conflicting-options", /trials has no use/);
  });
});

describe("solveX", () => {
  it("inverts R's prediction band, also without the data", () => {
    const { result, inverse } = oracle("line");
    const solved = withoutData(result).solveX(5, { level: 0.95 });
    expect(solved.value).toBeCloseTo(inverse[0], 10);
    expectEnds(solved, inverse.slice(1), 1e-7);
    expect(solved.warnings).toEqual([]);
  });

  it("has the textbook error of a calibration line", () => {
    // s/b · √(1 + 1/n + (x − x̄)²/Sxx), as in Miller and Miller.
    const { result, data } = oracle("line");
    const { value, error } = result.solveX(5);
    const mean = data.x.reduce((sum, x) => sum + x) / 14;
    const spread = data.x.reduce((sum, x) => sum + (x - mean) ** 2, 0);
    expectRelative(
      error,
      Math.sqrt((result.minimum / 12) * (1 + 1 / 14 + (value - mean) ** 2 / spread)) / result.values.b,
      1e-10,
    );
  });

  it("gives the effective dose of MASS::dose.p for an exact level", () => {
    const { result, dose } = oracle("hits");
    const { value, error } = result.solveX(0.9, { sigma: 0 });
    expectAllNear([value, error], dose, 1e-6);
  });

  it("finds a root within the first thousandth of the range", () => {
    const x = [1e-6, 1e-5, 1e-4, 1e-2, 1, 100];
    const result = fit(
      { x, y: x.map((at) => at / (1e-5 + at)) },
      { model: "x/(k + x)", sigma: 0.01, start: { k: 2e-5 } },
    );
    expectRelative(result.solveX(0.5).value, 1e-5, 1e-9);
  });

  it("asks which of several is meant, and is not taken in by a pole", () => {
    const parabola = fit(
      simulate((x) => (x - 5) ** 2, { noise: 0 }),
      { model: "a*(x - 5)^2", sigma: 0.1 },
    );
    expectRefusal(() => parabola.solveX(4), "several-solutions", /2 places: 3, 7/);
    expect(parabola.solveX(4, { range: [5, 10] }).value).toBeCloseTo(7, 12);
    expectRefusal(() => parabola.solveX(-1), "no-solution", /does not reach -1/);
    const pole = fit(
      simulate((x) => 1 / (x - 4.4), { noise: 0, rows: 11 }),
      { model: "a/(x - 4.4)", sigma: 0.1 },
    );
    expect(pole.solveX(1).value).toBeCloseTo(5.4, 12);
  });

  it("warns beyond the data, on a plateau, and where y's own error is unknown", () => {
    expect(codesOf(oracle("line").result.solveX(50))).toEqual(["extrapolated"]);
    const { result } = oracle("saturation");
    const high = result.solveX(result.predict(1), { level: 0.95 });
    expect([high.upper, codesOf(high)]).toEqual([Infinity, ["open-interval"]]);
    expect(codesOf(oracle("weighted").result.solveX(8))).toEqual(["exact-y"]);
  });
});

it("refuses a place on the curve that is no number", () => {
  const result = fit({ x: [1, 2, 3], y: [2, 4, 7] }, { model: "a*x" });
  expect(() => result.predict("1" as never)).toThrow(/at the text "1". Give a number/);
});
