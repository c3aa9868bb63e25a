import type { CholeskyCost } from "./cholesky-cost.js";

/** The least fraction of a column's length² that must be its own if JᵀJ is to do for a search. */
const MIN_INDEPENDENT = 1e-9;
const MAX_POINTS = 10;

/**
 * Whether some column of J is nearly spanned by those before it wherever one looks, as the square of a timestamp is.
 * Among many peaks some two will coincide at any one `point`, but never the same two.
 */
export function isAlwaysIllConditioned(objective: CholeskyCost, point: () => Float64Array): boolean {
  const width = objective.size + 1;
  const triangle = new Float64Array(width * width);
  let suspects = Array.from({ length: objective.size }, (_, j) => j);
  for (let count = 0; count < MAX_POINTS && suspects.length > 0; count++) {
    objective.triangularize(point(), triangle);
    if (triangle.some(Boolean))
      suspects = suspects.filter(
        (j) => triangle[j * (width + 1)] ** 2 < MIN_INDEPENDENT * columnLength(triangle, width, j) ** 2,
      );
  }
  return suspects.length > 0;
}

/** Of a column of an upper triangle. */
export function columnLength(triangle: Float64Array, width: number, column: number): number {
  let squares = 0;
  for (let i = 0; i <= column; i++) squares += triangle[i * width + column] ** 2;
  return Math.sqrt(squares);
}
