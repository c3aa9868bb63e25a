import { eigenpairs } from "../../math/jacobi.js";
import { addScaled, dot, norm } from "../../math/vector.js";
import type { Neighborhood } from "../termination/neighborhood.js";
import { orthogonalComplement } from "./basis.js";
import { CurvatureProbe } from "./curvature-probe.js";
import type { QuasiHessian } from "./quasi-hessian.js";

/** A probe is repeated if the curvature that it finds calls for a step this many times longer or shorter. */
const STEP_MISMATCH = 10;
/** Curvature under this fraction of the expected is not told from none. */
const MIN_CURVATURE_RATIO = 1e-12;
/** The least factor by which one completion lowers the curvature along a flat direction. */
const MIN_STRETCH = 1e-6;

/** The directions in which a point is free to move: those that leave these variables and are orthogonal to these. */
export interface TangentSpace {
  readonly held: readonly number[];
  readonly normals: readonly Float64Array[];
}

/** A short step along which the objective does not curve upwards: it is flat, or falls away as at a saddle. */
export interface NonPositiveCurvature {
  readonly step: Float64Array;
  readonly curvature: number;
}

/** A step and its product with the true Hessian. */
interface SecantPair {
  readonly s: Float64Array;
  readonly y: Float64Array;
}

/**
 * Completes a quasi-Hessian, which is only right along the steps that a search happened to take, by one BFGS update
 * along each of a set of mutually conjugate directions. Each update keeps the secant equations of the earlier ones
 * (Nocedal and Wright, theorem 6.4), so the result is exact on a quadratic. Returns the directions without positive curvature.
 */
export function complete(
  hessian: QuasiHessian,
  neighborhood: Neighborhood,
  tangent: TangentSpace,
  isCentral = false,
): NonPositiveCurvature[] {
  const directions = tangentDirections(hessian, tangent);
  if (directions.length === 0) return [];
  const probe = new CurvatureProbe(neighborhood, hessian.roots(), isCentral);
  const positive: SecantPair[] = [];
  const others: SecantPair[] = [];
  for (const direction of directions) {
    for (const { s, y } of positive) addScaled(direction, -dot(y, direction) / dot(y, s), s);
    const pair = measure(probe, direction, hessian.length(direction));
    const ratio = dot(pair.s, pair.y) / hessian.length(pair.s) ** 2;
    if (ratio > MIN_CURVATURE_RATIO) {
      hessian.update(pair.s, pair.y);
      positive.push(pair);
    } else if (ratio > -Infinity) others.push(pair);
  }
  return diagonalize(hessian, others, positive);
}

/** A basis of the tangent space that is orthonormal under B, so that Σ ddᵀ is B's inverse on that space. */
export function tangentDirections(hessian: QuasiHessian, { held, normals }: TangentSpace): Float64Array[] {
  const axes = held.map((j) => new Float64Array(hessian.n).fill(1, j, j + 1));
  const whitened = [...axes, ...normals].map((normal) => hessian.solveTransposed(normal.slice()));
  const directions = orthogonalComplement(whitened, hessian.n).map((z) => hessian.solve(z));
  for (const direction of directions) for (const j of held) direction[j] = 0;
  return directions;
}

/** Probes with a step suited to the expected curvature, and again if the curvature found is quite another. */
function measure(probe: CurvatureProbe, direction: Float64Array, expectedLength: number): SecantPair {
  let s = probe.stepAlong(direction, expectedLength);
  for (let repeats = 2; ; repeats--) {
    const y = probe.product(s);
    if (repeats === 0 || probe.isExact) return { s, y };
    const better = probe.stepAlong(s, Math.sqrt(Math.abs(dot(s, y))));
    const ratio = norm(better) / norm(s);
    if (!(ratio > STEP_MISMATCH || ratio < 1 / STEP_MISMATCH)) return { s, y };
    s = better;
  }
}

/**
 * Directions with no curvature of their own may still hide a saddle between them, as x·y does, so the Hessian on
 * their span is diagonalised. B takes the size of each curvature, which keeps it positive definite.
 */
function diagonalize(
  hessian: QuasiHessian,
  pairs: readonly SecantPair[],
  positive: readonly SecantPair[],
): NonPositiveCurvature[] {
  for (const pair of pairs) {
    for (const { s, y } of positive) {
      const coefficient = dot(y, pair.s) / dot(y, s);
      addScaled(pair.s, -coefficient, s);
      addScaled(pair.y, -coefficient, y);
    }
  }
  const matrix = pairs.flatMap((a) => pairs.map((b) => (dot(a.s, b.y) + dot(b.s, a.y)) / 2));
  const directions = eigenpairs(Float64Array.from(matrix), pairs.length).map(({ value, vector }) => {
    const step = new Float64Array(hessian.n);
    for (const [k, { s }] of pairs.entries()) addScaled(step, vector[k], s);
    hessian.stretch(step, Math.max(Math.abs(value) / hessian.length(step) ** 2, MIN_STRETCH));
    return { step, curvature: value };
  });
  return directions.reverse();
}
