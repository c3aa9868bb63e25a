// A model made of histograms that are counted from finite samples (Barlow and Beeston, 1993). Each bin has one nuisance
// factor β on the model, known as well as a Poisson count with the model's relative variance would give it. The best β has
// a closed form (Dembinski and Abdelmotteleb, 2022).
import { HippofitError } from "../../error.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { placeOfRow, rowStatistics, rowsWithY } from "../data-set/data-set.js";
import { variableIndex } from "../data-set/variables.js";
import { scaledCountGoodness } from "./counts.js";
import { deviance, emptyDeviance } from "./deviance.js";
import type { Likelihood } from "./likelihood.js";
import { DEVIANCE, MEAN_FROM_RESIDUAL, POISSON, POISSON_WEIGHT } from "./poisson-counts.js";
import { requireCounts } from "./require-rows.js";
import type { RowCost } from "./row-cost.js";

/** `u` is the model's relative variance, one over its effective count, and `b` is ln β. */
const PARTS = [
  "u = templateVariance > 0 ? templateVariance/f^2 : 0",
  MEAN_FROM_RESIDUAL,
  "b = log1p(y*u) - log1p(mean*u)",
  `cost = (y > 0 ? ${deviance("y", "r + b")} : ${emptyDeviance("mean*exp(b)")}) + (u > 0 ? ${deviance("1/u", "b")} : 0)`,
].join("; ");

export function templateCost(templates: readonly string[]): RowCost {
  return {
    ...DEVIANCE,
    templates,
    term: `${PARTS}; cost`,
    weight: `${PARTS}; ${POISSON_WEIGHT}/(1 + max(mean, 0)*u)`,
    pull: `${PARTS}; -sign(r)*sqrt(max(cost, 0))`,
    variance: "max(f, 0) + templateVariance",
  };
}

function templateIndices({ cost, curve }: BoundRows): number[] {
  return (cost.templates ?? []).map((name) => variableIndex(curve.variables, name));
}

export const TEMPLATES: Likelihood = {
  ...POISSON,
  checkRows(dataSet) {
    requireCounts(dataSet);
    const { rows, table } = dataSet;
    for (const k of templateIndices(dataSet)) {
      const row = rows.columns[k].findIndex((count) => count < 0);
      if (row < 0) continue;
      const place = `${table[k].label}, ${placeOfRow(dataSet, row)}`;
      throw new HippofitError(
        "negative-count",
        `${place}: the count is ${rows.columns[k][row]}. A template must hold raw counts.`,
      );
    }
  },
  goodness: scaledCountGoodness,
  simulate({ dataSet, values }) {
    const [{ expected }, templates] = [rowStatistics(dataSet, values), templateIndices(dataSet)];
    return (random) => {
      const draw = (means: Float64Array): Float64Array => means.map((mean) => random.poisson(mean));
      const { columns, length } = rowsWithY(dataSet, draw(expected));
      return { columns: columns.map((column, k) => (templates.includes(k) ? draw(column) : column)), length };
    };
  },
  newMeasurements: {
    keys: [],
    noise(places) {
      const added = places.templateVariance();
      return (row) => ({ sd: Math.sqrt(places.value[row] / places.binWidth + added[row]), support: [0, Infinity] });
    },
  },
};
