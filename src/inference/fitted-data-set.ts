import { costGraphOf, type DataSet } from "../fcn/data-set/data-set.js";
import { whitenedKernel } from "../fcn/objective/whitening.js";
import type { LocalLayout } from "../fcn/parameters/layout.js";
import { effectiveValue } from "../fcn/parameters/parameter.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import { mapped } from "../mapped.js";
import { vectorOf } from "../math/vector.js";

/** One data set or group, with its curve's parameters as the fit left them. */
export interface FittedDataSet extends LocalLayout {
  readonly dataSet: DataSet;
  readonly values: Float64Array;
}

export function fittedDataSets(fcn: StatedFCN): FittedDataSet[] {
  const [problem, parameters, layout] = [fcn.problem(), fcn.parameters(), fcn.layout()];
  return mapped(problem.dataSets, (dataSet) => {
    const indices = problem.indicesOf(dataSet.parameterNames);
    const { free, slots } = layout.local(indices);
    return { dataSet, values: vectorOf(indices, (index) => effectiveValue(parameters[index])), free, slots };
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
