import { polynomial } from "./polynomial.js";
import { ERF, ERFCX } from "./tables.js";

/** exp(factor·x²) for a factor that is a power of two, without the error that rounding x² would bring. */
export function expOfSquare(x: number, factor: number): number {
  if (!(Math.abs(x) < 40)) return Math.exp(factor * x * x);
  const head = Math.fround(x);
  const rest = factor * (x - head) * (x + head);
  return Math.exp(factor * head * head) * (1 + rest * (1 + rest * (0.5 + rest / 6)));
}

/** The error function. */
export function erf(x: number): number {
  return Math.abs(x) <= 1 ? x * polynomial(ERF, x * x) : Math.sign(x) * (1 - erfc(Math.abs(x)));
}

/** 1 − erf(x), accurate far into the tail. */
export function erfc(x: number): number {
  if (Math.abs(x) < 0.5) return 1 - erf(x);
  if (x < -6) return 2;
  if (x > 28) return 0;
  const tail = expOfSquare(x, -1) * erfcx(Math.abs(x));
  return x < 0 ? 2 - tail : tail;
}

/** exp(x²)·erfc(x), which does not underflow. */
export function erfcx(x: number): number {
  if (Math.abs(x) < 0.5) return Math.exp(x * x) * (1 - erf(x));
  if (x < 0) return 2 * expOfSquare(x, 1) - erfcx(-x);
  if (x === Infinity) return 0;
  return (0.5 * polynomial(ERFCX, (x - 3.75) / (x + 3.75))) / (0.5 + x);
}
