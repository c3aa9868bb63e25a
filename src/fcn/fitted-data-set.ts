import type { FailedIntegration } from "../findings/catalogue/convergence.js";
import { failureOf } from "../formula/kernel/compile.js";
import { mapped } from "../mapped.js";
import { vectorOf } from "../math/vector.js";
import type { FittedRows } from "./data-set/bound-rows.js";
import { costGraphOf, type DataSet, inputOf } from "./data-set/data-set.js";
import { effectiveValue } from "./parameters/parameter.js";
import type { StatedFCN } from "./stated-fcn.js";

/** One data set or group, with its curve's parameters as the fit left them. */
export interface FittedDataSet extends FittedRows {
  readonly dataSet: DataSet;
}

export function fittedDataSets(fcn: StatedFCN): FittedDataSet[] {
  const [problem, parameters, layout] = [fcn.problem(), fcn.parameters(), fcn.layout()];
  return mapped(problem.dataSets, (dataSet) => {
    const indices = problem.indicesOf(dataSet.parameterNames);
    const { free, slots } = layout.local(indices);
    return { dataSet, values: vectorOf(indices, (index) => effectiveValue(parameters[index])), free, slots };
  });
}

/** How a message names a data set of a joint fit, as in ` of group "A"`; nothing if it is the only one. */
export function whichDataSet(dataSet: DataSet, all: readonly DataSet[]): string {
  const response = dataSet.response === undefined ? "" : ` of "${dataSet.y}"`;
  const group = response + (dataSet.group ? ` of group "${dataSet.group.label}"` : "");
  return all.at(-1)?.origin === 0 ? group : `${group} of data set ${dataSet.origin}`;
}

/** Where the differential equations of some data set cannot be solved at the FCN's present values. */
export function failedIntegration(fcn: StatedFCN): FailedIntegration | undefined {
  for (const { dataSet, values } of fittedDataSets(fcn)) {
    const failure = failureOf(costGraphOf(dataSet).expected, values, dataSet.rows);
    if (failure) return { ...failure, variable: dataSet.curve.variables[0].column };
  }
  return undefined;
}

/** The cost of such events falls without bound as the density goes to 0 at one of them. */
export function hasNegativeWeights(fcn: StatedFCN): boolean {
  return fcn.problem().dataSets.some((dataSet) => inputOf(dataSet, "weights")?.some((weight) => weight < 0));
}
