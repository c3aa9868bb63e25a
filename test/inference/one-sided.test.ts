import { describe, expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";

/** scipy.stats: norm.ppf(0.95), and t.ppf(0.95, 3). */
const [Z95, T95] = [1.6448536269514722, 2.3533634348018264];
const x = [1, 2, 3, 4];
const upper = { side: "upper", level: 0.95 };

describe("a one-sided interval of a fit", () => {
  it("takes the one-sided quantile of the normal, or of Student's t", () => {
    const data = { x, y: [1, 2, 4, 5] };
    const known = fit(data, { model: "m + 0*x", sigma: 2 });
    expect(known.interval("m", upper)).toEqual({
      lower: -Infinity,
      upper: expect.closeTo(3 + Z95, 7),
      level: 0.95,
      ends: ["open", "crossing"],
      side: "upper",
      warnings: [],
    });
    const scaled = fit(data, { model: "m + 0*x" }).interval("2*m", { side: "lower", level: 0.95 });
    expect([scaled.lower, scaled.upper]).toEqual([expect.closeTo(6 - 2 * T95 * Math.sqrt(10 / 12), 5), Infinity]);
  });

  const atBoundary = (mean) =>
    fit(
      { x, y: x.map(() => mean) },
      { model: "s + 0*x", sigma: 2, start: { s: 1 }, limits: { s: [0, null] }, search: "never" },
    );

  it("stays above a physical boundary", () => {
    // The root of (s + 3)² − 3² = z².
    const limit = atBoundary(-3).interval("s", upper);
    expect(limit).toMatchObject({ lower: 0, upper: expect.closeTo(Math.hypot(3, Z95) - 3, 7), warnings: [] });
  });

  it("covers at its level away from the boundary, and more often near it", () => {
    const random = new Random(1);
    const coverage = (truth) =>
      Array.from({ length: 300 }, () => atBoundary(truth + random.normal()).interval("s", upper).upper).filter(
        (end) => end >= truth,
      ).length / 300;
    expect(Math.abs(coverage(3) - 0.95)).toBeLessThan(3 * Math.sqrt((0.95 * 0.05) / 300));
    expect(coverage(0.5)).toBeGreaterThan(0.97);
  });

  it("refuses a level of a half or less, and an unknown side", () => {
    expect(() => atBoundary(1).interval("s", { side: "upper", level: 0.05 })).toThrow(/above 0.5/);
    expect(() => atBoundary(1).interval("s", { side: "both" })).toThrow(/side/);
  });
});
