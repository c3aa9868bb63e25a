// A step may carry a width through zero, to the mirror image of the minimum that the start meant.
import { effectiveValue, isFree, type Parameter } from "../../fcn/parameters/parameter.js";
import type { StatedFCN } from "../../fcn/stated-fcn.js";
import type { Trial } from "../multistart/local-solve.js";

/** Every subset of this many parameters is tried; of more, each alone and all together. */
const FEW = 3;

/** `withSignsOf` for the minimum that an FCN holds. */
export function mirrorImage(fcn: StatedFCN, start: readonly number[], cost: number): Float64Array | undefined {
  const parameters = fcn.parameters();
  if (!parameters.some(({ value }, index) => value * start[index] < 0)) return undefined;
  const objective = fcn.objective();
  if (objective.isLinear || fcn.constraints()) return undefined;
  const reached = { values: new Float64Array(parameters.map(effectiveValue)), cost };
  return withSignsOf(start, reached, parameters, (values) =>
    objective.value(values.filter((_, index) => isFree(parameters[index]))),
  );
}

/** The values with as many of their start's signs given back as leave the cost the same; undefined if none does. */
export function withSignsOf(
  start: ArrayLike<number>,
  { values, cost }: Trial,
  limits: readonly Parameter[],
  costOf: (values: Float64Array) => number,
): Float64Array | undefined {
  const crossed = [...values.keys()].filter(
    (index) =>
      values[index] * start[index] < 0 &&
      -values[index] >= limits[index].lower &&
      -values[index] <= limits[index].upper,
  );
  const negated = (indices: readonly number[]): Float64Array =>
    values.map((value, index) => (indices.includes(index) ? -value : value));
  const isSame = (indices: readonly number[]): boolean =>
    Math.abs(costOf(negated(indices)) - cost) <= 1e-11 * Math.abs(cost);
  const ofMany = (): number[] => (isSame(crossed) ? crossed : crossed.filter((index) => isSame([index])));
  const chosen = crossed.length <= FEW ? subsetsOf(crossed).find(isSame) : ofMany();
  return chosen?.length ? negated(chosen) : undefined;
}

/** All that are not empty, the whole first. */
function subsetsOf(items: readonly number[]): number[][] {
  const all = 2 ** items.length - 1;
  return Array.from({ length: all }, (_, k) => items.filter((_item, bit) => ((all - k) >> bit) & 1));
}
