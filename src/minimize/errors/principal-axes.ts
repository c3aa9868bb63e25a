import { combine } from "../../covariance/factor.js";
import { eigenpairs } from "../../math/jacobi.js";
import { maxAbs } from "../../math/vector.js";
import type { CostSurface } from "./cost-surface.js";
import { hessianIn } from "./hessian.js";

const MAX_PASSES = 5;
/** An axis was about as long as its error if its curvature came out within this factor of 1. */
const SETTLED = 10;
/** The function is a parabola along an axis if it rises within this factor of what the curvature predicts. */
const PARABOLIC = 4;
/** An axis of this many units along which the function still does not rise is flat. Differences along a longer one would reach too far. */
const MAX_LENGTH = 3e4;

/** Directions from a stationary point, by how the function changes along them. */
export interface PrincipalAxes {
  /** Each is one standard error long, and uncorrelated with the others. */
  readonly determined: readonly Float64Array[];
  /** It is flat, or no parabola: a kink, a fourth power, or the tangent of a curved valley with a level floor. */
  readonly irregular: readonly Float64Array[];
  readonly falling: readonly Float64Array[];
}

/**
 * Minuit's HESSE, within the span of some directions. Differences along the variables lose the small eigenvalues of a
 * correlated problem, so they are taken again along the eigenvectors, until those are as long as their errors. No
 * curvature is believed unless the function itself rises as it predicts.
 */
export function principalAxes(surface: CostSurface, span: readonly Float64Array[]): PrincipalAxes {
  const [irregular, falling]: Float64Array[][] = [[], []];
  let axes = span;
  for (let pass = 1; ; pass++) {
    const { matrix, precision } = hessianIn(surface, axes);
    const broken = notFinite(matrix, axes);
    if (broken.length > 0) {
      irregular.push(...broken);
      axes = axes.filter((axis) => !broken.includes(axis));
      continue;
    }
    const [settled, unsettled]: Float64Array[][] = [[], []];
    for (const { value, vector } of eigenpairs(matrix, axes.length)) {
      const length = 1 / Math.sqrt(Math.max(Math.abs(value), precision));
      const axis = combine(axes, vector, surface.x.length).map((entry) => entry * length);
      const { ratio, falls } = surface.probe(axis);
      const isLong = maxAbs(axis.map((entry, j) => entry / surface.units[j])) > MAX_LENGTH;
      const isContradicted = pass > 1 && value < 0 && ratio > 1 / PARABOLIC;
      if (ratio < -1 / PARABOLIC && falls) falling.push(axis);
      else if (!(Math.abs(ratio) < PARABOLIC) || (ratio < 1 / PARABOLIC && isLong) || isContradicted)
        irregular.push(axis);
      else if (value > 1 / SETTLED && value < SETTLED && ratio > 1 / PARABOLIC) settled.push(axis);
      else unsettled.push(axis);
    }
    if (unsettled.length === 0 || pass >= MAX_PASSES)
      return { determined: settled, irregular: [...irregular, ...unsettled], falling };
    axes = [...settled, ...unsettled];
  }
}

/** The axes to leave out, for the matrix to be finite. */
function notFinite(matrix: Float64Array, axes: readonly Float64Array[]): Float64Array[] {
  const n = axes.length;
  const own = axes.filter((_, k) => !Number.isFinite(matrix[k * (n + 1)]));
  return own.length > 0 ? own : axes.filter((_, k) => !matrix.subarray(k * n, (k + 1) * n).every(Number.isFinite));
}
