import { costGraphOf, type DataSet } from "../fcn/data-set/data-set.js";
import { whitenedKernel } from "../fcn/objective/whitening.js";
import { effectiveValue, isFree } from "../fcn/parameters/parameter.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { mapped } from "../mapped.js";

/** One data set or group, with its curve's parameters as the fit left them. */
export interface FittedDataSet {
  readonly dataSet: DataSet;
  readonly values: Float64Array;
  /** Which of those are free, and where each of them stands among all the fit's free parameters. */
  readonly free: readonly number[];
  readonly slots: readonly number[];
}

export function fittedDataSets(fcn: StatedFCN): FittedDataSet[] {
  const [problem, parameters] = [fcn.problem(), fcn.parameters()];
  let count = 0;
  const slotOf = mapped(parameters, (parameter) => (isFree(parameter) ? count++ : -1));
  return mapped(problem.dataSets, (dataSet) => {
    const values = new Float64Array(dataSet.parameterNames.length);
    const free: number[] = [];
    const slots: number[] = [];
    problem.indicesOf(dataSet.parameterNames).forEach((index, own) => {
      values[own] = effectiveValue(parameters[index]);
      if (slotOf[index] < 0) return;
      free.push(own);
      slots.push(slotOf[index]);
    });
    return { dataSet, values, free, slots };
  });
}

/** The columns of J as the fit weights them, one for each free parameter, and last the working residuals. */
export function weightedColumns({ dataSet, values, free }: FittedDataSet): Float64Array[] {
  const { rows, whitening } = dataSet;
  const pass = costGraphOf(dataSet).kernels(free).pass("products");
  const out = new Float64Array((free.length + 3) * rows.length);
  (whitening ? whitenedKernel(pass, whitening) : pass.kernel).evaluate(values, rows, 0, rows.length, out);
  return Array.from({ length: free.length + 1 }, (_, k) => out.subarray((k + 1) * rows.length, (k + 2) * rows.length));
}

/** How a message names a data set of a joint fit, as in ` of group "A"`; nothing if it is the only one. */
export function whichDataSet(dataSet: DataSet, all: readonly DataSet[]): string {
  const group = dataSet.group ? ` of group "${dataSet.group.label}"` : "";
  return all.at(-1)?.origin === 0 ? group : `${group} of data set ${dataSet.origin}`;
}
