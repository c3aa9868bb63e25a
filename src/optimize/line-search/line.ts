import { dot } from "../../math/vector.js";
import { longestStep, moveWithin } from "../bounds.js";
import type { Evaluator } from "../evaluator.js";
import { isFinitePoint, type Point } from "../point.js";
import type { LinePoint } from "./interpolate.js";

/**
 * The change from one value to another, given a second `estimate` of it from slopes. Values are flat to rounding long
 * before slopes are, so the estimate stands in once both are within the `noise`. This turns the Wolfe conditions into
 * the approximate ones of Hager and Zhang (2005).
 */
export function resolveChange(measured: number, estimate: number, noise: number): number {
  return Math.abs(measured) <= noise && Math.abs(estimate) <= noise ? estimate : measured;
}

/** An objective along the ray x + αp. Each sample is evaluated into `trial`. */
export class LineFunction {
  /** The sample at α = 0. */
  readonly start: LinePoint;
  /** The α at which the ray meets a bound. */
  readonly end: number;
  private readonly sampled = new Map<number, LinePoint>();
  private latest = NaN;

  /** `noise` is the rounding error of the objective's value. */
  constructor(
    private readonly evaluator: Evaluator,
    readonly origin: Point,
    readonly p: Float64Array,
    private readonly trial: Point,
    private readonly noise: number,
    slope = dot(origin.gradient, p),
  ) {
    this.start = { alpha: 0, phi: 0, slope };
    this.end = longestStep(evaluator.bounds, origin.x, p);
  }

  /** The number of steps that have been evaluated. */
  get samples(): number {
    return this.sampled.size;
  }

  /** The sample at α, or at the bound if that comes first. Each is evaluated only once. */
  at(alpha: number): LinePoint {
    if (alpha > this.end) return this.at(this.end);
    if (alpha === 0) return this.start;
    const sample = this.sampled.get(alpha) ?? this.evaluate(alpha);
    this.sampled.set(alpha, sample);
    return sample;
  }

  /** A point where the value or the gradient is not finite counts as infinitely high. */
  private evaluate(alpha: number): LinePoint {
    const { evaluator, origin, trial, noise } = this;
    const ceiling = origin.value + noise;
    moveWithin(evaluator.bounds, origin.x, alpha, this.p, trial.x);
    evaluator.fill(trial, ceiling);
    this.latest = alpha;
    if (!(trial.value > ceiling || isFinitePoint(trial))) return { alpha, phi: Infinity, slope: NaN };
    const slope = dot(trial.gradient, this.p);
    return { alpha, phi: this.rise(this.start, { alpha, phi: trial.value - origin.value, slope }), slope };
  }

  /** φ(b) − φ(a), by the trapezium rule on the slopes where rounding hides it. */
  rise(a: LinePoint, b: LinePoint): number {
    return resolveChange(b.phi - a.phi, ((b.alpha - a.alpha) * (a.slope + b.slope)) / 2, this.noise);
  }

  /** Whether two steps lead to points that doubles can tell apart. Along a direction that has overflowed, none do. */
  separates(a: number, b: number): boolean {
    const { x } = this.origin;
    return this.p.some((move, j) => Math.abs(x[j] + a * move - (x[j] + b * move)) > 0);
  }

  /** Leaves this step's point in `trial`. False if the objective, being noisy, is no longer finite there. */
  moveTo(alpha: number): boolean {
    if (alpha !== this.latest) {
      moveWithin(this.evaluator.bounds, this.origin.x, alpha, this.p, this.trial.x);
      this.evaluator.fill(this.trial);
    }
    return isFinitePoint(this.trial);
  }
}
