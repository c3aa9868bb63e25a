import { describe, expect, it } from "vitest";
import { checkGradient, minimize } from "../../src/index.js";
import { extendedRosenbrock } from "./large-problems.js";

const DENSE = ["bfgs", "dogleg", "sqp"];
const reasonOf = (objective, options) => minimize(objective, options).termination.reason;

describe.each([...DENSE, "lbfgsb"])("%s", (method) => {
  it.each([
    ["x", { x: 0 }],
    ["-x^2", { x: 0 }],
    ["x^3", { x: 1 }],
    ["x + y^2", { x: 1, y: 1 }],
    ["x^2 - y^2", { x: 1, y: 0 }],
    ["x*y", { x: 0, y: 0 }],
    ["-log(x)", { x: 1 }],
    ["-exp(x)", { x: 1 }],
    ["(x - y)^2 - x", { x: 0, y: 0 }],
  ])("calls %s unbounded", (formula, start) => {
    expect(minimize(formula, { start, method })).toMatchObject({
      converged: false,
      termination: { reason: "unbounded" },
    });
  });

  it("leaves a saddle, also one on a limit", () => {
    for (const limits of [{}, { y: [0, null] }]) {
      const { values } = minimize("(x - 1)^2 + (y^2 - 4)^2", { start: { x: 3, y: 0 }, limits, method });
      expect([values.x, Math.abs(values.y)]).toEqual([expect.closeTo(1, 8), expect.closeTo(2, 8)]);
    }
  });

  it("steps back from where the objective is NaN", () => {
    expect(minimize("x*log(x)", { start: { x: 30 }, method }).values.x).toBeCloseTo(1 / Math.E, 9);
  });

  it("ends on NaN or infinity with that reason", () => {
    expect(reasonOf("log(x)", { start: { x: -1 }, method })).toBe("not-finite");
    expect(reasonOf(() => Infinity, { start: [1], method })).toBe("not-finite");
    expect(reasonOf(([x]) => x * x, { start: [1], gradient: () => [NaN], method })).toBe("not-finite");
    expect(reasonOf(([x]) => (x < 2 ? NaN : x * x), { start: [5], gradient: ([x]) => [2 * x], method })).toBe(
      "not-finite",
    );
  });

  it("reaches ten digits under a large constant, and with values near the ends of the doubles", () => {
    for (const formula of ["1e9 + (x - 1)^2", "1e250*cosh(x - 1)", "1e-250*cosh(x - 1)"]) {
      expect(minimize(formula, { start: { x: 5 }, method }).values.x).toBeCloseTo(1, 9);
    }
  });

  it("reaches a minimum thirty orders of magnitude from the start", () => {
    expect(minimize("(x - 1e30)^2", { start: { x: 1 }, method }).values.x / 1e30).toBeCloseTo(1, 9);
  });

  it("never evaluates outside the limits, from a start on one", () => {
    const f = ([x, y]) => {
      expect(x >= 0 && x <= 1 && y >= 2).toBe(true);
      return (x - 0.5) ** 2 + (x * y) / 10 + y * y;
    };
    const result = minimize(f, {
      start: [1, 7],
      limits: [
        [0, 1],
        [2, null],
      ],
      method,
    });
    expect(result).toMatchObject({ values: [expect.closeTo(0.4, 7), 2], atLimit: ["x[1]"], converged: true });
  });

  it("does not take the zero of a wrong gradient for a minimum", () => {
    const options = { start: [9, 7], gradient: ([x, y]) => [2 * (x - 3), 2 * (y - 2.5)], method };
    const { converged, minimum } = minimize(([x, y]) => (x - 1) ** 2 + (y - 2) ** 2, options);
    expect(converged && minimum > 1e-12).toBe(false);
  });

  it("names the wrong component of a gradient when it stalls", () => {
    const result = minimize(([x, y]) => (x - 1) ** 2 + (y - 2) ** 2, {
      start: [5, 5],
      gradient: ([x, y]) => [2 * (x - 1), 2 * (y + 2)],
      method,
    });
    expect(result.converged).toBe(false);
    expect(result.warnings).toMatchObject([{ code: "wrong-gradient", parameters: ["x[1]"] }]);
  });
});

describe.each(DENSE)("%s", (method) => {
  it("takes the same path in any units", () => {
    const run = (a, b, c) =>
      minimize(`${c}*(100*(y/${b} - (x/${a})^2)^2 + (1 - x/${a})^2)`, {
        start: { x: -1.2 * a, y: 0 },
        method,
        trace: true,
      });
    const [plain, scaled] = [run(1, 1, 1), run(2 ** -200, 2 ** 150, 2 ** 60)];
    expect(scaled.trace.map(({ x }) => x[0] * 2 ** 200)).toEqual(plain.trace.map(({ x }) => expect.closeTo(x[0], 9)));
    expect(plain.converged).toBe(true);
  });

  it("converges on a valley of minima", () => {
    const { values, converged } = minimize("(x*y - 2)^2 + 1", { start: { x: 3, y: 5 }, method });
    expect([values.x * values.y, converged]).toEqual([expect.closeTo(2, 9), true]);
  });
});

describe("constraints", () => {
  it.each([
    [["x >= 1", "x <= 0"], 0.5],
    [["x + y == 1", "x + y == 1.0001"], 5e-5],
    [["x^2 + y^2 + 1 == 0"], 1],
    [["x^2 + y^2 <= 1", "(x - 3)^2 + y^2 <= 1"], 1.25],
  ])("calls %j infeasible", (constraints, leastViolation) => {
    const result = minimize("x^2 + y^2", { start: { x: 1, y: 2 }, constraints });
    expect(result).toMatchObject({ converged: false, termination: { reason: "infeasible" } });
    expect(result.violation).toBeGreaterThanOrEqual(leastViolation * (1 - 1e-9));
    expect(result.violation).toBeLessThan(2 * leastViolation);
  });

  it("calls a constraint infeasible that the limits or fixed variables forbid", () => {
    expect(reasonOf("x", { limits: { x: [0, 1] }, constraints: ["x >= 2"] })).toBe("infeasible");
    expect(reasonOf("x", { fixed: { x: 1 }, constraints: ["x >= 2"] })).toBe("infeasible");
  });

  it("calls an objective unbounded along them", () => {
    expect(reasonOf("-x - y", { constraints: ["x - y <= 1"] })).toBe("unbounded");
  });

  it.each([
    ["where their gradient is zero", "x + y", ["x^2 + y^2 == 2"], { x: 0, y: 0 }, -2],
    ["at the constrained maximum", "y", ["x^2 + y^2 == 1"], { x: 0, y: 1 }, -1],
    ["with redundant ones", "x^2 + y^2", ["x + y == 1", "2*x + 2*y == 2", "x + y >= 1"], { x: 3, y: 1 }, 0.5],
    ["with one in tiny units", "x^2 + y^2", ["1e-30*x*y >= 1e-30"], { x: 3, y: 5 }, 2],
    ["for a linear program", "-3*x - 2*y", ["x + y <= 4", "0 <= x <= 3", "y >= 0"], { x: 0, y: 0 }, -11],
  ])("starts %s", (_, formula, constraints, start, minimum) => {
    expect(minimize(formula, { start, constraints })).toMatchObject({
      converged: true,
      minimum: expect.closeTo(minimum, 9),
    });
  });
});

describe("checkGradient", () => {
  const x = [-1.2, 0.7, 3e4, 1e-3];

  it("passes a right gradient, also where it is zero or lost in rounding", () => {
    expect(checkGradient(extendedRosenbrock, true, x).correct).toBe(true);
    expect(checkGradient(extendedRosenbrock, true, [1, 1]).correct).toBe(true);
    expect(
      checkGradient(
        ([t]) => Math.sin(1e4 * t),
        ([t]) => [1e4 * Math.cos(1e4 * t)],
        [3],
      ).correct,
    ).toBe(true);
  });

  it("names a component that is off by a thousandth", () => {
    const check = checkGradient(
      ([a, b]) => a * a * b,
      ([a, b]) => [2 * a * b, 1.001 * a * a],
      [2, 3],
    );
    expect(check.wrong).toEqual([{ index: 1, given: 4.004, estimated: expect.closeTo(4, 8) }]);
    expect(check.message).toBe("The gradient is wrong: gradient[1] is 4.004, but differences give 4.");
  });
});
