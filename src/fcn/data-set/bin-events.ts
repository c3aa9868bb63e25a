import { DataSource } from "../../data/data-source.js";
import { histogram } from "../../data/histogram.js";
import { HippofitError } from "../../error.js";
import { countFrom } from "../likelihoods/event-bins.js";
import type { StatedFCN } from "../stated-fcn.js";
import type { ColumnOptions } from "./bind.js";
import { inputOf } from "./data-set.js";
import { supportOf } from "./domain.js";

/** The histogram of the events that an unbinned FCN would fit, and how a cost is to read it. */
export function histogramOf(events: StatedFCN, bins: number): { table: DataSource; columns: ColumnOptions } {
  const [dataSet] = events.problem().dataSets;
  const { curve, rows, domain, data, warnings } = dataSet;
  if (curve.across || dataSet.inputs.includes("censored")) {
    const other = curve.across ? "a density of two variables" : "censored rows";
    throw new HippofitError("conflicting-options", `bins cannot be combined with ${other}. Use cost "extended".`);
  }
  const [range, ...others] = supportOf(domain);
  if (others.length > 0 || !range.every(Number.isFinite)) {
    const remedy = 'Give a finite range with no stretch excluded from it, or use cost "extended".';
    throw new HippofitError("conflicting-options", `bins needs one finite stretch of x to divide. ${remedy}`);
  }
  const [plain, weights] = [histogram(rows.columns[0], { bins, range }), inputOf(dataSet, "weights")];
  const counts = (weights ? weighted(plain, rows.columns[0], weights) : plain).toPlain();
  return {
    table: DataSource.fromPlain({ ...counts, source: data.source, warnings: [...data.warnings, ...warnings] }),
    columns: {
      x: curve.variables[0].column,
      y: "count",
      binEdges: ["low", "high"],
      range: undefined,
      ...(weights && { weights: undefined, weightsSquared: "squares" }),
    },
  };
}

/** The histogram with the sums of the weights as its counts, and those of their squares beside them. */
function weighted(plain: DataSource, events: Float64Array, weights: Float64Array): DataSource {
  const [count, squares] = [weights, weights.map((weight) => weight ** 2)].map((each) =>
    countFrom(plain.column("low"), events, each),
  );
  return DataSource.from({
    ...Object.fromEntries(plain.names.map((name) => [name, plain.column(name)])),
    count,
    squares,
  });
}
