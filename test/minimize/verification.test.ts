import { describe, expect, it } from "vitest";
import { minimize } from "../../src/index.js";

// Every minimum here is read off its formula.
const close = (values, digits = 7) => values.map((value) => expect.closeTo(value, digits));

function expectMinimum(objective, options, values, digits?) {
  const result = minimize(objective, options);
  expect(Object.values(result.values)).toEqual(close(values, digits));
  expect(result.converged).toBe(true);
}

describe.each(["bfgs", "dogleg", "sqp", "lbfgsb"])("%s", (method) => {
  it.each([1e-12, 1e-18, -1e-40, 1e-300])("frees a variable that starts at %d", (x) => {
    expectMinimum("(x - 3)^2 + (y - 2)^2", { start: { x, y: 1 }, method }, [3, 2]);
    expectMinimum("(1 - x)^2 + 100*(y - x^2)^2", { start: { x, y: 1 }, method }, [1, 1]);
    expectMinimum(([a, b]) => (a - 3) ** 2 + (b - 2) ** 2, { start: [x, 1], method }, [3, 2], 5);
  });

  it.each([1e-9, 1e-15])("follows a variable down to %d of its start", (unit) => {
    const { values, converged } = minimize(`sqrt(1 + (x/${unit} - 3)^4) + (x/${unit} - 3)^2`, {
      start: { x: 1 },
      method,
    });
    expect([values.x / unit, converged]).toEqual([expect.closeTo(3, 7), true]);
  });

  it("frees one that gains nothing by moving alone", () => {
    expectMinimum("(x + y - 3)^2 + 1e-6*(x - 1)^2 + 1", { start: { x: 1e-20, y: 1 }, method }, [1, 2], 5);
  });

  it.each([
    ["sqrt(x) + (y - 1)^2", 1, 0],
    ["sqrt(x) + (y - 1)^2", 0, 0],
    ["(1 - x)^0.3 + (y - 1)^2", 0, 1],
    ["x - sqrt(x) + (y - 1)^2", 0, 0.25],
  ])("copes with the infinite slope of %s on a limit, from %d", (formula, x, best) => {
    expectMinimum(formula, { start: { x, y: 0 }, limits: { x: [0, 1] }, method }, [best, 1]);
  });

  it.each([
    [0, 0],
    [1e-9, 1e9],
    [1, 1],
  ])("takes units eighteen orders apart, from (%d, %d)", (x, y) => {
    const { values, converged } = minimize("(x/1e-9 - 3)^2 + (y/1e9 - 2)^2", { start: { x, y }, method });
    expect([values.x / 1e-9, values.y / 1e9, converged]).toEqual([...close([3, 2]), true]);
  });

  it.each(["max(abs(x), abs(y)) + z^2", "max(abs(x), max(abs(y), abs(z)))"])(
    "is not caught in a crease of %s",
    (formula) => {
      const { converged, minimum } = minimize(formula, { start: { x: 5, y: 5, z: 5 }, method });
      expect(converged && minimum > 1e-7).toBe(false);
    },
  );

  it.each([
    ["1/x", { x: 1 }],
    ["exp(-x)", { x: 1 }],
    ["exp(-x^2)", { x: 1 }],
    ["-tanh(x)", { x: 0 }],
    ["-atan(x)", { x: 1 }],
    ["1 + exp(-x) + (y - 1)^2", { x: 1, y: 3 }],
    ["log(1 + exp(-x)) + log(1 + exp(-y))", { x: 0, y: 1 }],
    ["1 + 1/x^2 + (y - x)^2", { x: 1, y: 1 }],
  ])("says that a variable of %s runs away", (formula, start) => {
    expect(minimize(formula, { start, method }).termination.reason).toBe("unbounded");
  });

  it("does not take a valley that falls for ever for a minimum", () => {
    expect(minimize("exp(-x - y) + (x - y)^2", { start: { x: 1, y: 0 }, method }).converged).toBe(false);
  });

  it.each([
    ["max(0, 1 - x)^2", -3, 0],
    ["max(0, 1 - x)", -3, 0],
    ["cosh(x - 100)", 1, 1],
    ["1 + (x/100 - 1)^8", 1, 1],
    ["1/x + 1e-12*x", 1, 2e-6],
    ["(log(x) - 20)^2", 1, 0],
  ])("does not take %s for a runaway", (formula, x, minimum) => {
    expect(minimize(formula, { start: { x }, method })).toMatchObject({
      converged: true,
      minimum: expect.closeTo(minimum, 12),
    });
  });

  it("does not call it a runaway where a limit ends the way", () => {
    expect(minimize("exp(-x)", { start: { x: 1 }, limits: { x: [0, 1000] }, method })).toMatchObject({
      converged: true,
      minimum: expect.closeTo(0, 300),
    });
  });

  it("finds a well from far out on its rim, and says so when the rim has underflowed", () => {
    expectMinimum("1 - exp(-(x - 10)^2)", { start: { x: 0 }, method }, [10]);
    expectMinimum("1 - exp(-(x - 10)^2) + (y - 1)^2", { start: { x: 0, y: 0 }, method }, [10, 1]);
    expect(minimize("1 - exp(-(x - 1234)^2)", { start: { x: 0 }, method }).termination.reason).toBe("no-progress");
  });
});

describe("under constraints", () => {
  it("frees a variable that starts as rounding error", () => {
    expectMinimum("(x - 3)^2 + (y - 2)^2", { start: { x: 1e-18, y: 1 }, constraints: ["x + y == 4"] }, [2.5, 1.5]);
    expectMinimum("(x - 3)^2 + (y - 2)^2", { start: { x: 1e-18, y: 1 }, constraints: ["x <= 2", "y <= 1"] }, [2, 1]);
  });

  it.each([
    ["exp(-x) + y^2", "y >= 1"],
    ["1/x", "y == x"],
  ])("says that %s runs away along %s", (formula, constraint) => {
    expect(minimize(formula, { start: { x: 1, y: 3 }, constraints: [constraint] }).termination.reason).toBe(
      "unbounded",
    );
  });
});
