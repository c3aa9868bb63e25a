import { describe, it } from "vitest";
import { foldRow, foldRows } from "../../src/math/householder.js";
import { expectClose, vector } from "./vectors.js";

describe("appending rows to a QR factorisation", () => {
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
