import type { Observations } from "../../fcn/data-set/observations.js";
import { quantileOf, robustScatter } from "../../math/order-statistics.js";
import { clamp } from "../../math/vector.js";

/** Rows within this many robust standard deviations keep their weight. */
const TRUSTED = 3;
/** Neighbours on each side. */
const NARROW = 3;

/** The rows, with little weight left to those that lie far from what is `expected` of them. */
export function discountOutliers(rows: Observations, expected: Float64Array): Observations {
  const deviations = rows.y.map((y, i) => Math.abs(y - expected[i]) * rows.weight[i]);
  const limit = TRUSTED * robustScatter(deviations.filter((deviation) => deviation > 0));
  const weight = rows.weight.map((each, i) => (deviations[i] > limit ? each * (limit / deviations[i]) ** 2 : each));
  return { ...rows, weight };
}

/**
 * The rows with outliers judged by their neighbours, in one way or two. Few neighbours spare a narrow peak, but in a
 * long table outliers will somewhere outnumber the others among so few.
 */
export function withoutOutliers(rows: Observations): Observations[] {
  const wide = Math.round(0.8 * Math.log10(rows.y.length) ** 2);
  return (wide > NARROW + 1 ? [wide, NARROW] : [NARROW]).map((limit) =>
    discountOutliers(rows, runningMedian(rows.y, limit)),
  );
}

/** For each value, about the median of those within `reach` places of it. */
function runningMedian(values: Float64Array, limit: number): Float64Array {
  const medians = new Float64Array(values.length);
  const window = new Float64Array(Math.min(2 * limit + 1, values.length));
  const stride = Math.ceil(limit / NARROW);
  for (let i = 0; i < values.length; i += stride) {
    const from = clamp(i + (stride >> 1) - limit, 0, values.length - window.length);
    for (let k = 0; k < window.length; k++) {
      let place = k;
      for (; place > 0 && window[place - 1] > values[from + k]; place--) window[place] = window[place - 1];
      window[place] = values[from + k];
    }
    medians.fill(quantileOf(window, 0.5), i, i + stride);
  }
  return medians;
}
