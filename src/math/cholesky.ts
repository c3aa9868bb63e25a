// Matrices in math/ are square, n by n, and stored by rows in one Float64Array.

/**
 * Cholesky factorisation: writes the upper triangular R with RᵀR = A, reading only A's upper triangle; `r` may be `a`.
 * Returns the smallest ratio of a squared pivot to its diagonal entry, which estimates the reciprocal condition number
 * of A scaled to a unit diagonal, or 0 if A is not positive definite.
 */
export function cholesky(a: Float64Array, n: number, r: Float64Array): number {
  let minPivotRatio = 1;
  for (let i = 0; i < n; i++) {
    const diagonal = a[i * n + i];
    for (let j = 0; j < i; j++) r[i * n + j] = 0;
    for (let j = i; j < n; j++) r[i * n + j] = a[i * n + j];
    for (let k = 0; k < i; k++) {
      const factor = r[k * n + i];
      // The matrix of a joint fit is mostly zeros. Skipping them makes the work nearly linear in the number of groups.
      if (factor !== 0) for (let j = i; j < n; j++) r[i * n + j] -= factor * r[k * n + j];
    }
    const pivot = r[i * n + i];
    if (!(pivot > 0 && pivot < Infinity)) return 0;
    minPivotRatio = Math.min(minPivotRatio, pivot / diagonal);
    const root = Math.sqrt(pivot);
    for (let j = i; j < n; j++) r[i * n + j] /= root;
  }
  return minPivotRatio;
}

/** Overwrites b with the solution of R x = b. */
export function solveUpper(r: Float64Array, n: number, b: Float64Array): void {
  for (let i = n - 1; i >= 0; i--) {
    let sum = b[i];
    for (let j = i + 1; j < n; j++) sum -= r[i * n + j] * b[j];
    b[i] = sum / r[i * n + i];
  }
}

/** Overwrites b with the solution of Rᵀx = b. */
export function solveUpperTransposed(r: Float64Array, n: number, b: Float64Array): void {
  for (let i = 0; i < n; i++) {
    const value = b[i] / r[i * n + i];
    b[i] = value;
    if (value !== 0) for (let j = i + 1; j < n; j++) b[j] -= r[i * n + j] * value;
  }
}
