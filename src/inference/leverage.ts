import { weightedColumns } from "../fcn/data-set/data-set.js";
import type { FittedDataSet } from "../fcn/fitted-data-set.js";
import { addScaled } from "../math/vector.js";

/** The diagonal of the hat matrix J(JᵀJ)⁻¹Jᵀ on one data set's rows, given the Gauss-Newton axes of the whole fit. */
export function leverageOf(fitted: FittedDataSet, axes: readonly Float64Array[]): Float64Array {
  const columns = weightedColumns(fitted);
  const leverage = new Float64Array(fitted.dataSet.rows.length);
  const image = leverage.slice();
  for (const axis of axes) {
    if (fitted.slots.every((slot) => axis[slot] === 0)) continue;
    image.fill(0);
    fitted.slots.forEach((slot, k) => addScaled(image, axis[slot], columns[k]));
    for (let i = 0; i < image.length; i++) leverage[i] += image[i] ** 2;
  }
  return leverage;
}

/** A pull in units of its own standard deviation. NaN for a row that the fit must go through. */
export function standardise(pull: number, leverage: number): number {
  return leverage < 1 - 1e-10 ? pull / Math.sqrt(1 - leverage) : NaN;
}
