// The Durbin-Watson test. Its statistic d is used as the correlation 1 − d/2, a ratio of quadratic forms eᵀAe/eᵀe.
import { normalCdf } from "../math/distributions.js";
import { eigenpairs } from "../math/jacobi.js";
import { dot } from "../math/vector.js";
import { extendBasis } from "./orthonormal-basis.js";

/** A correlation fewer standard deviations than this above its mean is not worth an accurate tail. */
const SCREENING_SIGMAS = 2.5;
/** Up to this many rows, what the fit has taken out of the residuals decides the test. */
const FEW_ROWS = 40;

/**
 * The chance that independent errors leave neighbouring residuals as alike as the first `count` of these, or 1 if that
 * is plainly large. `regressors` gives the columns of J in the same order, and is called only for a few rows.
 */
export function durbinWatsonPValue(
  residuals: Float64Array,
  count: number,
  parameters: number,
  regressors: () => Float64Array[],
): number {
  const correlation = neighbourCorrelation(residuals, count);
  if (!(count >= parameters + 4 && correlation > screeningThreshold(count, parameters))) return 1;
  const spectrum = count <= FEW_ROWS ? residualSpectrum(regressors(), count) : modes(count, 1);
  return upperTail(residuals, count, spectrum);
}

/** 1 − d/2 for the first `count` residuals. */
export function neighbourCorrelation(residuals: Float64Array, count: number): number {
  let squares = residuals[0] ** 2;
  let steps = 0;
  for (let i = 1; i < count; i++) {
    squares += residuals[i] ** 2;
    steps += (residuals[i] - residuals[i - 1]) ** 2;
  }
  return 1 - steps / squares / 2;
}

/** The chance of a correlation as high as that of these residuals, given A's eigenvalues on the space where they lie. */
export function upperTail(residuals: Float64Array, count: number, spectrum: readonly number[]): number {
  const correlation = neighbourCorrelation(residuals, count);
  // Where a few rows carry most of the scatter, they are all that the test has to go on.
  let [squares, products] = [residuals[0] ** 2, 0];
  for (let i = 1; i < count; i++) squares += residuals[i] ** 2;
  for (let i = 1; i < count; i++) products += ((residuals[i] * residuals[i - 1]) / squares) ** 2;
  const effectiveFraction = Math.min(1, 1.5 / products / count);
  return probabilityOfPositive(
    spectrum.map((value) => value - correlation),
    effectiveFraction,
  );
}

/**
 * Stands for A's eigenvalues on the space orthogonal to an orthonormal basis Q, in O(rows): the roughest modes, shifted
 * and stretched to the exact traces of MA and (MA)², where M = I − QQᵀ. So the correlation has its exact mean and variance.
 */
export function matchedSpectrum(basis: readonly Float64Array[], count: number): number[] {
  let [sum, squares] = [1, count / 2];
  for (const q of basis) {
    const image = q.map((_, i) => (q[Math.max(i - 1, 0)] + q[Math.min(i + 1, count - 1)]) / 2);
    sum -= dot(q, image);
    squares -= 2 * dot(image, image);
    for (const other of basis) squares += dot(other, image) ** 2;
  }
  const rough = modes(count, basis.length);
  const dof = rough.length;
  const roughMean = rough.reduce((total, value) => total + value, 0) / dof;
  const roughSpread = rough.reduce((total, value) => total + (value - roughMean) ** 2, 0);
  const stretch = Math.sqrt((squares - sum ** 2 / dof) / roughSpread);
  return rough.map((value) => sum / dof + stretch * (value - roughMean));
}

/** A's eigenvalues from the `first` on, smoothest first. */
function modes(count: number, first: number): number[] {
  return Array.from({ length: count - first }, (_, k) => Math.cos((Math.PI * (first + k)) / count));
}

/** At best the fit has taken out the smoothest modes (Durbin and Watson, 1950), which bounds the correlation's mean. */
function screeningThreshold(count: number, parameters: number): number {
  if (count > FEW_ROWS) return SCREENING_SIGMAS / Math.sqrt(count);
  let [sum, squares] = [1, count / 2];
  for (let k = 0; k < parameters; k++) {
    const value = Math.cos((Math.PI * k) / count);
    sum -= value;
    squares -= value ** 2;
  }
  const dof = count - parameters;
  return sum / dof + SCREENING_SIGMAS * Math.sqrt((2 * (squares - sum ** 2 / dof)) / (dof * (dof + 2)));
}

/** A's eigenvalues on the space orthogonal to the regressors, where the residuals lie. */
function residualSpectrum(regressors: readonly Float64Array[], count: number): number[] {
  const basis: Float64Array[] = [];
  for (const regressor of regressors) extendBasis(basis, regressor);
  const rank = basis.length;
  // Cosines are A's own eigenvectors, so that the matrix below is nearly diagonal from the start.
  for (let k = count - 1; k >= 0 && basis.length < count; k--)
    extendBasis(
      basis,
      Float64Array.from({ length: count }, (_, i) => Math.cos((Math.PI * k * (i + 0.5)) / count)),
    );
  const steps = basis.slice(rank).map((vector) => vector.subarray(1).map((entry, i) => entry - vector[i]));
  const matrix = Float64Array.from(steps.flatMap((row) => steps.map((column) => dot(row, column))));
  return eigenpairs(matrix, steps.length).map(({ value }) => 1 - value / 2);
}

/** P(Σ wχ² > 0), each χ² with `dof` degrees of freedom, by the saddle-point formula of Barndorff-Nielsen (1986). */
function probabilityOfPositive(weights: readonly number[], dof: number): number {
  const sum = (term: (weight: number) => number): number => weights.reduce((total, each) => total + term(each), 0);
  if (sum((weight) => weight) > -1e-3) return 1;
  const largest = Math.max(...weights);
  if (largest <= 0) return 0;
  let [low, high] = [0, 1 / largest];
  for (let halvings = 0; halvings < 30; halvings++) {
    const middle = (low + high) / 2;
    if (sum((weight) => weight / (1 - middle * weight)) < 0) low = middle;
    else high = middle;
  }
  const w = Math.sqrt(dof * sum((weight) => Math.log1p(-low * weight)));
  const u = low * Math.sqrt((dof / 2) * sum((weight) => (weight / (1 - low * weight)) ** 2));
  return normalCdf(-(w + Math.log(u / w) / w));
}
