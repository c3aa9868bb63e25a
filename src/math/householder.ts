// Updates of the triangular factor R of a QR factorisation when rows are appended to the matrix.

/**
 * Appends a block of rows B by Householder reflections, so that RᵀR grows by BᵀB without that product being formed
 * (Golub and Van Loan, section 5.2). R is n by n. Column j of B is block[j·rows … (j + 1)·rows); B is overwritten.
 */
export function foldRows(r: Float64Array, n: number, block: Float64Array, rows: number): void {
  for (let k = 0; k < n; k++) {
    const pivotColumn = k * rows;
    let squares = 0;
    for (let i = 0; i < rows; i++) squares += block[pivotColumn + i] ** 2;
    if (squares === 0) continue;

    // The reflection's vector is (head, column k of the block); its sign avoids cancellation.
    const diagonal = r[k * n + k];
    const length = (diagonal < 0 ? -1 : 1) * Math.sqrt(diagonal * diagonal + squares);
    const head = diagonal + length;
    r[k * n + k] = -length;
    for (let j = k + 1; j < n; j++) {
      const column = j * rows;
      let product = head * r[k * n + j];
      for (let i = 0; i < rows; i++) product += block[pivotColumn + i] * block[column + i];
      if (product === 0) continue;
      const factor = product / head / length;
      r[k * n + j] -= factor * head;
      for (let i = 0; i < rows; i++) block[column + i] -= factor * block[pivotColumn + i];
    }
  }
}

/** Appends one row by Givens rotations. The row's entries before `first` must be zero; it is overwritten. */
export function foldRow(r: Float64Array, n: number, row: Float64Array, first = 0): void {
  for (let k = first; k < n; k++) {
    if (row[k] === 0) continue;
    const diagonal = r[k * n + k];
    const length = Math.sqrt(diagonal * diagonal + row[k] * row[k]) || Math.abs(row[k]);
    const cos = diagonal / length;
    const sin = row[k] / length;
    for (let j = k; j < n; j++) {
      const above = r[k * n + j];
      r[k * n + j] = cos * above + sin * row[j];
      row[j] = cos * row[j] - sin * above;
    }
  }
}
