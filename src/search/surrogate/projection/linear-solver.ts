import type { CostFunction } from "../../../fcn/objective/cost-function.js";
import type { Parameter } from "../../../fcn/parameters/parameter.js";
import { clamp } from "../../../math/vector.js";
import { LocalModel } from "../../../optimize/least-squares/local-model.js";
import { NormalEquations } from "../../../optimize/least-squares/normal-equations.js";

/** The cost as a function of the parameters numbered `free`, with the others at their `values`. */
type CostMaker = (values: Float64Array, free: readonly number[]) => CostFunction;

/** What is left of a sum of squares after such cancellation has too few digits. */
export const CANCELLED = 1e-9;

/** Solves for the `linear` parameters of a sum of squares, within their limits. */
export class LinearSolver {
  private readonly x: Float64Array;
  private readonly step: Float64Array;
  private readonly ones: Float64Array;
  private readonly held: Uint8Array;
  private readonly normal: NormalEquations;

  constructor(
    readonly costOf: CostMaker,
    readonly linear: readonly number[],
    readonly limits: readonly Parameter[],
  ) {
    const n = linear.length;
    [this.x, this.step, this.ones] = [0, 0, 1].map((value) => new Float64Array(n).fill(value));
    this.held = new Uint8Array(n);
    this.normal = new NormalEquations(n);
  }

  /** Sets them to their best among `values`, and returns the cost there. */
  solve(values: Float64Array): number {
    const { x, step, held, normal, linear } = this;
    const problem = this.costOf(values, linear);
    if (x.length === 0) return problem.value(x);
    const model = new LocalModel(problem);
    for (let j = 0; j < x.length; j++) [x[j], held[j]] = [this.bounded(j, 0), 0];
    let value = problem.linearize(x, normal);
    for (let isRefined = false; ; ) {
      if (!normal.isFinite()) return NaN;
      model.factor(x, normal, held);
      model.solve(this.ones, Infinity, step);
      const worst = this.furthestOutside();
      if (worst >= 0) {
        const limit = this.bounded(worst, x[worst] + step[worst]);
        held[worst] = 1;
        if (x[worst] === limit) continue;
        x[worst] = limit;
      } else {
        for (let j = 0; j < x.length; j++) values[linear[j]] = x[j] += step[j];
        const left = value - model.gaussNewtonReduction();
        if (isRefined || !(left < CANCELLED * value)) return Math.max(left, 0);
        isRefined = true;
      }
      model.reset();
      value = problem.linearize(x, normal);
    }
  }

  private bounded(j: number, value: number): number {
    const { lower, upper } = this.limits[this.linear[j]];
    return clamp(value, lower, upper);
  }

  /** The variable that the step takes furthest beyond its limits, as the cost feels it; −1 for none. */
  private furthestOutside(): number {
    const { x, step, normal } = this;
    let [worst, most] = [-1, 0];
    for (let j = 0; j < x.length; j++) {
      const excess = (this.bounded(j, x[j] + step[j]) - (x[j] + step[j])) ** 2 * normal.diagonal(j);
      if (excess > most) [worst, most] = [j, excess];
    }
    return worst;
  }
}
