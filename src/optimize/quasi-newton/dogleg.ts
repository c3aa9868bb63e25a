import { addScaled, dot, norm } from "../../math/vector.js";
import { longestStep, moveWithin } from "../bounds.js";
import { resolveChange } from "../line-search/line.js";
import { isFinitePoint } from "../point.js";
import type { Bounds, Objective, IterationSummary } from "../solver.js";
import type { StepPrediction } from "../termination/convergence.js";
import { DenseQuasiNewton, type DenseOptions } from "./dense.js";

export interface DoglegOptions extends DenseOptions {
  /** The first trust radius, in units of the variables' typical sizes. */
  readonly radius?: number;
}

/** η, the least fraction of the predicted reduction for which a step is taken. */
const ACCEPTED_GAIN = 1e-4;
/** The trials in a row that may be rejected. Each one shrinks the region to a quarter. */
const MAX_REJECTIONS = 40;
const POWELL_DAMPING = 0.2;

/**
 * BFGS in a trust region (Nocedal and Wright, algorithm 4.1) with dogleg steps (4.16). The region is a ball in units
 * of the variables' typical sizes. Both corners of the path are within the bounds, and so all of it is.
 */
export class Dogleg extends DenseQuasiNewton {
  private radius: number;
  private units: Float64Array;

  constructor(objective: Objective, start: Float64Array, bounds: Bounds, options: DoglegOptions = {}) {
    super(objective, start, bounds, options);
    this.radius = options.radius ?? 1;
    this.units = this.scaling.typical;
  }

  override iterationSummary(): IterationSummary {
    return { ...super.iterationSummary(), radius: this.radius };
  }

  protected advance({ noise }: StepPrediction): boolean {
    const cauchy = this.cauchyStep();
    for (let rejections = 0; rejections < MAX_REJECTIONS; rejections++) {
      const step = this.doglegStep(cauchy);
      moveWithin(this.evaluator.bounds, this.x, 1, step, this.trial.x);
      if (!this.trial.x.some((entry, j) => Math.abs(entry - this.x[j]) > 0)) break;
      const gain = this.gainRatio(step, noise);
      const length = norm(this.scaled(step));
      if (!(gain >= 0.25)) this.radius = length / (gain > 0 ? 2 : 4);
      else if (gain > 0.75) this.radius = Math.max(this.radius, (gain > 0.99 ? 4 : 2) * length);
      if (gain > ACCEPTED_GAIN) {
        this.accept();
        this.updateHessian(POWELL_DAMPING);
        return true;
      }
    }
    // The region shrank around a faulty model or gradient, which the verification of the stop will correct.
    this.radius = 1;
    return false;
  }

  /** The completed matrix knows the variables' scales better than the start did, so it shapes the region from here. */
  override refineModel(): Float64Array[] {
    const directions = super.refineModel();
    const widths = this.curvatureRoots().map((root) => 1 / root);
    const longest = this.scaling.relativeLength(widths, this.x);
    if (longest > 0 && longest < Infinity) [this.units, this.radius] = [widths.map((width) => width / longest), 1];
    return directions;
  }

  override resetModel(): void {
    super.resetModel();
    [this.units, this.radius] = [this.sizes(), 1];
  }

  /** Evaluates the trial point, and returns ρ: the reduction as a fraction of that predicted (4.4). */
  private gainRatio(step: Float64Array, noise: number): number {
    const { trial } = this;
    const slope = dot(this.gradient, step);
    const predicted = -slope - this.hessian.length(step) ** 2 / 2;
    this.evaluator.fill(trial, this.value + noise);
    if (!(isFinitePoint(trial) && predicted > 0)) return -Infinity;
    return -resolveChange(trial.value - this.value, (slope + dot(trial.gradient, step)) / 2, noise) / predicted;
  }

  /** The model's minimiser along steepest descent (4.15), cut short at a bound. */
  private cauchyStep(): Float64Array {
    const { units } = this;
    const downhill = this.projectedGradient().map((slope, j) => -slope * units[j]);
    const gradientNorm = norm(downhill) || 1;
    const direction = downhill.map((slope, j) => (slope / gradientNorm) * units[j]);
    const best = gradientNorm / this.hessian.length(direction) ** 2;
    const alpha = Math.min(best, longestStep(this.evaluator.bounds, this.x, direction));
    return direction.map((entry) => (entry === 0 ? 0 : alpha * entry));
  }

  /** Where the path from here through the Cauchy point to the model's minimiser leaves the region. */
  private doglegStep(cauchy: Float64Array): Float64Array {
    const { p, radius } = this;
    if (norm(this.scaled(p)) <= radius) return p;
    const corner = this.scaled(cauchy).map((entry) => entry / radius);
    const reached = norm(corner);
    if (reached >= 1) return cauchy.map((entry) => entry / reached);
    const leg = p.map((entry, j) => entry - cauchy[j]);
    const legLength = norm(this.scaled(leg));
    const along = dot(corner, this.scaled(leg)) / legLength;
    const step = cauchy.slice();
    addScaled(step, ((Math.sqrt(along ** 2 + 1 - reached ** 2) - along) * radius) / legLength, leg);
    return step;
  }

  private scaled(step: Float64Array): Float64Array {
    return step.map((entry, j) => entry / this.units[j]);
  }
}
