import { rowStatistics, rowsWithY } from "../data-set/data-set.js";
import { observationsOf } from "../data-set/observations.js";
import { countGoodness, countNoise, COUNTS, POISSON_COUNTS, poissonBars, smoothedCounts } from "./counts.js";
import { deviance, emptyDeviance, MIN_INFORMATION, MIN_MEAN } from "./deviance.js";
import type { Likelihood } from "./likelihood.js";
import { sortedRows } from "./measurements.js";
import { requireCounts } from "./require-rows.js";
import type { RowCost } from "./row-cost.js";

const TERM = `y > 0 ? ${deviance("y", "r")} : ${emptyDeviance("r")}`;

// A row with counts needs ln f, which is finite where f underflows. An empty row needs f itself, which may be 0.
export const DEVIANCE: RowCost = {
  residual: "y > 0 ? log(f) - log(y) : scaled(f)",
  term: TERM,
  weight: `y > 0 ? y*max(expm1(r) + 1, ${MIN_INFORMATION}) : 1/max(r, ${MIN_MEAN})`,
  pull: `-sign(r)*sqrt(max(${TERM}, 0))`,
  mean: "max(f, 0)",
  variance: "max(f, 0)",
};

/** For costs that widen the deviance: the row's mean from its residual, and the deviance's weight in terms of that. */
export const MEAN_FROM_RESIDUAL = "mean = y > 0 ? y*(expm1(r) + 1) : r";
export const POISSON_WEIGHT = `(y > 0 ? max(mean, ${MIN_INFORMATION}*y) : 1/max(mean, ${MIN_MEAN}))`;

export const POISSON: Likelihood = {
  ...COUNTS,
  family: "poisson",
  minimumName: "deviance",
  modelRange: [0, Infinity],
  checkRows: requireCounts,
  observe(dataSet) {
    const { variables, y, widths } = sortedRows(dataSet);
    return observationsOf(variables, y, smoothedCounts(y, widths).map(Math.sqrt), widths);
  },
  goodness: (fitted) => countGoodness(fitted, POISSON_COUNTS),
  simulate({ dataSet, values }) {
    const { expected } = rowStatistics(dataSet, values);
    return (random) =>
      rowsWithY(
        dataSet,
        expected.map((mean) => random.poisson(mean)),
      );
  },
  newMeasurements: { keys: [], noise: (places) => (row) => countNoise(POISSON_COUNTS, places.binWidth, places, row) },
  errorBars: poissonBars,
};
