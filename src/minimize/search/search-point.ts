import type { MinimizeProblem } from "../problem.js";
import type { Variables } from "../variables.js";

/** A point of the search, over the free variables. */
export interface SearchPoint {
  readonly x: Float64Array;
  /** Infinity where the objective has no value. */
  readonly value: number;
  /** The sum by which the inequalities are broken. No drawn point meets an equality, so those are left to the solver. */
  readonly violation: number;
}

export function evaluatePoint(
  { objective, conditions }: MinimizeProblem,
  variables: Variables,
  sign: number,
  x: Float64Array,
): SearchPoint {
  const all = variables.expand(x);
  const value = sign * objective.value(all);
  let violation = 0;
  for (const { isEquality, margin } of conditions) if (!isEquality) violation += Math.max(0, -margin.value(all));
  const isDefined = Number.isFinite(value) && Number.isFinite(violation);
  return isDefined ? { x, value, violation } : { x, value: Infinity, violation: Infinity };
}

/** Negative if the first is better: feasible points go by their value, others by their violation (Deb, 2000). */
export function comparePoints(a: SearchPoint, b: SearchPoint): number {
  return a.violation - b.violation || a.value - b.value || 0;
}
