import { extent } from "../../../math/vector.js";
import { type Doubt, formatDate } from "../../column.js";
import { setting } from "../read-options.js";
import { parseDate } from "./dates.js";

const DAY = 86_400;

function packedDate(value: number): number | undefined {
  if (!(value > 18e6 && value < 22e6 && Number.isInteger(value))) return undefined;
  return parseDate(String(value).replace(/(....)(..)(..)/, "$1-$2-$3"));
}

/** A column of numbers such as 20240131 as dates, if all of them can be. */
export function unpackDates(values: Float64Array): Float64Array | undefined {
  const filled = values.some((value) => !Number.isNaN(value));
  if (!filled || !values.every((value) => Number.isNaN(value) || packedDate(value) !== undefined)) return undefined;
  return values.map((value) => packedDate(value) ?? Number.NaN);
}

/** The warning for such a column: as numbers, its days would jump at the end of each month. */
export function packedDatesDoubt(values: Float64Array): Doubt {
  const row = values.findIndex((value) => !Number.isNaN(value));
  const message = `was read as a number. If the column holds dates, use ${setting("dateOrder", "ymd")}.`;
  return { code: "date-assumed", row, text: String(values[row]), message };
}

/** The warning for times of day that run past midnight, and so start again from 0. */
export function midnightDoubt(seconds: Float64Array): Doubt | undefined {
  const row = seconds.findIndex((time, at) => seconds[at - 1] <= DAY && seconds[at - 1] - time > 0.75 * DAY);
  if (row < 0) return undefined;
  const message = "follows a time before midnight, but counts from 0 again. Put the date in the same cell.";
  return { code: "past-midnight", row, text: formatDate(seconds[row]).slice(11, 19) || "00:00:00", message };
}

/** The warning for whole numbers, such as timestamps in nanoseconds, that lie closer together than doubles tell apart. */
export function roundingDoubt(values: Float64Array, texts: readonly (string | undefined)[] = []): Doubt | undefined {
  const row = texts.findIndex(
    (text = "", at) => /^\d{16,}$/.test(text) && values[at] < Infinity && BigInt(text) !== BigInt(values[at]),
  );
  if (row < 0) return undefined;
  const [least, greatest] = extent(values);
  if (greatest - least > 10 * values.length * Number.EPSILON * greatest) return undefined;
  const message = "has more digits than a double holds. Before you fit such numbers, subtract the first from them all.";
  return { code: "number-rounded", row, text: texts[row] ?? "", message };
}
