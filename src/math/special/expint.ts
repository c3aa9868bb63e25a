import { EULER_GAMMA } from "./gamma.js";

/** The exponential integral E₁(x), for x ≥ 0. */
export function expint(x: number): number {
  if (x > 746) return 0;
  if (x > 1) {
    // The even part of the continued fraction DLMF 6.9.1, from its far end. After m terms its error is exp(−4√(mx)).
    let tail = 0;
    for (let m = Math.ceil(6 + 100 / x); m > 0; m--) tail = (m * m) / (x + 2 * m + 1 - tail);
    return Math.exp(-x) / (x + 1 - tail);
  }
  // DLMF 6.6.2
  let sum = 0;
  for (let k = 1, term = -1; k <= 18; k++) {
    term *= -x / k;
    sum += term / k;
  }
  return sum - EULER_GAMMA - Math.log(x);
}
