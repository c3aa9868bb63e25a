import type { CovarianceKind } from "../fcn/likelihoods/row-cost.js";
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { cholesky, solveUpperTransposed } from "../math/cholesky.js";
import { eigenpairs } from "../math/jacobi.js";
import { scratch } from "../math/scratch.js";
import { dot, maxAbs } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { pinnedAxis, pinnedParameters } from "./active-bounds.js";
import { activeSetAt } from "./active-constraints.js";
import { type CovarianceFactor, combine, covarianceFactor, varianceOf } from "./factor.js";
import { fallsAlong, idleParameters, secondOrderParameters } from "./identifiability.js";
import { jumpingParameters } from "./jumps.js";

/** The unscaled covariance of the free parameters at a point, and what is doubtful about it. */
export interface Covariance {
  /** How it was found. This is Gauss-Newton whenever the Hessian is not positive definite, as it may be at a limit. */
  readonly kind: CovarianceKind;
  /** The covariance is Σ aaᵀ over these. Unlike the matrix, they keep their digits under extreme correlations. */
  readonly factor: readonly Float64Array[];
  /** The parameters that the data do not determine, as indices among the free ones. */
  readonly undetermined: readonly number[];
  /** Those of them on which the cost does not depend at all, or only in jumps. */
  readonly insensitive: readonly number[];
  /** The parameters pressed against a limit. The others' errors are those with these held there. */
  readonly activeBounds?: readonly number[];
  /** The parameters along which the cost curves downwards. */
  readonly saddle: readonly number[];
}

/** An entry of a flat direction that is smaller than this, beside the largest, is rounding noise. */
const LEAST_FLAT_SHARE = 1e-5;
const LEAST_SADDLE_SHARE = 0.1;

/** The covariance within the active constraints. */
export function covarianceAt(point: CostPoint, kind: Exclude<CovarianceKind, "quasi-newton">): Covariance {
  const { normals } = activeSetAt(point);
  const smooth = covarianceHolding(point, kind, normals, []);
  const jumping = jumpingParameters(point, smooth.factor);
  return jumping.length === 0 ? smooth : covarianceHolding(point, kind, normals, jumping);
}

function covarianceHolding(
  point: CostPoint,
  kind: Exclude<CovarianceKind, "quasi-newton">,
  normals: readonly Float64Array[],
  jumping: readonly number[],
): Covariance {
  const { objective, x, normal } = point;
  const excess = objective.secondOrderTerm(x);
  const activeBounds = pinnedParameters(point, excess).filter((j) => !jumping.includes(j));
  const held =
    activeBounds.length === 0
      ? normals
      : [...normals, ...activeBounds.map((j) => new Float64Array(x.length).with(j, 1))];
  const bent =
    normals.length === 0
      ? secondOrderParameters(point, excess).filter((j) => !activeBounds.includes(j) && !jumping.includes(j))
      : [];
  const noise = objective.isLinear ? [] : [...bent, ...jumping, ...idleParameters(point)];
  const basis = holdByCurvature(covarianceFactor(point, { insensitive: noise, normals: held }), bent, excess);

  const hessian = halfHessian(excess, basis.determined, basis.determined.length);
  const isDefinite = cholesky(hessian, basis.determined.length, hessian) > 0;
  // Off a curved constraint the cost may fall freely, so its curvature says nothing of a saddle there.
  const isSafe = (isDefinite && basis.flat.length === 0) || normals.length > 0 || objective.isLinear;
  const saddle = isSafe ? [] : saddleParameters(point, excess, basis);
  const used = kind === "hessian" && !isDefinite ? "gauss-newton" : kind;
  const inverse = used !== "gauss-newton" && isDefinite ? whiten(basis.determined, hessian) : basis.determined;
  const spread = used === "sandwich" ? sandwich(point, inverse) : inverse;
  const factor =
    activeBounds.length === 0 ? spread : [...spread, ...activeBounds.map((j) => pinnedAxis(point, excess, j, inverse))];

  const undetermined = involvedIn(basis.flat, basis.units, LEAST_FLAT_SHARE);
  for (let j = 0; j < x.length; j++)
    if (!undetermined.includes(j) && !(varianceOf(factor, j) < Infinity)) undetermined.push(j);
  const insensitive = undetermined.filter((j) => noise.includes(j) || normal.diagonal(j) === 0);
  return { kind: used, factor, undetermined, insensitive, activeBounds, saddle };
}

/** The matrix Σ aaᵀ, with NaN for whatever concerns an undetermined parameter. */
export function covarianceMatrix(
  factor: readonly Float64Array[],
  size: number,
  undetermined: readonly number[],
): number[][] {
  const byParameter = Array.from({ length: size }, (_, j) =>
    undetermined.includes(j) ? undefined : Float64Array.from(factor, (axis) => axis[j]),
  );
  return byParameter.map((row) => byParameter.map((column) => (row && column ? dot(row, column) : NaN)));
}

/** Turns the flat axis of each `bent` parameter into a determined one, moving its curvature out of the excess. */
function holdByCurvature(factor: CovarianceFactor, bent: readonly number[], excess: Float64Array): CovarianceFactor {
  if (bent.length === 0) return factor;
  const n = factor.units.length;
  const held = bent.map((j) => new Float64Array(n).with(j, 1 / Math.sqrt(excess[j * (n + 1)])));
  for (const j of bent) excess[j * (n + 1)] = 0;
  const flat = factor.flat.filter((axis) => bent.every((j) => axis[j] === 0));
  return { determined: [...factor.determined, ...held], flat, units: factor.units };
}

/** Half the Hessian in a basis whose first `determined` directions make JᵀJ the identity, and whose others null it. */
function halfHessian(excess: Float64Array, basis: readonly Float64Array[], determined: number): Float64Array {
  const matrix = inBasis(excess, basis);
  for (let k = 0; k < determined; k++) matrix[k * (basis.length + 1)] += 1;
  return matrix;
}

/** BᵀMB for a symmetric M. */
function inBasis(matrix: Float64Array, basis: readonly Float64Array[]): Float64Array {
  const count = basis.length;
  const result = scratch(count * count);
  const image = new Float64Array(basis[0]?.length ?? 0);
  for (let a = 0; a < count; a++) {
    for (let j = 0; j < image.length; j++) image[j] = 0;
    for (let i = 0, n = image.length; i < n; i++) {
      const entry = basis[a][i];
      if (entry !== 0) for (let j = 0; j < n; j++) image[j] += entry * matrix[i * n + j];
    }
    for (let b = 0; b <= a; b++) result[a * count + b] = result[b * count + a] = dot(image, basis[b]);
  }
  return result;
}

/** The axes of the inverse of RᵀR, a matrix given in the basis of these axes. */
function whiten(factor: readonly Float64Array[], r: Float64Array): Float64Array[] {
  const result = factor.map((axis) => new Float64Array(axis.length));
  const entries = new Float64Array(factor.length);
  for (let j = 0; j < (factor[0]?.length ?? 0); j++) {
    factor.forEach((axis, k) => (entries[k] = axis[j]));
    solveUpperTransposed(r, factor.length, entries);
    result.forEach((axis, k) => (axis[j] = entries[k]));
  }
  return result;
}

/**
 * H⁻¹(Σ ggᵀ)H⁻¹ (Huber, 1967; White, 1980), with the small-sample factor rows/(rows − parameters). A row that alone
 * fixes a direction has no residual to show its scatter, so there the cost's own variance stands in.
 */
function sandwich(point: CostPoint, inverse: readonly Float64Array[]): Float64Array[] {
  const { objective, x } = point;
  const correction = objective.rows / (objective.rows - inverse.length);
  const unit = Dispersion.at(point).errorDef;
  return eigenpairs(inBasis(objective.scoreCovariance(x), inverse), inverse.length).map(({ value, vector }) => {
    const length = Math.sqrt(value > 1e-12 * unit && correction < Infinity ? correction * value : unit);
    return combine(inverse, vector, x.length).map((entry) => entry * length);
  });
}

function saddleParameters(
  point: CostPoint,
  excess: Float64Array,
  { determined, flat, units }: CovarianceFactor,
): number[] {
  const basis = [...determined, ...flat];
  const lowest = eigenpairs(halfHessian(excess, basis, determined.length), basis.length).at(-1);
  if (!lowest || !(lowest.value < 0)) return [];
  const direction = combine(basis, lowest.vector, units.length);
  return fallsAlong(point, direction, lowest.value) ? involvedIn([direction], units, LEAST_SADDLE_SHARE) : [];
}

/** The parameters that have at least this share in one of the directions. */
function involvedIn(directions: readonly Float64Array[], units: Float64Array, leastShare: number): number[] {
  if (directions.length === 0) return [];
  const scaled = directions.map((direction) => direction.map((entry, j) => Math.abs(entry / units[j])));
  const thresholds = scaled.map((direction) => leastShare * maxAbs(direction));
  return [...units.keys()].filter((j) => scaled.some((direction, k) => direction[j] > thresholds[k]));
}
