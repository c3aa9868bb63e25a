// Orthogonal distance regression (Boggs, Byrd and Schnabel, 1987). Each row finds its own nearest point of the curve, so the
// problem keeps only the model's parameters, and its JᵀJ is the matrix whose inverse ODRPACK reports.
import { inputOf, rowFormula, rowsWithY } from "../data-set/data-set.js";
import { GAUSSIAN } from "./gaussian.js";
import type { Likelihood } from "./likelihood.js";
import { requireRows } from "./require-rows.js";

/** The distance from the tangent at the nearest point, which is that from the point itself. */
export const ORTHOGONAL_RESIDUAL =
  "tangent = moved(slope); sigmaX > 0 ? (y - moved(f) + tangent*offset)/sqrt(sigma^2 + (tangent*sigmaX)^2) : (y - f)/sigma";

export const ORTHOGONAL: Likelihood = {
  ...GAUSSIAN,
  checkRows(dataSet) {
    requireRows(dataSet, "sigma", (sigma) => sigma > 0, {
      code: "bad-sigma",
      explain: (sigma) =>
        `sigma is ${sigma}. Orthogonal distances need a positive sigma as well as sigmaX; if y is exact, fit x as a function of y.`,
    });
    GAUSSIAN.checkRows?.(dataSet);
  },
  defaultCovariance: () => "gauss-newton",
  simulate(fitted, scatter) {
    const { dataSet } = fitted;
    const [expected, offsets] = [rowFormula(fitted, "moved(f)"), rowFormula(fitted, "offset")];
    const [sigma, sigmaX] = ["sigma", "sigmaX"].map((name) => inputOf(dataSet, name) as Float64Array);
    return (random) => {
      const { columns, length } = rowsWithY(
        dataSet,
        expected.map((mean, row) => mean + scatter * sigma[row] * random.normal()),
      );
      const x = columns[0].map((at, row) => at + offsets[row] + scatter * sigmaX[row] * random.normal());
      return { columns: columns.with(0, x), length };
    };
  },
};
