import { describe, expect, it } from "vitest";
import { minimize, prepareMinimize } from "../../src/index.js";
import { codesOf, expectRefusal } from "../simulate.js";

const ROSENBROCK = "100*(y - x^2)^2 + (1 - x)^2";
const start = { x: -1.2, y: 1 };
const run = (options) => minimize(ROSENBROCK, { start, ...options });
const close = (value) => expect.closeTo(value, 8);

describe("variables", () => {
  it("holds those that are fixed or have equal limits", () => {
    for (const held of [{ fixed: { x: 3 } }, { limits: { x: [3, 3] } }]) {
      expect(run(held)).toMatchObject({
        values: { x: 3, y: close(9) },
        inverseHessian: [
          [0, 0],
          [0, close(1 / 200)],
        ],
        warnings: [],
      });
    }
    expect(minimize(([x, y]) => (y - x) ** 2, { start: [0, 0], fixed: { 0: 2 } }).values).toEqual([2, close(2)]);
    expect(run({ fixed: { x: 0, y: 0 } })).toMatchObject({
      minimum: 1,
      converged: true,
      termination: { reason: "nothing-free" },
    });
  });

  it("warns of a start that is missing or outside the limits", () => {
    expect(codesOf(minimize(ROSENBROCK, { start: { x: -5 }, limits: { x: [0, 2] } }))).toEqual([
      "start-assumed",
      "start-moved",
    ]);
  });

  it("takes any name", () => {
    const { values } = minimize("(constructor - 2)^2 + (__proto__ - 3)^2");
    expect(Object.entries(values)).toEqual([
      ["constructor", close(2)],
      ["__proto__", close(3)],
    ]);
  });

  it("gives a function a point that it may change", () => {
    expect(minimize((x) => (x[0] -= 2) ** 2, { start: [7] }).values).toEqual([close(2)]);
  });

  it("sizes the first step by scale", () => {
    expect(
      minimize("x^2", { start: { x: 10 }, scale: { x: 0.01 }, method: "dogleg", maxIterations: 1 }).values.x,
    ).toBeCloseTo(9.995, 9);
  });
});

describe("maximize", () => {
  it("reports the user's own values, and multipliers as rates of change", () => {
    // The maximum of xy on x + 2y = b is b²/8, which grows as b/4.
    for (const relation of ["<=", "=="]) {
      const result = minimize("x*y", {
        maximize: true,
        start: { x: 1, y: 1 },
        constraints: [`x + 2*y ${relation} 4`],
        trace: true,
      });
      expect(result).toMatchObject({
        values: { x: close(2), y: close(1) },
        minimum: close(2),
        constraints: [{ multiplier: close(1) }],
      });
      expect(result.trace.at(-1).value).toBe(result.minimum);
    }
  });
});

describe("the inverse Hessian", () => {
  it("is the exact one at the minimum", () => {
    expect(run().inverseHessian).toEqual([
      [close(0.5), close(1)],
      [close(1), close(2.005)],
    ]);
  });

  it("seeds the next run, which then solves a quadratic in one step", () => {
    const prepared = prepareMinimize("(x + 10*y - 3)^2 + (x - z)^2 + 1e-3*(z - 1)^2");
    const { inverseHessian } = prepared.minimize();
    const next = prepared.minimize({ start: { z: 9, x: -4, y: 2 }, inverseHessian, maxIterations: 1 });
    expect(next.values).toEqual({ x: close(1), y: close(0.2), z: close(1) });
  });
});

describe("prepareMinimize", () => {
  it("runs from many starts, each as if it were the first", () => {
    const prepared = prepareMinimize("(x^2 - 1)^2", { limits: { x: [-0.5, null] } });
    const results = [2, -0.4, 2].map((x) => prepared.minimize({ start: { x } }));
    expect(results.map(({ values }) => values.x)).toEqual([close(1), -0.5, close(1)]);
    expect(results[2]).toEqual(results[0]);
  });
});

describe("control", () => {
  it.each([
    [{ gradientTolerance: 1e-2 }, "small-gradient", true],
    [{ stepTolerance: 1e-2 }, "small-step", true],
    [{ lowerBound: 0.5 }, "target-reached", true],
    [{ maxIterations: 3 }, "max-iterations", false],
    [{ maxEvaluations: 7 }, "max-evaluations", false],
    [{ timeLimit: 1e-9 }, "time-limit", false],
    [{ onIteration: ({ iteration }) => iteration < 2 }, "stopped", false],
  ])("stops sooner under %j", (options, reason, converged) => {
    const result = run(options);
    expect(result).toMatchObject({ converged, termination: { reason } });
    expect(result.iterations).toBeLessThan(run().iterations);
  });

  it("stops by the fall promised", () => {
    const { termination, minimum } = minimize(`1 + ${ROSENBROCK}`, { start, valueTolerance: 1e-4 });
    expect(termination.reason).toBe("small-change");
    expect(minimum).toBeCloseTo(1, 3);
  });

  it("sizes the first step from a lower bound, which is exact on a parabola", () => {
    expect(minimize("(x - 1000)^2", { start: { x: 1 }, lowerBound: 0, maxEvaluations: 2 }).values.x).toBeCloseTo(
      1000,
      9,
    );
  });

  it("ends a quadratic in n steps with an exact line search", () => {
    const options = { start: { x: 3, y: -2, z: 5 }, lineSearch: { conditions: "exact" }, maxIterations: 3 };
    expect(minimize("x^2 + 10*y^2 + 3*z^2 + x*y", options).minimum).toBeLessThan(1e-12);
  });

  it.each([
    { lineSearch: { c1: 0.45 } },
    { lineSearch: { c2: 0.1 } },
    { lineSearch: { firstStep: 0.5 } },
    { lineSearch: { maxStep: 0.9 } },
    { lineSearch: { maxEvaluations: 2 } },
    { radius: 0.01 },
    { history: 2 },
  ])("takes another path to the minimum under %j", (options) => {
    const result = run({ ...options, trace: true });
    expect(result.trace).not.toEqual(run({ method: result.method, trace: true }).trace);
    expect(result).toMatchObject({ converged: true, values: { x: close(1), y: close(1) } });
  });

  it("traces each iteration", () => {
    const { trace, iterations } = run({ trace: true });
    expect(trace).toHaveLength(iterations);
    const [before, { x, value, stepLength, slope }] = trace.slice(3);
    expect(value).toBeCloseTo(100 * (x[1] - x[0] ** 2) ** 2 + (1 - x[0]) ** 2, 10);
    expect(stepLength).toBeCloseTo(Math.hypot(x[0] - before.x[0], x[1] - before.x[1]), 12);
    expect(slope).toBeLessThan(0);
    expect(run({ trace: true, method: "dogleg" }).trace[0].radius).toBeGreaterThan(0);
  });
});

describe("bad input", () => {
  it.each([
    [{ limit: {} }, "unknown-option", /Did you mean "limits"/],
    [{ start: { X: 1 } }, "unknown-variable", /Did you mean "x"/],
    [{ start: { x: NaN } }, "bad-option", /start\.x is NaN/],
    [{ limits: { x: [2, 1] } }, "reversed-limits", /"x", 2 to 1/],
    [{ limits: { x: [0, 1] }, fixed: { x: 2 } }, "conflicting-options", /outside its limits/],
    [{ lineSearch: { c1: 0.95 } }, "bad-option", /0 < c1 < c2 < 1/],
    [{ method: "bfgs", constraints: ["x <= 1"] }, "conflicting-options", /no constraints/],
    [{ method: "bfgs", history: 5 }, "conflicting-options", /no history/],
    [{ maximize: true, lowerBound: 0 }, "conflicting-options", /upperBound/],
    [{ constraints: ["x < 1"] }, "bad-constraint", /write <=/],
    [{ constraints: ["x = 1"] }, "bad-constraint", /Write ==/],
    [{ constraints: ["x + 1"] }, "bad-constraint", /not a comparison/],
    [{ inverseHessian: [[1]] }, "bad-option", /2 by 2/],
    [
      {
        inverseHessian: [
          [1, 2],
          [2, 1],
        ],
      },
      "bad-option",
      /positive definite/,
    ],
  ])("refuses %j", (options, code, message) => expectRefusal(() => run(options), code, message));

  it("refuses a function's faults", () => {
    const f = ([x]) => x * x;
    expectRefusal(() => minimize(f, {}), "no-start", /needs a start/);
    expectRefusal(() => minimize(async () => 1, { start: [1] }), "bad-option", /objective returned is an object/);
    expectRefusal(() => minimize(f, { start: [1], gradient: () => [1, 2] }), "bad-gradient", /a list of 2/);
    expectRefusal(() => minimize(f, { start: [1], limits: [null, null] }), "bad-length", /2 entries for 1/);
    expectRefusal(() => minimize(f, { start: [1], fixed: { 1: 0 } }), "unknown-variable", /from 0 to 0/);
  });
});
