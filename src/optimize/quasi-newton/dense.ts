import { addScaled, dot, norm } from "../../math/vector.js";
import { isBlocked } from "../bounds.js";
import type { Bounds, Objective } from "../solver.js";
import { complete, type TangentSpace } from "./completion.js";
import { quadraticStep } from "./quadratic-program.js";
import { QuasiHessian } from "./quasi-hessian.js";
import { type QuasiNewtonOptions, QuasiNewtonSolver } from "./quasi-newton-solver.js";

export interface DenseOptions extends QuasiNewtonOptions {
  /** B₀, which the solver takes over. By default it is a multiple of the identity in units of the typical sizes. */
  readonly hessian?: QuasiHessian;
}

/** The length of the first step, in units of the typical sizes. */
const FIRST_STEP = 0.5;
/** One step scales B down by no more than this factor. */
const MIN_SCALING = 0.5;
/** A B whose step is this many times the variables, as after a plateau, is too far off for updates to correct. */
const MAX_RELATIVE_STEP = 1e10;

/** The methods that keep a whole quasi-Hessian. */
export abstract class DenseQuasiNewton extends QuasiNewtonSolver {
  hessian: QuasiHessian;

  constructor(objective: Objective, start: Float64Array, bounds: Bounds, options: DenseOptions = {}) {
    super(objective, start, bounds, options);
    this.hessian = options.hessian ?? this.initialHessian();
  }

  /** The variables that the gradient presses against a bound are held. */
  tangent(): TangentSpace {
    const { x, evaluator } = this;
    const { lower, upper } = evaluator.bounds;
    const { gradient } = this.neighborhood().point;
    const held = [...x.keys()].filter((j) => lower[j] === upper[j] || isBlocked(evaluator.bounds, x, j, -gradient[j]));
    return { held, normals: [] };
  }

  /** The minimiser of the quadratic model within the bounds: p = −B⁻¹g (6.18) when none is in the way. */
  protected propose(): number {
    const { hessian, gradient, p } = this;
    const found = quadraticStep(hessian, gradient, this.x, this.evaluator.bounds);
    if (found) p.set(found.step);
    else p.fill(NaN);
    return Math.max(-dot(gradient, p), hessian.length(p) ** 2) - hessian.length(p) ** 2 / 2;
  }

  curvatureRoots(): Float64Array {
    return this.hessian.roots();
  }

  /** Each variable's typical size, or its present one once it has outgrown that. */
  protected sizes(): Float64Array {
    return this.scaling.typical.map((size, j) => (this.steps === 0 ? size : Math.max(size, Math.abs(this.x[j]))));
  }

  protected initialHessian(): QuasiHessian {
    const sizes = this.sizes();
    const gradientNorm = norm(this.gradient.map((slope, j) => slope * sizes[j])) || Math.abs(this.value) || 1;
    return QuasiHessian.fromRoots(sizes.map((size) => Math.sqrt(gradientNorm / FIRST_STEP) / size));
  }

  /**
   * Updates B with the last step; `minRatio` is as in `QuasiHessian.update`. BFGS soon corrects a curvature that is
   * too small but is slow to correct one too large, so in that case B is first scaled down (Al-Baali, 1998).
   */
  protected updateHessian(minRatio: number): void {
    const { hessian, s, y } = this;
    const ratio = dot(s, y) / hessian.length(s) ** 2;
    if (ratio > 0 && ratio < 1) hessian.scale(Math.max(ratio, MIN_SCALING));
    hessian.update(s, y, minRatio);
  }

  /** Completes B, and returns the directions in which the objective does not curve upwards. */
  refineModel(): Float64Array[] {
    if (this.scaling.relativeLength(this.p, this.x) > MAX_RELATIVE_STEP) this.hessian = this.initialHessian();
    const steps = complete(this.hessian, this.neighborhood(), this.tangent()).map(({ step }) => step);
    if (steps.length < 2) return steps;
    // Flat directions may fall only together, as those of x·y·z do at the origin.
    const sum = new Float64Array(this.x.length);
    for (const step of steps) addScaled(sum, 1, step);
    return [...steps, sum];
  }

  resetModel(): void {
    this.hessian = this.initialHessian();
  }
}
