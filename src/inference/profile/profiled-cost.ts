import { profileFoundLower } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { clamp, dot } from "../../math/vector.js";
import type { Bounds } from "../../optimize/solver.js";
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

/** A formula counts as held within this fraction of its distance from its best value. */
const MAX_VIOLATION = 1e-4;
/** A reduction below this fraction of `errorDef` changes nothing that is quoted. */
const MIN_REDUCTION = 1e-2;

/** A parameter that has changed by e to this power has run away. */
const RUNAWAY = 100;

/** A minimum of a cost, and the cost's shape there. All of it is over the free parameters. */
export interface ProfileOrigin {
  readonly x: Float64Array;
  readonly cost: number;
  readonly bounds: Bounds;
  /** Directions that span all the allowed moves. Along each the cost rises by about 1. */
  readonly factor: readonly Float64Array[];
  /** The parameters that have no standard error. */
  readonly undetermined: readonly number[];
  /** The rounding error of the cost. */
  readonly noise: number;
}

/**
 * A cost about its minimum, explored by holding some quantities and minimising over the rest. Intervals, profiles and
 * contours need no more than this. A subclass says how to minimise, and what rise is one sigma.
 */
export abstract class ProfiledCost {
  readonly best: ProfilePoint;
  /** The lowest point that any refit has come across. */
  lowest: ProfilePoint;

  constructor(readonly origin: ProfileOrigin) {
    this.lowest = this.best = { x: origin.x, cost: origin.cost, converged: true };
  }

  /** Whether the cost itself may jump. */
  abstract get hasSteps(): boolean;

  /** The rise in cost that stands for one sigma of these quantities. */
  abstract errorDefFor(quantities: readonly Quantity[]): number;

  /** How many sigma a region of this level reaches in so many dimensions. */
  abstract criticalValue(level: number, dimensions: number): number;

  /** The standard error, to first order. */
  abstract errorOf(quantity: Quantity): number;

  /** A start with its linear parameters solved for, if the cost is known to have any. */
  abstract withLinearSolved(fixed: readonly FixedQuantity[], start: Float64Array): Float64Array;

  /** Minimises from the best of the `starts`, with the `formulas` held. Equal bounds hold the parameters. */
  protected abstract refit(
    formulas: readonly FixedQuantity[],
    starts: readonly Float64Array[],
    bounds: Bounds,
    errorDef: number,
  ): ProfilePoint;

  /** The minimum that a point leads to with nothing held. */
  protected abstract descendFrom(x: Float64Array): LowerMinimum;

  /** The rounding error of the cost at a point. */
  protected abstract noiseAt(point: ProfilePoint): number;

  /** The first move of a quantity from a value: its error, or a guess where the curvature gives none. */
  stepFor(_: Quantity, value: number, error: number): number {
    return error > 0 && error < Infinity ? error : 0.01 * Math.abs(value) || 0.01;
  }

  /** A cost as the user knows it. */
  reported(cost: number): number {
    return cost;
  }

  /** Whether a rise of this size is lost in rounding, as it is when the model goes through every row. */
  isBelowRounding(errorDef: number): boolean {
    return !(errorDef > 1000 * this.origin.noise);
  }

  /** Minimises from the lowest of the `starts`, with some quantities fixed. */
  minimizeWith(fixed: readonly FixedQuantity[], starts: readonly Float64Array[], errorDef: number): ProfilePoint {
    const bounds = this.boundsWith(fixed);
    const formulas = fixed.filter(({ quantity }) => quantity.slot === undefined);
    const inside = starts.map((x) => x.map((entry, j) => clamp(entry, bounds.lower[j], bounds.upper[j])));
    const point = this.refit(formulas, inside, bounds, errorDef);
    if (point.cost < this.lowest.cost) this.lowest = point;
    const isViolated = (each: FixedQuantity): boolean =>
      !(Math.abs(each.quantity.evaluate(point.x) - each.value) <= MAX_VIOLATION * this.scaleOf(each, errorDef));
    return formulas.some(isViolated) ? { ...point, cost: NaN } : point;
  }

  /** Whether a point is past what doubles can follow: a parameter has run away, or the cost is lost in cancellation. */
  isOutOfRange(point: ProfilePoint, errorDef: number): boolean {
    const hasRunAway = point.x.some(
      (entry, j) =>
        entry !== 0 && this.best.x[j] !== 0 && Math.abs(Math.log(Math.abs(entry / this.best.x[j]))) > RUNAWAY,
    );
    return hasRunAway || !(this.noiseAt(point) < MIN_REDUCTION * errorDef);
  }

  /** The warnings, joined by that of a lower minimum if any refit so far has come across one. */
  findings(warnings: readonly Warning[], errorDef: number): ProfileFindings {
    const { cost, noise } = this.origin;
    if (!(this.lowest.cost < cost - MIN_REDUCTION * errorDef - 100 * noise)) return { warnings };
    const { minimum, values } = this.descendFrom(this.lowest.x);
    return {
      warnings: [profileFoundLower(cost - minimum, values), ...warnings],
      lowerMinimum: { minimum: this.reported(minimum), values },
    };
  }

  protected boundsWith(fixed: readonly FixedQuantity[]): Bounds {
    const [lower, upper] = [this.origin.bounds.lower.slice(), this.origin.bounds.upper.slice()];
    for (const { quantity, value } of fixed)
      if (quantity.slot !== undefined) lower[quantity.slot] = upper[quantity.slot] = value;
    return { lower, upper };
  }

  protected scaleOf({ quantity, value }: FixedQuantity, errorDef: number): number {
    const error = Math.sqrt(errorDef * covarianceOf(this.origin.factor, quantity.gradient));
    return Math.max(Math.abs(value - quantity.best), 0.1 * error) || Math.abs(value) || 1;
  }
}

/** gᵀ(Σ aaᵀ)h */
export function covarianceOf(factor: readonly Float64Array[], g: Float64Array, h = g): number {
  return factor.reduce((sum, axis) => sum + dot(axis, g) * dot(axis, h), 0);
}

export function lowestOf(cost: (x: Float64Array) => number, candidates: readonly Float64Array[]): Float64Array {
  if (candidates.length === 1) return candidates[0];
  const values = candidates.map((x) => cost(x));
  return candidates[Math.max(0, values.indexOf(Math.min(...values.filter(Number.isFinite))))];
}
