import { covarianceAt } from "../../covariance/covariance.js";
import type { CostFunction } from "../../fcn/objective/cost-function.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import { type Cost, refit } from "../../fitters/refit.js";
import { linearParameters } from "../../formula/structure/linear.js";
import { clamp } from "../../math/vector.js";
import { costNoise, linearize } from "../../optimize/least-squares/linearization.js";
import type { Bounds, Constraints } from "../../optimize/solver.js";
import { freeValues, propagate } from "../estimate.js";
import { criticalValue } from "../level.js";
import { type Optimum, requireErrors } from "../solution.js";
import {
  covarianceOf,
  type FixedQuantity,
  type LowerMinimum,
  lowestOf,
  ProfiledCost,
  type ProfilePoint,
} from "./profiled-cost.js";
import { QuadraticPenalty } from "./quadratic-penalty.js";
import type { Quantity } from "./quantity.js";

/** The widths of the successive penalties that hold a formula at a value, as fractions of its distance from the best. */
const PENALTY_WIDTHS = [1e-1, 3e-3, 1e-4];

/** The cost of a fit about its minimum. The refits use the fit's own kernels. */
export class ProfiledFit extends ProfiledCost {
  private readonly optimum: Optimum;
  private readonly cost: CostFunction;
  private readonly constraints: Constraints | undefined;
  private linearSlots: readonly number[] | undefined;

  constructor(optimum: Optimum) {
    requireErrors(optimum);
    const { fcn, estimate, minimum } = optimum;
    const point = fcn.linearize();
    super({
      x: freeValues(estimate),
      cost: minimum,
      bounds: point.bounds,
      noise: costNoise(point),
      factor: covarianceAt({ ...point, constraints: undefined }, "hessian").factor,
      undetermined: estimate.undetermined,
    });
    this.cost = point.objective;
    this.constraints = point.constraints;
    this.optimum = optimum;
  }

  get hasSteps(): boolean {
    return this.cost.breakVariables("step").length > 0;
  }

  /**
   * A robust loss is no likelihood, so its rise is calibrated by how much
   * wider the sandwich is than the curvature in these quantities (Rao and Scott, 1981).
   */
  errorDefFor(quantities: readonly Quantity[]): number {
    const { fcn, estimate, covarianceKind } = this.optimum;
    if (covarianceKind !== "sandwich") return estimate.scale ** 2;
    const factor = this.constraints ? covarianceAt(fcn.linearize(), "hessian").factor : this.origin.factor;
    const ratios = quantities.map(({ gradient }, k) => {
      // The trace of a ratio of matrices is the sum of its terms in any basis that makes the divisor diagonal.
      const earlier = quantities[k - 1]?.gradient;
      const shared = earlier ? covarianceOf(factor, gradient, earlier) / covarianceOf(factor, earlier) : 0;
      const own = earlier ? gradient.map((entry, j) => entry - shared * earlier[j]) : gradient;
      return covarianceOf(estimate.factor, own) / covarianceOf(factor, own);
    });
    return ratios.reduce((sum, ratio) => sum + ratio) / ratios.length || estimate.scatter ** 2;
  }

  criticalValue(level: number, dimensions: number): number {
    return criticalValue(this.optimum, level, dimensions);
  }

  errorOf({ gradient }: Quantity): number {
    return propagate(this.optimum.estimate, gradient);
  }

  /**
   * Where two exponentials change places their amplitudes pass through
   * infinity, and no local step follows them.
   */
  withLinearSolved(fixed: readonly FixedQuantity[], start: Float64Array): Float64Array {
    const { lower, upper } = this.boundsWith(fixed);
    const linear = (this.linearSlots ??= linearSlotsOf(this.optimum.fcn));
    const x = start.map((entry, j) => clamp(entry, lower[j], upper[j]));
    const held = (ends: Float64Array): Float64Array => ends.map((end, j) => (linear.includes(j) ? end : x[j]));
    return linear.length === 0 ? x : refit(this.cost, x, { lower: held(lower), upper: held(upper) }, undefined).x;
  }

  protected refit(
    formulas: readonly FixedQuantity[],
    starts: readonly Float64Array[],
    bounds: Bounds,
    errorDef: number,
  ): ProfilePoint {
    let candidates = starts;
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
      const start = lowestOf((x) => cost.value(x), candidates);
      const { x, value, converged, termination } = refit(cost, start, bounds, this.constraints);
      if (termination.reason === "infeasible" || !Number.isFinite(value)) return { x, cost: NaN, converged };
      point = { x, cost: formulas.length > 0 ? this.cost.value(x) : value, converged };
      candidates = [x];
    }
    return point;
  }

  protected descendFrom(start: Float64Array): LowerMinimum {
    const { free, names } = this.optimum.estimate;
    const { x, value } = refit(this.cost, start, this.origin.bounds, this.constraints);
    return { minimum: value, values: Object.fromEntries(free.map((index, slot) => [names[index], x[slot]])) };
  }

  protected noiseAt({ x }: ProfilePoint): number {
    return costNoise(linearize(this.cost, x));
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
