import type { Covariance } from "../covariance/covariance.js";
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { addScaled, dot, maxAbs } from "../math/vector.js";
import { costNoise } from "../optimize/least-squares/linearization.js";
import type { Termination } from "../optimize/solver.js";
import { brief } from "../optimize/termination/convergence.js";

/** A step of this share of a parameter is no rounding error, if it also promises this share of the cost. */
const LONG_STEP = 0.1;
const REAL_PROMISE = 1e-8;

/**
 * Refuses a stall in a curved valley that is still falling, as when a Gaussian is fitted to a line. Any straight step
 * climbs its wall, so BFGS sees a minimum; but the Gauss-Newton step, which vanishes at one, still leads far outwards.
 */
export function openValley(
  point: CostPoint,
  { factor, undetermined }: Covariance,
  names: readonly string[],
): Termination | undefined {
  const { x, value, normal, bounds } = point;
  const n = x.length;
  if (undetermined.length > 0 || x.some((entry, j) => entry === bounds.lower[j] || entry === bounds.upper[j]))
    return undefined;
  const halfGradient = x.map((_, j) => normal.halfGradient(j));
  const step = new Float64Array(n);
  for (const axis of factor) addScaled(step, -dot(axis, halfGradient), axis);
  const growths = step.map((move, j) => (x[j] === 0 ? 0 : move / x[j]));
  // A step that mostly shrinks a parameter comes of one that acts to second order, as s does in s² near 0.
  const k = growths.findIndex((growth) => growth > LONG_STEP && growth > maxAbs(growths) / 2);
  const promise = -dot(step, halfGradient);
  if (k < 0 || !(promise > REAL_PROMISE * Math.abs(value) + 100 * costNoise(point))) return undefined;
  const message = `The cost still falls, too gently to follow, as "${names[k]}" grows past ${brief(x[k])}: it may have no minimum. Limit or fix that parameter, or use a simpler model.`;
  return { reason: "no-progress", message };
}
