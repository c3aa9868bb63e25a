import { rule } from "../../check.js";
import { HippofitError } from "../../error.js";
import type { Quantity } from "../../inference/profile/quantity.js";
import { smoothFunction } from "../function-problem.js";
import type { MinimizeProblem, SmoothFunction } from "../problem.js";
import type { VariableQuantity } from "../result.js";
import { restrict } from "../solvers.js";
import type { Variables } from "../variables.js";

const ofFormula = rule("the name of a variable, or a formula of them", (value) => typeof value === "string");
const ofFunction = rule(
  "the index of a variable, or a function of them all",
  (value) => Number.isInteger(value) || typeof value === "function" || /^x\[\d+\]$/.test(String(value)),
);

/** What `interval`, `profile` or `contour` was asked for, about the best values x of the free variables. */
export function variableQuantity(
  { compile }: MinimizeProblem,
  variables: Variables,
  x: Float64Array,
  wanted: VariableQuantity,
): Quantity {
  (compile ? ofFormula : ofFunction)(wanted, "name");
  if (typeof wanted === "function") {
    const name = wanted.name || "the function";
    return derivedQuantity(name, smoothFunction(wanted, undefined, name), variables, x);
  }
  const key = String(wanted);
  if (compile && !variables.names?.includes(key)) return derivedQuantity(key, compile(key), variables, x);
  const index = variables.indexOf(compile ? key : key.replace(/^x\[|\]$/g, ""), "name");
  const [name, slot] = [variables.label(index), variables.free.indexOf(index)];
  if (slot < 0)
    throw new HippofitError(
      "fixed-parameter",
      `"${name}" is fixed at ${variables.expand(x)[index]}, so it has no profile. Free it and minimise again.`,
    );
  return slotQuantity(variables, x, slot);
}

/** The free variable in this slot. */
export function slotQuantity(variables: Variables, x: Float64Array, slot: number): Quantity {
  const gradient = new Float64Array(x.length).with(slot, 1);
  return {
    name: variables.label(variables.free[slot]),
    slot,
    limits: [variables.bounds.lower[slot], variables.bounds.upper[slot]],
    best: x[slot],
    gradient,
    evaluate: (at, out) => (out?.set(gradient), at[slot]),
  };
}

function derivedQuantity(name: string, smooth: SmoothFunction, variables: Variables, x: Float64Array): Quantity {
  const f = restrict(smooth, variables, 1, { scheme: "central" });
  const gradient = new Float64Array(x.length);
  const best = f.gradient(x, gradient);
  if (!Number.isFinite(best))
    throw new HippofitError(
      "not-finite",
      `"${name}" is ${best} at the best values, so it has no profile. Check its definition.`,
    );
  const evaluate: Quantity["evaluate"] = (at, out) => (out ? f.gradient(at, out) : f.value(at));
  return { name, slot: undefined, limits: [-Infinity, Infinity], best, gradient, evaluate };
}
