// Bessel functions of whole order, by the recurrences DLMF 10.6.1 and 10.29.1 in the direction in which each is stable:
// upwards from orders 0 and 1 for Y and K, and for J while n < x; otherwise downwards, by Miller's algorithm.
import { EULER_GAMMA } from "./gamma.js";

/** The values at orders 0 and 1. */
interface FirstOrders {
  readonly zeroth: number;
  readonly first: number;
}

/** The work grows with the order, so beyond this one the result is NaN. */
const MAX_ORDER = 10_000;
/** Below this x, J and I equal the first terms of their power series. */
const LEADING_TERM_BELOW = 1e-8;
/** From this x on, Hankel's expansions of orders 0 and 1 are exact to rounding. */
const HANKEL_FROM = 20;
/** A recurrence is divided by 2 to this power whenever it exceeds that, so that it does not overflow. */
const RESCALE_BITS = 512;
const RESCALE = 2 ** RESCALE_BITS;
/** ln 2 as the sum of two doubles. The first is short, so that its multiples are exact. */
const LN2_HEAD = 0.6931471803691238;
const LN2_REST = 1.9082149292705877e-10;
/** The step of the trapezoid rule for K, and exp(−s²) at its nodes. */
const STEP = 0.1875;
const WEIGHTS = Float64Array.from({ length: 35 }, (_, k) => (k === 0 ? 0.5 : Math.exp(-((k * STEP) ** 2))));

function isOrder(n: number): boolean {
  return Number.isInteger(n) && Math.abs(n) <= MAX_ORDER;
}

/** (−1)ⁿ if the order or argument is to be reflected, and otherwise 1. */
function parity(n: number, isReflected: boolean): number {
  return isReflected && n % 2 !== 0 ? -1 : 1;
}

/** mantissa·2^bits·exp(x), where the factors may overflow though the product does not. */
function unscaled(mantissa: number, bits: number, x: number): number {
  if (bits === 0 && Math.abs(x) < 700) return mantissa * Math.exp(x);
  const twos = Math.round(x / Math.LN2);
  const half = Math.floor((bits + twos) / 2);
  return mantissa * Math.exp(x - twos * LN2_HEAD - twos * LN2_REST) * 2 ** half * 2 ** (bits + twos - half);
}

/** (x/2)ⁿ/n! */
function leadingTerm(n: number, x: number): number {
  let term = 1;
  for (let k = 1; k <= n && term > 0; k++) term *= x / (2 * k);
  return term;
}

/** An even order at which J(x) is negligible beside its values up to the order `top` ≥ x. From DLMF 10.19.8. */
function negligibleOrder(top: number): number {
  return 2 * Math.ceil(top / 2 + 6 * Math.cbrt(top) + 3);
}

/**
 * Miller's algorithm (DLMF 3.6(iii)) from the order `start`. With `sign` −1 it gives J, normalised by
 * J₀ + 2J₂ + 2J₄ + … = 1. With +1 it gives I, by I₀ + 2I₁ + 2I₂ + … = exp(x).
 */
function recurDownwards(n: number, x: number, sign: number, start: number): number {
  let above = 0;
  let current = 1;
  let sum = 0;
  let wanted = 0;
  let bits = 0;
  for (let k = start; k > 0; k--) {
    if (sign > 0 || k % 2 === 0) sum += 2 * current;
    const below = ((2 * k) / x) * current + sign * above;
    above = current;
    current = below;
    if (current > RESCALE) {
      above /= RESCALE;
      current /= RESCALE;
      sum /= RESCALE;
      if (k <= n) bits -= RESCALE_BITS;
    }
    if (k - 1 === n) wanted = current;
  }
  return unscaled(wanted / (sum + current), bits, sign > 0 ? x : 0);
}

/** The value at order n, times exp(`exponent`). `sign` is −1 for J and Y, and +1 for K. */
function recurUpwards(n: number, x: number, sign: number, { zeroth, first }: FirstOrders, exponent = 0): number {
  let below = zeroth;
  let current = n === 0 ? zeroth : first;
  let bits = 0;
  for (let k = 1; k < n && Number.isFinite(current); k++) {
    if (Math.abs(current) > RESCALE) {
      below /= RESCALE;
      current /= RESCALE;
      bits += RESCALE_BITS;
    }
    const above = ((2 * k) / x) * current + sign * below;
    below = current;
    current = above;
  }
  return unscaled(current, bits, exponent);
}

/** P·cosine − Q·sine, with the series P and Q of Hankel's expansion, DLMF 10.17.3. */
function hankelSum(order: number, x: number, cosine: number, sine: number): number {
  const mu = 4 * order * order;
  let p = 1;
  let q = 0;
  for (let k = 1, term = 1; k < 2 * HANKEL_FROM && Math.abs(term) > 1e-17; k += 2) {
    q += term *= (mu - (2 * k - 1) ** 2) / (8 * k) / x;
    p += term *= ((2 * k + 1) ** 2 - mu) / (8 * k + 8) / x;
  }
  return p * cosine - q * sine;
}

/** J or Y at large x. The phase x − π/4 is never formed, since it would round. */
function hankel(x: number, kind: "J" | "Y"): FirstOrders {
  const amplitude = 1 / (Math.sqrt(Math.PI) * Math.sqrt(x));
  const cosine = amplitude * Math.cos(x);
  const sine = amplitude * Math.sin(x);
  const c = kind === "J" ? cosine + sine : sine - cosine;
  const s = kind === "J" ? sine - cosine : -cosine - sine;
  return { zeroth: hankelSum(0, x, c, s), first: hankelSum(1, x, s, -c) };
}

/** For x < 1: K (DLMF 10.31.2) with `sign` +1, and Y (10.8.2) with −1. Order 1 is minus the derivative of order 0. */
function logarithmicSeries(x: number, sign: number): FirstOrders {
  let harmonic = Math.LN2 - EULER_GAMMA - Math.log(x);
  let zeroth = harmonic;
  let first = 1;
  for (let k = 1, term = 1; k <= 10; k++) {
    term *= (sign * x * x) / (4 * k * k);
    harmonic += 1 / k;
    zeroth += term * harmonic;
    first += term * (1 - 2 * k * harmonic);
  }
  const factor = sign > 0 ? 1 : -2 / Math.PI;
  return { zeroth: factor * zeroth, first: (factor * first) / x };
}

/** Y for moderate x, by Neumann's series in J (DLMF 10.23.16) and its derivative, summed along Miller's recurrence. */
function neumannSeries(x: number): FirstOrders {
  let odd = 0;
  let even = 1;
  let norm = 0;
  let zeroth = 0;
  let first = 0;
  for (let k = negligibleOrder(x); k > 0; k -= 2) {
    const weight = (k % 4 === 0 ? 2 : -2) / k;
    const oddBelow = ((2 * k) / x) * even - odd;
    norm += 2 * even;
    zeroth -= 2 * weight * even;
    first += weight * (oddBelow - odd);
    odd = oddBelow;
    even = ((2 * k - 2) / x) * odd - even;
  }
  const log = Math.log(x / 2) + EULER_GAMMA;
  const factor = 2 / (Math.PI * (norm + even));
  return { zeroth: factor * (zeroth + log * even), first: factor * (first + log * odd - even / x) };
}

/** exp(x)·K for x ≥ 1: the trapezoid rule on DLMF 10.32.9, in the variable s with s² = x·(cosh t − 1). */
function scaledK(x: number): FirstOrders {
  let sum = 0;
  let moment = 0;
  for (let k = 0; k < WEIGHTS.length; k++) {
    const square = k * k * STEP * STEP;
    const term = WEIGHTS[k] / Math.sqrt(2 * x + square);
    sum += term;
    moment += term * square;
  }
  return { zeroth: 2 * STEP * sum, first: 2 * STEP * (sum + moment / x) };
}

/** The Bessel function of the first kind. */
export function besselJ(n: number, x: number): number {
  if (!isOrder(n) || Number.isNaN(x)) return NaN;
  if (n < 0 || x < 0) return parity(n, n < 0 !== x < 0) * besselJ(Math.abs(n), Math.abs(x));
  if (x < LEADING_TERM_BELOW) return leadingTerm(n, x);
  if (x === Infinity) return 0;
  if (x >= HANKEL_FROM && x > n) return recurUpwards(n, x, -1, hankel(x, "J"));
  return recurDownwards(n, x, -1, negligibleOrder(Math.max(n, x)));
}

/** The Bessel function of the second kind, for x ≥ 0. */
export function besselY(n: number, x: number): number {
  if (!isOrder(n) || !(x >= 0)) return NaN;
  if (n < 0) return parity(n, true) * besselY(-n, x);
  if (x === 0) return -Infinity;
  if (x === Infinity) return 0;
  if (x < 1) return recurUpwards(n, x, -1, logarithmicSeries(x, -1));
  return recurUpwards(n, x, -1, x < HANKEL_FROM ? neumannSeries(x) : hankel(x, "Y"));
}

/** The modified Bessel function of the first kind. */
export function besselI(n: number, x: number): number {
  if (!isOrder(n) || Number.isNaN(x)) return NaN;
  if (n < 0 || x < 0) return parity(n, x < 0) * besselI(Math.abs(n), Math.abs(x));
  if (x < LEADING_TERM_BELOW) return leadingTerm(n, x);
  if (x > 720 + n) return Infinity;
  // For large x, Iₖ falls like exp(−k²/2x).
  return recurDownwards(n, x, 1, Math.ceil(Math.sqrt(n * n + 80 * x)) + 10);
}

/** The modified Bessel function of the second kind, for x ≥ 0. */
export function besselK(n: number, x: number): number {
  if (!isOrder(n) || !(x >= 0)) return NaN;
  if (n < 0) return besselK(-n, x);
  if (x === 0) return Infinity;
  if (x > 750 + n) return 0;
  return x < 1 ? recurUpwards(n, x, 1, logarithmicSeries(x, 1)) : recurUpwards(n, x, 1, scaledK(x), -x);
}
