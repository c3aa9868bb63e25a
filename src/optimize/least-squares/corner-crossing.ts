import { clamp } from "../../math/vector.js";
import type { Bounds, Solver, StepFigures, Termination } from "../solver.js";
import { LevenbergMarquardt, type LevenbergMarquardtOptions } from "./levenberg-marquardt.js";
import { costNoise, type LeastSquaresProblem } from "./problem.js";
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
    private readonly problem: LeastSquaresProblem,
    start: Float64Array,
    private readonly bounds: Bounds,
    private readonly options?: LevenbergMarquardtOptions,
  ) {
    this.inner = new LevenbergMarquardt(problem, start, bounds, options);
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

  /** [J r]ᵀ[J r] at x. */
  get products(): Float64Array {
    return this.inner.products;
  }

  step(): Termination | undefined {
    const termination = this.inner.step();
    if (termination?.reason === "no-progress") return this.afterStall(termination);
    if (termination === undefined || this.held.length === 0) return termination;

    const lower = this.held.map((variable) => this.probe(variable)).find(({ lowestValue }) => lowestValue < this.value);
    if (lower) return this.restart(lower.lowest, []);
    return { reason: termination.reason, message: `${ON_CORNER} ${termination.message}` };
  }

  iterationSummary(): StepFigures {
    return this.inner.iterationSummary();
  }

  private afterStall(stall: Termination): Termination | undefined {
    if (++this.corners > MAX_CORNERS) return stall;
    if (this.holdCorners()) return undefined;
    const way = alongRidge(this.problem, this.bounds, this, (x, products) => {
      this.earlierEvaluations++;
      return this.problem.linearize(x, products);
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
    this.inner = new LevenbergMarquardt(this.problem, from, bounds, this.options);
  }

  private probe(variable: number): Probe {
    const { problem, bounds, x, value, products } = this;
    const n = x.length;
    const length = (j: number): number => Math.sqrt(products[j * (n + 2)]);
    const change = Math.max(
      PROBE * Math.sqrt(products[n * (n + 2)] / problem.rows),
      Math.sqrt(costNoise(problem, x, value, products)),
    );
    const [below, above] = [-1, 1].map((sign) => {
      const point = x.with(
        variable,
        clamp(x[variable] + (sign * change) / length(variable), bounds.lower[variable], bounds.upper[variable]),
      );
      const there = new Float64Array(products.length);
      return { point, there, value: problem.linearize(point, there) };
    });
    this.earlierEvaluations += 2;
    const jumps = (j: number): boolean =>
      Math.abs(above.there[j * (n + 1) + n] - below.there[j * (n + 1) + n]) > JUMP * change * length(j);
    const lowest = above.value < below.value || Number.isNaN(below.value) ? above : below;
    const isCorner = [...x.keys()].every((j) => jumps(j) === (j === variable));
    return { lowest: lowest.point, lowestValue: lowest.value, isCorner };
  }
}
