import { DataSource } from "../../data/data-source.js";
import { histogram } from "../../data/histogram.js";
import { HippofitError } from "../../error.js";
import type { StatedFCN } from "../stated-fcn.js";
import type { ColumnOptions } from "./bind.js";
import { supportOf } from "./domain.js";

/** The histogram of the events that an unbinned FCN would fit, and how a cost is to read it. */
export function histogramOf(events: StatedFCN, bins: number): { table: DataSource; columns: ColumnOptions } {
  const [{ curve, rows, domain, data, warnings }] = events.problem().dataSets;
  const [range, ...others] = supportOf(domain);
  if (others.length > 0 || !range.every(Number.isFinite)) {
    const remedy = 'Give a finite range with no stretch excluded from it, or use cost "extended".';
    throw new HippofitError("conflicting-options", `bins needs one finite stretch of x to divide. ${remedy}`);
  }
  const counts = histogram(rows.columns[0], { bins, range }).toPlain();
  return {
    table: DataSource.fromPlain({ ...counts, source: data.source, warnings: [...data.warnings, ...warnings] }),
    columns: { x: curve.variables[0].column, y: "count", binEdges: ["low", "high"], range: undefined },
  };
}
