import { HippofitError } from "../../error.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { inputOf, placeOf } from "../data-set/data-set.js";

/** Throws for the first fitted row whose value of the input `name` is not acceptable. */
export function requireRows(
  dataSet: BoundRows,
  name: string,
  isAcceptable: (value: number, row: number) => boolean,
  fault: { readonly code: string; readonly explain: (value: number, row: number) => string },
): void {
  const values = inputOf(dataSet, name) ?? [];
  for (let row = 0; row < values.length; row++) {
    if (!isAcceptable(values[row], row))
      throw new HippofitError(fault.code, `${placeOf(dataSet, name, row)}: ${fault.explain(values[row], row)}`);
  }
}

export function requireCounts(dataSet: BoundRows): void {
  requireRows(dataSet, "y", (count) => count >= 0, {
    code: "negative-count",
    explain: (count) =>
      `the count is ${count}. Counts cannot be negative; if a background was subtracted, fit the raw counts, or use cost "chi2" with a sigma.`,
  });
}
