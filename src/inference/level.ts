import { rule } from "../check.js";
import { chiSquaredQuantile, fQuantile, ONE_SIGMA } from "../math/distributions.js";
import type { Solution } from "./solution.js";

/** How sure an interval, a band or a contour is to be. */
export interface LevelOption {
  /** The chance that it holds the truth, such as 0.95. Default: one sigma, 0.6827. */
  readonly level?: number;
}

export const levelRule = rule(
  "a probability above 0 and below 1, such as 0.95",
  (value) => typeof value === "number" && value > 0 && value < 1,
);

/**
 * How many standard errors a region of this level reaches in so many dimensions. Errors that were estimated from the
 * rows' scatter are themselves uncertain, and take F or Student's t in place of chi-squared or the normal.
 */
export function criticalValue({ errorScale, covarianceKind, dof }: Solution, level: number, dimensions = 1): number {
  const isEstimated = errorScale === "scaled" || covarianceKind === "sandwich";
  if (isEstimated) return Math.sqrt(dimensions * fQuantile(level, dimensions, dof));
  return knownCriticalValue(level, dimensions);
}

/** The same where the scale of the errors is known. */
export function knownCriticalValue(level: number, dimensions: number): number {
  return level === ONE_SIGMA && dimensions === 1 ? 1 : Math.sqrt(chiSquaredQuantile(level, dimensions));
}
