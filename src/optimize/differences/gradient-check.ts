import { noBounds } from "../bounds.js";
import type { Bounds } from "../solver.js";
import { Differences } from "./differences.js";

/** One entry of a gradient that disagrees with the function. */
export interface WrongComponent {
  /** Its place in the gradient, from 0. */
  readonly index: number;
  /** What the gradient gave. */
  readonly given: number;
  /** What central differences of the function give. */
  readonly estimated: number;
}

/** The steps tried, as fractions of a variable's size. An entry is right if any of them confirms it. */
const STEPS = [1e-5, 1e-7, 1e-3, 1e-9];
const AGREEMENT = 1e-6;

/**
 * The entries of a gradient that differences contradict. Two step lengths show how far the differences can be trusted,
 * so that neither a steep function nor a rounded one is blamed on its gradient.
 */
export function wrongComponents(
  f: (x: Float64Array) => number,
  gradient: Float64Array,
  x: Float64Array,
  bounds: Bounds = noBounds(x.length),
): WrongComponent[] {
  const value = f(x);
  const rounding = 8 * Number.EPSILON * Math.abs(value);
  const moved = x.slice();
  const [fine, coarse] = [1, 2].map((factor) =>
    STEPS.map((step) => new Differences(f, x, bounds, { scheme: "central", step: factor * step })),
  );
  return Array.from(gradient).flatMap((given, index) => {
    let best = { estimated: NaN, doubt: Infinity };
    for (const [k, step] of STEPS.entries()) {
      const estimated = fine[k].partial(moved, index, value);
      if (Math.abs(given - estimated) <= AGREEMENT * Math.abs(estimated)) return [];
      const spread = Math.abs(estimated - coarse[k].partial(moved, index, value));
      const doubt = spread + rounding / (step * (Math.abs(x[index]) || 1));
      if (doubt < best.doubt) best = { estimated, doubt };
    }
    return Math.abs(given - best.estimated) <= 4 * best.doubt ? [] : [{ index, given, estimated: best.estimated }];
  });
}
