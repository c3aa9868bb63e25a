import type { CostPoint } from "../fcn/objective/cost-function.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";
import { costNoise } from "../optimize/least-squares/linearization.js";
import { probeAxis, riseRatio } from "./axis-probe.js";
import { isHeldByBoundary } from "./boundary.js";

/** What the cost is like in one parameter, at the point where a fit ended. */
export type ParameterStatus =
  /** It curves upwards, and gives a standard error. */
  | "quadratic"
  /** It slopes against a limit. The other parameters' errors are those with this one fixed there. */
  | "one-sided"
  /** It does not change. */
  | "flat"
  /** It jumps within one standard error. */
  | "discontinuous"
  /** A change of this parameter is undone by a change of others. */
  | "collinear"
  /** It curves downwards in a direction that this parameter has a part in. */
  | "falling";

/** "second-order": the residuals have no derivative in the parameter, but the cost curves, as with s² at s = 0. */
export type AxisShape = "quadratic" | "second-order" | "one-sided" | "flat" | "discontinuous";

/** An error this many times the value, or an exact curvature this many times that of JᵀJ, calls for a probe. */
const SUSPECT_RATIO = 100;
/** On a plateau the error reaches far past its end, so that the cost rises at this fraction of the error already. */
const PLATEAU_FRACTION = 1e-6;

/** The shape of the cost along one parameter, with the others fixed. `secondOrder` is its entry of S in JᵀJ + S. */
export function axisShape(point: CostPoint, j: number, secondOrder: number): AxisShape {
  const { x, normal, objective } = point;
  if (objective.isLinear) return normal.diagonal(j) > 0 ? "quadratic" : "flat";
  const isSecondOrder = secondOrder > SUSPECT_RATIO * normal.diagonal(j);
  const curvature = isSecondOrder ? secondOrder : normal.diagonal(j);
  const rise = detectableChange(point);
  const error = Math.sqrt(rise / curvature);
  if (!(error > 0 && error < Infinity)) return "flat";
  if (!isSecondOrder && error <= SUSPECT_RATIO * Math.abs(x[j])) return "quadratic";

  const axis = new Float64Array(x.length).with(j, 1);
  if (isHeldByBoundary(point, axis.with(j, 1 / Math.sqrt(curvature)))) return "quadratic";
  const changesBy = (distance: number, least: number): boolean =>
    probeAxis(point, axis, distance, least).every((ratio) => !(Math.abs(ratio) < 1));
  const near = PLATEAU_FRACTION * error;
  const isOnPlateau = x[j] !== 0 && near > Math.abs(x[j]) && changesBy(near, rise);
  if (isOnPlateau || !changesBy(error, rise / SUSPECT_RATIO)) return "flat";
  return isSecondOrder ? "second-order" : "quadratic";
}

/** Whether the cost really falls along a direction in which the Hessian has it change by curvature·t². */
export function fallsAlong(point: CostPoint, direction: Float64Array, curvature: number): boolean {
  const least = Math.max(100 * costNoise(point), 1e-8 * detectableChange(point));
  for (let reduction = detectableChange(point); reduction > least; reduction /= 16) {
    const steps = [1, -1].map((sign) => direction.map((entry) => sign * Math.sqrt(reduction / -curvature) * entry));
    if (steps.some((step) => riseRatio(point, step, -reduction) > 1 / 4)) return true;
  }
  return false;
}

/** A change of cost as large as one row's, and far above the rounding error. */
function detectableChange(point: CostPoint): number {
  return Math.max(Dispersion.at(point).estimated, 1e5 * costNoise(point));
}
