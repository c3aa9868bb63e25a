import { formatDate } from "../../data/column.js";
import type { Warning } from "../../findings/warning.js";
import { countOf, formatNumber } from "../../format-number.js";
import type { DataSetRecord } from "./fitted-model.js";

/** A warning if any of these values of the first variable lies beyond the rows that were fitted. */
export function extrapolated(values: readonly number[], dataSet: DataSetRecord, remedy: string): Warning[] {
  const [low, high] = dataSet.extent;
  const slack = 1e-9 * (high - low);
  const outside = values.filter((x) => x < low - slack || x > high + slack);
  if (outside.length === 0) return [];
  const { column } = dataSet.curve.variables[0];
  const show = (x: number): string =>
    dataSet.dates.includes(column) && Math.abs(x) < 1e11 ? formatDate(Math.round(x)) : formatNumber(x);
  const others = outside.length > 1 ? `and ${countOf(outside.length - 1, "more place")} lie` : "lies";
  const message = `${column} = ${show(outside[0])} ${others} outside the data, ${show(low)} to ${show(high)}, where nothing has tested the model. ${remedy}`;
  return [{ code: "extrapolated", message }];
}
