// A user's function gets a copy of x, which it may keep or change, and what it returns is checked.

import { rule } from "../check.js";
import { HippofitError } from "../error.js";
import type { ConstraintFunction, FunctionOptions, GradientFunction, ObjectiveFunction } from "./options.js";
import type { StatedConstraint, MinimizeProblem, SmoothFunction } from "./problem.js";

const number = rule("a number", (value) => typeof value === "number");

export function functionProblem(
  f: ObjectiveFunction,
  { gradient, constraints = [] }: FunctionOptions,
): MinimizeProblem {
  return { objective: smoothFunction(f, gradient, "the objective"), conditions: constraints.map(conditionOf) };
}

/** `name` tells a message whose function this is. */
export function smoothFunction(
  f: ObjectiveFunction,
  gradient: GradientFunction | true | undefined,
  name: string,
): SmoothFunction {
  const call = (x: Float64Array, out?: Float64Array): number => {
    const value = out ? f(x.slice(), out.fill(0)) : (f as (x: Float64Array) => number)(x.slice());
    number(value, `What ${name} returned`);
    return value;
  };
  if (gradient === true) return { value: (x) => call(x, new Float64Array(x.length)), gradient: call };
  if (!gradient) return { value: (x) => call(x) };
  return {
    value: (x) => call(x),
    gradient(x, out) {
      const value = call(x);
      if (Number.isFinite(value)) copyReturned(gradient(x.slice(), out.fill(0)), out, name);
      return value;
    },
  };
}

function copyReturned(returned: ArrayLike<number> | void, out: Float64Array, name: string): void {
  if (returned === undefined || returned === out) return;
  if (returned?.length === out.length) return out.set(returned);
  const found = returned?.length === undefined ? "no list" : `a list of ${returned.length}`;
  const remedy = `Return ${out.length} numbers, or write them to the second argument and return nothing.`;
  throw new HippofitError("bad-gradient", `The gradient of ${name} returned ${found}. ${remedy}`);
}

function conditionOf({ value, relation, bound = 0, gradient }: ConstraintFunction, index: number): StatedConstraint {
  const name = `constraints[${index}]`;
  const side = smoothFunction(value, gradient, name);
  const sign = relation === "<=" ? -1 : 1;
  const slopes = side.gradient;
  const margin: SmoothFunction = {
    value: (x) => sign * (side.value(x) - bound),
    gradient:
      slopes &&
      ((x, out) => {
        const found = slopes(x, out);
        for (let j = 0; j < out.length; j++) out[j] *= sign;
        return sign * (found - bound);
      }),
  };
  return { text: `${name} ${relation} ${bound}`, isEquality: relation === "==", margin };
}
