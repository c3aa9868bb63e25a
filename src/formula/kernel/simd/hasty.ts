import type { Step } from "../tape.js";

const PASSES_NAN_ON = new Set([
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
 * The steps with plain products for those `chain` products whose NaN would be sure to reach an output. The two differ
 * only where the plain one is NaN, so a pass whose totals hold no NaN is right, and it is about a fifth quicker.
 */
export function hastySteps(steps: readonly Step[]): Step[] {
  const masked = new Uint8Array(steps.length);
  for (let i = steps.length - 1; i >= 0; i--) {
    if (masked[i] || !PASSES_NAN_ON.has(steps[i].op)) for (const arg of steps[i].args) masked[arg] = 1;
  }
  return steps.map((step, i) => (step.op === "chain" && !masked[i] ? { ...step, op: "multiply" } : step));
}
