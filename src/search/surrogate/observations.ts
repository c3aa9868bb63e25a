import type { DataSet } from "../../fcn/data-set/data-set.js";
import type { Observations } from "../../fcn/data-set/observations.js";

export type { Observations } from "../../fcn/data-set/observations.js";

export function observe(dataSet: DataSet): Observations {
  return dataSet.likelihood.observe(dataSet);
}

export function isTally({ likelihood }: DataSet): boolean {
  return likelihood.modelRange[0] === 0;
}

export function sliceOf({ variables, y, weight }: Observations, from: number, to: number): Observations {
  const cut = (column: Float64Array): Float64Array => column.subarray(from, to);
  return { variables: variables.map(cut), y: cut(y), weight: cut(weight) };
}
