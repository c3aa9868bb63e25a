// The principal branch of Lambert's W, the solution of W·exp(W) = x with W ≥ −1.
import { expRemainder } from "./elementary.js";
import { polynomial } from "./polynomial.js";

/** 1/e as the sum of two doubles, so that the distance from the branch point at −1/e keeps its digits. */
const INVERSE_E = 0.36787944117144233;
const INVERSE_E_REST = -1.2428753672788363e-17;
/** Below this x the unknown is 1 + W, by which the derivatives divide. */
const NEAR_BRANCH_POINT = -0.25;
/** Both starting values are within a few percent, from where Newton's method needs this many steps. */
const NEWTON_STEPS = 4;

/** q = 1 + W solves 1 + (q − 1)·exp(q) = 1 + e·x. The start is the series DLMF 4.13.6. */
function onePlusW(x: number): number {
  if (x === -INVERSE_E) return 0;
  const distance = Math.E * (x + INVERSE_E + INVERSE_E_REST);
  const p = Math.sqrt(2 * distance);
  let q = p * (1 - p * (1 / 3 - (11 / 72) * p));
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const remainder = expRemainder(q);
    q -= (q * q + (q - 1) * remainder - distance) / (q * (1 + q + remainder));
  }
  return q;
}

/** Solves W = ln(x/W), in which nothing overflows, from Winitzki's approximation. */
function awayFromBranchPoint(x: number): number {
  if (Math.abs(x) < 1e-17 || x === Infinity) return x;
  const log = Math.log1p(x);
  let w = log * (1 - Math.log1p(log) / (2 + log));
  for (let step = 0; step < NEWTON_STEPS; step++) w += (w * (Math.log(x / w) - w)) / (1 + w);
  return w;
}

/** p₁, p₂, …, as far as they have been needed. */
const NUMERATORS: number[][] = [[1]];

/** The coefficients of pₙ, where pₙ₊₁ = (1 + W)·pₙ′ − (nW + 3n − 1)·pₙ (Corless and others, 1996). */
function numerator(order: number): readonly number[] {
  for (let n = NUMERATORS.length; n < order; n++) {
    const p = [...NUMERATORS[n - 1], 0];
    NUMERATORS.push(p.map((c, k) => (k + 1) * (p[k + 1] ?? 0) + (k + 1 - 3 * n) * c - n * (p[k - 1] ?? 0)));
  }
  return NUMERATORS[order - 1];
}

/** The derivative of W of the given order, exp(−nW)·pₙ(W)/(1 + W)²ⁿ⁻¹; order 0 is W. */
export function lambertW(order: number, x: number): number {
  const isNear = x < NEAR_BRANCH_POINT;
  const solved = isNear ? onePlusW(x) : awayFromBranchPoint(x);
  const w = isNear ? solved - 1 : solved;
  if (order === 0) return w;
  if (x === Infinity) return 0;
  const q = isNear ? solved : 1 + solved;
  // exp(−W) is W/x, which does not magnify the rounding of W.
  const decay = x === 0 ? 1 : w / x;
  let value = (polynomial(numerator(order), w) * decay) / q;
  for (let n = 1; n < order; n++) value *= decay / (q * q);
  return value;
}
