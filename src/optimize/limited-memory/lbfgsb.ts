import { dot, maxAbs, norm } from "../../math/vector.js";
import type { Point } from "../point.js";
import { type QuasiNewtonOptions, QuasiNewtonSolver } from "../quasi-newton/quasi-newton-solver.js";
import type { Bounds, Objective } from "../solver.js";
import type { StepPrediction } from "../termination/convergence.js";
import { boundedStep } from "./bounded-step.js";
import { Memory } from "./memory.js";
import { negativeCurvature } from "./negative-curvature.js";

export interface LBFGSBOptions extends QuasiNewtonOptions {
  /** m, the number of steps remembered. */
  readonly history?: number;
}

const HISTORY = 10;
/** Variables whose sizes in the present units differ by this factor are not in one unit after all. */
const MAX_SIZE_RATIO = 1e4;

/**
 * Limited-memory BFGS with bounds, in memory linear in n. Without bounds it is Nocedal and Wright's algorithm 7.5.
 *
 * A short memory cannot learn a scale for each variable, and among many starting values some are small by chance, so
 * the variables are taken to share one unit unless `scale` is given. Before it stops, it tries their sizes as units.
 */
export class LBFGSB extends QuasiNewtonSolver {
  private readonly history: number;
  private readonly hasBounds: boolean;
  /** The memory works on x/units. */
  private units: Float64Array;
  private memory: Memory;
  private readonly scratch: [Float64Array, Float64Array];

  constructor(objective: Objective, start: Float64Array, bounds: Bounds, options: LBFGSBOptions = {}) {
    super(objective, start, bounds, options);
    this.history = options.history ?? HISTORY;
    this.hasBounds = bounds.lower.some(Number.isFinite) || bounds.upper.some(Number.isFinite);
    this.units = options.scale ? this.scaling.typical : new Float64Array(start.length).fill(1);
    this.scratch = [new Float64Array(start.length), new Float64Array(start.length)];
    this.memory = this.emptyMemory();
  }

  protected propose(): number {
    const { p, units, gradient, x } = this;
    if (this.hasBounds) {
      const { lower, upper } = this.evaluator.bounds;
      const [below, above] = this.scratch;
      for (let j = 0; j < x.length; j++) {
        p[j] = gradient[j] * units[j];
        below[j] = (lower[j] - x[j]) / units[j];
        above[j] = (upper[j] - x[j]) / units[j];
      }
      p.set(boundedStep(this.memory, p, { lower: below, upper: above }));
    } else {
      for (let j = 0; j < x.length; j++) p[j] = -gradient[j] * units[j];
      this.memory.solve(p);
    }
    for (let j = 0; j < x.length; j++) p[j] *= units[j];
    const reduction = Math.abs(dot(gradient, p)) / 2;
    // Before the first step θ is a guess, and must not make a real gradient look negligible beside the value.
    return this.steps === 0 && reduction > 0 ? Math.max(reduction, Number.EPSILON * Math.abs(this.value)) : reduction;
  }

  protected advance({ noise }: StepPrediction): boolean {
    const alpha = this.lineSearchStep(noise);
    if (alpha === 0) return false;
    // Where the objective does not curve upwards, the length of step that worked is all there is to learn.
    if (!this.updateMemory()) this.memory.theta /= Math.max(alpha, 2);
    return true;
  }

  /** With no matrix to complete, it stalls early in a narrow valley. */
  override get convergesToRounding(): boolean {
    return false;
  }

  /**
   * With no matrix to complete, it can only try the variables' sizes as units. The steps returned are that of steepest
   * descent in those units, and one of negative curvature among the variables that a symmetric start has kept still.
   */
  refineModel(): Float64Array[] {
    const { x, units, memory } = this;
    const sizes = x.map((_, j) => this.scaling.size(x, j));
    const ratios = sizes.map((size, j) => size / units[j]);
    memory.corrections.length = 0;
    if (maxAbs(ratios) * maxAbs(ratios.map((ratio) => 1 / ratio)) > MAX_SIZE_RATIO) {
      this.resetModel();
      if (this.advance(this.predict())) return [];
      [this.units, this.memory] = [units, memory];
    }
    const scaled = this.projectedGradient().map((entry, j) => entry * sizes[j]);
    const steepest = maxAbs(scaled);
    const steps = steepest > 0 ? [scaled.map((entry, j) => -1e-8 * (entry / steepest) * sizes[j])] : [];
    const unmoved = sizes.map((size, j) => (this.gradient[j] === 0 && x[j] === this.start[j] ? size : 0));
    const curved = maxAbs(unmoved) > 0 && negativeCurvature(this.neighborhood(), unmoved, this.curvatureRoots());
    return curved ? [...steps, curved] : steps;
  }

  /** The last step may be mostly rounding, so this is the whole way from the start. */
  override travel(): Float64Array {
    return this.x.map((entry, j) => entry - this.start[j]);
  }

  override moveTo(point: Point): boolean {
    super.moveTo(point);
    this.resetModel();
    this.updateMemory();
    return true;
  }

  resetModel(): void {
    this.units = this.x.map((_, j) => this.scaling.size(this.x, j));
    this.memory = this.emptyMemory();
  }

  curvatureRoots(): Float64Array {
    const [roots] = this.scratch;
    const root = Math.sqrt(this.memory.theta);
    for (let j = 0; j < roots.length; j++) roots[j] = root / this.units[j];
    return roots;
  }

  private updateMemory(): boolean {
    const [s, y] = this.scratch;
    for (let j = 0; j < s.length; j++) {
      s[j] = this.s[j] / this.units[j];
      y[j] = this.y[j] * this.units[j];
    }
    return this.memory.remember(s, y);
  }

  /** Its first step is a fifth as long as x or, from the origin, is predicted to bring the value to zero. */
  private emptyMemory(): Memory {
    const gradientNorm = norm(this.gradient.map((slope, j) => slope * this.units[j]));
    const length =
      norm(this.x.map((entry, j) => entry / this.units[j])) / 5 || Math.abs(this.value) / gradientNorm || 1;
    return new Memory(this.history, gradientNorm / length || 1);
  }
}
