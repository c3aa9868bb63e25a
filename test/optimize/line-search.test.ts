import fc from "fast-check";
import { describe, expect, it } from "vitest";
import { noBounds } from "../../src/optimize/bounds.js";
import { Evaluator } from "../../src/optimize/evaluator.js";
import { interpolate } from "../../src/optimize/line-search/interpolate.js";
import { LineFunction } from "../../src/optimize/line-search/line.js";
import { LINE_SEARCH_DEFAULTS, wolfeStep } from "../../src/optimize/line-search/wolfe.js";
import { emptyPoint } from "../../src/optimize/point.js";

/** Searches a function of one variable, given as α => [value, slope], from 0. */
function search(phi, options = {}, { noise = 0, end = Infinity } = {}) {
  const objective = { value: (x) => phi(x[0])[0], gradient: (x, out) => (([, out[0]] = phi(x[0])), phi(x[0])[0]) };
  const evaluator = new Evaluator(objective, { ...noBounds(1), upper: Float64Array.of(end) });
  const origin = emptyPoint(1);
  evaluator.fill(origin);
  const line = new LineFunction(evaluator, origin, Float64Array.of(1), emptyPoint(1), noise);
  return { ...wolfeStep(line, { ...LINE_SEARCH_DEFAULTS, ...options }), samples: line.samples };
}

// The first three are functions 1 to 3 of Moré and Thuente (1994).
const LINES = {
  rational: (a) => [-a / (a * a + 2), (a * a - 2) / (a * a + 2) ** 2],
  quintic: (a) => [(a + 0.004) ** 5 - 2 * (a + 0.004) ** 4, 5 * (a + 0.004) ** 4 - 8 * (a + 0.004) ** 3],
  rippled: (a) => {
    const [base, slope] =
      Math.abs(a - 1) >= 0.01 ? [Math.abs(a - 1), Math.sign(a - 1)] : [50 * (a - 1) ** 2 + 0.005, 100 * (a - 1)];
    const k = 19.5 * Math.PI;
    return [base + (0.99 / k) * Math.sin(k * a), slope + 0.99 * Math.cos(k * a)];
  },
  wall: (a) => [Math.exp(30 * a) - 100 * a, 30 * Math.exp(30 * a) - 100],
  undefinedBeyond: (a) => [-3 * a - Math.log(0.5 - a), -3 + 1 / (0.5 - a)],
};

describe("wolfeStep", () => {
  it.each(Object.entries(LINES))("meets the strong Wolfe conditions on the %s line, from any first step", (_, phi) => {
    const holds = fc.property(fc.integer({ min: -30, max: 30 }), fc.constantFrom(0.9, 0.5, 0.1), (tenths, c2) => {
      const { alpha } = search(phi, { firstStep: 10 ** (tenths / 10), c2 }, { noise: 1e-14 });
      expect(alpha).toBeGreaterThan(0);
      expect(phi(alpha)[0]).toBeLessThanOrEqual(phi(0)[0] + 1e-4 * alpha * phi(0)[1]);
      expect(Math.abs(phi(alpha)[1])).toBeLessThanOrEqual(-c2 * phi(0)[1]);
    });
    fc.assert(holds, { seed: 1, numRuns: 100 });
  });

  it("takes under the weak conditions a step that the strong ones refuse", () => {
    const parabola = (a) => [(a - 1) ** 2, 2 * (a - 1)];
    expect(search(parabola, { firstStep: 1.95, conditions: "weak" }).alpha).toBe(1.95);
    expect(search(parabola, { firstStep: 1.95 }).alpha).toBeCloseTo(1, 12);
  });

  it("finds the line's minimum, √2, when exact", () => {
    expect(search(LINES.rational, { conditions: "exact" }).alpha).toBeCloseTo(Math.SQRT2, 6);
  });

  it("goes by slopes where the values are flat to rounding", () => {
    const flat = (a) => [1 + 1e-20 * (a - 0.3) ** 2, 2e-20 * (a - 0.3)];
    expect(search(flat, {}, { noise: 1e-15 }).alpha).toBeCloseTo(0.3, 12);
    expect(search(flat).alpha).toBe(0);
  });

  it("stops at the longest step, at a bound and at the cap on evaluations", () => {
    const ramp = (a) => [-a, -1];
    expect(search(ramp, { maxStep: 4 }).alpha).toBe(4);
    expect(search(ramp, {}, { end: 0.25 }).alpha).toBe(0.25);
    expect(search(ramp, { maxEvaluations: 3 }).samples).toBe(3);
  });

  it("does not move uphill", () => {
    expect(search((a) => [a, 1])).toMatchObject({ alpha: 0, samples: 0 });
  });
});

describe("interpolate", () => {
  const cubic = (alpha) => ({ alpha, phi: alpha ** 3 - 3 * alpha, slope: 3 * alpha ** 2 - 3 });

  it("is exact on a cubic, in either order", () => {
    expect(interpolate(cubic(0), cubic(3))).toBeCloseTo(1, 14);
    expect(interpolate(cubic(3), cubic(0))).toBeCloseTo(1, 14);
  });

  it("stays strictly inside a bracket that holds no minimum", () => {
    const alpha = interpolate(cubic(2), cubic(3));
    expect(alpha).toBeGreaterThan(2);
    expect(alpha).toBeLessThan(3);
  });

  it("does not overflow", () => {
    const huge = ({ alpha, phi, slope }) => ({ alpha, phi: 1e250 * phi, slope: 1e250 * slope });
    expect(interpolate(huge(cubic(0)), huge(cubic(3)))).toBeCloseTo(1, 14);
  });
});
