import { HippofitError } from "../../error.js";
import { formatName } from "../../formula/syntax/syntax.js";
import { compileFormulas, freeValues } from "../estimate.js";
import type { Optimum } from "../solution.js";

/** A free parameter, or any formula of the parameters: something that can be held while the rest is fitted again. */
export interface Quantity {
  readonly name: string;
  /** Where it stands among the free parameters, if it is one of them. */
  readonly slot: number | undefined;
  readonly limits: readonly [number, number];
  /** Its value and its gradient at the best values. */
  readonly best: number;
  readonly gradient: Float64Array;
  /** Its value at x. The gradient there is written to `out` if that is given. */
  evaluate(x: Float64Array, out?: Float64Array): number;
}

/** `name` is that of a parameter, free or tied, or of a derived quantity; or else it is a formula. */
export function quantityOf({ estimate, derived, fcn }: Optimum, name: string): Quantity {
  const index = estimate.names.indexOf(name);
  const isKnown = index >= 0 || Object.hasOwn(estimate.ties, name) || Object.hasOwn(derived, name);
  const formula = compileFormulas(estimate, [isKnown ? formatName(name) : name], derived);
  const value = new Float64Array(1);
  const evaluate: Quantity["evaluate"] = (x, out) => (formula(x, value, out), value[0]);
  const gradient = new Float64Array(estimate.free.length);
  const best = evaluate(freeValues(estimate), gradient);
  if (estimate.free.includes(index)) {
    const { lower, upper } = fcn.parameters()[index];
    return { name, slot: estimate.free.indexOf(index), limits: [lower, upper], best, gradient, evaluate };
  }
  if (index >= 0)
    throw new HippofitError(
      "fixed-parameter",
      `"${name}" is fixed at ${best}, so it has no profile. Free it and fit again.`,
    );
  if (!Number.isFinite(best))
    throw new HippofitError(
      "not-finite",
      `"${name}" is ${best} at the best values, so it has no profile. Check the formula.`,
    );
  return { name, slot: undefined, limits: [-Infinity, Infinity], best, gradient, evaluate };
}
