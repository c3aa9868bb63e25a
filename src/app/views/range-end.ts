import { formatDate } from "../../data/column.js";
import { plain, roundAt, significant } from "../../format-number.js";
import type { Scale } from "../../report/plot/scale.js";

/** A day, an hour, a minute and a second. */
const DATE_STEPS = [86_400, 3600, 60, 1];

/** The value at a position on an axis, as a user would type it: with no more digits than a pixel can tell. */
export function rangeEndAt(scale: Scale, position: number): string {
  const value = scale.valueAt(position);
  const pixel = Math.abs(scale.valueAt(position + 1) - value);
  if (scale.axis.kind === "date") {
    const step = DATE_STEPS.find((seconds) => seconds <= 2 * pixel) ?? 0.001;
    return formatDate(Math.round(value / step) * step);
  }
  const place = Math.floor(Math.log10(2 * pixel));
  return plain(significant(Number(plain(roundAt(value, place, place))), 15));
}
