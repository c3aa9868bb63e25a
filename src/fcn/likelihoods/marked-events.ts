// Events that carry a weight, or a flag of censoring.
import { HippofitError } from "../../error.js";
import { ascendingOrder } from "../../math/order.js";
import { clamp, sumOf } from "../../math/vector.js";
import { inputOf } from "../data-set/data-set.js";
import { pick } from "../data-set/select-rows.js";
import { censorLike, requireFlags } from "./censoring-limits.js";
import { quantileFunction } from "./events.js";
import type { Likelihood } from "./likelihood.js";

export function withCensoredEvents(plain: Likelihood): Likelihood {
  return {
    ...plain,
    checkRows(dataSet) {
      requireFlags(dataSet);
      if (dataSet.curve.across)
        throw new HippofitError(
          "conflicting-options",
          "censored cannot be combined with a density of two variables. Fit one of them.",
        );
    },
    goodness: () => undefined,
    simulate(fitted, scatter) {
      const [x, flags] = fitted.dataSet.rows.columns;
      const [draw, censor] = [plain.simulate?.(fitted, scatter), censorLike(x, flags)];
      return (random) => {
        const columns = censor(draw?.(random).columns[0] ?? x, random);
        return { columns, length: columns[0].length };
      };
    },
  };
}

export function withWeightedEvents(plain: Likelihood): Likelihood {
  return {
    ...plain,
    checkRows(dataSet) {
      const total = sumOf(inputOf(dataSet, "weights") as Float64Array);
      if (!(total > 0))
        throw new HippofitError(
          "bad-data",
          `The weights add up to ${total}, so they describe no density. Check the column, and the cuts.`,
        );
    },
    defaultCovariance: () => "sandwich",
    /**
     * The model says nothing of the weights, so each event keeps its own. It is moved from its quantile among the events to
     * the same quantile of the model, and the events are then drawn from anew.
     */
    simulate(fitted) {
      if (fitted.dataSet.curve.across)
        throw new HippofitError(
          "conflicting-options",
          'The bootstrap method "parametric" cannot draw weighted events of two variables. Use "rows".',
        );
      const [x, weights] = fitted.dataSet.rows.columns;
      const [total, { quantile }, moved] = [sumOf(weights), quantileFunction(fitted), x.slice()];
      let sum = 0;
      for (const row of ascendingOrder(x) ?? x.keys()) {
        moved[row] = quantile(clamp((sum + weights[row] / 2) / total, 0.5 / x.length, 1 - 0.5 / x.length));
        sum += weights[row];
      }
      return (random) => {
        const length = plain.drawRowCount?.(x.length, random) ?? x.length;
        const chosen = new Int32Array(length).map(() => random.integer(x.length));
        return { columns: [pick(moved, chosen), pick(weights, chosen)], length };
      };
    },
  };
}
