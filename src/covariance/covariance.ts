import type { CovarianceKind } from "../fcn/likelihoods/row-cost.js";
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { cholesky, solveUpperTransposed } from "../math/cholesky.js";
import { eigenpairs } from "../math/jacobi.js";
import { scratch } from "../math/scratch.js";
import { dot } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { isOnActiveBound, oneSidedAxis } from "./active-bounds.js";
import { activeSetAt } from "./active-constraints.js";
import { isHeldByBoundary, oneSidedAxes } from "./boundary.js";
import { combine, type CovarianceFactor, covarianceFactor, involvedIn, varianceOf } from "./factor.js";
import { type AxisShape, axisShape, fallsAlong, type ParameterStatus } from "./identifiability.js";
import { jumpsWithin } from "./jumps.js";

/** The unscaled covariance of the free parameters at a point, with the status of each. */
export interface Covariance {
  /** How it was found. This is Gauss-Newton whenever the Hessian is not positive definite, as it may be at a limit. */
  readonly kind: CovarianceKind;
  /** The columns a of a square root of the covariance, Σ aaᵀ. Unlike the matrix, they keep their digits under extreme correlations. */
  readonly factor: readonly Float64Array[];
  /** For each free parameter. */
  readonly status: readonly ParameterStatus[];
  /** The parameters that keep the mean of a count at the end of its range. Their errors are one-sided. */
  readonly onBoundary?: readonly number[];
}

/** A parameter has a part in a direction if its entry is this fraction of the largest. Smaller ones are rounding... */
const MIN_FLAT_ENTRY = 1e-5;
/** ...or, for a saddle or a boundary, not worth naming. */
const MIN_NAMED_ENTRY = 0.1;

type HessianKind = Exclude<CovarianceKind, "quasi-newton">;

/** The covariance within the active constraints. */
export function covarianceAt(point: CostPoint, kind: HessianKind): Covariance {
  const { objective, x } = point;
  const { normals } = activeSetAt(point);
  const secondOrder = objective.secondOrderTerm(x);
  const shapes: AxisShape[] = [];
  for (let j = 0; j < x.length; j++) {
    const entry = secondOrder[j * (x.length + 1)];
    // Under constraints the cost's own second derivatives are not those along the feasible set.
    shapes.push(isOnActiveBound(point, j, entry) ? "one-sided" : axisShape(point, j, normals.length > 0 ? 0 : entry));
  }
  const smooth = reducedCovariance(point, kind, secondOrder, normals, shapes);
  const errorOf = (j: number): number => Math.sqrt(Dispersion.at(point).errorDef * varianceOf(smooth.factor, j));
  const jumps = objective
    .breakVariables("step")
    .filter((j) => shapes[j] === "flat" || jumpsWithin(point, j, errorOf(j)));
  for (const j of jumps) shapes[j] = "discontinuous";
  return jumps.length === 0 ? smooth : reducedCovariance(point, kind, objective.secondOrderTerm(x), normals, shapes);
}

/** The indices of the entries that are one of `wanted`, such as the parameters of some status. */
export function indicesOf<Status>(statuses: readonly Status[], ...wanted: NoInfer<Status>[]): number[] {
  const indices: number[] = [];
  for (let j = 0; j < statuses.length; j++) if (wanted.includes(statuses[j])) indices.push(j);
  return indices;
}

/** The parameters that have no standard error. At a saddle none has. */
export function undeterminedIn({ status }: Covariance): number[] {
  return status.includes("falling") ? [...status.keys()] : indicesOf(status, "flat", "discontinuous", "collinear");
}

/** Inverts the Hessian over the directions that keep the active constraints and bounds. It changes `secondOrder`. */
function reducedCovariance(
  point: CostPoint,
  kind: HessianKind,
  secondOrder: Float64Array,
  normals: readonly Float64Array[],
  shapes: readonly AxisShape[],
): Covariance {
  const { objective, x } = point;
  const oneSided = indicesOf(shapes, "one-sided");
  const restrictions = {
    insensitive: indicesOf(shapes, "flat", "discontinuous", "second-order"),
    normals: normals.concat(oneSided.map((j) => new Float64Array(x.length).with(j, 1))),
  };
  const basis = withSecondOrderAxes(
    covarianceFactor(point, restrictions),
    indicesOf(shapes, "second-order"),
    secondOrder,
  );
  const hessian = halfHessian(secondOrder, basis.determined, basis.determined.length);
  const isDefinite = cholesky(hessian, basis.determined.length, hessian) > 0;
  const used = kind === "hessian" && !isDefinite ? "gauss-newton" : kind;
  const inverse = used !== "gauss-newton" && isDefinite ? whiten(basis.determined, hessian) : basis.determined;
  const axes = used === "sandwich" ? sandwich(point, inverse) : inverse;
  const held = point.hasZeroVariance ? axes.filter((axis) => isHeldByBoundary(point, axis)) : [];
  const lengthened =
    held.length === 0 ? axes : [...axes.filter((axis) => !held.includes(axis)), ...oneSidedAxes(point, held)];
  const factor = lengthened.concat(oneSided.map((j) => oneSidedAxis(point, secondOrder, j, inverse)));

  // Off a curved constraint the cost may fall freely, so its curvature says nothing of a saddle there.
  const isMinimum = (isDefinite && basis.flat.length === 0) || normals.length > 0 || objective.isLinear;
  const falling = isMinimum ? [] : saddleParameters(point, secondOrder, basis);
  const collinear = involvedIn(basis.flat, basis.units, MIN_FLAT_ENTRY);
  const status = shapes.map((shape, j): ParameterStatus => {
    if (falling.includes(j)) return "falling";
    if (shape === "flat" || shape === "discontinuous") return shape;
    if (collinear.includes(j) || !(varianceOf(factor, j) < Infinity)) return "collinear";
    return shape === "one-sided" ? shape : "quadratic";
  });
  return { kind: used, factor, status, onBoundary: involvedIn(held, basis.units, MIN_NAMED_ENTRY) };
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

/** Gives each parameter that acts only to second order an axis from its entry of S, and takes that entry out of S. */
function withSecondOrderAxes(
  factor: CovarianceFactor,
  parameters: readonly number[],
  secondOrder: Float64Array,
): CovarianceFactor {
  if (parameters.length === 0) return factor;
  const n = factor.units.length;
  const added = parameters.map((j) => new Float64Array(n).with(j, 1 / Math.sqrt(secondOrder[j * (n + 1)])));
  for (const j of parameters) secondOrder[j * (n + 1)] = 0;
  const flat = factor.flat.filter((axis) => parameters.every((j) => axis[j] === 0));
  return { determined: [...factor.determined, ...added], flat, units: factor.units };
}

/** Half the Hessian in a basis whose first `determined` directions make JᵀJ the identity, and whose others null it. */
function halfHessian(secondOrder: Float64Array, basis: readonly Float64Array[], determined: number): Float64Array {
  const matrix = inBasis(secondOrder, basis);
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
  const correction = objective.hasEventWeights ? 1 : objective.rows / (objective.rows - inverse.length);
  const unit = Dispersion.at(point).errorDef;
  return eigenpairs(inBasis(objective.scoreCovariance(x), inverse), inverse.length).map(({ value, vector }) => {
    const length = Math.sqrt(value > 1e-12 * unit && correction < Infinity ? correction * value : unit);
    return combine(inverse, vector, x.length).map((entry) => entry * length);
  });
}

function saddleParameters(
  point: CostPoint,
  secondOrder: Float64Array,
  { determined, flat, units }: CovarianceFactor,
): number[] {
  const basis = [...determined, ...flat];
  const lowest = eigenpairs(halfHessian(secondOrder, basis, determined.length), basis.length).at(-1);
  if (!lowest || !(lowest.value < 0)) return [];
  const direction = combine(basis, lowest.vector, units.length);
  return fallsAlong(point, direction, lowest.value) ? involvedIn([direction], units, MIN_NAMED_ENTRY) : [];
}
