import { EvaluationBudget } from "./evaluation-budget.js";
import { emptyPoint, isFinitePoint, type Point } from "./point.js";
import type { Bounds, Objective } from "./solver.js";

/** How far inside a bound a derivative is taken, as a fraction of the variable. It is squared while that is too far. */
const INWARD_STEP = 1e-8;

/** An objective within its bounds, as the parts of one solver share it: counted, and watched for bad values. */
export class Evaluator {
  /** The latest value that was not finite, since this was last cleared. */
  nonFiniteValue: number | undefined;

  constructor(
    readonly objective: Objective,
    readonly bounds: Bounds,
    readonly budget = objective.budget ?? new EvaluationBudget(),
  ) {}

  value(x: Float64Array): number {
    if (!this.objective.budget) this.budget.tick();
    return this.watch(this.objective.value(x));
  }

  /** Fills in the value and gradient at the point's x. A dear gradient is left NaN above the `ceiling`. */
  fill(point: Point, ceiling = Infinity): void {
    if (this.objective.budget) {
      point.value = this.value(point.x);
      if (!(point.value <= ceiling && Number.isFinite(point.value))) return void point.gradient.fill(NaN);
    } else this.budget.tick();
    point.value = this.watch(this.objective.gradient(point.x, point.gradient));
    if (Number.isFinite(point.value) && !isFinitePoint(point)) this.replaceInfiniteDerivatives(point);
  }

  /** On a bound, an infinite derivative such as that of √x is replaced by one of the same sign from just inside. */
  private replaceInfiniteDerivatives({ x, gradient }: Point): void {
    const { lower, upper } = this.bounds;
    const inside = emptyPoint(x.length);
    let infinite = [...x.keys()].filter(
      (j) => !Number.isFinite(gradient[j]) && (x[j] === lower[j] || x[j] === upper[j]),
    );
    for (let fraction = INWARD_STEP; fraction > 0 && infinite.length > 0; fraction *= fraction) {
      inside.x.set(x);
      for (const j of infinite) {
        const move = fraction * Math.min(Math.abs(x[j]) || 1, upper[j] - lower[j]);
        inside.x[j] += x[j] === lower[j] ? move : -move;
      }
      if (!this.objective.budget) this.budget.tick();
      this.objective.gradient(inside.x, inside.gradient);
      for (const j of infinite) if (!(inside.gradient[j] * gradient[j] < 0)) gradient[j] = inside.gradient[j];
      infinite = infinite.filter((j) => Math.abs(gradient[j]) === Infinity);
    }
  }

  private watch(value: number): number {
    if (!Number.isFinite(value) && this.nonFiniteValue !== -Infinity) this.nonFiniteValue = value;
    return value;
  }
}
