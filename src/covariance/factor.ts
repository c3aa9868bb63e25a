import { cholesky, solveUpper } from "../math/cholesky.js";
import { singularPairs, unitVectors } from "../math/jacobi.js";
import { addScaled, dot, maxAbs, norm } from "../math/vector.js";
import type { Linearization } from "../optimize/least-squares/linearization.js";
import type { NormalEquations } from "../optimize/least-squares/normal-equations.js";
import { MIN_PIVOT, rankTolerance } from "../optimize/least-squares/problem.js";

/** Directions in the space of the free parameters, split by whether the data determine them. */
export interface CovarianceFactor {
  /** Each is one standard error long and uncorrelated with the others: Σ aaᵀ = (JᵀJ)⁻¹. */
  readonly determined: readonly Float64Array[];
  /** Along these the residuals do not change. */
  readonly flat: readonly Float64Array[];
  /** A natural unit for each parameter, in which to compare the entries of a direction. */
  readonly units: Float64Array;
}

export interface Restrictions {
  /** Parameters whose columns of J are only noise. */
  readonly insensitive: readonly number[];
  /** The gradients of the active constraints; directions stay orthogonal to them. */
  readonly normals: readonly Float64Array[];
}

/** Finds the directions from JᵀJ where it is well conditioned, and otherwise from the singular values of J. */
export function covarianceFactor(
  { objective, x, normal }: Linearization,
  { insensitive, normals }: Restrictions = { insensitive: [], normals: [] },
): CovarianceFactor {
  const n = x.length;
  const isInsensitive = (j: number): boolean => !(normal.diagonal(j) > 0) || insensitive.includes(j);
  const units = new Float64Array(n);
  for (let j = 0; j < n; j++) units[j] = isInsensitive(j) ? Math.abs(x[j]) || 1 : 1 / normal.columnNorm(j);
  const fromCholesky = insensitive.length === 0 && normals.length === 0 ? choleskyAxes(normal, units) : undefined;
  if (fromCholesky) return { determined: fromCholesky, flat: [], units };

  const triangle = new Float64Array((n + 1) ** 2);
  objective.triangularize(x, triangle);
  const columns = Array.from(units, (unit, j) =>
    x.map((_, i) => (isInsensitive(j) ? 0 : triangle[i * (n + 1) + j] * unit)),
  );
  const basis = tangentBasis(normals, units);
  const determined: Float64Array[] = [];
  const flat: Float64Array[] = [];
  const axes = singularPairs(basis.map((direction) => combine(columns, direction, n)));
  for (const { value, vector } of axes) {
    const direction = combine(basis, vector, n).map((entry, j) => entry * units[j]);
    if (value > rankTolerance(objective) * Math.max(1, axes[0].value))
      determined.push(direction.map((entry) => entry / value));
    else flat.push(direction);
  }
  return { determined, flat, units };
}

/** Entry j of the diagonal of Σ aaᵀ. */
export function varianceOf(axes: readonly Float64Array[], j: number): number {
  let variance = 0;
  for (const axis of axes) variance += axis[j] ** 2;
  return variance;
}

/** Σ weights[k]·vectors[k] */
export function combine(vectors: readonly Float64Array[], weights: Float64Array, length: number): Float64Array {
  const sum = new Float64Array(length);
  for (let k = 0; k < vectors.length; k++) if (weights[k] !== 0) addScaled(sum, weights[k], vectors[k]);
  return sum;
}

/** The columns of R⁻¹, unless a variance is so inflated by correlations that JᵀJ cannot be trusted. */
function choleskyAxes(normal: NormalEquations, units: Float64Array): Float64Array[] | undefined {
  const n = units.length;
  const r = normal.matrix();
  if (cholesky(r, n, r) < MIN_PIVOT) return undefined;
  const axes = unitVectors(n);
  for (const axis of axes) {
    solveUpper(r, n, axis);
    for (let j = 0; j < n; j++) if ((axis[j] / units[j]) ** 2 > 1 / MIN_PIVOT) return undefined;
  }
  return axes;
}

/** An orthonormal basis, in the given units, of the directions that keep the constraints. */
function tangentBasis(normals: readonly Float64Array[], units: Float64Array): Float64Array[] {
  if (normals.length === 0) return unitVectors(units.length);
  const rows = normals.map((normal) => normal.map((entry, j) => entry * units[j]));
  const lengths = rows.map((row) => norm(row) || 1);
  const columns = unitVectors(units.length).map((axis) =>
    Float64Array.from(rows, (row, i) => dot(row, axis) / lengths[i]),
  );
  return singularPairs(columns).flatMap(({ value, vector }) => (value < 1e-10 ? [vector] : []));
}

/** The parameters whose entry in one of the directions is at least this fraction of the largest. */
export function involvedIn(directions: readonly Float64Array[], units: Float64Array, minEntry: number): number[] {
  if (directions.length === 0) return [];
  const scaled = directions.map((direction) => direction.map((entry, j) => Math.abs(entry / units[j])));
  const thresholds = scaled.map((direction) => minEntry * maxAbs(direction));
  return [...units.keys()].filter((j) => scaled.some((direction, k) => direction[j] > thresholds[k]));
}
