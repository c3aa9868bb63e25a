import type { DataSet } from "../fcn/data-set/data-set.js";
import { pick } from "../fcn/data-set/select-rows.js";
import { subsample } from "../fcn/data-set/subsample.js";
import type { FittedDataSet } from "../fcn/fitted-data-set.js";
import { scramble } from "../math/order.js";
import { durbinWatsonPValue } from "./durbin-watson.js";
import { hasResiduals, independentResiduals, regressorsOf } from "./independent-residuals.js";

/** Whether the residuals, taken in order of a variable, are more alike than chance would make them. */
export interface SerialCorrelation {
  /** Allows for the number of data sets and variables tried. Anything above about 0.01 may be given as 1. */
  readonly pValue: number;
  /** Where it is strongest. */
  readonly dataSet?: DataSet;
  readonly variable?: string;
}

/** A longer table is judged by this many of its rows. */
const MAX_ROWS = 1024;
export const MAX_VARIABLES = 8;

let scratch: Float64Array | undefined;

/** Tests the residuals of a fit, at a cost that does not grow with the table. */
export function serialCorrelation(all: readonly FittedDataSet[]): SerialCorrelation {
  let strongest: SerialCorrelation = { pValue: 1 };
  let tests = 0;
  for (const whole of all) {
    const { curve, rows, whitening } = whole.dataSet;
    if (!hasResiduals(whole.dataSet)) continue;
    const fitted =
      rows.length <= MAX_ROWS || whitening ? whole : { ...whole, dataSet: subsample(whole.dataSet, MAX_ROWS) };
    const pulls = pullsOf(fitted);
    for (let k = 0; pulls && k < Math.min(curve.variables.length, MAX_VARIABLES); k++, tests++) {
      const { columns, length } = fitted.dataSet.rows;
      const order = orderOf(columns[k]);
      const regressors = (): Float64Array[] => regressorsOf(fitted).map((column) => pick(column, order));
      const pValue = durbinWatsonPValue(pick(pulls, order), length, fitted.free.length, regressors);
      if (pValue < strongest.pValue)
        strongest = { pValue, dataSet: whole.dataSet, variable: curve.variables[k].column };
    }
  }
  const pValue = Math.min(1, strongest.pValue * Math.max(tests, 1));
  return { pValue, dataSet: strongest.dataSet, variable: strongest.variable };
}

/** The independent residuals, in a reused buffer; none for exact data. */
function pullsOf(fitted: FittedDataSet): Float64Array | undefined {
  const n = fitted.dataSet.rows.length;
  const out = n > MAX_ROWS ? new Float64Array(3 * n) : (scratch ??= new Float64Array(3 * MAX_ROWS));
  return independentResiduals(fitted, out) ? out.copyWithin(0, n, 2 * n) : undefined;
}

/** The rows in order of x, unless they are already. Ties are shuffled, since a table may be sorted by y within them. */
export function orderOf(x: Float64Array): number[] | undefined {
  let rises = 0;
  let falls = 0;
  for (let i = 1; i < x.length; i++) {
    if (x[i] > x[i - 1]) rises++;
    else if (x[i] < x[i - 1]) falls++;
  }
  if (Math.max(rises, falls) === x.length - 1) return undefined;
  const order: number[] = [];
  for (let i = 0; i < x.length; i++) order.push(i);
  return order.sort((a, b) => x[a] - x[b] || scramble(a) - scramble(b));
}
