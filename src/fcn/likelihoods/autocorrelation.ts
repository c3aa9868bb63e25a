// Residuals with the correlation exp(−|Δx|/memory). They form a Markov chain along x, so the likelihood is a product of
// one factor for each row given the row before, and takes time in proportion to the rows.
import { HippofitError } from "../../error.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { formatName } from "../../formula/syntax/syntax.js";
import { ascendingOrder } from "../../math/order.js";
import type { Random } from "../../math/random.js";
import type { BoundRows, FittedRows } from "../data-set/bound-rows.js";
import { placeOfRow, rowFormula, rowStatistics, rowsWith, rowsWithY } from "../data-set/data-set.js";
import type { Likelihood } from "./likelihood.js";
import type { RowCost } from "./row-cost.js";
import { type StandardDeviation, STATED_NOISE } from "./stated-noise.js";

/** The first row has a `gap` of 0. */
const CORRELATION = "(gap > 0 ? exp(-gap/memory) : 0)";
/** The part of a row's variance that the row before leaves: 1 − ρ². */
const LEFT = "(gap > 0 ? -expm1(-2*gap/memory) : 1)";

/** rᵀC⁻¹r + ln det C */
export function autocorrelatedCost({ sd, inputs, stated }: StandardDeviation, memory: string): RowCost {
  return {
    inputs: { ...inputs, gap: 0 },
    stated: { ...stated, memory: formatName(memory) },
    isLagged: true,
    residual: `e = (y - f)/${sd}; (e - ${CORRELATION}*previous(e))/sqrt(${LEFT})`,
    term: `r^2 + 2*log(${sd}) + log(${LEFT})`,
    variance: `${sd}^2`,
  };
}

export const AUTOCORRELATED: Likelihood = {
  ...STATED_NOISE,
  checkRows(dataSet) {
    STATED_NOISE.checkRows?.(dataSet);
    const { curve, cost, data } = dataSet;
    if (curve.variables.length === 0)
      throw new HippofitError(
        "no-x",
        "autocorrelation is measured along x, and this model has no variable. Name a column as x.",
      );
    const memory = cost.stated?.memory ?? "";
    if (
      ![...curve.parameters, ...Object.keys(curve.ties)].some((name) => formatName(name) === memory) ||
      data.has(memory)
    )
      throw new HippofitError(
        "bad-option",
        `autocorrelation must name a parameter, and ${memory} is taken. Choose a new name, such as memory.`,
      );
  },
  completeRows: withPreviousRows,
  simulate: (fitted) => addNoise(fitted, (random) => random.normal()),
  addNoise,
  areRowsExchangeable: () => false,
};

function orderOf({ rows }: BoundRows): Int32Array {
  return ascendingOrder(rows.columns[0]) ?? Int32Array.from(rows.columns[0].keys());
}

/** Fills the second half of the columns with the row before along x. */
function withPreviousRows(dataSet: BoundRows): Rows {
  const { rows, curve } = dataSet;
  const [[x], order, before] = [rows.columns, orderOf(dataSet), new Int32Array(rows.length)];
  order.forEach((row, place) => (before[row] = order[Math.max(0, place - 1)]));
  const gap = x.map((at, row) => at - x[before[row]]);
  const repeated = order.find((row, place) => place > 0 && gap[row] === 0);
  if (repeated !== undefined) {
    const [first, second] = [before[repeated], repeated].map((row) => placeOfRow(dataSet, row));
    const remedy = "If they belong to separate runs, fit those as groups. If they are replicates, fit their mean.";
    throw new HippofitError(
      "bad-data",
      `"${curve.variables[0].column}" is ${x[repeated]} in both ${first} and ${second}, which autocorrelation would force to be equal. ${remedy}`,
    );
  }
  const own = rowsWith(dataSet, { gap }).columns.slice(0, rows.columns.length / 2);
  return { ...rows, columns: [...own, ...own.map((column) => column.map((_, row) => column[before[row]]))] };
}

/** `draw` gives what is new in each row. */
function addNoise(fitted: FittedRows, draw: (random: Random) => number): (random: Random) => Rows {
  const { dataSet, values } = fitted;
  const [{ expected, variance }, correlation] = [rowStatistics(dataSet, values), rowFormula(fitted, CORRELATION)];
  const order = orderOf(dataSet);
  return (random) => {
    const y = expected.slice();
    let error = 0;
    for (const row of order) {
      error = correlation[row] * error + Math.sqrt(1 - correlation[row] ** 2) * draw(random);
      y[row] += Math.sqrt(variance[row]) * error;
    }
    return withPreviousRows({ ...dataSet, rows: rowsWithY(dataSet, y) });
  };
}
