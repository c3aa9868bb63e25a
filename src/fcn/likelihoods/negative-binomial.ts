// Overdispersed counts, with the variance f + dispersion·f². At a dispersion of 0 the cost is the Poisson deviance.
import type { Random } from "../../math/random.js";
import { incompleteBeta } from "../../math/special/incomplete.js";
import { rowFormula, rowStatistics, rowsWithY } from "../data-set/data-set.js";
import { observationsOf } from "../data-set/observations.js";
import { StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { type CountDistribution, countNoise, POISSON_COUNTS, smoothedCounts } from "./counts.js";
import { emptyDeviance } from "./deviance.js";
import type { Likelihood } from "./likelihood.js";
import { sortedRows } from "./measurements.js";
import { DEVIANCE, MEAN_FROM_RESIDUAL, POISSON, POISSON_WEIGHT } from "./poisson-counts.js";
import type { RowCost } from "./row-cost.js";

/** ln(1 + u)/u, by its series where the derivatives of that would cancel. */
const logRatio = (u: string): string =>
  `(abs(${u}) < 0.002 ? 1 - ${u}*(1/2 - ${u}*(1/3 - ${u}*(1/4 - ${u}*(1/5 - ${u}/6)))) : log1p(${u})/${u})`;
/** The remainder of Stirling's series for ln Γ(1/v). */
const stirling = (v: string): string => `${v}*(1/12 - ${v}^2*(1/360 - ${v}^2*(1/1260 - ${v}^2/1680)))`;

/** With a the dispersion, `rising` is ln Γ(y + 1/a) − ln Γ(1/a) + y·ln a, in a form that holds as a goes to 0. */
const PARTS = [
  "a = dispersion",
  MEAN_FROM_RESIDUAL,
  "ay = a*y; am = a*mean; v = a/(1 + ay)",
  `rising = a < 0.05 ? y*(${logRatio("ay")} - 1) + (y - 0.5)*log1p(ay) + ${stirling("v")} - ${stirling("a")} : lgamma(y + 1/a) - lgamma(1/a) + y*log(a)`,
].join("; ");

const ROW_COST: RowCost = {
  ...DEVIANCE,
  stated: { dispersion: "dispersion" },
  term: `${PARTS}; y > 0 ? 2*(mean*${logRatio("am")} - y + y*(log1p(am) - r) - rising) : ${emptyDeviance(`mean*${logRatio("am")}`)}`,
  weight: `${PARTS}; ${POISSON_WEIGHT}/(1 + max(am, 0))`,
  pull: `${PARTS}; -sign(r)*sqrt(2*max(mean*${logRatio("am")} - y*${logRatio("ay")} + y*(log1p(am) - log1p(ay) - r), 0))`,
  variance: "max(f, 0)*(1 + dispersion*f)",
};

/** The dispersion that the search assumes until it is known. */
const TYPICAL_DISPERSION = 0.1;

function distributionFor(dispersion: number): CountDistribution {
  if (dispersion === 0) return POISSON_COUNTS;
  return {
    variance: (rate, size) => rate * size * (1 + dispersion * rate * size),
    tails: (count, rate, size) => incompleteBeta(count, 1 / dispersion, dispersion * rate * size),
    maxRate: Infinity,
  };
}

/** The dispersion is fitted to the scatter, which therefore cannot also test the model. */
const NEGATIVE_BINOMIAL: Likelihood = {
  ...POISSON,
  family: "negative-binomial",
  minimumName: "-2 ln L",
  observe(dataSet) {
    const { variables, y, widths } = sortedRows(dataSet);
    const sigma = smoothedCounts(y, widths).map((mean) => Math.sqrt(mean * (1 + TYPICAL_DISPERSION * mean)));
    return observationsOf(variables, y, sigma, widths);
  },
  goodness: () => undefined,
  simulate(fitted) {
    const { dataSet, values } = fitted;
    const [{ expected }, dispersion] = [rowStatistics(dataSet, values), rowFormula(fitted, "dispersion")];
    const factor = (random: Random, row: number): number =>
      dispersion[row] > 0 ? dispersion[row] * random.gamma(1 / dispersion[row]) : 1;
    return (random) =>
      rowsWithY(
        dataSet,
        expected.map((mean, row) => random.poisson(mean * factor(random, row))),
      );
  },
  newMeasurements: {
    keys: [],
    noise(places) {
      const dispersion = places.stated("dispersion") as Float64Array;
      return (row) => countNoise(distributionFor(dispersion[row]), places.binWidth, places, row);
    },
  },
  errorBars: () => undefined,
};

/** The negative binomial likelihood of counts, with the further parameter `dispersion`. */
export class NegativeBinomialFCN extends StatedFCN {
  readonly name: string = "negative-binomial";

  protected rowCost(): RowCost {
    return ROW_COST;
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return NEGATIVE_BINOMIAL;
  }
}

export const NEGATIVE_BINOMIAL_COST: CostFamily = {
  label: "negative binomial likelihood",
  FCN: NegativeBinomialFCN,
  keys: ["y"],
};
