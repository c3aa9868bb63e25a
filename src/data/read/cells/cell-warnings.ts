import {
  type CellWarning,
  numberRounded,
  packedDateAsNumber,
  pastMidnight,
} from "../../../findings/catalogue/cells.js";
import { extent } from "../../../math/vector.js";
import { formatDate } from "../../column.js";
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
export function packedDatesWarning(values: Float64Array): CellWarning {
  const row = values.findIndex((value) => !Number.isNaN(value));
  return packedDateAsNumber({ row, text: String(values[row]) });
}

/** The warning for times of day that run past midnight, and so start again from 0. */
export function midnightWarning(seconds: Float64Array): CellWarning | undefined {
  const row = seconds.findIndex((time, at) => seconds[at - 1] <= DAY && seconds[at - 1] - time > 0.75 * DAY);
  if (row < 0) return undefined;
  return pastMidnight({ row, text: formatDate(seconds[row]).slice(11, 19) || "00:00:00" });
}

/** The warning for whole numbers, such as timestamps in nanoseconds, that lie closer together than doubles tell apart. */
export function roundingWarning(
  values: Float64Array,
  texts: readonly (string | undefined)[] = [],
): CellWarning | undefined {
  const row = texts.findIndex(
    (text = "", at) => /^\d{16,}$/.test(text) && values[at] < Infinity && BigInt(text) !== BigInt(values[at]),
  );
  if (row < 0) return undefined;
  const [least, greatest] = extent(values);
  if (greatest - least > 10 * values.length * Number.EPSILON * greatest) return undefined;
  return numberRounded({ row, text: texts[row] ?? "" });
}
