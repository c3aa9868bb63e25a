import { addScaled } from "../../math/vector.js";
import type { Constraints } from "../solver.js";

/** The constraints' values and gradients at one point. */
export class LinearizedConstraints {
  readonly values: Float64Array;
  /** The rows of the Jacobian. */
  readonly normals: readonly Float64Array[];
  private readonly jacobian: Float64Array;

  constructor(
    readonly constraints: Constraints,
    n: number,
  ) {
    const m = constraints.isEquality.length;
    this.values = new Float64Array(m);
    this.jacobian = new Float64Array(m * n);
    this.normals = Array.from({ length: m }, (_, i) => this.jacobian.subarray(i * n, (i + 1) * n));
  }

  /** Takes the values alone, and leaves the gradients as they were. */
  evaluateAt(x: Float64Array): this {
    this.constraints.evaluate(x, this.values);
    return this;
  }

  linearizeAt(x: Float64Array): this {
    this.constraints.evaluate(x, this.values, this.jacobian);
    return this;
  }

  isFinite(): boolean {
    return this.values.every(Number.isFinite) && this.jacobian.every(Number.isFinite);
  }

  /** Each value where its constraint is broken, and 0 where it holds. */
  violations(): Float64Array {
    return this.values.map((value, i) => (this.constraints.isEquality[i] ? value : Math.min(value, 0)));
  }

  /** gradient ← gradient − Σ weightᵢ∇cᵢ */
  subtractFrom(gradient: Float64Array, weights: Float64Array): Float64Array {
    for (const [i, weight] of weights.entries()) if (weight !== 0) addScaled(gradient, -weight, this.normals[i]);
    return gradient;
  }
}
