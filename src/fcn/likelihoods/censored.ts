// Measurements of which some are known only to lie below or above their cell (Tobin, 1958).
import { inputOf, rowStatistics, rowsWith } from "../data-set/data-set.js";
import { censorLike, requireFlags } from "./censoring-limits.js";
import type { Likelihood } from "./likelihood.js";
import type { RowCost, RowSource } from "./row-cost.js";
import { STATED_NOISE, type StandardDeviation } from "./stated-noise.js";

/** The row has the probability Φ(z). The inverse Mills ratio φ(z)/Φ(z) is written so that it holds far in the tail. */
const TAIL = "z = -censored*r; mills = sqrt(2/pi)/erfcx(-z/sqrt(2))";

/** ln Φ(z). It keeps its relative digits near 0, where rounding would turn a slope without end into a minimum. */
const LOG_PROBABILITY = "censored*r < 0 ? log1p(-normal_cdf(censored*r)) : log(normal_cdf(-censored*r))";

/** A censored row's pull is the mean of the pulls that it could have. */
export function censoredCost({ sd, inputs, stated }: StandardDeviation, censored: RowSource): RowCost {
  return {
    inputs: { ...inputs, censored },
    stated,
    residual: `(y - f)/${sd}`,
    term: `censored == 0 ? r^2${stated ? ` + 2*log(${sd})` : ""} : -2*(${LOG_PROBABILITY})`,
    weight: `${TAIL}; censored == 0 || z < -100 ? 1 : mills*(z + mills)`,
    pull: `${TAIL}; censored == 0 ? r : censored*mills`,
    variance: `${sd}^2`,
  };
}

export const CENSORED: Likelihood = {
  ...STATED_NOISE,
  checkRows(dataSet) {
    STATED_NOISE.checkRows?.(dataSet);
    requireFlags(dataSet);
  },
  simulate({ dataSet, values }) {
    const { expected, variance } = rowStatistics(dataSet, values);
    const censor = censorLike(inputOf(dataSet, "y") as Float64Array, inputOf(dataSet, "censored") as Float64Array);
    return (random) => {
      const [y, censored] = censor(
        expected.map((mean, row) => mean + Math.sqrt(variance[row]) * random.normal()),
        random,
      );
      return rowsWith(dataSet, { y, censored });
    };
  },
  addNoise: undefined,
};
