// Variable projection (Golub and Pereyra, 1973), with Kaufman's (1975) Jacobian.

import { pick } from "../../../fcn/data-set/select-rows.js";
import type { CostFunction } from "../../../fcn/objective/cost-function.js";
import { foldRow } from "../../../math/householder.js";
import { LEAST_PIVOT, type LeastSquaresProblem, rankTolerance } from "../../../optimize/least-squares/problem.js";
import { columnLength } from "./conditioning.js";
import { CANCELLED, type LinearSolver } from "./linear-solver.js";

/** A sum of squares as a function of its nonlinear parameters alone, the linear ones being at their best throughout. */
export class Projection implements LeastSquaresProblem {
  readonly size: number;
  readonly rows: number;
  readonly magnitude: number;
  readonly precision: number;
  readonly isLinear = false;
  /** All parameters, at the latest point. */
  private readonly values: Float64Array;
  private readonly free: readonly number[];
  private readonly whole: CostFunction;
  private readonly products: Float64Array;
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
    this.products = new Float64Array((this.free.length + 1) ** 2);
    this.size = nonlinear.length;
    ({ rows: this.rows, magnitude: this.magnitude, precision: this.precision } = this.whole);
  }

  /** All parameters, for these values of the nonlinear ones; undefined where the cost is not finite. */
  complete(x: Float64Array): Float64Array | undefined {
    const { values, linear } = this;
    if (this.solvedAt?.every((value, k) => value === x[k])) return values;
    this.nonlinear.forEach((index, k) => (values[index] = x[k]));
    this.solvedAt = linear.length === 0 || this.solver.solve(values) >= 0 ? x.slice() : undefined;
    return this.solvedAt && values;
  }

  linearize(x: Float64Array, reduced: Float64Array): number {
    const point = this.pointAt(x);
    if (!point) return NaN;
    const value = this.whole.linearize(point, this.products);
    if (!Number.isFinite(value) || this.eliminate(reduced)) return value;
    const width = this.size + 1;
    const triangle = new Float64Array(width * width);
    this.factor(point, triangle);
    reduced.fill(0);
    for (let k = 0; k < width; k++)
      for (let i = k; i < width; i++)
        for (let j = k; j < width; j++) reduced[i * width + j] += triangle[k * width + i] * triangle[k * width + j];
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

  /** The Schur complement of the linear columns in the products; false if too few digits are left. */
  private eliminate(reduced: Float64Array): boolean {
    const { products, size, linear } = this;
    const width = this.free.length + 1;
    const before = this.free.map((_, j) => products[j * (width + 1)]);
    for (const k of this.solvedColumns()) {
      if (before[k] === 0) continue;
      const pivot = products[k * (width + 1)];
      if (!(pivot > LEAST_PIVOT * before[k])) return false;
      for (let i = k + 1; i < width; i++) {
        const factor = products[i * width + k] / pivot;
        if (factor !== 0)
          for (let j = k + 1; j < width; j++) products[i * width + j] -= factor * products[k * width + j];
      }
    }
    for (let i = 0; i <= size; i++) {
      const from = (linear.length + i) * width + linear.length;
      reduced.set(products.subarray(from, from + size + 1), i * (size + 1));
      if (i < size && !(products[from + i] >= CANCELLED * before[linear.length + i])) return false;
    }
    return true;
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
