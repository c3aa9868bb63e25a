import { fit } from "../../../../analysis/fit.js";
import type { FitSpec } from "../../../../analysis/spec/spec.js";
import { DataSource } from "../../../../data/data-source.js";
import { HippofitError } from "../../../../error.js";

const ABOUT_COLUMNS = ["unknown-column", "no-x", "no-y"];

/**
 * Throws if the table lacks a column that the spec needs, which would fail every fit of it alike. A fit to none of the
 * rows looks the columns up just as the real ones will; its other complaints are left to them. The `labels` are listed
 * in a message, but never taken for x or y.
 */
export function requireColumns(data: DataSource, spec: FitSpec, labels: readonly string[] = []): void {
  const empty = data.select([]).toPlain();
  const columns = empty.columns.map((column, k) =>
    labels.includes(empty.names[k]) ? { ...column, kind: "text" as const } : column,
  );
  try {
    fit(DataSource.fromPlain({ ...empty, columns }), spec);
  } catch (error) {
    if (!(error instanceof HippofitError) || ABOUT_COLUMNS.includes(error.code)) throw error;
  }
}
