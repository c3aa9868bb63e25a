import { bisect } from "../../math/bisect.js";
import { dot } from "../../math/vector.js";
import { isBlocked, moveWithin } from "../bounds.js";
import { emptyPoint, isFinitePoint, type Point } from "../point.js";
import type { Neighborhood } from "./neighborhood.js";

/** Each step along the ray is this many times the one before, up to the given multiple of the first. */
const GROWTH = 4;
const MAX_MULTIPLE = 1e36;

/**
 * Tries a short step and ever longer multiples of it until the objective rises, and returns the lowest point if that
 * is lower by more than rounding. It uses values alone, since the gradient vanishes at a saddle and on a plateau.
 * `roots` are the square roots of the Hessian's diagonal, from which the rounding error is estimated.
 */
export function searchRay(neighborhood: Neighborhood, step: Float64Array, roots: Float64Array): Point | undefined {
  const { evaluator, point, scaling } = neighborhood;
  const { bounds } = evaluator;
  const trial = emptyPoint(step.length);
  let [best, lowest] = [0, point.value];
  const doesNotRise = (alpha: number): boolean => {
    moveWithin(bounds, point.x, alpha, step, trial.x);
    const value = evaluator.value(trial.x);
    const noise = 10 * scaling.noise(trial.x, point.value, roots);
    if (!(Number.isFinite(value) && value <= lowest + noise)) return false;
    if (value < lowest - noise) [best, lowest] = [alpha, value];
    return true;
  };
  const canMove = (): boolean => step.some((move, j) => move !== 0 && !isBlocked(bounds, trial.x, j, move));
  let alpha = 1;
  while (alpha < MAX_MULTIPLE && doesNotRise(alpha) && canMove()) alpha *= GROWTH;
  // After a flat interval as long as the variables, a minimum may lie just before the rise that ends it.
  if (best === 0 && alpha * scaling.relativeLength(step, point.x) > 0.4)
    bisect((middle) => best === 0 && doesNotRise(middle), alpha / GROWTH, alpha, 1e-4 * alpha);
  if (best === 0) return undefined;
  moveWithin(bounds, point.x, best, step, trial.x);
  evaluator.fill(trial);
  return isFinitePoint(trial) ? trial : undefined;
}

/** A step and its opposite, the downhill one first. */
export function bothWays(step: Float64Array, gradient: Float64Array): Float64Array[] {
  const opposite = step.map((move) => -move);
  return dot(step, gradient) > 0 ? [opposite, step] : [step, opposite];
}
