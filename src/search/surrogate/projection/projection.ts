// Variable projection (Golub and Pereyra, 1973), with Kaufman's (1975) Jacobian.

import { pick } from "../../../fcn/data-set/select-rows.js";
import type { CostFunction } from "../../../fcn/objective/cost-function.js";
import { foldRow } from "../../../math/householder.js";
import { NormalEquations } from "../../../optimize/least-squares/normal-equations.js";
import { MIN_PIVOT, type LeastSquaresProblem, rankTolerance } from "../../../optimize/least-squares/problem.js";
import { columnLength } from "./conditioning.js";
import { CANCELLED, type LinearSolver } from "./linear-solver.js";

/** A sum of squares as a function of its nonlinear parameters alone, the linear ones being at their best throughout. */
export class VariableProjection implements LeastSquaresProblem {
  readonly size: number;
  readonly rows: number;
  readonly magnitude: number;
  readonly precision: number;
  readonly valuePrecision: number | undefined;
  readonly isLinear = false;
  /** All parameters, at the latest point. */
  private readonly values: Float64Array;
  private readonly free: readonly number[];
  private readonly whole: CostFunction;
  private readonly normal: NormalEquations;
  private readonly linear: readonly number[];
  /** Where `values` stands, if its cost is finite. */
  private solvedAt: Float64Array | undefined;

  constructor(
    private readonly solver: LinearSolver,
    values: Float64Array,
    private readonly nonlinear: readonly number[],
  ) {
    this.values = values.slice();
    this.linear = solver.linear;
    this.free = [...this.linear, ...nonlinear];
    this.whole = solver.costOf(values, this.free);
    this.normal = new NormalEquations(this.free.length);
    this.size = nonlinear.length;
    ({
      rows: this.rows,
      magnitude: this.magnitude,
      precision: this.precision,
      valuePrecision: this.valuePrecision,
    } = this.whole);
  }

  /** All parameters, for these values of the nonlinear ones; undefined where the cost is not finite. */
  complete(x: Float64Array): Float64Array | undefined {
    const { values, linear } = this;
    if (this.solvedAt?.every((value, k) => value === x[k])) return values;
    this.nonlinear.forEach((index, k) => (values[index] = x[k]));
    this.solvedAt = linear.length === 0 || this.solver.solve(values) >= 0 ? x.slice() : undefined;
    return this.solvedAt && values;
  }

  linearize(x: Float64Array, reduced: NormalEquations): number {
    const point = this.pointAt(x);
    if (!point) return NaN;
    const value = this.whole.linearize(point, this.normal);
    if (!Number.isFinite(value) || this.eliminate(reduced)) return value;
    const width = this.size + 1;
    const triangle = new Float64Array(width * width);
    this.factor(point, triangle);
    reduced.clear();
    for (let k = 0; k < width; k++) reduced.addRow(triangle.subarray(k * width, (k + 1) * width));
    return value;
  }

  triangularize(x: Float64Array, triangle: Float64Array): void {
    const point = this.pointAt(x);
    if (point) this.factor(point, triangle);
  }

  private pointAt(x: Float64Array): Float64Array | undefined {
    const values = this.complete(x);
    return values && pick(values, this.free);
  }

  /** The columns of the linear parameters that are not held by a limit. */
  private solvedColumns(): number[] {
    const { linear, values } = this;
    const { limits } = this.solver;
    return [...linear.keys()].filter(
      (k) => values[linear[k]] > limits[linear[k]].lower && values[linear[k]] < limits[linear[k]].upper,
    );
  }

  /** The Schur complement of the linear columns; false if too few digits are left. */
  private eliminate(reduced: NormalEquations): boolean {
    const { normal, linear } = this;
    const before = this.free.map((_, j) => normal.diagonal(j));
    for (const k of this.solvedColumns()) {
      if (before[k] === 0) continue;
      if (!(normal.diagonal(k) > MIN_PIVOT * before[k])) return false;
      normal.eliminate(k);
    }
    reduced.copyTrailing(normal);
    return this.nonlinear.every((_, i) => reduced.diagonal(i) >= CANCELLED * before[linear.length + i]);
  }

  /** The same from a QR factor, leaving out linear columns that others span, and emptying nonlinear ones. */
  private factor(point: Float64Array, triangle: Float64Array): void {
    const { size, linear } = this;
    const width = this.free.length + 1;
    const exact = new Float64Array(width * width);
    this.whole.triangularize(point, exact);
    const least = this.free.map((_, j) => rankTolerance(this) * columnLength(exact, width, j));
    for (const solved = this.solvedColumns(); ; ) {
      const columns = [...solved, ...Array.from({ length: size + 1 }, (_, k) => linear.length + k)];
      const count = columns.length;
      const folded = new Float64Array(count * count);
      for (let i = 0; i < width; i++) foldRow(folded, count, pick(exact.subarray(i * width), columns));
      const dependent = solved.findIndex((j, k) => !(Math.abs(folded[k * (count + 1)]) > least[j]));
      if (dependent >= 0) {
        solved.splice(dependent, 1);
        continue;
      }
      for (let i = 0; i <= size; i++)
        triangle.set(
          folded.subarray((solved.length + i) * count + solved.length, (solved.length + i + 1) * count),
          i * (size + 1),
        );
      for (let j = 0; j < size; j++)
        if (columnLength(triangle, size + 1, j) <= least[linear.length + j])
          for (let i = 0; i <= j; i++) triangle[i * (size + 1) + j] = 0;
      return;
    }
  }
}
