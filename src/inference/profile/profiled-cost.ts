import { covarianceAt } from "../../covariance/covariance.js";
import type { CostFunction } from "../../fcn/objective/cost-function.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { profileFoundLower } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { type Cost, refit } from "../../fitters/refit.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { clamp, dot } from "../../math/vector.js";
import { costNoise, linearize } from "../../optimize/least-squares/linearization.js";
import type { Bounds, Constraints } from "../../optimize/solver.js";
import { freeValues } from "../estimate.js";
import { type Optimum, requireErrors } from "../solution.js";
import { QuadraticPenalty } from "./quadratic-penalty.js";
import type { Quantity } from "./quantity.js";

export interface FixedQuantity {
  readonly quantity: Quantity;
  readonly value: number;
}

/** The lowest point with some quantities held. */
export interface ProfilePoint {
  readonly x: Float64Array;
  /** NaN if no point has those values, or the model is not defined there. */
  readonly cost: number;
  /** If not, the true cost may be lower. */
  readonly converged: boolean;
}

/** A minimum below the fit's own, which a profile came across. */
export interface LowerMinimum {
  /** The cost there. */
  readonly minimum: number;
  /** The free parameters there, to be given as `start`. */
  readonly values: Readonly<Record<string, number>>;
}

/** What a profile, an interval or a contour found on its way. */
export interface ProfileFindings {
  /** All warnings. Each message says what to do. */
  readonly warnings: readonly Warning[];
  /** Set, with the warning `lower-minimum`, if the fit's minimum turned out not to be the lowest. */
  readonly lowerMinimum?: LowerMinimum;
}

/** The widths of the successive penalties that hold a formula at a value, as fractions of its distance from the best. */
const PENALTY_WIDTHS = [1e-1, 3e-3, 1e-4];
const MAX_VIOLATION = 1e-4;
/** A reduction below this fraction of `errorDef` changes nothing that is quoted. */
const MIN_REDUCTION = 1e-2;

/** A parameter that has changed by e to this power has run away. */
const RUNAWAY = 100;

/** The cost about a fit's minimum, explored by holding some quantities and fitting the rest again. */
export class ProfiledCost {
  readonly best: ProfilePoint;
  /** The lowest point that any refit has come across. */
  lowest: ProfilePoint;
  /** The covariance factor without the constraints: along each column the cost rises by about 1. */
  readonly factor: readonly Float64Array[];
  private readonly cost: CostFunction;
  private readonly bounds: Bounds;
  private readonly constraints: Constraints | undefined;
  private readonly noise: number;
  private linearSlots: readonly number[] | undefined;

  constructor(readonly optimum: Optimum) {
    requireErrors(optimum);
    const { fcn, estimate, minimum } = optimum;
    const point = fcn.linearize();
    this.cost = point.objective;
    this.bounds = point.bounds;
    this.constraints = point.constraints;
    this.noise = costNoise(point);
    this.factor = covarianceAt({ ...point, constraints: undefined }, "hessian").factor;
    this.lowest = this.best = { x: freeValues(estimate), cost: minimum, converged: true };
  }

  /**
   * The rise in cost that stands for one sigma. A robust loss is no likelihood, so its rise is calibrated by how much
   * wider the sandwich is than the curvature in these quantities (Rao and Scott, 1981).
   */
  errorDefFor(quantities: readonly Quantity[]): number {
    const { fcn, estimate, covarianceKind } = this.optimum;
    if (covarianceKind !== "sandwich") return estimate.scale ** 2;
    const factor = this.constraints ? covarianceAt(fcn.linearize(), "hessian").factor : this.factor;
    const ratios = quantities.map(({ gradient }, k) => {
      // The trace of a ratio of matrices is the sum of its terms in any basis that makes the divisor diagonal.
      const earlier = quantities[k - 1]?.gradient;
      const shared = earlier ? covarianceOf(factor, gradient, earlier) / covarianceOf(factor, earlier) : 0;
      const own = earlier ? gradient.map((entry, j) => entry - shared * earlier[j]) : gradient;
      return covarianceOf(estimate.factor, own) / covarianceOf(factor, own);
    });
    return ratios.reduce((sum, ratio) => sum + ratio) / ratios.length || estimate.scatter ** 2;
  }

  /** Whether a rise of this size is lost in rounding, as it is when the model goes through every row. */
  isBelowRounding(errorDef: number): boolean {
    return !(errorDef > 1000 * this.noise);
  }

  /** Minimises from the lowest of the `starts`, with some quantities fixed. */
  minimizeWith(fixed: readonly FixedQuantity[], starts: readonly Float64Array[], errorDef: number): ProfilePoint {
    const bounds = this.boundsWith(fixed);
    const formulas = fixed.filter(({ quantity }) => quantity.slot === undefined);
    let candidates = starts.map(
      (x): Float64Array => x.map((entry, j) => clamp(entry, bounds.lower[j], bounds.upper[j])),
    );
    let point = this.best;
    for (const width of formulas.length > 0 ? PENALTY_WIDTHS : [0]) {
      const penalize = (cost: Cost, each: FixedQuantity): Cost =>
        new QuadraticPenalty(
          cost,
          each.quantity,
          each.value,
          (width * this.scaleOf(each, errorDef)) / Math.sqrt(errorDef),
        );
      const cost = formulas.reduce(penalize, this.cost);
      const { x, value, converged, termination } = refit(cost, lowestOf(cost, candidates), bounds, this.constraints);
      if (termination.reason === "infeasible" || !Number.isFinite(value)) return { x, cost: NaN, converged };
      point = { x, cost: formulas.length > 0 ? this.cost.value(x) : value, converged };
      candidates = [x];
    }
    if (point.cost < this.lowest.cost) this.lowest = point;
    const isViolated = (each: FixedQuantity): boolean =>
      !(Math.abs(each.quantity.evaluate(point.x) - each.value) <= MAX_VIOLATION * this.scaleOf(each, errorDef));
    return formulas.some(isViolated) ? { ...point, cost: NaN } : point;
  }

  /**
   * A start with its linear parameters solved for. Where two exponentials change places their amplitudes pass through
   * infinity, and no local step follows them.
   */
  withLinearSolved(fixed: readonly FixedQuantity[], start: Float64Array): Float64Array {
    const { lower, upper } = this.boundsWith(fixed);
    const linear = (this.linearSlots ??= linearSlotsOf(this.optimum.fcn));
    const x = start.map((entry, j) => clamp(entry, lower[j], upper[j]));
    const held = (ends: Float64Array): Float64Array => ends.map((end, j) => (linear.includes(j) ? end : x[j]));
    return linear.length === 0 ? x : refit(this.cost, x, { lower: held(lower), upper: held(upper) }, undefined).x;
  }

  /** Whether a point is past what doubles can follow: a parameter has run away, or the cost is lost in cancellation. */
  isOutOfRange({ x }: ProfilePoint, errorDef: number): boolean {
    const hasRunAway = x.some(
      (entry, j) =>
        entry !== 0 && this.best.x[j] !== 0 && Math.abs(Math.log(Math.abs(entry / this.best.x[j]))) > RUNAWAY,
    );
    return hasRunAway || !(costNoise(linearize(this.cost, x)) < MIN_REDUCTION * errorDef);
  }

  /** Whether the cost itself may jump. */
  get hasSteps(): boolean {
    return this.cost.breakVariables("step").length > 0;
  }

  /** The warnings, joined by that of a lower minimum if any refit so far has come across one. */
  findings(warnings: readonly Warning[], errorDef: number): ProfileFindings {
    const { minimum, estimate } = this.optimum;
    if (!(this.lowest.cost < minimum - MIN_REDUCTION * errorDef - 100 * this.noise)) return { warnings };
    const { x, value } = refit(this.cost, this.lowest.x, this.bounds, this.constraints);
    const values = Object.fromEntries(estimate.free.map((index, slot) => [estimate.names[index], x[slot]]));
    return {
      warnings: [profileFoundLower(minimum - value, values), ...warnings],
      lowerMinimum: { minimum: value, values },
    };
  }

  private boundsWith(fixed: readonly FixedQuantity[]): Bounds {
    const [lower, upper] = [this.bounds.lower.slice(), this.bounds.upper.slice()];
    for (const { quantity, value } of fixed)
      if (quantity.slot !== undefined) lower[quantity.slot] = upper[quantity.slot] = value;
    return { lower, upper };
  }

  private scaleOf({ quantity, value }: FixedQuantity, errorDef: number): number {
    const error = Math.sqrt(errorDef * covarianceOf(this.factor, quantity.gradient));
    return Math.max(Math.abs(value - quantity.best), 0.1 * error) || Math.abs(value) || 1;
  }
}

/** The free parameters in which every curve is linear, as indices among the free ones. */
function linearSlotsOf(fcn: StatedFCN): number[] {
  const { free } = fcn.layout();
  const nonlinear = fcn.problem().residualBlocks.flatMap(({ cost, parameters }) => {
    const linear = linearParameters(
      cost.graph,
      cost.expected,
      [...parameters.keys()].filter((k) => free.includes(parameters[k])),
    );
    return parameters.filter((_, k) => !linear.includes(k));
  });
  return [...free.keys()].filter((slot) => !nonlinear.includes(free[slot]));
}

/** gᵀ(Σ aaᵀ)h */
export function covarianceOf(factor: readonly Float64Array[], g: Float64Array, h = g): number {
  return factor.reduce((sum, axis) => sum + dot(axis, g) * dot(axis, h), 0);
}

function lowestOf(cost: Cost, candidates: readonly Float64Array[]): Float64Array {
  if (candidates.length === 1) return candidates[0];
  const values = candidates.map((x) => cost.value(x));
  return candidates[Math.max(0, values.indexOf(Math.min(...values.filter(Number.isFinite))))];
}
