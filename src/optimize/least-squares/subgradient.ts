// On a kink, the gradient of each side points up the other side. The shortest vector in the convex hull of the gradients
// around the point leads along the kink instead, and is zero at a minimum: Wolfe, "A method of conjugate subgradients
// for minimizing nondifferentiable functions" (1975).
import { cholesky, solveUpper, solveUpperTransposed } from "../../math/cholesky.js";
import { addScaled, dot, norm } from "../../math/vector.js";
import { isBlocked, moveWithin } from "../bounds.js";
import type { Bounds } from "../solver.js";
import { Dispersion } from "./dispersion.js";
import { costNoise, type Linearization } from "./linearization.js";
import { NormalEquations } from "./normal-equations.js";
import { type LeastSquaresProblem, MIN_PIVOT } from "./problem.js";

/** How far from the point the gradients are sampled, in standard errors. */
const SAMPLING_RADIUS = 1e-6;
/** Enough for several kinks that meet at the minimum. */
const MAX_GRADIENTS = 12;

export interface SubgradientStep {
  /** The length of the step along the kink, in standard errors. NaN if it could not be found. */
  readonly distance: number;
  /** A lower point on that step. */
  readonly lower?: Float64Array;
}

export function subgradientStep(
  stall: Linearization,
  bounds: Bounds,
  linearizeAt: LeastSquaresProblem["linearize"],
): SubgradientStep {
  const { x, value, normal } = stall;
  const moving = [...x.keys()].filter(
    (j) =>
      normal.diagonal(j) > 0 && bounds.lower[j] < bounds.upper[j] && !isBlocked(bounds, x, j, -normal.halfGradient(j)),
  );
  const r = Float64Array.from(moving.flatMap((i) => moving.map((j) => normal.entry(i, j))));
  if (cholesky(r, moving.length, r) < MIN_PIVOT ** 2) return { distance: NaN };

  // Gradients are kept as z = R⁻ᵀJᵀr, so that ‖z‖/σ is the length of the step −R⁻¹z in standard errors.
  const noise = costNoise(stall);
  const sigma = Math.sqrt(Dispersion.at(stall).estimated);
  const whitened = (at: NormalEquations): Float64Array => {
    const z = Float64Array.from(moving, (j) => at.halfGradient(j));
    solveUpperTransposed(r, moving.length, z);
    return z;
  };
  const pointAlong = (z: Float64Array, fraction: number): Float64Array => {
    const [solved, step, point] = [z.slice(), new Float64Array(x.length), new Float64Array(x.length)];
    solveUpper(r, moving.length, solved);
    moving.forEach((j, k) => (step[j] = -solved[k]));
    moveWithin(bounds, x, fraction, step, point);
    return point;
  };
  const sampled = new NormalEquations(x.length);
  const gradients = [whitened(normal)];
  for (;;) {
    const z = minNormSubgradient(gradients);
    const distance = norm(z) / sigma;
    if (distance <= 10 * SAMPLING_RADIUS || gradients.length > MAX_GRADIENTS) return { distance };
    if (!Number.isFinite(linearizeAt(pointAlong(z, SAMPLING_RADIUS / distance), sampled))) return { distance };
    const ahead = whitened(sampled);
    if (dot(ahead, z) < 0.5 * dot(z, z)) {
      gradients.push(ahead);
      continue;
    }
    for (let fraction = 1; fraction * distance > SAMPLING_RADIUS; fraction /= 4) {
      const lower = pointAlong(z, fraction);
      if (linearizeAt(lower, sampled) < value - noise) return { distance, lower };
    }
    return { distance };
  }
}

/** The point of the vectors' convex hull that is nearest zero (Mitchell, Demyanov and Malozemov, 1974). */
function minNormSubgradient(vectors: readonly Float64Array[]): Float64Array {
  const mean = vectors[0].slice();
  const weights = vectors.map((_, k) => Number(k === 0));
  for (let round = 0; round < 20 * vectors.length ** 2; round++) {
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
