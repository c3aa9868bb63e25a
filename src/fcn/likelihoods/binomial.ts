import { HippofitError } from "../../error.js";
import { incompleteBeta } from "../../math/special/incomplete.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { inputOf, rowStatistics, rowsWithY } from "../data-set/data-set.js";
import { type Observations, observationsOf } from "../data-set/observations.js";
import { pick } from "../data-set/select-rows.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { type CountDistribution, countGoodness, countNoise, COUNTS, smoothedCounts } from "./counts.js";
import { deviance, emptyDeviance, MIN_INFORMATION, MIN_MEAN } from "./deviance.js";
import type { Bars, Likelihood } from "./likelihood.js";
import { sortedRows } from "./measurements.js";
import { requireCounts, requireRows } from "./require-rows.js";
import type { RowCost, RowSource } from "./row-cost.js";

/** The columns of a fit to hits out of trials. */
export interface BinomialOptions extends FCNOptions {
  /** The number of trials in each row: a column, a number, or a formula of columns. */
  readonly trials: RowSource;
}

// The residual is the logit, which is finite where p rounds to 0 or 1. A row of hits alone needs only ln p, and one of
// misses alone only ln(1 − p), so there p may be exactly 1 or 0.
const IS_MIXED = "y > 0 && y < trials";
const softplus = (z: string): string => `(${z} > 0 ? ${z} + log1p(exp(-(${z}))) : log1p(exp(${z})))`;
// The binomial deviance is the Poisson deviance of the hits plus that of the misses.
const MIXED_TERM = `${deviance("y", `-${softplus("-r")} - log(y/trials)`)} + ${deviance("trials - y", `-${softplus("r")} - log((trials - y)/trials)`)}`;
const TERM = `${IS_MIXED} ? ${MIXED_TERM} : ${emptyDeviance("-trials*r")}`;

const DEVIANCE: RowCost = {
  residual: `${IS_MIXED} ? log(f) - log(1 - f) : y > 0 ? log(f) : log(1 - f)`,
  term: TERM,
  weight: `${IS_MIXED} ? max(trials/(2 + exp(r) + exp(-r)), ${MIN_INFORMATION}*min(y, trials - y))
    : trials*max(exp(r)/max(-expm1(r), ${MIN_MEAN}/trials), ${MIN_INFORMATION})`,
  pull: `(${IS_MIXED} ? sign(log(y/(trials - y)) - r) : y > 0 ? 1 : -1)*sqrt(max(${TERM}, 0))`,
  mean: "trials*min(max(f, 0), 1)",
  variance: "trials*max(f*(1 - f), 0)",
};

const HITS: CountDistribution = {
  variance: (chance, trials) => trials * chance * (1 - chance),
  tails: (hits, chance, trials) => incompleteBeta(hits, trials - hits + 1, chance / (1 - chance)),
  maxRate: 1,
};

const BINOMIAL: Likelihood = {
  ...COUNTS,
  family: "binomial",
  minimumName: "deviance",
  modelRange: [0, 1],
  checkRows,
  observe,
  goodness: (fitted) => countGoodness(fitted, HITS, trialsOf(fitted.dataSet)),
  simulate({ dataSet, values }) {
    const [{ expected }, trials] = [rowStatistics(dataSet, values), trialsOf(dataSet)];
    if (!trials.every(Number.isInteger)) {
      const message = 'The bootstrap method "parametric" needs whole numbers of trials. Use "rows".';
      throw new HippofitError("conflicting-options", message);
    }
    return (random) =>
      rowsWithY(
        dataSet,
        trials.map((count, row) => random.binomial(count, expected[row] / count)),
      );
  },
  newMeasurements: {
    keys: ["trials"],
    noise(places) {
      const given = places.given.trials;
      const trials = given === undefined ? places.input("trials") : places.value.map(() => given);
      return trials ? (row) => countNoise(HITS, trials[row], places, row) : "trials";
    },
  },
  errorBars: (hits, input) => wilsonBars(hits, input("trials") as Float64Array),
};

/** The binomial likelihood of y hits in some trials, as a deviance. The model is the probability of a hit. */
export class BinomialFCN extends StatedFCN {
  readonly name: string = "binomial";

  constructor(settings: BinomialOptions) {
    super(settings);
    if (settings?.trials === undefined) {
      throw new HippofitError(
        "missing-option",
        'Cost "binomial" needs trials: the column with the number of trials in each row, or one number.',
      );
    }
  }

  protected rowCost(): RowCost {
    return { ...DEVIANCE, inputs: { trials: (this.options as BinomialOptions).trials } };
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return BINOMIAL;
  }
}

export const BINOMIAL_COST: CostFamily = { label: "binomial likelihood", FCN: BinomialFCN, keys: ["y", "trials"] };

function trialsOf(dataSet: BoundRows): Float64Array {
  return inputOf(dataSet, "trials") as Float64Array;
}

function checkRows(dataSet: BoundRows): void {
  const trials = trialsOf(dataSet);
  requireCounts(dataSet);
  requireRows(dataSet, "trials", (count) => count > 0, {
    code: "bad-trials",
    explain: (count) => `the number of trials is ${count}. It must be positive; leave such rows out with a cut.`,
  });
  requireRows(dataSet, "y", (hits, row) => hits <= trials[row], {
    code: "hits-above-trials",
    explain: (hits, row) =>
      `${hits} hits are more than the ${trials[row]} trials. Check which column is y and which is trials.`,
  });
}

function observe(dataSet: BoundRows): Observations {
  const { variables, y, widths, order } = sortedRows(dataSet);
  const trials = pick(trialsOf(dataSet), order);
  const exposure = widths ? trials.map((count, i) => count * widths[i]) : trials;
  const hits = smoothedCounts(y, exposure);
  const misses = smoothedCounts(
    trials.map((count, i) => count - y[i]),
    trials,
  );
  return observationsOf(
    variables,
    y,
    hits.map((mean, i) => Math.sqrt((mean * misses[i]) / (mean + misses[i]))),
    exposure,
  );
}

/** Wilson's (1927) one-sigma intervals, in hits. */
function wilsonBars(hits: Float64Array, trials: Float64Array): Bars {
  const end = (side: -1 | 1): Float64Array =>
    hits.map((k, row) => {
      const n = trials[row];
      return (n * (k + 0.5 + side * Math.sqrt((k * (n - k)) / n + 0.25))) / (n + 1);
    });
  return [end(-1), end(1)];
}
