import { describe, expect, it } from "vitest";
import { minimize } from "../../src/index.js";
import { CONSTRAINED } from "./constrained-problems.js";
import { extendedRosenbrock, rosenbrockStart, zakharov } from "./large-problems.js";
import { isMinimum, UNCONSTRAINED } from "./unconstrained-problems.js";

const close = (values, digits) => values.map((value) => expect.closeTo(value, digits));

describe.each(["bfgs", "dogleg", "lbfgsb", "sqp"])("%s", (method) => {
  // Limited memory has no matrix to complete, and stops on the saddle that a symmetry of Biggs's start leads to.
  it.each(UNCONSTRAINED.filter(({ name }) => method !== "lbfgsb" || name !== "Biggs EXP6"))(
    "solves $name",
    (problem) => {
      const { minimum, converged } = minimize(problem.objective, { start: problem.start, method });
      expect(isMinimum(problem, minimum), String(minimum)).toBe(true);
      expect(converged).toBe(true);
    },
  );
});

describe("Hock and Schittkowski's problems", () => {
  it.each(CONSTRAINED)("solves $name", ({ name, objective, options, minimum }) => {
    const result = minimize(objective, options);
    expect(Math.abs(result.minimum - minimum)).toBeLessThan(1e-6 * Math.abs(minimum) + 1e-10);
    expect(result.violation).toBeLessThan(1e-8);
    // HS13 ends in a cusp, where no multipliers exist to show that it is a minimum.
    expect(result.converged).toBe(name !== "HS13");
  });

  it("solves HS071, with its multipliers", () => {
    const result = minimize("a*d*(a + b + c) + c", {
      start: { a: 1, b: 5, c: 5, d: 1 },
      limits: { a: [1, 5], b: [1, 5], c: [1, 5], d: [1, 5] },
      constraints: ["a*b*c*d >= 25", "a^2 + b^2 + c^2 + d^2 == 40"],
    });
    expect(Object.values(result.values)).toEqual(close([1, 4.7429996, 3.82115, 1.3794083], 7));
    // Stationarity in b and c at the published point: 25λ/b + 2μb = ad, and 25λ/c + 2μc = ad + 1.
    const [b, c, ad] = [4.7429996, 3.82115, 1.3794083];
    const mu = (b * ad - c * (ad + 1)) / (2 * (b * b - c * c));
    expect(result.constraints.map(({ multiplier }) => multiplier)).toEqual(
      close([((ad - 2 * mu * b) * b) / 25, mu], 6),
    );
    expect(result).toMatchObject({ converged: true, method: "sqp", atLimit: ["a"] });
  });
});

describe("functions", () => {
  it("solves Rosenbrock with no derivatives in a trust region within 200 evaluations", () => {
    let calls = 0;
    const f = ([x, y]) => (calls++, 100 * (y - x * x) ** 2 + (1 - x) ** 2);
    const result = minimize(f, { start: [-1.2, 1], method: "dogleg", maxEvaluations: 200 });
    expect(result.minimum).toBeLessThan(1e-6);
    expect(result.evaluations).toBe(calls);
    expect(calls).toBeLessThanOrEqual(200);
  });

  it("solves Zakharov's function in 1,000 dimensions, from a gradient above 1e19", () => {
    const options = { start: new Float64Array(1000).fill(1), gradient: true };
    expect(minimize(zakharov, { ...options, maxIterations: 0 }).gradientNorm).toBeGreaterThan(1e19);
    const result = minimize(zakharov, options);
    expect(result.minimum).toBeLessThan(1e-10);
    expect(result.converged).toBe(true);
  });

  it("solves extended Rosenbrock in 100,000 dimensions, where a triangle would take 40 GB", () => {
    const result = minimize(extendedRosenbrock, { start: rosenbrockStart(100_000), gradient: true });
    expect(result).toMatchObject({ method: "lbfgsb", converged: true });
    expect(result.values.every((value) => Math.abs(value - 1) < 1e-7)).toBe(true);
  });

  it("solves it in 2,000 dimensions with half of them on limits", () => {
    const limits = Array.from({ length: 2000 }, (_, i) => (i % 2 ? null : [null, 0.5 + i / 8000]));
    const { values, converged, atLimit } = minimize(extendedRosenbrock, {
      start: rosenbrockStart(2000),
      gradient: true,
      limits,
    });
    expect(values).toEqual(
      close(
        values.map((_, i) => (i % 2 ? limits[i - 1][1] ** 2 : limits[i][1])),
        8,
      ),
    );
    expect([converged, atLimit.length]).toEqual([true, 1000]);
  });

  it.each(["auto", "forward", "central"])("converges by %s differences", (scheme) => {
    const result = minimize(([x, y]) => Math.exp(x) - 2 * x + (y - 3 * x) ** 2, {
      start: [2, 0],
      differences: { scheme },
    });
    expect(result.values).toEqual(close([Math.LN2, 3 * Math.LN2], scheme === "forward" ? 5 : 8));
    expect(result.converged).toBe(true);
  });

  it("widens its differences for a function that is coarsely rounded", () => {
    const single = ([x, y]) => Math.fround(1 + (x - 1) ** 2 + (y - 2) ** 2);
    expect(minimize(single, { start: [5, 5] }).values).toEqual(close([1, 2], 3));
  });

  it("does not claim a minimum that noise hides", () => {
    const noisy = ([x, y]) => (x - 1) ** 2 + (y - 2) ** 2 + 1e-7 * Math.sin(1e15 * x * y);
    for (const method of ["bfgs", "lbfgsb"]) {
      const { converged, values } = minimize(noisy, { start: [5, 5], method });
      expect(converged && Math.hypot(values[0] - 1, values[1] - 2) > 1e-3).toBe(false);
    }
    expect(minimize(noisy, { start: [5, 5], differences: { step: 1e-3 } }).values).toEqual(close([1, 2], 2));
  });

  it("does not take a point in a crease for its lowest", () => {
    const { converged, termination } = minimize(([x, y]) => 10 * Math.abs(x - y) + (x + y - 2) ** 2, { start: [5, 3] });
    expect([converged, termination.message]).toEqual([false, expect.stringContaining("kink")]);
  });

  it("takes differences with the step given", () => {
    const points = [];
    minimize(([x]) => (points.push(x), x * x), {
      start: [4],
      differences: { step: 0.125, scheme: "central" },
      maxIterations: 0,
    });
    expect(points).toEqual([4, 4.5, 3.5]);
  });

  it("finds a variable's scale when its start is far too small", () => {
    expect(minimize(([x, y]) => 5 + (x - 1) ** 2 + (y - 2) ** 2, { start: [1e-14, 3] }).values).toEqual(
      close([1, 2], 7),
    );
  });

  it("takes constraints with and without gradients", () => {
    const circle = { value: ([x, y]) => x * x + y * y, relation: "<=", bound: 2 };
    for (const gradient of [undefined, ([x, y]) => [2 * x, 2 * y]]) {
      const result = minimize(([x, y]) => x + y, { start: [3, 0], constraints: [{ ...circle, gradient }] });
      expect(result).toMatchObject({ converged: true, values: close([-1, -1], 7) });
      expect(result.constraints[0]).toMatchObject({ active: true, multiplier: expect.closeTo(0.5, 7) });
    }
  });
});
