// On a corner that runs aslant the variables, every slope leads up the opposite side. The shortest vector among the
// weighted means of the slopes around the point leads along the corner instead, and is zero at a minimum: Wolfe, "A
// method of conjugate subgradients for minimizing nondifferentiable functions" (1975).
import { cholesky, solveUpper, solveUpperTransposed } from "../../math/cholesky.js";
import { addScaled, dot, norm } from "../../math/vector.js";
import { isBlocked, moveWithin } from "../bounds.js";
import type { Bounds } from "../solver.js";
import { Dispersion } from "./dispersion.js";
import { costNoise, type Linearization } from "./linearization.js";
import { NormalEquations } from "./normal-equations.js";
import { LEAST_PIVOT, type LeastSquaresProblem } from "./problem.js";

/** How far around the point slopes are taken, and how near a minimum must be, in standard errors. */
const REACH = 1e-5;
export const RIDGE_TOLERANCE = 1e-3;
const MOST_SLOPES = 12;
const MIXING_ROUNDS = 200;

/** A lower point along the corner, or "minimum" if there is none, or undefined if a corner is not what is in the way. */
export function alongRidge(
  stall: Linearization,
  bounds: Bounds,
  linearise: LeastSquaresProblem["linearize"],
): Float64Array | "minimum" | undefined {
  const { x, value, normal } = stall;
  const n = x.length;
  const moving = [...x.keys()].filter(
    (j) =>
      normal.diagonal(j) > 0 && bounds.lower[j] < bounds.upper[j] && !isBlocked(bounds, x, j, -normal.halfGradient(j)),
  );
  const r = Float64Array.from(moving.flatMap((i) => moving.map((j) => normal.entry(i, j))));
  if (cholesky(r, moving.length, r) < LEAST_PIVOT) return undefined;

  // Slopes are kept as z = R⁻ᵀJᵀr, whose length over the scatter is that of the step −R⁻¹z in standard errors.
  const scatter = Math.sqrt(Dispersion.at(stall).estimated);
  const slopeIn = (at: NormalEquations): Float64Array => {
    const z = Float64Array.from(moving, (j) => at.halfGradient(j));
    solveUpperTransposed(r, moving.length, z);
    return z;
  };
  const pointAlong = (z: Float64Array, share: number): Float64Array => {
    const [own, step, point] = [z.slice(), new Float64Array(n), new Float64Array(n)];
    solveUpper(r, moving.length, own);
    moving.forEach((j, k) => (step[j] = -own[k]));
    moveWithin(bounds, x, share, step, point);
    return point;
  };

  const there = new NormalEquations(x.length);
  for (const slopes = [slopeIn(normal)]; slopes.length <= MOST_SLOPES; ) {
    const z = shortestMean(slopes);
    const distance = norm(z) / scatter;
    if (distance <= RIDGE_TOLERANCE) return "minimum";
    if (!Number.isFinite(linearise(pointAlong(z, REACH / distance), there))) return undefined;
    const ahead = slopeIn(there);
    if (dot(ahead, z) < 0.5 * dot(z, z)) {
      slopes.push(ahead);
      continue;
    }
    const wanted = value - costNoise(stall);
    for (let share = 1; share * distance > REACH; share /= 4) {
      const point = pointAlong(z, share);
      if (linearise(point, there) < wanted) return point;
    }
    break;
  }
  return undefined;
}

/** The point of the vectors' convex hull that is nearest zero, by shifting weight between pairs of them. */
function shortestMean(vectors: readonly Float64Array[]): Float64Array {
  const mean = vectors[0].slice();
  const weights = vectors.map((_, k) => Number(k === 0));
  for (let round = 0; round < MIXING_ROUNDS; round++) {
    const order = [...vectors.keys()].sort((a, b) => dot(vectors[a], mean) - dot(vectors[b], mean));
    const [to, from] = [order[0], order.findLast((k) => weights[k] > 0) as number];
    const change = vectors[to].map((entry, j) => entry - vectors[from][j]);
    const shifted = Math.min(weights[from], -dot(mean, change) / dot(change, change));
    if (!(shifted > 1e-15)) break;
    weights[from] -= shifted;
    weights[to] += shifted;
    addScaled(mean, shifted, change);
  }
  return mean;
}
