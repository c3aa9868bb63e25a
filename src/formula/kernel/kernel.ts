import type { Tableau } from "../../math/ode/vector-field.js";

/** Columns of equal length, in the order of the graph's column indices. */
export interface Rows {
  readonly columns: readonly Float64Array[];
  readonly length: number;
}

export type Backend = "simd" | "interpreter";

/** Compiled expressions. Its outputs are the `sums` it was compiled from, then the `products`. */
export interface Kernel {
  readonly backend: Backend;

  /** Writes output k of row i, for from ≤ i < to, to out[k·(to − from) + i − from]. */
  evaluate(parameters: Float64Array, rows: Rows, from: number, to: number, out: Float64Array): void;

  /**
   * One pass over all rows. Writes the total of each of the s `sums` to out[0…s), then Σ uᵢuⱼ for the `products` u
   * as a packed lower triangle: entry (i, j ≤ i) is at out[s + i(i + 1)/2 + j].
   */
  accumulate(parameters: Float64Array, rows: Rows, out: Float64Array): void;
}

/** Compiled expressions of one point, whose entries are the graph's columns. */
export interface ScalarKernel {
  /** All that depends on the parameters alone, in the form that the other methods take. */
  uniformsAt(parameters: Float64Array): Float64Array;
  evaluate(uniforms: Float64Array, point: Float64Array, out: Float64Array): void;
  /** For expressions that are the rates of the point's entries: see `VectorField`. The tableau is always the same. */
  explicitStep(uniforms: Float64Array, tableau: Tableau, z: Float64Array, h: number, out: Float64Array): void;
}
