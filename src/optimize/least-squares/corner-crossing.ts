import { clamp } from "../../math/vector.js";
import type { Bounds, Solver, IterationSummary, Termination } from "../solver.js";
import { Dispersion } from "./dispersion.js";
import { LevenbergMarquardt, type LevenbergMarquardtOptions } from "./levenberg-marquardt.js";
import { costNoise } from "./linearization.js";
import { NormalEquations } from "./normal-equations.js";
import type { LeastSquaresProblem } from "./problem.js";
import { alongRidge, RIDGE_TOLERANCE } from "./ridge.js";

/** How far a probe goes to either side, in standard errors. */
const PROBE = 1e-4;
/** A slope that changes this many times faster than JᵀJ says has jumped. */
const JUMP = 10;
const MAX_CORNERS = 50;
const ON_CORNER = "The minimum lies on a corner of the cost, which rises on both sides.";

/** The cost a short way to either side along one variable. */
interface Probe {
  readonly lowest: Float64Array;
  readonly lowestValue: number;
  /** The cost has a corner across this variable, and across no other at the same place. */
  readonly isCorner: boolean;
}

/**
 * Levenberg-Marquardt for costs with corners. A model with a break point has one wherever the break passes a row, and
 * its minimum often lies right on one, where no slope is zero. On stalling there, this holds the variables that have
 * a corner, minimises over the rest, and then either finds the cost rising on both sides or goes on down the lower.
 * A corner that several variables move is followed by `alongRidge`.
 */
export class CornerCrossing implements Solver {
  private inner: LevenbergMarquardt;
  private held: readonly number[] = [];
  private corners = 0;
  private earlierEvaluations = 0;

  constructor(
    readonly objective: LeastSquaresProblem,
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
    return this.earlierEvaluations + this.inner.evaluations;
  }

  get normal(): NormalEquations {
    return this.inner.normal;
  }

  step(): Termination | undefined {
    const termination = this.inner.step();
    if (termination?.reason === "no-progress") return this.afterStall(termination);
    if (termination === undefined || this.held.length === 0) return termination;

    const lower = this.held.map((variable) => this.probe(variable)).find(({ lowestValue }) => lowestValue < this.value);
    if (lower) return this.restart(lower.lowest, []);
    return { reason: termination.reason, message: `${ON_CORNER} ${termination.message}` };
  }

  iterationSummary(): IterationSummary {
    return this.inner.iterationSummary();
  }

  private afterStall(stall: Termination): Termination | undefined {
    if (++this.corners > MAX_CORNERS) return stall;
    if (this.holdCorners()) return undefined;
    const way = alongRidge(this, this.bounds, (x, normal) => {
      this.earlierEvaluations++;
      return this.objective.linearize(x, normal);
    });
    if (way !== "minimum") return way ? this.restart(way, []) : stall;
    const evidence = `The slopes around it balance to within ${RIDGE_TOLERANCE} standard errors.`;
    return { reason: "small-step", message: `${ON_CORNER} ${evidence}` };
  }

  private holdCorners(): boolean {
    const found = [...this.x.keys()].filter(
      (variable) => !this.held.includes(variable) && this.probe(variable).isCorner,
    );
    if (found.length > 0) this.restart(this.x, [...this.held, ...found]);
    return found.length > 0;
  }

  private restart(from: Float64Array, held: readonly number[]): undefined {
    const hold = (bound: number, j: number): number => (held.includes(j) ? from[j] : bound);
    const bounds = { lower: this.bounds.lower.map(hold), upper: this.bounds.upper.map(hold) };
    this.earlierEvaluations += this.inner.evaluations;
    this.held = held;
    this.inner = new LevenbergMarquardt(this.objective, from, bounds, this.options);
  }

  private probe(variable: number): Probe {
    const { objective, bounds, x, normal } = this;
    const length = (j: number): number => normal.columnNorm(j);
    const change = Math.max(PROBE * Math.sqrt(Dispersion.at(this).estimated), Math.sqrt(costNoise(this)));
    const [below, above] = [-1, 1].map((sign) => {
      const point = x.with(
        variable,
        clamp(x[variable] + (sign * change) / length(variable), bounds.lower[variable], bounds.upper[variable]),
      );
      const there = new NormalEquations(x.length);
      return { point, there, value: objective.linearize(point, there) };
    });
    this.earlierEvaluations += 2;
    const jumps = (j: number): boolean =>
      Math.abs(above.there.halfGradient(j) - below.there.halfGradient(j)) > JUMP * change * length(j);
    const lowest = above.value < below.value || Number.isNaN(below.value) ? above : below;
    const isCorner = [...x.keys()].every((j) => jumps(j) === (j === variable));
    return { lowest: lowest.point, lowestValue: lowest.value, isCorner };
  }
}
