import type { Cost } from "../../fitters/refit.js";
import { foldRow } from "../../math/householder.js";
import { addScaled } from "../../math/vector.js";
import type { NormalEquations } from "../../optimize/least-squares/normal-equations.js";
import type { Quantity } from "./quantity.js";

/**
 * A cost with one more residual, (quantity − target)/width, which draws a formula of the parameters towards a target. For
 * any width its minimum lies exactly on the profile of that formula, and it nears the target as the width shrinks.
 */
export class QuadraticPenalty implements Cost {
  readonly size: number;
  readonly rows: number;
  readonly magnitude: number;
  readonly precision: number;
  readonly valuePrecision: number | undefined;
  readonly isLinear = false;
  /** The row of [J r]. */
  private readonly row: Float64Array;

  constructor(
    private readonly cost: Cost,
    private readonly quantity: Quantity,
    private readonly target: number,
    private readonly width: number,
  ) {
    ({
      size: this.size,
      rows: this.rows,
      magnitude: this.magnitude,
      precision: this.precision,
      valuePrecision: this.valuePrecision,
    } = cost);
    this.row = new Float64Array(cost.size + 1);
  }

  value(x: Float64Array): number {
    return this.cost.value(x) + ((this.quantity.evaluate(x) - this.target) / this.width) ** 2;
  }

  gradient(x: Float64Array, out: Float64Array): number {
    const value = this.cost.gradient(x, out);
    const residual = this.fillRow(x);
    addScaled(out, 2 * residual, this.row);
    return value + residual ** 2;
  }

  linearize(x: Float64Array, normal: NormalEquations): number {
    const value = this.cost.linearize(x, normal) + this.fillRow(x) ** 2;
    normal.addRow(this.row);
    return value;
  }

  triangularize(x: Float64Array, triangle: Float64Array): void {
    this.cost.triangularize(x, triangle);
    this.fillRow(x);
    foldRow(triangle, this.size + 1, this.row);
  }

  private fillRow(x: Float64Array): number {
    const { row, size } = this;
    row[size] = this.quantity.evaluate(x, row.subarray(0, size)) - this.target;
    for (let j = 0; j <= size; j++) row[j] /= this.width;
    return row[size];
  }
}
