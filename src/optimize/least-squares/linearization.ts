import { NormalEquations } from "./normal-equations.js";
import type { LeastSquaresProblem } from "./problem.js";

/** A cost and its normal equations at one point. */
export interface Linearization<Cost extends LeastSquaresProblem = LeastSquaresProblem> {
  readonly objective: Cost;
  readonly x: Float64Array;
  readonly value: number;
  readonly normal: NormalEquations;
}

export function linearize<Cost extends LeastSquaresProblem>(objective: Cost, x: Float64Array): Linearization<Cost> {
  const normal = new NormalEquations(x.length);
  return { objective, x, value: objective.linearize(x, normal), normal };
}

/** An upper estimate of the rounding error in the cost. */
export function costNoise({ objective, x, value, normal }: Linearization): number {
  let size = objective.magnitude;
  for (let j = 0; j < x.length; j++) size += normal.columnNorm(j) * Math.abs(x[j]);
  const inResiduals = Math.max(2 * Number.EPSILON, objective.valuePrecision ?? 0) * size;
  const { rss } = normal;
  return inResiduals * (2 * Math.sqrt(rss) + inResiduals) + 16 * Number.EPSILON * (Math.abs(value) + rss);
}
