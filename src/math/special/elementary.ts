// Functions whose textbook formulas overflow or cancel somewhere.
import { polynomial } from "./polynomial.js";

/** 1/2!, 1/3!, …: enough for |x| < ½. */
const EXP_REMAINDER = [1 / 2];
for (let k = 3; k <= 15; k++) EXP_REMAINDER.push(EXP_REMAINDER[k - 3] / k);

/** exp(x) − 1 − x. */
export function expRemainder(x: number): number {
  return Math.abs(x) < 0.5 ? x * x * polynomial(EXP_REMAINDER, x) : Math.exp(x) - 1 - x;
}

/** The logistic function 1/(1 + exp(−x)). */
export function expit(x: number): number {
  const small = Math.exp(-Math.abs(x));
  return (x < 0 ? small : 1) / (1 + small);
}

/** The remainder of a/b with the sign of b, as in Python. */
export function mod(a: number, b: number): number {
  const remainder = a % b;
  if (remainder === 0) return b < 0 ? -0 : 0;
  return remainder < 0 === b < 0 ? remainder : remainder + b;
}

/** The derivative of sin(x)/x of the given order; order 0 is the function. */
export function sinc(order: number, x: number): number {
  if (Math.abs(x) === Infinity) return 0;
  if (order === 0) return x === 0 ? 1 : Math.sin(x) / x;
  if (Math.abs(x) < 2) return sincSeries(order, x);
  // Leibniz's rule on x·f = sin x gives x·f⁽ⁿ⁾ + n·f⁽ⁿ⁻¹⁾ = sin⁽ⁿ⁾ x.
  let sine = Math.sin(x);
  let next = Math.cos(x);
  let value = sine / x;
  for (let n = 1; n <= order; n++) {
    const previous = sine;
    sine = next;
    next = -previous;
    value = (sine - n * value) / x;
  }
  return value;
}

/** Taylor's series, differentiated term by term: Σ ±xᵏ/(k!·(k + order + 1)) over the k that make k + order even. */
function sincSeries(order: number, x: number): number {
  const first = order % 2;
  let term = (first === 1 ? x : 1) * ((order + first) % 4 === 0 ? 1 : -1);
  let sum = 0;
  for (let k = first; k < 26; k += 2) {
    sum += term / (k + order + 1);
    term *= (-x * x) / ((k + 1) * (k + 2));
  }
  return sum;
}
