// Sums of weights as scaled Poisson counts (Bohm and Zech, 2014): y·scale is a Poisson count with the relative error of y.
import { sumOf } from "../../math/vector.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { inputOf, rowStatistics, rowsWith } from "../data-set/data-set.js";
import { observationsOf } from "../data-set/observations.js";
import { pick } from "../data-set/select-rows.js";
import { countNoise, POISSON_COUNTS, scaledCountGoodness } from "./counts.js";
import { deviance, emptyDeviance, MIN_INFORMATION, MIN_MEAN } from "./deviance.js";
import type { Likelihood } from "./likelihood.js";
import { barsAbout, sortedRows } from "./measurements.js";
import { DEVIANCE, POISSON } from "./poisson-counts.js";
import { requireRows } from "./require-rows.js";
import type { RowCost, RowSource } from "./row-cost.js";

/** Negative weights can leave a sum of 0 or less, which no count has. Such a row is taken as normal. */
export function weightedCountCost(weightsSquared: RowSource): RowCost {
  const term = `y > 0 ? ${deviance("y*scale", "r")} : weightsSquared > 0 ? (y - r)^2/weightsSquared : ${emptyDeviance("r*scale")}`;
  return {
    ...DEVIANCE,
    inputs: { weightsSquared, scale: 1, usualScale: 1 },
    term,
    weight: `y > 0 ? y*scale*max(expm1(r) + 1, ${MIN_INFORMATION}) : weightsSquared > 0 ? 1/weightsSquared : scale^2/max(r*scale, ${MIN_MEAN})`,
    pull: `sign(y - f)*sqrt(max(${term}, 0))`,
    variance: "y > 0 || weightsSquared == 0 ? max(f, 0)/scale : weightsSquared",
  };
}

const columnsOf = (dataSet: BoundRows): Float64Array[] =>
  ["y", "weightsSquared", "scale"].map((name) => inputOf(dataSet, name) as Float64Array);

/** An empty row takes the scale of all rows together. */
const completeRows: NonNullable<Likelihood["completeRows"]> = (dataSet) => {
  const [y, squares] = columnsOf(dataSet);
  const usual = Math.abs(sumOf(y)) / sumOf(squares) || 1;
  return rowsWith(dataSet, {
    scale: y.map((sum, row) => (sum > 0 ? sum / squares[row] : usual)),
    usualScale: y.map(() => usual),
  });
};

export const WEIGHTED_COUNTS: Likelihood = {
  ...POISSON,
  checkRows(dataSet) {
    const [y] = columnsOf(dataSet);
    requireRows(dataSet, "weightsSquared", (squares, row) => squares > 0 || (squares === 0 && y[row] === 0), {
      code: "bad-sigma",
      explain: (squares) => `the sum of squared weights is ${squares}. It must be positive, or 0 in an empty bin.`,
    });
  },
  completeRows,
  observe(dataSet) {
    const { variables, y, widths, order } = sortedRows(dataSet);
    const [, squares] = columnsOf(dataSet);
    const least = (1 / (inputOf(dataSet, "usualScale") as Float64Array)[0]) ** 2;
    return observationsOf(
      variables,
      y,
      pick(squares, order).map((each) => Math.sqrt(each + least)),
      widths,
    );
  },
  goodness: scaledCountGoodness,
  simulate({ dataSet, values }) {
    const [{ expected }, [, , scale]] = [rowStatistics(dataSet, values), columnsOf(dataSet)];
    return (random) => {
      const y = expected.map((mean, row) => random.poisson(mean * scale[row]) / scale[row]);
      return completeRows({
        ...dataSet,
        rows: rowsWith(dataSet, { y, weightsSquared: y.map((sum, row) => sum / scale[row]) }),
      });
    };
  },
  newMeasurements: {
    keys: [],
    noise: (places) => (row) =>
      countNoise(POISSON_COUNTS, places.binWidth * (places.constant("usualScale") ?? 1), places, row),
  },
  errorBars: (y, input) => barsAbout(y, (input("weightsSquared") as Float64Array).map(Math.sqrt)),
};
