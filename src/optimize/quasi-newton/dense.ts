import { addScaled, dot, norm } from "../../math/vector.js";
import { isBlocked } from "../bounds.js";
import type { Bounds, Objective } from "../solver.js";
import { complete, type TangentSpace } from "./completion.js";
import type { Neighborhood } from "./curvature-probe.js";
import { escapeBeyond, escapeEitherWay } from "./escape.js";
import { quadraticStep } from "./quadratic-program.js";
import { QuasiHessian } from "./quasi-hessian.js";
import { type QuasiNewtonOptions, QuasiNewtonSolver } from "./quasi-newton-solver.js";

export interface DenseOptions extends QuasiNewtonOptions {
  /** B₀, which the solver takes over. By default it is a multiple of the identity in units of the typical sizes. */
  readonly hessian?: QuasiHessian;
}

/** The length of the first step, in units of the typical sizes. */
const FIRST_STEP = 0.5;
const LEAST_SCALING = 0.5;
/** A B whose step is this many times the variables, as after a plateau, is beyond what updates can mend in doubles. */
const ABSURD_STEP = 1e10;

/** The methods that keep a whole quasi-Hessian. They check it by completing it, and leave a saddle if it shows one. */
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
    const { gradient } = this.site().point;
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

  protected roots(): Float64Array {
    return this.hessian.roots();
  }

  /** Each variable's typical size, or its present one once it has outgrown that. */
  protected sizes(): Float64Array {
    return this.yardstick.typical.map((size, j) => (this.steps === 0 ? size : Math.max(size, Math.abs(this.x[j]))));
  }

  protected initialHessian(): QuasiHessian {
    const sizes = this.sizes();
    const steepness = norm(this.gradient.map((slope, j) => slope * sizes[j])) || Math.abs(this.value) || 1;
    return QuasiHessian.fromRoots(sizes.map((size) => Math.sqrt(steepness / FIRST_STEP) / size));
  }

  /**
   * Updates B with the last step; `leastShare` is as in `QuasiHessian.update`. BFGS soon corrects a B that is too soft
   * but is slow to correct one too stiff, so B is first scaled down if the step found it so (Al-Baali, 1998).
   */
  protected updateHessian(leastShare: number): void {
    const { hessian, s, y } = this;
    const share = dot(s, y) / hessian.length(s) ** 2;
    if (share > 0 && share < 1) hessian.scale(Math.max(share, LEAST_SCALING));
    hessian.update(s, y, leastShare);
  }

  protected check(): boolean {
    if (this.yardstick.relativeLength(this.p, this.x) > ABSURD_STEP) this.hessian = this.initialHessian();
    const site = this.site();
    const steps = complete(this.hessian, site, this.tangent()).map(({ step }) => step);
    const roots = this.roots();
    // Flat directions may fall only together, as those of x·y·z do at the origin.
    const together = new Float64Array(this.x.length);
    for (const step of steps) addScaled(together, 1, step);
    if (steps.length > 1) steps.push(together);
    const hasEscaped =
      steps.some((step) => escapeEitherWay(site, step, roots, this.trial)) || this.overshoot(site, roots);
    return hasEscaped && this.leap();
  }

  protected forget(): void {
    this.hessian = this.initialHessian();
  }

  protected overshoot(site: Neighborhood, roots: Float64Array): boolean {
    return escapeBeyond(site, this.s, roots, this.trial);
  }
}
