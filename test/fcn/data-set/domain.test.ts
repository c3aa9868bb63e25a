import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { expectRelative } from "../../simulate.js";

const z = Array.from({ length: 100 }, (_, i) => Math.sin(i * i) + Math.sin(3 * i));
const mean = z.reduce((sum, each) => sum + each) / z.length;
const spread = Math.sqrt(z.reduce((sum, each) => sum + (each - mean) ** 2, 0) / z.length);
const PEAK = "exp(-(x - m)^2/(2*s^2))";

describe("a peak that is narrow for its range", () => {
  it.each([
    [3097, 0.1, [0, null]],
    [3097, 0.1, [null, null]],
    [3097, 0.1, [0, 1e7]],
    [1.7e9, 5, [0, null]],
    [-5e-12, 1e-14, [null, 0]],
  ] as const)("at %d ± %d in %j has the events' own mean and spread", (centre, width, range) => {
    const result = fit({ x: z.map((each) => centre + width * each) }, { model: PEAK, cost: "unbinned", range });
    expect(result.valid).toBe(true);
    expect((result.values.m - centre) / width).toBeCloseTo(mean, 5);
    expectRelative(Math.abs(result.values.s), width * spread, 1e-5);
    expect(result.minimum).toBeCloseTo(100 * (1 + Math.log(2 * Math.PI * (width * spread) ** 2)), 3);
  });

  const tail = Array.from({ length: 400 }, (_, i) => -4000 * Math.log((i + 0.5) / 400));
  const x = [...z.map((each) => 3097 + 0.1 * each), ...tail];

  it("is found above a wide background", () => {
    const model = `n*pdf(${PEAK}) + b*pdf(exp(-x/tau))`;
    const { values } = fit({ x }, { model, cost: "extended", range: [0, null] });
    expectRelative(values.n, 100, 1e-3);
    expectRelative(values.n + values.b, 500, 1e-8);
    expectRelative(Math.abs(values.s), 0.1 * spread, 1e-3);
  });

  it("leaves the range in one stretch for bins", () => {
    expect(fit({ x }, { model: "a*exp(-x/tau)", bins: 20, range: [0, 30_000] }).rowsUsed).toBe(20);
  });
});
