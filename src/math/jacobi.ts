// Jacobi's methods find small singular values to high relative accuracy (Demmel and Veselić, 1992). That is needed to
// distinguish an ill-conditioned problem from a rank-deficient one.
import { dot, norm } from "./vector.js";

/** Only a guard against an endless loop: convergence is quadratic, and takes far fewer sweeps. */
const MAX_SWEEPS = 60;

/** A singular value or eigenvalue with its unit vector. */
export interface SpectralPair {
  readonly value: number;
  readonly vector: Float64Array;
}

export function unitVectors(n: number): Float64Array[] {
  const vectors: Float64Array[] = [];
  for (let k = 0; k < n; k++) {
    vectors.push(new Float64Array(n));
    vectors[k][k] = 1;
  }
  return vectors;
}

/** The tangent of the rotation that zeroes `off` in the symmetric matrix [[a, off], [off, b]]. */
function tangent(a: number, b: number, off: number): number {
  const ratio = (b - a) / (2 * off);
  return (ratio < 0 ? -1 : 1) / (Math.abs(ratio) + Math.hypot(1, ratio));
}

function rotate(u: Float64Array, v: Float64Array, tan: number): void {
  const cos = 1 / Math.sqrt(1 + tan * tan);
  for (let i = 0; i < u.length; i++) {
    const first = u[i];
    u[i] = cos * (first - tan * v[i]);
    v[i] = cos * (tan * first + v[i]);
  }
}

/** Visits every pair i < j until a whole sweep has rotated none. */
function sweep(n: number, rotatePair: (i: number, j: number) => boolean): void {
  for (let count = 0, rotated = true; rotated && count < MAX_SWEEPS; count++) {
    rotated = false;
    for (let i = 0; i < n; i++) for (let j = i + 1; j < n; j++) rotated = rotatePair(i, j) || rotated;
  }
}

/** The singular values and right singular vectors of the matrix with these columns, largest first. */
export function singularPairs(matrix: readonly Float64Array[]): SpectralPair[] {
  const columns = matrix.map((column) => column.slice());
  const vectors = unitVectors(columns.length);
  sweep(columns.length, (i, j) => {
    const off = dot(columns[i], columns[j]);
    if (off === 0) return false;
    const [a, b] = [dot(columns[i], columns[i]), dot(columns[j], columns[j])];
    if (!(Math.abs(off) > 4 * Number.EPSILON * Math.sqrt(a) * Math.sqrt(b)) || a === 0 || b === 0) return false;
    const tan = tangent(a, b, off);
    rotate(columns[i], columns[j], tan);
    rotate(vectors[i], vectors[j], tan);
    return true;
  });
  return vectors.map((vector, k) => ({ value: norm(columns[k]), vector })).sort((p, q) => q.value - p.value);
}

/** The eigenvalues and eigenvectors of a symmetric n by n matrix, largest first. */
export function eigenpairs(matrix: Float64Array, n: number): SpectralPair[] {
  const rows = Array.from({ length: n }, (_, i) => matrix.slice(i * n, (i + 1) * n));
  const vectors = unitVectors(n);
  sweep(n, (i, j) => {
    const [a, b, off] = [rows[i][i], rows[j][j], rows[i][j]];
    if (!(Math.abs(off) > Number.EPSILON * Math.sqrt(Math.abs(a)) * Math.sqrt(Math.abs(b)))) return false;
    const tan = tangent(a, b, off);
    rotate(rows[i], rows[j], tan);
    rows[i][i] = a - tan * off;
    rows[j][j] = b + tan * off;
    rows[i][j] = rows[j][i] = 0;
    for (let k = 0; k < n; k++) {
      rows[k][i] = rows[i][k];
      rows[k][j] = rows[j][k];
    }
    rotate(vectors[i], vectors[j], tan);
    return true;
  });
  return vectors.map((vector, k) => ({ value: rows[k][k], vector })).sort((p, q) => q.value - p.value);
}
