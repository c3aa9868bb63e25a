// The few rows beside a pole outweigh all others, and the cost is infinite wherever a pole passes a row. So the search
// first goes by the ordinary rows, and gives the large ones back their weight as the poles come to fit them.
import { quantileOf, robustScatter } from "../../math/order-statistics.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import { randomStart, redrawBlocks } from "./local-search.js";
import type { Trial } from "./local-solve.js";

const REWEIGHTINGS = 6;

/** A minimum of the reduced problem, by way of one in which large values of y hardly count. */
export function fitAroundPoles(reduced: ReducedProblem, mayGoOn: () => boolean): Trial {
  const { context, surrogates, base, free } = reduced;
  const weighted = (factors: (surrogate: Surrogate) => Float64Array): ReducedProblem => {
    const views = surrogates.map((surrogate) => {
      const weight = factors(surrogate).map((factor, i) => (factor || Number.EPSILON) * surrogate.rows.weight[i]);
      return surrogate.of({ ...surrogate.rows, weight });
    });
    return new ReducedProblem(context, views, base, free, { like: reduced });
  };
  const first = weighted(({ rows }) => cauchyWeights(aboutMedian(rows.y)));
  let trial = redrawBlocks(first, randomStart(first), mayGoOn);
  for (let round = 0; round < REWEIGHTINGS && trial.cost < Infinity; round++) {
    const { values } = trial;
    trial = weighted((surrogate) => cauchyWeights(surrogate.residuals(values))).localSolve(values, { iterations: 5 });
  }
  return trial;
}

function aboutMedian(values: Float64Array): Float64Array {
  const median = quantileOf(values.toSorted(), 0.5);
  return values.map((value) => value - median);
}

/** Near a simple pole the slope grows as the square of the value, which this weight makes up for. */
function cauchyWeights(values: Float64Array): Float64Array {
  const scale = robustScatter(values) || 1;
  return values.map((value) => 1 / (1 + (value / scale) ** 2));
}
