// The surrogates know nothing of the parameters of the noise. Those get their starts from the true cost, once the model's
// own parameters have theirs.
import { residualBlocksOf } from "../../fcn/data-set/data-set.js";
import { subsample } from "../../fcn/data-set/subsample.js";
import { CostFunction } from "../../fcn/objective/cost-function.js";
import { clamp } from "../../math/vector.js";
import type { SearchContext } from "../context.js";

/** A scan goes over so many decades on each side of 1, in steps of `COARSE`, and then halves its step a few times. */
const DECADES = 30;
const COARSE = 3;
const HALVINGS = 4;
const ROUNDS = 3;
const MAX_ROWS = 2000;
/** Among values whose costs are this close, the largest is taken. Where a parameter has no effect it has no gradient either. */
const TIE = 0.1;

/** Scans each of the `open` parameters in turn on a logarithmic scale. */
export function withNoiseStarts(
  { problem, parameters, budget }: SearchContext,
  from: Float64Array,
  open: readonly number[],
): Float64Array {
  if (open.length === 0) return from;
  const values = from.slice();
  const blocks = problem.dataSets.flatMap((dataSet) =>
    residualBlocksOf(
      dataSet.rows.length > 2 * MAX_ROWS ? subsample(dataSet, MAX_ROWS) : dataSet,
      problem.indicesOf(dataSet.parameterNames),
    ),
  );
  const rounds = Math.min(ROUNDS, open.length);
  for (let round = 0; round < rounds && !budget.isSpent; round++) {
    // While one term of a sum is still far too large, a negative value of another would cancel it in some row.
    const isLast = round === rounds - 1;
    for (const index of open) {
      const { lower, upper } = parameters[index];
      const own = blocks.filter((block) => block.parameters.includes(index));
      const cost = new CostFunction(own, values, [index]);
      const costs = new Map<number, number>();
      const attempt = (tried: number): void => {
        const value = clamp(tried, lower, upper);
        if (!costs.has(value)) costs.set(value, cost.value(Float64Array.of(value)));
      };
      const best = (): number => {
        const lowest = Math.min(...[...costs.values()].filter(Number.isFinite));
        const near = [...costs].filter(([, each]) => Math.abs(each - lowest) <= TIE).map(([value]) => value);
        const hasEffect = near.length < costs.size / 2 || near.every((value) => Math.abs(value) < 10 ** DECADES);
        return hasEffect
          ? near.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), near[0] ?? values[index])
          : values[index];
      };
      attempt(values[index]);
      for (let power = -DECADES; power <= DECADES; power += COARSE)
        for (const sign of lower < 0 && (isLast || upper <= 0) ? [1, -1] : [1]) attempt(sign * 10 ** power);
      for (let halving = 1; halving <= HALVINGS; halving++) {
        const centre = best();
        for (const side of [-1, 1]) attempt(centre * 10 ** ((side * COARSE) / 2 ** halving));
      }
      values[index] = best();
    }
  }
  return values;
}
