import { describe, expect, it } from "vitest";
import { foldRow } from "../../../src/math/householder.js";
import { LevenbergMarquardt } from "../../../src/optimize/least-squares/levenberg-marquardt.js";
import { run } from "../../../src/optimize/run.js";

/** `rowsAt` gives the rows of [J r]. */
function solve(
  rowsAt,
  start,
  { lower = start.map(() => -Infinity), upper = start.map(() => Infinity), onIteration = (_state) => {} } = {},
) {
  const width = start.length + 1;
  const problem = {
    size: start.length,
    rows: rowsAt(start).length,
    magnitude: 0,
    precision: Number.EPSILON,
    isLinear: false,
    linearize(x, normal) {
      normal.clear();
      for (const row of rowsAt(x)) normal.addRow(Float64Array.from(row));
      return normal.rss;
    },
    triangularize(x, triangle) {
      for (const row of rowsAt(x)) foldRow(triangle, width, Float64Array.from(row));
    },
  };
  const bounds = { lower: Float64Array.from(lower), upper: Float64Array.from(upper) };
  return run(new LevenbergMarquardt(problem, Float64Array.from(start), bounds), { maxIterations: 500, onIteration });
}

const rosenbrock = ([a, b]) => [
  [-20 * a, 10, 10 * (b - a * a)],
  [-1, 0, 1 - a],
];

describe("Levenberg-Marquardt", () => {
  it("follows Rosenbrock's valley to (1, 1), never uphill", () => {
    const values = [];
    const { x, converged } = solve(rosenbrock, [-1.2, 1], { onIteration: ({ value }) => void values.push(value) });
    expect(converged).toBe(true);
    for (const entry of x) expect(entry).toBeCloseTo(1, 13);
    expect(values).toEqual(values.toSorted((a, b) => b - a));
  });

  it("ends on a bound with the other variable at its best", () => {
    const { x, converged } = solve(rosenbrock, [-1.2, 1], { upper: [0.5, Infinity] });
    expect([converged, x[0]]).toEqual([true, 0.5]);
    expect(x[1]).toBeCloseTo(0.25, 12);
  });

  it("holds a variable between equal bounds", () => {
    expect([...solve(rosenbrock, [2, 1], { lower: [2, -9], upper: [2, 9] }).x]).toEqual([2, expect.closeTo(4, 12)]);
  });

  it("rejects steps to where the cost is not finite", () => {
    const { x } = solve(([a]) => [[1 / a, Math.log(a) + 9]], [50]);
    expect(x[0] / Math.exp(-9)).toBeCloseTo(1, 12);
  });

  it("moves one variable on although the full step of another overflows", () => {
    const rowsAt = ([a, b]) => [
      [Math.exp(a), 0, Math.exp(a) - 1],
      [0, a > 19 ? 1e8 : 1e-150, a > 19 ? 1e8 * b : 1],
    ];
    expect(solve(rowsAt, [20, 0]).x[0]).toBeCloseTo(0, 5);
  });

  it("ends when the scaled length of a step overflows", () => {
    let calls = 0;
    const cliff = ([a]) => {
      if (++calls > 5000) throw new Error("The region does not shrink.");
      return [a > 0.5 ? [1e100, 1e100 * a] : a > -0.5 ? [1e-80, 1] : [NaN, NaN]];
    };
    expect(solve(cliff, [1]).converged).toBe(false);
  });

  it("says so when the start is not finite", () => {
    expect(solve(([a]) => [[1 / a, Math.log(a)]], [-1]).termination.reason).toBe("not-finite");
  });

  it("does not call it converged when the derivative is wrong", () => {
    expect(solve(([a]) => [[-1, a - 3]], [1]).termination.reason).toBe("no-progress");
  });

  it("solves what the normal equations cannot", () => {
    const e = 1e-9;
    const { x } = solve(
      ([a, b]) => [
        [1, 1, a + b - 3],
        [e, 0, e * (a - 1)],
        [0, e, e * (b - 2)],
      ],
      [0, 0],
    );
    expect([...x]).toEqual([expect.closeTo(1, 6), expect.closeTo(2, 6)]);
  });
});
