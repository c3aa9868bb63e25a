import { HippofitError } from "../../error.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { Random } from "../../math/random.js";
import { dot } from "../../math/vector.js";
import type { BoundRows, FittedRows } from "../data-set/bound-rows.js";
import { inputOf, rowStatistics, rowsWithY } from "../data-set/data-set.js";
import type { Likelihood } from "./likelihood.js";
import { MEASUREMENTS } from "./measurements.js";
import type { MeasurementModel, NewRows } from "./new-measurements.js";
import { requireRows } from "./require-rows.js";

/** Normal errors of a stated size. */
export const GAUSSIAN: Likelihood = {
  ...MEASUREMENTS,
  family: "chi2",
  minimumName: "chi-squared",
  checkRows,
  magnitude,
  // With sigmaX the weights move with the parameters, which JᵀWJ leaves out.
  defaultCovariance: (cost) => (cost.inputs?.sigmaX === undefined ? MEASUREMENTS.defaultCovariance(cost) : "hessian"),
  totalSumOfSquares,
  simulate: (fitted, scatter) => addNoise(fitted, (random) => scatter * random.normal()),
  addNoise,
  newMeasurements: { keys: ["sigma"], noise },
};

/** Normal errors of one size, which is estimated from the residuals. */
export const UNWEIGHTED_GAUSSIAN: Likelihood = {
  ...GAUSSIAN,
  minimumName: "sum of squares",
  hasKnownDispersion: false,
  newMeasurements: {
    keys: ["sigma"],
    noise:
      ({ given, scatter, binWidth }) =>
      () => ({ sd: (given.sigma ?? scatter) / binWidth }),
  },
};

function checkRows(dataSet: BoundRows): void {
  const sigmaX = inputOf(dataSet, "sigmaX");
  if (sigmaX && dataSet.curve.variables.length !== 1) {
    throw new HippofitError(
      "not-one-variable",
      `sigmaX needs a model of exactly one variable, and this has ${dataSet.curve.variables.length}. Name one column as x.`,
    );
  }
  requireRows(dataSet, "sigmaX", (value) => value >= 0, {
    code: "bad-sigma",
    explain: (value) => `sigmaX is ${value}. It cannot be negative.`,
  });
  const sigma = dataSet.cost.inputs?.sigma;
  const isUsed = dataSet.y === sigma || dataSet.curve.variables.some(({ column }) => column === sigma);
  if (typeof sigma === "string" && isUsed && /^\d+$/.test(sigma) && dataSet.data.has(sigma)) {
    const cause = `sigma "${sigma}" names column ${sigma}, which is already x or y.`;
    throw new HippofitError("conflicting-options", `${cause} For a sigma of that size in every row, write ${sigma}.0.`);
  }
  const isOnlyX = sigmaX !== undefined && sigma === 0;
  requireRows(dataSet, isOnlyX ? "sigmaX" : "sigma", (value) => value > 0, {
    code: "bad-sigma",
    explain: (value) => `sigma is ${value}. Every sigma must be positive; for counts, use cost "poisson".`,
  });
}

/** ‖y/σ‖ */
function magnitude(dataSet: BoundRows): number {
  if (dataSet.whitening || dataSet.inputs.includes("sigmaX")) return 0;
  const [y, sigma] = [inputOf(dataSet, "y") as Float64Array, inputOf(dataSet, "sigma")];
  if (!sigma) return Math.sqrt(dot(y, y));
  let squares = 0;
  for (let i = 0; i < y.length; i++) squares += (y[i] / sigma[i]) ** 2;
  return Math.sqrt(squares);
}

/** One pass, about a first estimate of the mean that keeps it from cancelling (Chan, Golub and LeVeque, 1983). */
function totalSumOfSquares(dataSet: BoundRows): number | undefined {
  if (dataSet.whitening || dataSet.inputs.includes("sigmaX")) return undefined;
  const y = inputOf(dataSet, "y") as Float64Array;
  const sigma = inputOf(dataSet, "sigma");
  const moments = (origin: number, stride: number): { offset: number; squares: number } => {
    let weights = 0;
    let sum = 0;
    let squares = 0;
    for (let i = 0; i < y.length; i += stride) {
      const root = sigma ? 1 / sigma[i] : 1;
      const term = root * (y[i] - origin);
      weights += root * root;
      sum += root * term;
      squares += term * term;
    }
    return { offset: sum / weights, squares: squares - sum * (sum / weights) };
  };
  return moments(y[0] + moments(y[0], Math.ceil(y.length / 1000)).offset, 1).squares;
}

function addNoise({ dataSet, values }: FittedRows, draw: (random: Random) => number): (random: Random) => Rows {
  const { expected, variance } = rowStatistics(dataSet, values);
  const { whitening } = dataSet;
  return (random) => {
    const draws = expected.map(() => draw(random));
    const errorAt = (row: number): number =>
      whitening
        ? draws.reduce((sum, entry, k) => sum + whitening[k * draws.length + row] * entry, 0)
        : Math.sqrt(variance[row]) * draws[row];
    return rowsWithY(
      dataSet,
      expected.map((mean, row) => mean + errorAt(row)),
    );
  };
}

function noise(places: NewRows): ReturnType<MeasurementModel["noise"]> {
  const { given, scatter, binWidth, slope } = places;
  const { sigma } = given;
  if (sigma !== undefined) return () => ({ sd: (scatter * sigma) / binWidth });
  const stated = places.stated("noise");
  if (stated !== undefined) return stated === "unknown" ? "sigma" : (row) => ({ sd: Math.abs(stated[row]) / binWidth });
  const [inY, inX] = [places.input("sigma"), places.input("sigmaX")];
  if (!inY || !inX) return "sigma";
  return (row) => ({ sd: (scatter * Math.hypot(inY[row], inX[row] && inX[row] * slope[row])) / binWidth });
}
