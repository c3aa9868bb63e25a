import { describe, expect, it } from "vitest";
import { cholesky, solveUpper, solveUpperTransposed } from "../../src/math/cholesky.js";
import { expectClose, vector } from "./vectors.js";

describe("cholesky", () => {
  // RᵀR for R = [[2, 1, -1], [0, 3, 2], [0, 0, 1]], multiplied out by hand.
  const a = vector(4, 2, -2, 2, 10, 5, -2, 5, 6);

  it("finds the factor and solves with it", () => {
    const r = new Float64Array(9);
    expect(cholesky(a, 3, r)).toBeCloseTo(1 / 6, 14);
    expectClose(r, [2, 1, -1, 0, 3, 2, 0, 0, 1]);
    const b = vector(2, 37, 26);
    solveUpperTransposed(r, 3, b);
    solveUpper(r, 3, b);
    expectClose(b, [1, 2, 3]);
  });

  it("gives 0 for a matrix that is not positive definite", () => {
    expect(cholesky(vector(1, 2, 2, 1), 2, new Float64Array(4))).toBe(0);
    expect(cholesky(vector(NaN), 1, new Float64Array(1))).toBe(0);
  });
});
