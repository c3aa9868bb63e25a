import { HippofitError } from "../../../error.js";
import type { DataSet } from "../../../fcn/data-set/data-set.js";
import type { DataSetRecord } from "../../../inference/prediction/fitted-model.js";
import { quantileOf, sortedSample } from "../../../math/order-statistics.js";
import { extent } from "../../../math/vector.js";
import type { Axis, Panel, Range, Values } from "../../../report/plot/figure.js";
import type { FitRecord } from "../../result/record.js";
import type { RowFit } from "../../result/row-table.js";
import type { FitPlotOptions } from "./options.js";

/** One data set or group, with all that is needed to draw it. */
export interface Scene {
  readonly record: FitRecord;
  readonly dataSetRecord: DataSetRecord;
  readonly dataSet: DataSet;
  /** The variable on the x axis. */
  readonly along: number;
  /** Its rows of the table that were not fitted. */
  readonly leftOut: Int32Array;
  readonly options: FitPlotOptions;
  /** The terms drawn so far in any panel. A term keeps its colour from one to the next. */
  readonly terms: string[];
}

/** The axis of a column or a formula of columns. */
export function columnAxis({ data }: Pick<DataSet, "data">, name: string): Axis {
  if (!data.has(name)) return { label: name };
  const unit = data.unit(name);
  return { label: unit ? `${name} (${unit})` : name, kind: data.kind(name) === "date" ? "date" : "linear" };
}

/** An axis with the user's wishes. `isLog` is the default. */
export function withOptions(axis: Axis, along: "x" | "y", options: FitPlotOptions, isLog = false): Axis {
  const range = options[`${along}Range`] as Range | undefined;
  const asked = options[along === "x" ? "logX" : "logY"];
  if (asked && range && range[0] <= 0) {
    throw new HippofitError(
      "bad-option",
      `${along}Range starts at ${range[0]}, which a log axis cannot show. Start it above zero.`,
    );
  }
  const kind = (asked ?? (isLog && axis.kind !== "date" && !(range && range[0] <= 0))) ? "log" : axis.kind;
  return { ...axis, label: options[`${along}Label`] ?? axis.label, kind, range };
}

/** Whether values are better spread on a log axis: most of them would be in the first tenth of a linear one. */
export function suitsLog(values: Float64Array): boolean {
  const [low, high] = extent(values);
  return low > 0 && high >= 100 * low && quantileOf(sortedSample(values, 1000), 0.5) <= 0.11 * high;
}

type Deviations = Pick<RowFit, "residual" | "pull">;

/** The deviations that the options ask for, with their name. */
export function chooseDeviations(
  { dataSet, options }: Scene,
  { residual, pull }: Deviations,
): { label: string; values: Float64Array } | undefined {
  const kind = options.residuals ?? (dataSet.likelihood.hasKnownDispersion ? "pull" : "raw");
  const values = kind === "pull" ? pull : residual;
  return kind === "none" || !values.some(Number.isFinite)
    ? undefined
    : { label: kind === "pull" ? "pull" : "residual", values };
}

/** The strip under a chart. Two standard deviations are shaded, where there are such. */
export function deviationPanel(scene: Scene, x: Values, deviations: Deviations): Panel | undefined {
  const chosen = chooseDeviations(scene, deviations);
  if (!chosen) return undefined;
  const isPull = chosen.values === deviations.pull;
  return {
    y: { label: chosen.label, isCentred: true, includes: isPull ? [-2.9, 2.9] : [0, 0] },
    marks: [
      ...(isPull ? [{ kind: "rule", axis: "y", at: [-2, 2], ink: "muted" } as const] : []),
      { kind: "points", x, y: chosen.values, ink: "data" },
      { kind: "rule", axis: "y", at: 0, ink: "fit" },
    ],
  };
}
