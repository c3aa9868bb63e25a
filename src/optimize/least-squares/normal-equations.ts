import { scratch } from "../../math/scratch.js";

/**
 * JᵀJ, Jᵀr and rᵀr of a least-squares problem, kept together as the Gram matrix of [J r]. Columns 0 to size − 1 are
 * those of the Jacobian J, and column `size` is the residual r.
 */
export class NormalEquations {
  private readonly width: number;
  /** Symmetric, and stored by rows. */
  private readonly gram: Float64Array;

  constructor(readonly size: number) {
    this.width = size + 1;
    this.gram = scratch(this.width ** 2);
  }

  /** The residual sum of squares, rᵀr. */
  get rss(): number {
    return this.gram[this.gram.length - 1];
  }

  /** The inner product of two columns. */
  entry(i: number, j: number): number {
    return this.gram[i * this.width + j];
  }

  diagonal(j: number): number {
    return this.gram[j * (this.width + 1)];
  }

  columnNorm(j: number): number {
    return Math.sqrt(this.diagonal(j));
  }

  /** Entry j of Jᵀr, which is half the gradient of the cost. */
  halfGradient(j: number): number {
    return this.gram[j * this.width + this.size];
  }

  /** A finite diagonal bounds all other entries. */
  isFinite(): boolean {
    for (let j = 0; j < this.width; j++) if (!(this.diagonal(j) < Infinity)) return false;
    return true;
  }

  /** A copy of the first `count` rows and columns, by rows. By default that is JᵀJ. */
  matrix(count = this.size): Float64Array {
    const matrix = scratch(count * count);
    for (let i = 0; i < count; i++) for (let j = 0; j < count; j++) matrix[i * count + j] = this.entry(i, j);
    return matrix;
  }

  clear(): void {
    for (let k = 0; k < this.gram.length; k++) this.gram[k] = 0;
  }

  /** Adds to the inner product of two columns. */
  add(i: number, j: number, value: number): void {
    this.gram[i * this.width + j] += value;
    if (i !== j) this.gram[j * this.width + i] += value;
  }

  /** Appends a row to [J r]. A sparse row comes with the `columns` that its entries stand in. */
  addRow(row: Float64Array, columns?: readonly number[]): void {
    for (let a = 0; a < row.length; a++)
      for (let b = 0; b <= a; b++) this.add(columns?.[a] ?? a, columns?.[b] ?? b, row[a] * row[b]);
  }

  /** Projects column k out of the later columns: one step of Gaussian elimination, which leaves its Schur complement. */
  eliminate(k: number): void {
    const { gram, width } = this;
    for (let i = k + 1; i < width; i++) {
      const factor = this.entry(i, k) / this.diagonal(k);
      if (factor !== 0) for (let j = k + 1; j < width; j++) gram[i * width + j] -= factor * gram[k * width + j];
    }
  }

  /** Becomes the last columns of a larger system. */
  copyTrailing(larger: NormalEquations): void {
    const { gram, width } = this;
    const offset = larger.size - this.size;
    for (let i = 0; i < width; i++)
      for (let j = 0; j < width; j++) gram[i * width + j] = larger.entry(offset + i, offset + j);
  }
}
