import type { RoughCost } from "./rough-cost.js";

/** The least share of a column's length² that must be its own if JᵀJ is to do for a search. */
const LEAST_SHARE = 1e-9;
const MOST_POINTS = 10;

/**
 * Whether some column of J is nearly spanned by those before it wherever one looks, as the square of a timestamp is.
 * Among many peaks some two will coincide at any one `point`, but never the same two.
 */
export function isAlwaysIllConditioned(objective: RoughCost, point: () => Float64Array): boolean {
  const width = objective.size + 1;
  const triangle = new Float64Array(width * width);
  let doubted = Array.from({ length: objective.size }, (_, j) => j);
  for (let count = 0; count < MOST_POINTS && doubted.length > 0; count++) {
    objective.triangularize(point(), triangle);
    if (triangle.some(Boolean))
      doubted = doubted.filter(
        (j) => triangle[j * (width + 1)] ** 2 < LEAST_SHARE * columnLength(triangle, width, j) ** 2,
      );
  }
  return doubted.length > 0;
}

/** Of a column of an upper triangle. */
export function columnLength(triangle: Float64Array, width: number, column: number): number {
  let squares = 0;
  for (let i = 0; i <= column; i++) squares += triangle[i * width + column] ** 2;
  return Math.sqrt(squares);
}
