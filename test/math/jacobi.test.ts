import { describe, expect, it } from "vitest";
import { eigenpairs, singularPairs } from "../../src/math/jacobi.js";
import { expectClose, vector } from "./vectors.js";

describe("Jacobi's methods", () => {
  it("finds a tiny singular value to full relative accuracy", () => {
    const [large, small] = singularPairs([vector(1, 1e-10, 0), vector(1, 0, 1e-10)]);
    expectClose([large.value, small.value / 1e-10], [Math.SQRT2, 1]);
    expect(small.vector[0] + small.vector[1]).toBeCloseTo(0, 14);
  });

  it("finds the eigenvalues of the second-difference matrix, 2 − 2cos(kπ/4)", () => {
    const axes = eigenpairs(vector(2, -1, 0, -1, 2, -1, 0, -1, 2), 3);
    expectClose(
      axes.map(({ value }) => value),
      [2 + Math.SQRT2, 2, 2 - Math.SQRT2],
    );
    expectClose(axes[2].vector.map(Math.abs), [0.5, Math.SQRT1_2, 0.5]);
  });

  it("tells a negative eigenvalue from a positive one of the same size", () => {
    expectClose(
      eigenpairs(vector(0, 1, 1, 0), 2).map(({ value }) => value),
      [1, -1],
    );
  });
});
