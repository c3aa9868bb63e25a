// The regularised incomplete gamma and beta functions. Their leading factors are in Loader's saddle-point form, in
// which nothing large cancels, so they hold at millions of degrees of freedom.
import { stirlingError } from "./gamma.js";

/** The two tails of a distribution at a point, as logarithms, which do not underflow. */
export interface Tails {
  readonly logLower: number;
  readonly logUpper: number;
  /** The log density of ln x for the gamma distribution, and of ln(x/(1 − x)) for the beta. */
  readonly logDensity: number;
}

/** k·ln(k/mean) + mean − k. The caller supplies `difference`, k − mean, which it can compute without cancellation. */
function deviance(k: number, mean: number, difference: number): number {
  const v = difference / 2 / (k / 2 + mean / 2);
  if (!(Math.abs(v) < 0.3)) {
    const ratio = k / mean;
    return k * (ratio > 1e-290 && ratio < 1e290 ? Math.log(ratio) : Math.log(k) - Math.log(mean)) - difference;
  }
  let series = 0;
  for (let odd = 33; odd > 1; odd -= 2) series = (series + 1 / odd) * v * v;
  return v * (difference + k * (2 * series));
}

/** first + a₁/(b₁ + a₂/(b₂ + …)), by Lentz's method. */
function continuedFraction(first: number, a: (m: number) => number, b: (m: number) => number): number {
  let value = first;
  let c = first;
  let d = 0;
  for (let m = 1; ; m++) {
    const numerator = a(m);
    const denominator = b(m);
    d = 1 / (denominator + numerator * d);
    c = denominator + numerator / c;
    value *= c * d;
    if (!(Math.abs(c * d - 1) > Number.EPSILON)) return value;
  }
}

function logComplement(logTail: number): number {
  return Math.log1p(-Math.exp(logTail));
}

/** ln(xᵃ·exp(−x)/Γ(a)). */
export function gammaLogDensity(a: number, x: number): number {
  return 0.5 * Math.log(a / (2 * Math.PI)) - stirlingError(a) - deviance(a, x, a - x);
}

/** P(a, x) and Q(a, x), for finite positive arguments. DLMF 8.7.1 and the even part of 8.9.2. */
export function incompleteGamma(a: number, x: number): Tails {
  const logDensity = gammaLogDensity(a, x);
  if (x < a + 1) {
    let sum = 1;
    for (let m = 1, term = 1; term > 1e-18 * sum; m++) sum += term *= x / (a + m);
    const logLower = logDensity + Math.log(sum / a);
    return { logLower, logUpper: logComplement(logLower), logDensity };
  }
  const fraction = continuedFraction(
    x - a + 1,
    (m) => m * (a - m),
    (m) => x - a + 1 + 2 * m,
  );
  const logUpper = logDensity - Math.log(fraction);
  return { logLower: logComplement(logUpper), logUpper, logDensity };
}

/** The continued fraction of DiDonato and Morris for Iₓ(a, b). `difference` is a − (a + b)·x. */
function betaFraction(a: number, b: number, x: number, difference: number): number {
  return continuedFraction(
    (a * (difference + 1)) / (a + 1),
    (m) => ((a + m - 1) * (a + b + m - 1) * m * (b - m) * x * x) / (a + 2 * m - 1) ** 2,
    (m) => m + (m * (b - m) * x) / (a + 2 * m - 1) + ((a + m) * (difference + 1 + m * (2 - x))) / (a + 2 * m + 1),
  );
}

/** ln(xᵃ·yᵇ/B(a, b)), where y = 1 − x. */
export function betaLogDensity(a: number, b: number, x: number, y: number): number {
  const n = a + b;
  const difference = a * y - b * x;
  return (
    0.5 * Math.log((Math.min(a, b) * (Math.max(a, b) / n)) / (2 * Math.PI)) +
    (stirlingError(n) - stirlingError(a) - stirlingError(b)) -
    (deviance(a, n * x, difference) + deviance(b, n * y, -difference))
  );
}

/** Iₓ(a, b) and its complement. It takes the odds x/(1 − x), from which both x and 1 − x follow accurately. */
export function incompleteBeta(a: number, b: number, odds: number): Tails {
  return betaTails(a, b, odds < 1 ? odds / (1 + odds) : 1 / (1 + 1 / odds), 1 / (1 + odds));
}

/** Iₓ(a, b) and its complement, where y = 1 − x. */
export function betaTails(a: number, b: number, x: number, y: number): Tails {
  const difference = a * y - b * x;
  const logDensity = betaLogDensity(a, b, x, y);
  if (difference > x - y) {
    const logLower = logDensity - Math.log(betaFraction(a, b, x, difference));
    return { logLower, logUpper: logComplement(logLower), logDensity };
  }
  const logUpper = logDensity - Math.log(betaFraction(b, a, y, -difference));
  return { logLower: logComplement(logUpper), logUpper, logDensity };
}
