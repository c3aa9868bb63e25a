import { mapped } from "../../mapped.js";
import { scratch } from "../../math/scratch.js";
import type { Linearization } from "../../optimize/least-squares/linearization.js";
import { NormalEquations } from "../../optimize/least-squares/normal-equations.js";
import type { LeastSquaresProblem } from "../../optimize/least-squares/problem.js";
import type { Bounds, Constraints, Objective } from "../../optimize/solver.js";
import { ParameterLayout } from "../parameters/layout.js";
import type { BreakKind } from "./cost-kernels.js";
import { BlockEvaluator, type ResidualBlock } from "./residual-block.js";

/** A fit's cost, linearized at one point, with the limits and constraints of the free parameters. */
export interface CostPoint extends Linearization<CostFunction> {
  readonly bounds: Bounds;
  readonly constraints?: Constraints;
  /** A row of counts has a variance of 0 here, so the end of its range may be what holds the fit. */
  readonly hasZeroVariance?: boolean;
}

/** The sum of some residual blocks as a function of the free parameters: what the optimisers see of a fit. */
export class CostFunction implements Objective, LeastSquaresProblem {
  readonly size: number;
  readonly rows: number = 0;
  readonly magnitude: number;
  readonly precision: number = Number.EPSILON;
  readonly valuePrecision: number = Number.EPSILON;
  readonly isLinear: boolean = true;
  readonly hasKnownDispersion: boolean = false;
  private readonly evaluators: readonly BlockEvaluator[];

  /** x[k] is the parameter numbered `free[k]`; the others stay at their `values`. */
  constructor(blocks: readonly ResidualBlock[], values: ArrayLike<number>, free: readonly number[]) {
    const layout = new ParameterLayout(values.length, free);
    this.size = free.length;
    this.evaluators = mapped(blocks, (block) => new BlockEvaluator(block, values, layout));
    let squares = 0;
    for (const { block, kernels } of this.evaluators) {
      this.rows += block.rows.length;
      squares += block.magnitude ** 2;
      this.isLinear &&= kernels.isLinear;
      this.hasKnownDispersion ||= block.hasKnownDispersion !== false;
      this.precision = Math.max(this.precision, block.cost.precision);
      this.valuePrecision = Math.max(this.valuePrecision, block.cost.valuePrecision);
    }
    this.magnitude = Math.sqrt(squares);
  }

  value(x: Float64Array): number {
    let value = 0;
    for (const evaluator of this.evaluators) value += evaluator.value(x);
    return value;
  }

  gradient(x: Float64Array, out: Float64Array): number {
    let value = 0;
    out.fill(0);
    for (const evaluator of this.evaluators) value += evaluator.addGradient(x, out);
    return value;
  }

  linearize(x: Float64Array, normal: NormalEquations): number {
    let value = 0;
    normal.clear();
    for (const evaluator of this.evaluators) value += evaluator.addNormalEquations(x, normal);
    return value;
  }

  triangularize(x: Float64Array, triangle: Float64Array): void {
    triangle.fill(0);
    for (const evaluator of this.evaluators) evaluator.foldInto(x, triangle);
  }

  /** The variables that move a break point of this kind among the rows. */
  breakVariables(kind: BreakKind): number[] {
    const found: number[] = [];
    for (const { kernels, slots } of this.evaluators)
      for (const own of kernels.breakParameters[kind]) if (!found.includes(slots[own])) found.push(slots[own]);
    return found;
  }

  /** Whether a variable describes only the noise. */
  isOfNoise(j: number): boolean {
    return this.evaluators.some(({ kernels, slots }) => kernels.noiseParameters.some((own) => slots[own] === j));
  }

  /** Whether the rows are weighted events, whose sandwich takes no correction for the degrees of freedom. */
  get hasEventWeights(): boolean {
    return this.evaluators.some(({ block }) => block.cost.score !== undefined);
  }

  /** The n by n matrix S, where half the exact Hessian is JᵀJ + S. */
  secondOrderTerm(x: Float64Array): Float64Array {
    const matrix = scratch(this.size ** 2);
    for (const evaluator of this.evaluators) evaluator.addSecondOrderTerm(x, matrix);
    return matrix;
  }

  /** The covariance of half the gradient as the rows' scatter shows it, n by n: the middle factor of the sandwich estimator. */
  scoreCovariance(x: Float64Array): Float64Array {
    const scores = new NormalEquations(this.size);
    for (const evaluator of this.evaluators) evaluator.addScores(x, scores);
    return scores.matrix();
  }
}
