// A shared peak or wave that is lost in the noise of each group may be plain in all of them together.
import { pick } from "../../fcn/data-set/select-rows.js";
import { ascendingOrder } from "../../math/order.js";
import { concatenate } from "../../math/vector.js";
import type { Surrogate } from "./surrogate.js";

/**
 * One surrogate with the rows of all that have the first one's curve. Each row is moved from its own group's curve at
 * these `values` to that of the first, so that what the groups leave unexplained adds up.
 */
export function pooledSurrogate(surrogates: readonly Surrogate[], values: Float64Array): Surrogate {
  const [first] = surrogates;
  const alike = surrogates.filter(({ dataSet }) => dataSet.curve === first.dataSet.curve);
  const moved = alike.map((surrogate) => {
    const { all } = surrogate;
    const [own, common] = [surrogate, first].map((each) => each.expected(values, all));
    return { ...all, y: all.y.map((y, i) => y - own[i] + common[i]) };
  });
  const variables = first.all.variables.map((_, k) => concatenate(moved.map((rows) => rows.variables[k])));
  const order = ascendingOrder(variables[0]);
  return first.of({
    variables: variables.map((column) => pick(column, order)),
    y: pick(concatenate(moved.map(({ y }) => y)), order),
    weight: pick(concatenate(moved.map(({ weight }) => weight)), order),
  });
}
