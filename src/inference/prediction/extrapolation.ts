import { formatDate } from "../../data/column.js";
import type { Extrapolation } from "../../findings/catalogue/after-fit.js";
import { formatNumber } from "../../format-number.js";
import type { DataSetRecord } from "./fitted-model.js";

/** Those of some values of the first variable that lie beyond the rows that were fitted, if any do. */
export function extrapolationOf(values: readonly number[], dataSet: DataSetRecord): Extrapolation | undefined {
  const [low, high] = dataSet.extent;
  const tolerance = 1e-9 * (high - low);
  const outside = values.filter((x) => x < low - tolerance || x > high + tolerance);
  if (outside.length === 0) return undefined;
  const { column } = dataSet.curve.variables[0];
  const show = (x: number): string =>
    dataSet.dates.includes(column) && Math.abs(x) < 1e11 ? formatDate(Math.round(x)) : formatNumber(x);
  return { column, values: outside.map(show), extent: dataSet.extent.map(show) };
}
