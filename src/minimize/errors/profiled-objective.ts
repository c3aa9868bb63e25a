import { combine, varianceOf } from "../../covariance/factor.js";
import { knownCriticalValue } from "../../inference/level.js";
import {
  covarianceOf,
  type FixedQuantity,
  type LowerMinimum,
  lowestOf,
  ProfiledCost,
  type ProfilePoint,
} from "../../inference/profile/profiled-cost.js";
import type { Quantity } from "../../inference/profile/quantity.js";
import { addScaled, norm } from "../../math/vector.js";
import type { Bounds } from "../../optimize/solver.js";
import { chooseMethod } from "../check-options.js";
import { runLocally, signed } from "../local-run.js";
import type { FunctionOptions, MinimizeOptions } from "../options.js";
import type { MinimizeProblem, StatedConstraint } from "../problem.js";
import { Variables } from "../variables.js";
import type { MinimumShape } from "./shape.js";

/** A refit starts beside its minimum, so one that takes longer than this is running away. */
const MAX_ITERATIONS = 500;
/** Keeps the first matrix of a refit positive definite under extreme correlations. */
const RIDGE = 1e-10;

/** The objective of `minimize` about its minimum. A formula of the variables is held by an equality constraint. */
export class ProfiledObjective extends ProfiledCost {
  /** `problem` is over the free variables, and already negated for a maximum. */
  constructor(
    private readonly shape: MinimumShape,
    private readonly problem: MinimizeProblem,
    private readonly variables: Variables,
    private readonly options: MinimizeOptions & { readonly errorDef: number },
  ) {
    super(shape.origin);
  }

  /** Nothing is known of the objective, so a jump is taken as real. */
  get hasSteps(): boolean {
    return true;
  }

  errorDefFor(): number {
    return this.options.errorDef;
  }

  criticalValue(level: number, dimensions: number): number {
    return knownCriticalValue(level, dimensions);
  }

  errorOf({ gradient }: Quantity): number {
    const { factor, undetermined } = this.origin;
    if (undetermined.some((j) => gradient[j] !== 0)) return NaN;
    return Math.sqrt(this.options.errorDef * covarianceOf(factor, gradient));
  }

  withLinearSolved(_: readonly FixedQuantity[], start: Float64Array): Float64Array {
    return start;
  }

  /** Where a constraint holds a quantity to first order its error is only rounding, and its value may be too. */
  override stepFor(quantity: Quantity, value: number, error: number): number {
    const unit = norm(quantity.gradient.map((entry, j) => entry * this.shape.units[j]));
    if (error > 1e-5 * unit && error < Infinity) return error;
    return 0.01 * unit || super.stepFor(quantity, value, error);
  }

  override reported(cost: number): number {
    return signed(cost, this.options);
  }

  protected refit(formulas: readonly FixedQuantity[], starts: readonly Float64Array[], bounds: Bounds): ProfilePoint {
    const { errorDef, differences, constraintTolerance } = this.options as FunctionOptions & { errorDef: number };
    const { objective } = this.problem;
    const distance = (x: Float64Array, each: FixedQuantity): number =>
      (each.quantity.evaluate(x) - each.value) / (0.1 * this.scaleOf(each, errorDef));
    const penalized = (x: Float64Array): number =>
      formulas.reduce((sum, each) => sum + errorDef * distance(x, each) ** 2, objective.value(x));
    const held = new Variables(undefined, {
      start: lowestOf(penalized, starts),
      limits: Array.from(bounds.lower, (lower, j) => [lower, bounds.upper[j]]),
      scale: this.variables.scale && Array.from(this.variables.scale, (size) => size || null),
    });
    const problem = { objective, conditions: [...this.problem.conditions, ...formulas.map(asConstraint)] };
    const method = problem.conditions.length > 0 ? "sqp" : chooseMethod({}, held.free.length);
    const inverseHessian = method === "bfgs" ? this.inverseHessianWithin(bounds) : undefined;
    const settings = { method, differences, constraintTolerance, inverseHessian, maxIterations: MAX_ITERATIONS };
    const { outcome, solver } = runLocally(problem, held, settings);
    const isUsable = solver.isFeasible() && Number.isFinite(outcome.value);
    return { x: held.expand(outcome.x), cost: isUsable ? outcome.value : NaN, converged: outcome.converged };
  }

  protected descendFrom(start: Float64Array): LowerMinimum {
    const { variables } = this;
    const { x, cost } = this.refit([], [start], this.origin.bounds);
    return { minimum: cost, values: Object.fromEntries(variables.free.map((j, k) => [variables.label(j), x[k]])) };
  }

  protected noiseAt({ cost }: ProfilePoint): number {
    return Math.max(this.origin.noise, 4 * Number.EPSILON * Math.abs(cost));
  }

  /** The inverse Hessian at the minimum, given the variables that these bounds hold. */
  private inverseHessianWithin({ lower, upper }: Bounds): Float64Array[] | undefined {
    if (this.origin.undetermined.length > 0) return undefined;
    const n = lower.length;
    const axes = this.origin.factor.map((axis) => axis.slice());
    const column = (j: number): Float64Array =>
      combine(
        axes,
        Float64Array.from(axes, (axis) => axis[j]),
        n,
      );
    for (let j = 0; j < n; j++) {
      if (lower[j] < upper[j]) continue;
      const follows = column(j);
      if (follows[j] > 0) for (const axis of axes) addScaled(axis, -axis[j] / follows[j], follows);
    }
    const isUsable = lower.every(
      (low, j) => low === upper[j] || (varianceOf(axes, j) > 0 && varianceOf(axes, j) < Infinity),
    );
    if (!isUsable) return undefined;
    return Array.from(lower, (_, i) => column(i).map((entry, j) => (entry / 2) * (i === j ? 1 + RIDGE : 1)));
  }
}

function asConstraint({ quantity, value }: FixedQuantity): StatedConstraint {
  const margin = (x: Float64Array, out?: Float64Array): number => quantity.evaluate(x, out) - value;
  return { text: quantity.name, isEquality: true, margin: { value: (x) => margin(x), gradient: margin } };
}
