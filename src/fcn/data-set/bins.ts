import { HippofitError } from "../../error.js";
import { type DataSet, inputOf, placeOf } from "./data-set.js";
import type { RowValues } from "./row-values.js";

export function binCentres([low, high]: readonly RowValues[]): RowValues {
  const values = low.values.map((edge, row) => (edge + high.values[row]) / 2);
  return { values, label: "The bin's centre", sources: [...low.sources, ...high.sources] };
}

/** Bins must have a width, and no event may be counted in two of them. Further variables tell equal bins apart. */
export function checkBins(dataSet: DataSet): void {
  const [low, high] = [inputOf(dataSet, "low"), inputOf(dataSet, "high")];
  if (!low || !high) return;
  const reversed = low.findIndex((edge, row) => !(edge < high[row]));
  if (reversed >= 0) {
    const remedy = "Each bin's upper edge must lie above its lower one; check the order of binEdges.";
    throw new HippofitError(
      "bad-bins",
      `${placeOf(dataSet, "low", reversed)}: the bin runs from ${low[reversed]} to ${high[reversed]}. ${remedy}`,
    );
  }
  const others = dataSet.rows.columns.slice(1, dataSet.curve.variables.length);
  const apart = (a: number, b: number): number => others.reduce((order, column) => order || column[a] - column[b], 0);
  const order = Int32Array.from(low.keys()).sort((a, b) => apart(a, b) || low[a] - low[b]);
  for (let k = 1; k < order.length; k++) {
    const [before, row] = [order[k - 1], order[k]];
    // Edges rounded for printing may cross a little.
    if (apart(before, row) !== 0 || high[before] - low[row] <= 1e-3 * (high[row] - low[row])) continue;
    const cause = `the bin from ${low[row]} to ${high[row]} overlaps the one from ${low[before]} to ${high[before]}`;
    const remedy = "Bins must not overlap; if the table holds several histograms, split it with groups or a cut.";
    throw new HippofitError("bad-bins", `${placeOf(dataSet, "low", row)}: ${cause}. ${remedy}`);
  }
}
