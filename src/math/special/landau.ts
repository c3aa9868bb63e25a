import { LANDAU, LANDAU_BREAKS } from "./tables.js";

/** Added to x before its logarithm is taken. The density underflows well above x = −9. */
export const LANDAU_SHIFT = 9;

/**
 * The log density with its two asymptotic tails removed, ln φ(x) + exp(−x − 1) + 2s, as a function of s = ln(x + 9), or
 * its derivative of the given order. It is a piecewise polynomial, and tends to 0 as s grows.
 */
export function landauRemainder(order: number, s: number): number {
  let piece = 0;
  while (s >= LANDAU_BREAKS[piece + 1]) piece++;
  if (piece === LANDAU.length) return 0;
  const coefficients = LANDAU[piece];
  const radius = (LANDAU_BREAKS[piece + 1] - LANDAU_BREAKS[piece]) / 2;
  const t = (s - LANDAU_BREAKS[piece]) / radius - 1;
  let sum = 0;
  for (let k = coefficients.length - 1; k >= order; k--) {
    let coefficient = coefficients[k];
    for (let j = 0; j < order; j++) coefficient *= (k - j) / radius;
    sum = sum * t + coefficient;
  }
  return sum;
}

/** Landau's density φ(x) = (1/π)∫ exp(−t·ln t − xt)·sin(πt) dt over t > 0. */
export function landau(x: number): number {
  const shifted = x + LANDAU_SHIFT;
  if (shifted < 1) return 0;
  return Math.exp(landauRemainder(0, Math.log(shifted)) - Math.exp(-x - 1)) / (shifted * shifted);
}
