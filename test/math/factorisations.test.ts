import { describe, expect, it } from "vitest";
import { cholesky, solveUpper, solveUpperTransposed } from "../../src/math/cholesky.js";
import { foldRow, foldRows } from "../../src/math/householder.js";
import { eigenpairs, singularPairs } from "../../src/math/jacobi.js";
import { norm } from "../../src/math/vector.js";

const vector = (...values) => Float64Array.from(values);
const expectClose = (got, want, digits = 12) => want.forEach((value, i) => expect(got[i]).toBeCloseTo(value, digits));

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

describe("folding rows into a triangle", () => {
  // Läuchli's matrix: its products round to a singular matrix, while |R₂₂| is ε√2.
  const e = 1e-10;

  it("keeps what the normal equations lose, by blocks", () => {
    const r = new Float64Array(4);
    foldRows(r, 2, vector(1, e, 1, 0), 2);
    foldRows(r, 2, vector(0, e), 1);
    expectClose([Math.abs(r[0]), Math.abs(r[3]) / e], [1, Math.SQRT2]);
  });

  it("and by single rows", () => {
    const r = new Float64Array(4);
    for (const row of [vector(1, 1), vector(e, 0), vector(0, e)]) foldRow(r, 2, row);
    expectClose([r[0], r[3] / e], [1, Math.SQRT2]);
  });
});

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

it("takes norms without overflow or underflow", () => {
  expect(norm(vector(3e200, 4e200)) / 5e200).toBeCloseTo(1, 14);
  expect(norm(vector(3e-200, 4e-200)) / 5e-200).toBeCloseTo(1, 14);
});
