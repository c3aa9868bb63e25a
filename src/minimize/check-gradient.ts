import { callback, finite, listOf } from "../check.js";
import { HippofitError } from "../error.js";
import { type WrongComponent, wrongComponents } from "../optimize/differences/gradient-check.js";
import { smoothFunction } from "./function-problem.js";
import type { GradientFunction, ObjectiveFunction } from "./options.js";

/** The verdict on a gradient at one point. */
export interface GradientCheck {
  /** Whether every component agrees with the function. */
  readonly correct: boolean;
  /** The components that do not. */
  readonly wrong: readonly WrongComponent[];
  /** The same in words. */
  readonly message: string;
}

const COMPONENTS_LISTED = 5;

/**
 * Compares a gradient with differences of its function at x, and names the components that are wrong. `gradient` is as
 * in `minimize`. Choose an x with no zeros or equal entries, where mistakes cannot cancel.
 */
export function checkGradient(
  f: ObjectiveFunction,
  gradient: GradientFunction | true,
  x: readonly number[] | Float64Array,
): GradientCheck {
  callback(f, "The objective");
  if (gradient !== true) callback(gradient, "The gradient");
  listOf(finite)(x, "x");
  const smooth = smoothFunction(f, gradient, "the objective");
  const [at, given] = [Float64Array.from(x), new Float64Array(x.length)];
  const value = smooth.gradient?.(at, given);
  if (!Number.isFinite(value))
    throw new HippofitError("not-finite", `The objective is ${value} at x. Check the gradient where it is finite.`);
  const wrong = wrongComponents((point) => smooth.value(point), given, at);
  return { correct: wrong.length === 0, wrong, message: describeComponents(wrong) };
}

export function describeComponents(wrong: readonly WrongComponent[]): string {
  if (wrong.length === 0) return "The gradient agrees with differences of the function.";
  const digits = (figure: number): number => Number(figure.toPrecision(7));
  const listed = wrong
    .slice(0, COMPONENTS_LISTED)
    .map(
      ({ index, given, estimated }) =>
        `gradient[${index}] is ${digits(given)}, but differences give ${digits(estimated)}`,
    );
  if (wrong.length > listed.length) listed.push(`and ${wrong.length - listed.length} more`);
  return `The gradient is wrong: ${listed.join("; ")}.`;
}
