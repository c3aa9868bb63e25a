import type { Step } from "../tape.js";

/** The operations through which a NaN argument propagates to the result. */
const PROPAGATES_NAN = new Set([
  "add",
  "subtract",
  "multiply",
  "divide",
  "negate",
  "chain",
  "copy",
  "sqrt",
  "abs",
  "exp",
  "log",
]);

/**
 * The steps of the fast path: each `multiplyNoNaN` becomes a plain product, provided that a NaN from it would reach an
 * output. The two differ only where the plain product is NaN, so a pass whose totals hold no NaN is correct. It is
 * about a fifth faster.
 */
export function withoutZeroGuards(steps: readonly Step[]): Step[] {
  const mayHideNaN = new Uint8Array(steps.length);
  for (let i = steps.length - 1; i >= 0; i--) {
    if (mayHideNaN[i] || !PROPAGATES_NAN.has(steps[i].op)) for (const arg of steps[i].args) mayHideNaN[arg] = 1;
  }
  return steps.map((step, i) => (step.op === "chain" && !mayHideNaN[i] ? { ...step, op: "multiply" } : step));
}
