// Tail probabilities and quantiles. Each is NaN outside its domain, such as at zero degrees of freedom.
import { erfc, erfcx, expOfSquare } from "./special/erf.js";
import { incompleteBeta, incompleteGamma, type Tails } from "./special/incomplete.js";
import { clamp } from "./vector.js";

/** A distribution on x > 0. */
type Distribution = (x: number) => Tails;

/** The chance that a normal variable lies within one standard deviation of its mean. */
export const ONE_SIGMA = 0.6826894921370859;

/** The largest Newton step in ln x. It keeps a start far out in a tail from overshooting into overflow or underflow. */
const MAX_LOG_STEP = 4;
/** Enough Newton steps of the largest size to cross the whole range of doubles, about 1450 in ln x. */
const MAX_NEWTON_STEPS = 400;

function chiSquared(dof: number): Distribution {
  return (x) => incompleteGamma(dof / 2, x / 2);
}

function fisher(d1: number, d2: number): Distribution {
  return (f) => (d2 === Infinity ? chiSquared(d1)(f * d1) : incompleteBeta(d1 / 2, d2 / 2, f * (d1 / d2)));
}

function survival(distribution: Distribution, x: number): number {
  if (x <= 0) return 1;
  return x === Infinity ? 0 : Math.exp(distribution(x).logUpper);
}

/**
 * The x with these probabilities below and above it, by Newton's method on the logarithm of the smaller tail against
 * ln x. That function is concave for both distributions, so any start converges.
 */
function quantile(distribution: Distribution, start: number, below: number, above: number): number {
  if (below === 0) return 0;
  if (above === 0) return Infinity;
  const target = Math.log(Math.min(below, above));
  let x = start;
  for (let count = 0; count < MAX_NEWTON_STEPS && x > 0 && x < Infinity; count++) {
    const { logLower, logUpper, logDensity } = distribution(x);
    const [logTail, direction] = below < above ? [logLower, 1] : [logUpper, -1];
    const step = direction * (target - logTail) * Math.exp(logTail - logDensity);
    x *= Math.exp(clamp(step, -MAX_LOG_STEP, MAX_LOG_STEP));
    if (Math.abs(step) < 1e-12) break;
  }
  return x;
}

/** The probability that chi-squared exceeds x. */
export function chiSquaredSurvival(x: number, dof: number): number {
  return dof > 0 ? survival(chiSquared(dof), x) : NaN;
}

/** The value that chi-squared stays below with probability p. */
export function chiSquaredQuantile(p: number, dof: number): number {
  return dof > 0 ? quantile(chiSquared(dof), dof, p, 1 - p) : NaN;
}

/** The probability that F exceeds f, with d1 degrees of freedom in the numerator and d2 in the denominator. */
export function fSurvival(f: number, d1: number, d2: number): number {
  return d1 > 0 && d2 > 0 ? survival(fisher(d1, d2), f) : NaN;
}

/** The value that F stays below with probability p. */
export function fQuantile(p: number, d1: number, d2: number): number {
  return d1 > 0 && d2 > 0 ? quantile(fisher(d1, d2), 1, p, 1 - p) : NaN;
}

/** The probability that a standard normal variable is below z. In the lower tail, rounding z/√2 would cost z² ulp. */
export function normalCdf(z: number): number {
  return 0.5 * (z < -1 ? expOfSquare(z, -0.5) * erfcx(-z * Math.SQRT1_2) : erfc(-z * Math.SQRT1_2));
}
