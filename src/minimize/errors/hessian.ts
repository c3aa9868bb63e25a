// Half the Hessian in a basis of axes, in units of `errorDef`. It is the identity if the axes are one standard error
// long and uncorrelated.
import { combine } from "../../covariance/factor.js";
import { clamp, dot } from "../../math/vector.js";
import type { CostSurface } from "./cost-surface.js";

/** Differences span at least this fraction of an axis, more if the noise calls for it, and at most the second. */
const STEP_RANGE = [2e-3, 0.3] as const;
/** The error that noise may leave in a difference quotient. */
const PRECISION = 1e-6;
const EXACT_PRECISION = 1e-14;
/** Beside a limit the differences move inwards, by at most this fraction of the variable's unit. */
const MAX_SHIFT = 0.1;

/** A symmetric matrix by rows, and the error of its entries. */
export interface MeasuredHessian {
  readonly matrix: Float64Array;
  readonly precision: number;
}

/** Exact where the function has second derivatives, else by differences of its gradient or of its values. */
export function hessianIn(surface: CostSurface, axes: readonly Float64Array[]): MeasuredHessian {
  const exact = exactHessian(surface, axes);
  if (exact?.every(Number.isFinite)) return { matrix: exact, precision: EXACT_PRECISION };
  const noise = surface.noise / surface.errorDef;
  const attempt = (step: number): MeasuredHessian => ({
    matrix: extrapolated(surface, axes, step),
    precision: Math.max(PRECISION, (10 * noise) / step ** 2),
  });
  const step = clamp(Math.sqrt(noise / PRECISION), ...STEP_RANGE);
  const found = attempt(step);
  return found.matrix.every(Number.isFinite) ? found : attempt(step / 30);
}

function exactHessian({ f, x, errorDef }: CostSurface, axes: readonly Float64Array[]): Float64Array | undefined {
  if (!f.hessian) return undefined;
  const n = x.length;
  const whole = new Float64Array(n * n);
  f.hessian(x, whole);
  const rows = Array.from(x, (_, j) => whole.subarray(j * n, (j + 1) * n));
  const images = axes.map((axis) => combine(rows, axis, n));
  return symmetric(axes.length, (a, b) => dot(images[a], axes[b]) / (2 * errorDef));
}

/** Central differences at two steps, with Richardson's extrapolation, which takes out the bend of a curved valley. */
function extrapolated(surface: CostSurface, axes: readonly Float64Array[], step: number): Float64Array {
  const { x, bounds, units, errorDef } = surface;
  const allowed = x.map((entry, j) => {
    const clearance = Math.min(entry - bounds.lower[j], bounds.upper[j] - entry);
    return Math.max(clearance, Math.min(MAX_SHIFT * units[j], Math.abs(surface.room(j)) / 2));
  });
  // The farthest point is two steps along each of two axes.
  const steps = axes.map((axis) =>
    axis.reduce((most, entry, j) => Math.min(most, allowed[j] / Math.abs(4 * entry)), step),
  );
  const centre = surface.centreWith(
    x.map((_, j) => 4 * Math.max(...axes.map((axis, k) => steps[k] * Math.abs(axis[j])))),
  );
  const differences = surface.f.gradient ? gradientDifferences : valueDifferences;
  const [near, far] = [1, 2].map((multiple) =>
    differences(
      surface,
      centre,
      axes.map((axis, k) => axis.map((entry) => multiple * steps[k] * entry)),
    ),
  );
  return symmetric(axes.length, (a, b) => {
    const at = a * axes.length + b;
    // The limits have left an axis so short a step that noise would pass for curvature.
    if (a === b && steps[a] < step && errorDef * steps[a] ** 2 < 100 * surface.noise) return 0;
    return (4 * near[at] - far[at] / 4) / (3 * steps[a] * steps[b] * errorDef);
  });
}

/** sᵀHt/2 for each pair of steps. */
function valueDifferences(surface: CostSurface, centre: Float64Array, steps: readonly Float64Array[]): Float64Array {
  const { f } = surface;
  const value = f.value(centre);
  const rise = (step: Float64Array): number =>
    (f.value(surface.moved(centre, 1, step)) - value + (f.value(surface.moved(centre, -1, step)) - value)) / 2;
  const own = steps.map(rise);
  return symmetric(steps.length, (a, b) =>
    a === b ? own[a] : (rise(steps[a].map((entry, j) => entry + steps[b][j])) - own[a] - own[b]) / 2,
  );
}

function gradientDifferences(surface: CostSurface, centre: Float64Array, steps: readonly Float64Array[]): Float64Array {
  const changes = steps.map((step) => {
    const [ahead, behind] = [1, -1].map((side) => {
      const gradient = new Float64Array(centre.length);
      const value = surface.f.gradient?.(surface.moved(centre, side, step), gradient);
      return Number.isFinite(value) ? gradient : gradient.fill(NaN);
    });
    return ahead.map((entry, j) => entry - behind[j]);
  });
  return symmetric(steps.length, (a, b) => (dot(changes[a], steps[b]) + dot(changes[b], steps[a])) / 8);
}

function symmetric(n: number, entry: (a: number, b: number) => number): Float64Array {
  const matrix = new Float64Array(n * n);
  for (let a = 0; a < n; a++) for (let b = 0; b <= a; b++) matrix[a * n + b] = matrix[b * n + a] = entry(a, b);
  return matrix;
}
