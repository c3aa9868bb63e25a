import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { simulate } from "../../simulate.js";
import { bell, expectRecovered } from "../reaching.js";

describe.each([0, 1, 2, 3])("among equal minima, with seed %i", (seed) => {
  const peaks = simulate((x) => 2 * bell(x, 7, 0.3) + 4 * bell(x, 3, 0.6), { rows: 100 });
  const twoPeaks = "a/s*exp(-((x - m)/s)^2/2) + b/w*exp(-((x - n)/w)^2/2)";

  it("widths are positive, and peaks ascend", () => {
    expectRecovered(fit(peaks, { model: twoPeaks, seed }), { a: 2.4, m: 3, s: 0.6, b: 0.6, n: 7, w: 0.3 });
  });

  it("the one nearest the start comes before that", () => {
    const start = { a: 1, m: 60, s: 0.01, b: 1, n: 1, w: 0.01 };
    expectRecovered(fit(peaks, { model: twoPeaks, start, seed }), { m: 7, s: 0.3, n: 3, w: 0.6 });
  });

  it("a wave has a positive amplitude, the lowest frequency, and a phase within ±π", () => {
    const data = simulate((t) => -2 * Math.sin(-40 * t + 7), { rows: 101 });
    const alias = 20 * Math.PI - 40;
    expectRecovered(fit(data, { model: "a*sin(w*x + p)", seed }), { a: 2, w: alias, p: 7 - 3 * Math.PI });
  });

  it("a phase lies within its limits", () => {
    const data = simulate((t) => 2 * Math.sin(3 * t - 1));
    const result = fit(data, { model: "a*sin(w*x + p)", limits: { p: [0, 2 * Math.PI] }, seed });
    expectRecovered(result, { a: 2, w: 3, p: 2 * Math.PI - 1 });
  });

  it("lifetimes ascend, with the fraction that goes with them", () => {
    const data = simulate((t) => 5 * (0.7 * Math.exp(-t / 4) + 0.3 * Math.exp(-t / 0.4)), { noise: 0.01 });
    expectRecovered(fit(data, { model: "a*(f*exp(-x/t1) + (1 - f)*exp(-x/t2))", seed }), {
      a: 5,
      f: 0.3,
      t1: 0.4,
      t2: 4,
    });
  });
});

it("a descent that steps through a width of zero gets its start's signs back", () => {
  const data = simulate((x) => 2 * bell(x, 5, 0.4));
  const starts = [2, 3, 4, 6, 8].flatMap((s) => [3, 4, 4.5].map((m) => ({ a: 0.3, m, s })));
  const spec = { model: "a*exp(-((x - m)/s)^2/2)" };
  const crossing = starts.filter(
    (start) => Math.abs(fit(data, { ...spec, start, search: "never" }).values.s + 0.4) < 0.1,
  );
  expect(crossing.length).toBeGreaterThan(0);
  for (const start of crossing) {
    const result = fit(data, { ...spec, start });
    expectRecovered(result, { s: 0.4 });
    expect(result.warnings).toEqual([]);
  }
});
