import { dot, maxAbs, norm } from "../../math/vector.js";
import type { Neighborhood } from "../quasi-newton/curvature-probe.js";
import { escapeAlong, escapeBeyond, escapeEitherWay } from "../quasi-newton/escape.js";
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
/** The first step of the check, as a share of the variables' sizes. */
const CHECK_STEP = 1e-8;
/** Variables whose sizes in the present units differ by this factor are not in one unit after all. */
const MIXED = 1e4;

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
    this.units = options.scale ? this.yardstick.typical : new Float64Array(start.length).fill(1);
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
    const promise = Math.abs(dot(gradient, p)) / 2;
    // Before the first step θ is a guess, and must not make a real slope look negligible beside the value.
    return this.steps === 0 && promise > 0 ? Math.max(promise, Number.EPSILON * Math.abs(this.value)) : promise;
  }

  protected advance({ noise }: StepPrediction): boolean {
    const alpha = this.searchLine(noise);
    if (alpha === 0) return false;
    // Where the objective does not curve upwards, the length of step that worked is all there is to learn.
    if (!this.remember()) this.memory.theta /= Math.max(alpha, 2);
    return true;
  }

  protected check(): boolean {
    const { x, yardstick } = this;
    const site = this.site();
    const sizes = x.map((_, j) => yardstick.size(x, j));
    const travelled = x.map((entry, j) => entry - this.start[j]);
    this.memory.corrections.length = 0;
    if (this.descendsInUnitsOf(sizes, site)) this.units = sizes;
    else if (!(this.leavesSymmetry(sizes, site) || escapeBeyond(site, travelled, this.roots(), this.trial)))
      return spread(sizes.map((size, j) => size / this.units[j])) > MIXED && this.advancesInNewUnits();
    this.accept();
    this.memory = this.emptyMemory();
    this.remember();
    return true;
  }

  /** With no matrix to complete, it stalls early in a narrow valley. */
  protected override isKeen(): boolean {
    return false;
  }

  protected forget(): void {
    this.units = this.x.map((_, j) => this.yardstick.size(this.x, j));
    this.memory = this.emptyMemory();
  }

  /** A step of the method itself, which can go on to follow a valley that is too narrow in the old units. */
  private advancesInNewUnits(): boolean {
    const { units, memory } = this;
    this.forget();
    if (this.advance(this.prospect())) return true;
    [this.units, this.memory] = [units, memory];
    return false;
  }

  private descendsInUnitsOf(sizes: Float64Array, site: Neighborhood): boolean {
    const slopes = this.projectedGradient().map((slope, j) => slope * sizes[j]);
    const steepest = maxAbs(slopes);
    const step = slopes.map((slope, j) => -CHECK_STEP * (slope / steepest) * sizes[j]);
    return steepest > 0 && escapeAlong(site, step, this.roots(), this.trial);
  }

  /** A variable that has not moved and has no slope at all is held by a symmetry of the start, perhaps on a saddle. */
  private leavesSymmetry(sizes: Float64Array, site: Neighborhood): boolean {
    const stuck = sizes.map((size, j) => (this.gradient[j] === 0 && this.x[j] === this.start[j] ? size : 0));
    const step = maxAbs(stuck) > 0 ? negativeCurvature(site, stuck, this.roots()) : undefined;
    return step !== undefined && escapeEitherWay(site, step, this.roots(), this.trial);
  }

  protected roots(): Float64Array {
    const [roots] = this.scratch;
    const root = Math.sqrt(this.memory.theta);
    for (let j = 0; j < roots.length; j++) roots[j] = root / this.units[j];
    return roots;
  }

  private remember(): boolean {
    const [s, y] = this.scratch;
    for (let j = 0; j < s.length; j++) {
      s[j] = this.s[j] / this.units[j];
      y[j] = this.y[j] * this.units[j];
    }
    return this.memory.remember(s, y);
  }

  /** Its first step is a fifth as long as x or, from the origin, promises to bring the value to zero. */
  private emptyMemory(): Memory {
    const steepness = norm(this.gradient.map((slope, j) => slope * this.units[j]));
    const length = norm(this.x.map((entry, j) => entry / this.units[j])) / 5 || Math.abs(this.value) / steepness || 1;
    return new Memory(this.history, steepness / length || 1);
  }
}

/** The ratio of the largest of some positive figures to the least. */
function spread(figures: Float64Array): number {
  return maxAbs(figures) * maxAbs(figures.map((figure) => 1 / figure));
}
