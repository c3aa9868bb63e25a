import { clamp, norm } from "../../math/vector.js";
import { isBlocked, longestStep } from "../bounds.js";
import type { Bounds, IterationSummary, Solver, Termination } from "../solver.js";
import { Dispersion } from "./dispersion.js";
import { costNoise, type Linearization } from "./linearization.js";
import { LocalModel } from "./local-model.js";
import { NormalEquations } from "./normal-equations.js";
import type { LeastSquaresProblem } from "./problem.js";

export interface LevenbergMarquardtOptions {
  /** Converged once every variable is within this fraction of its own value, or of its standard error. */
  readonly tolerance: number;
  /** The first trust radius, as a multiple of the start's own scaled length. */
  readonly firstRadius: number;
  /** The largest first change of each variable, where one is known; NaN elsewhere. */
  readonly stepSizes?: Float64Array;
}

export const LEVENBERG_MARQUARDT_DEFAULTS: LevenbergMarquardtOptions = { tolerance: 1e-10, firstRadius: 1 };

/** A step that is small relative to a large value, such as a timestamp, must also be within this many tolerances of its error. */
const OFFSET_ALLOWANCE = 1e4;
/** The least fraction of the predicted reduction for which a step is taken. */
const ACCEPTED_GAIN = 1e-4;
/** The fraction above which the region grows. */
const GOOD_GAIN = 0.75;
/** The longest second-order correction of a step, as a fraction of its length. */
const MAX_CORRECTION = 0.1;
/** The square of a longer step overflows, and a region of infinite radius could never shrink. */
const LONGEST_STEP = 1e150;
/** A stall this many standard errors from the model's minimum is put down to rounding. */
export const NEGLIGIBLE_DISTANCE = 1e-3;
/** Within a standard error of the minimum, steps that shrink by less than this call for the exact Hessian. */
const SLOW_RATE = 0.15;
/** Steps are not trusted to go on shrinking faster than this. */
const FASTEST_RATE = 0.03;

/**
 * Levenberg-Marquardt as a scaled trust-region method (Moré, 1978), with an active set for bounds. The start must be
 * within the bounds; equal bounds hold a variable still. Each trial point costs one pass over the rows.
 * With large residuals, or on a likelihood, Gauss-Newton steps converge only linearly; Newton steps then take over.
 */
export class LevenbergMarquardt implements Solver, Linearization {
  x: Float64Array;
  value: number;
  evaluations = 1;
  normal: NormalEquations;

  private trial: Float64Array;
  private trialNormal: NormalEquations;
  private readonly model: LocalModel;
  private readonly move: Float64Array;
  private readonly held: Uint8Array;
  /** The longest that each column of J has been, which makes the region independent of units. */
  private readonly scale: Float64Array;
  private radius: number;
  private stepLength = 0;
  /** The reduction that the previous step predicted, if that was below the rounding error of the cost. */
  private lastRefinement = Infinity;
  private lastDistance = 0;
  /** By how much the latest full step is shorter than the one before. */
  private rate = 1;
  private slowSteps = 0;
  private hasStalled = false;

  constructor(
    readonly objective: LeastSquaresProblem,
    start: Float64Array,
    private readonly bounds: Bounds,
    private readonly options: LevenbergMarquardtOptions = LEVENBERG_MARQUARDT_DEFAULTS,
  ) {
    const n = objective.size;
    this.x = start.slice();
    this.trial = new Float64Array(n);
    this.move = new Float64Array(n);
    this.scale = new Float64Array(n);
    this.held = new Uint8Array(n);
    this.normal = new NormalEquations(n);
    this.trialNormal = new NormalEquations(n);
    this.model = new LocalModel(objective);
    this.value = objective.linearize(this.x, this.normal);
    this.radius = this.firstRadius();
  }

  step(): Termination | undefined {
    if (!this.normal.isFinite()) {
      return { reason: "not-finite", message: "The derivatives are not finite at the start." };
    }
    this.prepareModel();
    const fullLength = this.solveWithinBounds(Infinity);
    const reduction = this.model.gaussNewtonReduction();
    const distance = this.inStandardErrors(reduction);
    this.rate = this.lastDistance > 0 ? distance / this.lastDistance : 1;
    this.lastDistance = distance;
    if (this.isNegligible(distance)) return this.finish(distance);
    const noise = costNoise(this);
    return reduction <= noise
      ? this.refinementStep(reduction, noise)
      : this.trustRegionStep(distance, noise, fullLength);
  }

  /** The length of the latest full Gauss-Newton step in standard errors; NaN once Newton steps have taken over. */
  get gaussNewtonDistance(): number {
    return this.model.secondOrderTerm ? NaN : this.lastDistance;
  }

  private get tolerance(): number {
    return Math.max(this.options.tolerance, this.objective.valuePrecision ?? 0);
  }

  iterationSummary(): IterationSummary {
    const gradient = this.x.map((_, j) =>
      isBlocked(this.bounds, this.x, j, -this.normal.halfGradient(j)) ? 0 : 2 * this.normal.halfGradient(j),
    );
    return { gradientNorm: norm(gradient), stepLength: this.stepLength, radius: this.radius };
  }

  /** Shrinks the region until a step lowers the cost. */
  private trustRegionStep(distance: number, noise: number, fullLength: number): Termination | undefined {
    this.lastRefinement = Infinity;
    this.slowSteps = distance < 1 && this.rate > SLOW_RATE ? this.slowSteps + 1 : 0;
    for (let rejected = false; ; rejected = true) {
      const length = !rejected && fullLength <= this.radius ? fullLength : this.solveWithinBounds(this.radius);
      const modelReduction = this.model.predictedReduction(this.move);
      // Where the damping overflows, steps stop shrinking with the region.
      if (!(modelReduction > noise) || (rejected && !(length < 2 * this.radius))) {
        if (rejected || !(this.radius < Infinity)) return this.stall(distance);
        this.radius *= 16;
        return undefined;
      }
      const predicted = this.placeTrial();
      let value = this.evaluateTrial();
      const target = this.value - GOOD_GAIN * predicted;
      if (this.model.damping > 0 && value > target) value = this.correctTrial(value, target, MAX_CORRECTION * length);
      // A step cut short by a bound may be too small to judge, and is taken for the sake of reaching the bound.
      const gain = predicted <= noise && value <= this.value + noise ? 0.5 : (this.value - value) / predicted;
      if (!(gain > 0.25)) this.radius = (gain > -1 ? 0.5 : 0.25) * Math.min(this.radius, length, LONGEST_STEP);
      else if (gain > GOOD_GAIN) this.radius = Math.max(this.radius, 2 * length);
      if (gain > ACCEPTED_GAIN) return this.accept(value);
    }
  }

  /**
   * Second-order correction (Nocedal and Wright, section 15.6), for a step that has left a curved valley. If a short
   * second step is predicted to get below `target`, it is tried, and the two count as one.
   */
  private correctTrial(value: number, target: number, radius: number): number {
    const { objective, trial, trialNormal, move, bounds } = this;
    const corrector = new LocalModel(objective);
    corrector.factor(trial, trialNormal, this.held);
    corrector.solve(this.scale, radius, move);
    if (!(value - corrector.predictedReduction(move) < target)) return value;
    this.trial = trial.map((entry, j) => clamp(entry + move[j], bounds.lower[j], bounds.upper[j]));
    this.trialNormal = new NormalEquations(trial.length);
    const corrected = this.evaluateTrial();
    if (corrected < value) return corrected;
    this.trial = trial;
    this.trialNormal = trialNormal;
    return value;
  }

  /** The cost is flat to rounding long before the gradient is, so Gauss-Newton steps go on while they shrink. */
  private refinementStep(reduction: number, noise: number): Termination | undefined {
    if (reduction < 0.9 * this.lastRefinement) {
      this.lastRefinement = reduction;
      this.placeTrial();
      const value = this.evaluateTrial();
      if (value <= this.value + noise) return this.accept(value);
    }
    const evidence = `a step could gain ${reduction.toExponential(1)}, and the cost is rounded by ${noise.toExponential(1)}`;
    return { reason: "rounding-limit", message: `The minimum is reached to rounding error: ${evidence}.` };
  }

  /** Where a column of J vanishes at the minimum, only the exact Hessian shows that it is one, so that is tried last. */
  private stall(distance: number): Termination | undefined {
    if (distance > NEGLIGIBLE_DISTANCE && !this.hasStalled && this.objective.secondOrderTerm) {
      this.hasStalled = true;
      this.model.secondOrderTerm = this.objective.secondOrderTerm(this.x);
      return undefined;
    }
    const where = `${distance.toPrecision(2)} standard errors from the minimum that the gradient predicts`;
    return distance <= NEGLIGIBLE_DISTANCE
      ? { reason: "rounding-limit", message: `The cost stopped falling at rounding error, ${where}.` }
      : { reason: "no-progress", message: `No step lowers the cost, although it is ${where}.` };
  }

  /** Whether what is left after the next step, judged by how fast the steps shrink, is within the tolerance. */
  private isNegligible(distance: number): boolean {
    const tolerance = this.tolerance / clamp(2 * this.rate, FASTEST_RATE, 1);
    if (distance <= tolerance) return true;
    if (!(distance <= OFFSET_ALLOWANCE * tolerance)) return false;
    for (let j = 0; j < this.x.length; j++) if (Math.abs(this.move[j]) > tolerance * Math.abs(this.x[j])) return false;
    return true;
  }

  /** The last step is too small to change the cost or J, so it needs no pass over the rows. */
  private finish(distance: number): Termination {
    const { x, move, bounds } = this;
    if (distance <= 1e-6)
      for (let j = 0; j < x.length; j++) x[j] = clamp(x[j] + move[j], bounds.lower[j], bounds.upper[j]);
    const message = `The last step was ${distance.toExponential(1)} standard errors, and the estimated remaining change is below the tolerance, ${this.tolerance}.`;
    return { reason: "small-step", message };
  }

  /** The length of a Gauss-Newton step that predicts this reduction, with the errors taken from the scatter. */
  private inStandardErrors(reduction: number): number {
    return reduction === 0 ? 0 : Math.sqrt(reduction / Dispersion.at(this).estimated);
  }

  private firstRadius(): number {
    const { firstRadius, stepSizes } = this.options;
    let [squares, radius] = [0, Infinity];
    for (let j = 0; j < this.x.length; j++) {
      squares += (this.normal.columnNorm(j) * this.x[j]) ** 2;
      if (stepSizes && stepSizes[j] * this.normal.columnNorm(j) > 0)
        radius = Math.min(radius, stepSizes[j] * this.normal.columnNorm(j));
    }
    if (radius < Infinity || this.objective.isLinear) return radius;
    return firstRadius * (Math.sqrt(squares) || Math.sqrt(this.normal.rss));
  }

  private prepareModel(): void {
    for (let j = 0; j < this.x.length; j++) {
      this.scale[j] = Math.max(this.scale[j], this.normal.columnNorm(j));
      this.held[j] = isBlocked(this.bounds, this.x, j, -this.normal.halfGradient(j)) ? 1 : 0;
    }
    if (this.slowSteps >= 2) {
      this.model.secondOrderTerm = this.objective.secondOrderTerm?.(this.x);
      this.slowSteps = 0;
    }
    this.model.reset();
    this.model.factor(this.x, this.normal, this.held);
  }

  /** Solves for the step, holding any variable that it would push through the bound on which it sits. */
  private solveWithinBounds(radius: number): number {
    for (;;) {
      const length = this.model.solve(this.scale, radius, this.move);
      let blocked = false;
      for (let j = 0; j < this.x.length; j++) {
        if (!isBlocked(this.bounds, this.x, j, this.move[j])) continue;
        this.held[j] = 1;
        blocked = true;
      }
      if (!blocked) return length;
      this.model.factor(this.x, this.normal, this.held);
    }
  }

  /** Sets the trial point, and returns the reduction predicted there. A step that leaves the bounds is projected or shortened. */
  private placeTrial(): number {
    const { move, x } = this;
    const fraction = longestStep(this.bounds, x, move);
    if (!(fraction < 1)) return this.project(1, move);
    const made = new Float64Array(x.length);
    const cutShort = fraction * (1 + 4 * Number.EPSILON);
    return this.project(this.project(1, made) > this.project(cutShort, made) ? 1 : cutShort, made);
  }

  /** Puts the trial point at a fraction of the step, within the bounds, and writes the step so made to `made`. */
  private project(fraction: number, made: Float64Array): number {
    const { move, x, trial, bounds } = this;
    for (let j = 0; j < x.length; j++) {
      const target = x[j] + fraction * move[j];
      trial[j] = clamp(target, bounds.lower[j], bounds.upper[j]);
      made[j] = trial[j] === target ? fraction * move[j] : trial[j] - x[j];
    }
    return this.model.predictedReduction(made);
  }

  private evaluateTrial(): number {
    this.evaluations++;
    const value = this.objective.linearize(this.trial, this.trialNormal);
    return Number.isFinite(value) && this.trialNormal.isFinite() ? value : NaN;
  }

  private accept(value: number): undefined {
    const { x, trial, normal, move } = this;
    for (let j = 0; j < x.length; j++) move[j] = trial[j] - x[j];
    this.stepLength = norm(move);
    this.value = value;
    this.x = trial;
    this.trial = x;
    this.normal = this.trialNormal;
    this.trialNormal = normal;
  }
}
