import { polynomial } from "./polynomial.js";
import { LGAMMA } from "./tables.js";

export const EULER_GAMMA = 0.5772156649015329;

/** B₂, B₄, … */
const BERNOULLI = [1 / 6, -1 / 30, 1 / 42, -1 / 30, 5 / 66, -691 / 2730, 7 / 6, -3617 / 510];
const STIRLING = BERNOULLI.map((bernoulli, k) => bernoulli / ((2 * k + 2) * (2 * k + 1)));
/** From here on, Stirling's series is exact to rounding. */
const STIRLING_FROM = 10;

function stirling(x: number): number {
  return (x - 0.5) * (Math.log(x) - 1) + 0.5 * (Math.log(2 * Math.PI) - 1);
}

/** ln Γ(x) minus Stirling's approximation (x − ½)·ln x − x + ½·ln 2π, for x > 0. */
export function stirlingError(x: number): number {
  return x < STIRLING_FROM ? lgamma(x) - stirling(x) : polynomial(STIRLING, 1 / (x * x)) / x;
}

function lgammaNearTwo(offset: number): number {
  return offset * polynomial(LGAMMA, offset);
}

/** ln |Γ(x)|. */
export function lgamma(x: number): number {
  if (x >= STIRLING_FROM) return stirling(x) + stirlingError(x);
  if (x < -0.5) return Math.log(Math.PI / Math.abs(Math.sin(Math.PI * (x - Math.round(x))))) - lgamma(1 - x);
  if (x < 0.5) return lgammaNearTwo(x) - Math.log1p(x) - Math.log(Math.abs(x));
  if (x < 1.5) return lgammaNearTwo(x - 1) - Math.log(x);
  let product = 1;
  while (x > 2.5) product *= --x;
  return lgammaNearTwo(x - 2) + Math.log(product);
}

/** The derivative of cot(πx) of that order. Each is a polynomial in the cotangent, as cot′ = −1 − cot². */
function cotangentDerivative(order: number, x: number): number {
  let coefficients = [0, 1];
  for (let n = 0; n < order; n++) {
    const differentiated = coefficients.map((coefficient, k) => -Math.PI * k * coefficient);
    coefficients = [...differentiated, 0].map((_, k) => (differentiated[k + 1] ?? 0) + (differentiated[k - 1] ?? 0));
  }
  return polynomial(coefficients, 1 / Math.tan(Math.PI * (x - Math.round(x))));
}

/** x⁻ⁿ for a small whole n, several times faster than `**`. */
function inversePower(x: number, n: number): number {
  let power = 1;
  for (let k = 0; k < n; k++) power *= x;
  return 1 / power;
}

/** Derivative number `order` + 1 of ln Γ: digamma for 0, trigamma for 1. DLMF 5.15.5, 5.15.6 and 5.15.9. */
export function polygamma(order: number, x: number): number {
  const sign = order % 2 === 0 ? -1 : 1;
  if (x < 0) return -sign * polygamma(order, 1 - x) - Math.PI * cotangentDerivative(order, x);
  let factorial = 1;
  for (let k = 2; k <= order; k++) factorial *= k;

  let sum = 0;
  for (; x < STIRLING_FROM + 2 * order; x++) sum += inversePower(x, order + 1);
  const power = inversePower(x, order);
  let term = power;
  for (let k = 1; k <= BERNOULLI.length; k++) {
    term *= ((k === 1 ? 1 : 2 * k + order - 2) * (2 * k + order - 1)) / ((2 * k - 1) * 2 * k * x * x);
    sum += BERNOULLI[k - 1] * term;
  }
  return sign * factorial * (sum + power / (2 * x) + (order === 0 ? -Math.log(x) : power / order));
}

/**
 * polygamma(order, x + step) − polygamma(order, x) for x > 0, by the same series with each power replaced by its
 * difference, so that a small step keeps its digits. At order 0 it leaves out ln(1 + step/x), so the step may be ∞.
 */
export function polygammaDifference(order: number, x: number, step: number): number {
  const fall = (at: number, n: number): number => -inversePower(at, n) * Math.expm1(-n * Math.log1p(step / at));
  let sum = 0;
  let shift = 0;
  for (; x + shift < STIRLING_FROM + 2 * order; shift++) sum += fall(x + shift, order + 1);
  const far = x + shift;
  for (let k = 1, factor = 1; k <= BERNOULLI.length; k++) {
    factor *= ((k === 1 ? 1 : 2 * k + order - 2) * (2 * k + order - 1)) / ((2 * k - 1) * 2 * k);
    sum += BERNOULLI[k - 1] * factor * fall(far, order + 2 * k);
  }
  sum += fall(far, order + 1) / 2;
  sum += order === 0 ? Math.log1p(-shift / far / (1 + x / step)) : fall(far, order) / order;
  return (order % 2 === 0 ? 1 : -1) * tgamma(order + 1) * sum;
}

/** Γ(x). It is exact at the whole numbers whose factorial a double holds, and NaN at the negative ones. */
export function tgamma(x: number): number {
  if (x > 172) return Infinity;
  if (x < -0.5) {
    const nearest = Math.round(x);
    if (x === nearest) return NaN;
    // DLMF 5.5.3, with Γ(1 − x) in factors: 1 − x would round, and Γ overflows before its reciprocal underflows.
    const sine = (nearest % 2 === 0 ? 1 : -1) * Math.sin(Math.PI * (x - nearest));
    if (x > -170) return Math.PI / (sine * -x * tgamma(-x));
    return x < -200 ? 0 : tgamma(x + 1) / x;
  }
  if (x > 24) {
    const root = x ** (x / 2 - 0.25);
    return Math.sqrt(2 * Math.PI) * Math.exp(stirlingError(x)) * (root * Math.exp(-x)) * root;
  }
  if (x < 0.5) return Math.exp(lgammaNearTwo(x)) / (x * (1 + x));
  if (x < 1.5) return Math.exp(lgammaNearTwo(x - 1)) / x;
  let product = 1;
  while (x > 2.5) product *= --x;
  return product * Math.exp(lgammaNearTwo(x - 2));
}
