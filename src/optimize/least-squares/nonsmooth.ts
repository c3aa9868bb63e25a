import { clamp } from "../../math/vector.js";
import { isBlocked } from "../bounds.js";
import type { Bounds, IterationSummary, Solver, Termination } from "../solver.js";
import { brief } from "../termination/convergence.js";
import { Dispersion } from "./dispersion.js";
import { LevenbergMarquardt, type LevenbergMarquardtOptions, NEGLIGIBLE_DISTANCE } from "./levenberg-marquardt.js";
import { costNoise, type Linearization } from "./linearization.js";
import { NormalEquations } from "./normal-equations.js";
import type { LeastSquaresProblem } from "./problem.js";
import { subgradientStep } from "./subgradient.js";

/** The break points that one run may cross or follow. */
const MAX_BREAKS = 50;
/** The step with which a variable is tested for a break point, in standard errors. */
const PROBE = 1e-4;

/**
 * Levenberg-Marquardt for a cost with kinks and jumps. A model with a break point has one wherever the break passes a
 * row, and its minimum often lies right on one, where no gradient is zero and the method stalls. A break in one variable
 * is then treated as an active bound, and one that several variables move is followed by a subgradient step.
 */
export class NonsmoothLevenbergMarquardt<Cost extends LeastSquaresProblem> implements Solver {
  /** Whether the run ended at a minimum on a break point. */
  isOnBreak = false;
  private inner: LevenbergMarquardt;
  private held: readonly number[] = [];
  private breaks = 0;
  private otherEvaluations = 0;

  constructor(
    private readonly objective: Cost,
    start: Float64Array,
    private readonly bounds: Bounds,
    private readonly options?: LevenbergMarquardtOptions,
  ) {
    this.inner = new LevenbergMarquardt(objective, start, bounds, options);
  }

  get x(): Float64Array {
    return this.inner.x;
  }

  get value(): number {
    return this.inner.value;
  }

  get evaluations(): number {
    return this.otherEvaluations + this.inner.evaluations;
  }

  get gaussNewtonDistance(): number {
    return this.inner.gaussNewtonDistance;
  }

  get linearization(): Linearization<Cost> {
    const { x, value, normal } = this.inner;
    return { objective: this.objective, x, value, normal };
  }

  step(): Termination | undefined {
    const termination = this.inner.step();
    if (termination?.reason === "no-progress")
      return ++this.breaks > MAX_BREAKS ? termination : this.passBreak(termination);
    if (termination === undefined || this.held.length === 0) return termination;
    const neighbours = this.held.flatMap((j) => [-1, 1].map((sign) => this.moved(this.x, j, sign)));
    const lower = neighbours.find((x) => this.evaluate(x) < this.value);
    return lower ? this.restart(lower, []) : this.onBreak(termination);
  }

  iterationSummary(): IterationSummary {
    return this.inner.iterationSummary();
  }

  private passBreak(stall: Termination): Termination | undefined {
    const blocked = this.blockedVariables();
    if (blocked.some((j) => !this.held.includes(j))) return this.restart(this.x, blocked);
    const { lower, distance } = subgradientStep(this.inner, this.bounds, (x, normal) => this.evaluate(x, normal));
    if (lower) return this.restart(lower, []);
    const message = `The gradients on its sides cancel to within ${brief(distance)} standard errors.`;
    return distance <= NEGLIGIBLE_DISTANCE ? this.onBreak({ reason: "small-step", message }) : stall;
  }

  /** The variables that cannot go downhill, each because of a break point that none of the others moves. */
  private blockedVariables(): number[] {
    const { x, normal } = this.inner;
    const downhill = (j: number): number => -Math.sign(normal.halfGradient(j));
    const isBlockedAt = (from: Float64Array, j: number): boolean =>
      !(this.evaluate(this.moved(from, j, downhill(j))) < this.evaluate(from));
    const isSteep = (j: number): boolean =>
      Math.abs(normal.halfGradient(j)) > 10 * this.probeSize() * normal.columnNorm(j);
    const candidates = [...x.keys()].filter(
      (j) => isSteep(j) && !isBlocked(this.bounds, x, j, downhill(j)) && isBlockedAt(x, j),
    );
    const withOthersBack = (j: number): Float64Array =>
      candidates.reduce((point, k) => (k === j ? point : this.moved(point, k, -100 * downhill(k))), x);
    return candidates.filter((j) => isBlockedAt(withOthersBack(j), j));
  }

  /** A copy of x with one variable moved by some multiple of the probe. */
  private moved(x: Float64Array, j: number, multiple: number): Float64Array {
    const target = x[j] + (multiple * this.probeSize()) / this.inner.normal.columnNorm(j);
    return x.with(j, clamp(target, this.bounds.lower[j], this.bounds.upper[j]));
  }

  /** The change that a probe makes to the residuals. */
  private probeSize(): number {
    return Math.max(PROBE * Math.sqrt(Dispersion.at(this.inner).estimated), Math.sqrt(costNoise(this.inner)));
  }

  private evaluate(x: Float64Array, normal = new NormalEquations(x.length)): number {
    this.otherEvaluations++;
    return this.objective.linearize(x, normal);
  }

  private restart(from: Float64Array, held: readonly number[]): undefined {
    const hold = (bound: number, j: number): number => (held.includes(j) ? from[j] : bound);
    const bounds = { lower: this.bounds.lower.map(hold), upper: this.bounds.upper.map(hold) };
    this.otherEvaluations += this.inner.evaluations;
    this.held = held;
    this.inner = new LevenbergMarquardt(this.objective, from, bounds, this.options);
  }

  private onBreak({ reason, message }: Termination): Termination {
    this.isOnBreak = true;
    return { reason, message: `The minimum lies on a break point of the cost, which rises on both sides. ${message}` };
  }
}
