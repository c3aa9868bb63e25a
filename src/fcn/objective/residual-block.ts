import type { Kernel, Rows } from "../../formula/kernel/kernel.js";
import { roundingErrorAt } from "../../formula/structure/rounding-error.js";
import { rowOf } from "../../formula/structure/value-at.js";
import { foldRow, foldRows } from "../../math/householder.js";
import { scratch } from "../../math/scratch.js";
import { vectorOf } from "../../math/vector.js";
import type { NormalEquations } from "../../optimize/least-squares/normal-equations.js";
import type { ParameterLayout } from "../parameters/layout.js";
import type { CostGraph } from "./cost-graph.js";
import type { CostKernels, KernelPass } from "./cost-kernels.js";
import { whitenedKernel } from "./whitening.js";

/** One summand of a cost: a data set, a group, a prior, or the count of an extended fit. */
export interface ResidualBlock {
  readonly cost: CostGraph;
  readonly rows: Rows;
  /** Where each of its curve's parameters stands among all those of the fit. */
  readonly parameters: readonly number[];
  /** The norm of its data in units of the residual, ‖y/σ‖, which sets the rounding error of the cost. */
  readonly magnitude: number;
  /** False if its cost is in the units of y², rather than on the scale of −2 ln L. Default true. */
  readonly hasKnownDispersion?: boolean;
  /** The Cholesky factor of the covariance of correlated rows. */
  readonly whitening?: Float64Array;
  /** One row that stands for a known distribution, so that its scatter cannot be estimated from it. */
  readonly hasKnownVariance?: boolean;
}

/** The rows that the QR factorisation takes at a time, so that they stay in the cache. */
const QR_BLOCK = 512;

/** Evaluates a block on its own few parameters, and adds the result to vectors and matrices over all free ones. */
export class BlockEvaluator {
  readonly kernels: CostKernels;
  /** Its curve's parameters that are free, and where each stands in x. */
  private readonly free: readonly number[];
  readonly slots: readonly number[];
  private readonly values: Float64Array;
  private readonly totals: Float64Array;

  /** The parameters that are not free stay at their `values`. */
  constructor(
    readonly block: ResidualBlock,
    values: ArrayLike<number>,
    layout: ParameterLayout,
  ) {
    ({ free: this.free, slots: this.slots } = layout.local(block.parameters));
    this.values = vectorOf(block.parameters, (index) => values[index]);
    this.kernels = block.cost.kernels(this.free);
    this.totals = scratch(1 + ((this.free.length + 1) * (this.free.length + 2)) / 2);
  }

  value(x: Float64Array): number {
    return this.accumulate("value", x)[0];
  }

  addGradient(x: Float64Array, gradient: Float64Array): number {
    const totals = this.accumulate("gradient", x);
    for (let i = 0; i < this.slots.length; i++) gradient[this.slots[i]] += 2 * totals[1 + i];
    return totals[0];
  }

  addNormalEquations(x: Float64Array, normal: NormalEquations): number {
    let value = 0;
    for (const pass of this.kernels.rowPasses) {
      value += this.accumulate(pass, x)[0];
      this.addTriangle(1, this.slots.length + 1, normal);
    }
    return value;
  }

  /** Adds to the n by n matrix S, where half the Hessian is JᵀJ + S. */
  addSecondOrderTerm(x: Float64Array, matrix: Float64Array): void {
    const entries = this.kernels.secondOrderEntries();
    if (entries.length === 0) return;
    const totals = this.accumulate("secondOrder", x);
    entries.forEach(({ i, j }, k) => addSymmetric(matrix, x.length, this.slots[i], this.slots[j], totals[k]));
  }

  /** Adds to the n by n covariance of half the gradient, estimated from the rows' scatter. */
  addScores(x: Float64Array, scores: NormalEquations): void {
    if (this.slots.length === 0) return;
    this.accumulate(this.block.hasKnownVariance ? "normal" : "scores", x);
    this.addTriangle(this.block.hasKnownVariance ? 1 : 0, this.slots.length, scores);
  }

  /** Folds its rows of [J r] into the n + 1 by n + 1 triangle. */
  foldInto(x: Float64Array, triangle: Float64Array): void {
    const { rows, whitening } = this.block;
    const width = this.slots.length + 1;
    const own = new Float64Array(width * width);
    const blockRows = whitening ? rows.length : Math.min(rows.length, QR_BLOCK);
    const block = new Float64Array((1 + width) * blockRows);
    for (const pass of this.kernels.rowPasses) {
      const kernel = this.kernelAt(pass, x);
      for (let from = 0; from < rows.length; from += blockRows) {
        const count = Math.min(blockRows, rows.length - from);
        kernel.evaluate(this.values, rows, from, from + count, block);
        foldRows(own, width, block.subarray(count), count);
      }
    }
    const row = new Float64Array(x.length + 1);
    for (let i = 0; i < width; i++) {
      row.fill(0);
      for (let j = i; j < width; j++) row[this.slots[j] ?? x.length] = own[i * width + j];
      foldRow(triangle, x.length + 1, row);
    }
  }

  private accumulate(pass: KernelPass, x: Float64Array): Float64Array {
    this.kernelAt(pass, x).accumulate(this.values, this.block.rows, this.totals);
    return this.totals;
  }

  private kernelAt(pass: KernelPass, x: Float64Array): Kernel {
    for (let i = 0; i < this.free.length; i++) this.values[this.free[i]] = x[this.slots[i]];
    const compiled = this.kernels.pass(pass);
    return this.block.whitening ? whitenedKernel(compiled, this.block.whitening) : compiled.kernel;
  }

  /** Spreads a packed triangle of the totals over a matrix; an entry past the free parameters is the residual's. */
  private addTriangle(offset: number, count: number, normal: NormalEquations): void {
    const { slots, totals } = this;
    for (let i = 0, next = offset; i < count; i++) {
      const row = i < slots.length ? slots[i] : normal.size;
      for (let j = 0; j <= i; j++) normal.add(row, j < i ? slots[j] : row, totals[next++]);
    }
  }
}

function addSymmetric(matrix: Float64Array, width: number, i: number, j: number, value: number): void {
  matrix[i * width + j] += value;
  if (i !== j) matrix[j * width + i] += value;
}

/** The length of the rounding errors of a block's residuals, estimated from its first, middle and last rows. */
export function roundingErrorOf({ cost, rows, parameters }: ResidualBlock, values: Float64Array): number {
  const own = parameters.map((index) => values[index]);
  const errors = [0, rows.length >> 1, rows.length - 1].map((row) =>
    roundingErrorAt(cost.residual, rowOf(rows.columns, row), own),
  );
  return Math.hypot(...errors) * Math.sqrt(rows.length / errors.length);
}
