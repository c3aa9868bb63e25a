import { ascendingOrder } from "../../math/order.js";
import { extent } from "../../math/vector.js";
import type { BoundRows, FittedRows } from "../data-set/bound-rows.js";
import { inputOf, statedVariances, weightedColumns } from "../data-set/data-set.js";
import { observationsOf } from "../data-set/observations.js";
import { pick } from "../data-set/select-rows.js";
import type { Bars, Cells, Likelihood } from "./likelihood.js";

/** What holds for any cost on rows that measure the curve, whatever the distribution of their errors. */
export const MEASUREMENTS = {
  rowsAre: "measurements",
  hasKnownDispersion: true,
  isNormalised: false,
  modelRange: [-Infinity, Infinity],
  defaultCovariance: ({ term }) => (term === undefined ? "gauss-newton" : "hessian"),
  observe(dataSet) {
    const { variables, y, widths, order } = sortedRows(dataSet);
    return observationsOf(variables, y, pick(roughSigma(dataSet), order), widths);
  },
  goodness: (fitted) =>
    fitted.dataSet.cost.term === undefined ? { bias: 0, cells: () => cellsOf(fitted) } : undefined,
  areRowsExchangeable: ({ whitening }) => !whitening,
  errorBars(y, input) {
    const sigma = input("sigma");
    return sigma && barsAbout(y, sigma);
  },
} satisfies Partial<Likelihood>;

/** A user's own cost, of which only the row formulas are known. */
export const CUSTOM: Likelihood = { ...MEASUREMENTS, family: "custom", minimumName: "cost" };

export function barsAbout(centres: Float64Array, sigma: Float64Array): Bars {
  return [centres.map((value, row) => value - sigma[row]), centres.map((value, row) => value + sigma[row])];
}

interface SortedRows {
  readonly order: ArrayLike<number> | undefined;
  readonly variables: readonly Float64Array[];
  readonly y: Float64Array;
  /** Of the bins, if the rows are bins. */
  readonly widths: Float64Array | undefined;
}

/** The rows in ascending order of the first variable. */
export function sortedRows(dataSet: BoundRows): SortedRows {
  const variables = dataSet.rows.columns.slice(0, dataSet.curve.variables.length);
  const order = variables.length > 0 ? ascendingOrder(variables[0]) : undefined;
  const [low, high] = [inputOf(dataSet, "low"), inputOf(dataSet, "high")];
  const widths = low && high?.map((edge, row) => edge - low[row]);
  return {
    order,
    variables: variables.map((column) => pick(column, order)),
    y: pick(inputOf(dataSet, "y") as Float64Array, order),
    widths: widths && pick(widths, order),
  };
}

/** The standard deviation of each row as far as it is known without a model. */
function roughSigma(dataSet: BoundRows): Float64Array {
  const [sigma, sigmaX] = [inputOf(dataSet, "sigma"), inputOf(dataSet, "sigmaX")];
  if (!sigma) return statedVariances(dataSet)?.map(Math.sqrt) ?? new Float64Array(dataSet.rows.length).fill(1);
  if (!sigmaX) return sigma;
  const [[bottom, top], [left, right]] = [
    extent(inputOf(dataSet, "y") as Float64Array),
    extent(dataSet.rows.columns[0]),
  ];
  const slope = (top - bottom) / (right - left) || 1;
  return sigma.map((each, i) => Math.hypot(each, slope * sigmaX[i]) || 1);
}

/** A weighted residual is normal already, so each is a cell of its own. */
function cellsOf(fitted: FittedRows): Cells {
  const variance = new Float64Array(fitted.dataSet.rows.length).fill(1);
  return { columns: weightedColumns(fitted), variance, fullVariance: 1 };
}
