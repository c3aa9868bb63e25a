import { valuesOf } from "../../../inference/estimate.js";
import { predictionOf } from "../../../inference/prediction/fitted-model.js";
import { extent } from "../../../math/vector.js";
import type { Chart, LineMark, PointsMark } from "../../../report/plot/figure.js";
import { rowFit } from "../../result/row-table.js";
import { leftOutPoints, leftOutRows, plottedRows, yAxisOf } from "./observations.js";
import { deviationPanel, type Scene, suitsLog, withOptions } from "./scene.js";

/** Each row's y against what the fit predicts for it. For a constant, and for templates, x is the row. */
export function observedChart(scene: Scene): Chart {
  const { dataSet, record, dataSetRecord, options } = scene;
  const { axis, binWidth } = yAxisOf(dataSet);
  const [fitted, cut] = [plottedRows(dataSet, binWidth), leftOutRows(scene, binWidth)];
  const deviations = rowFit(dataSet, record.estimate);
  const predicted = fitted.rescale(deviations.fit);
  const isByRow = fitted.variables.length === 0 || dataSet.cost.templates !== undefined;
  const x = isByRow ? predicted.map((_, row) => dataSet.used?.[row] ?? row) : predicted;
  const values = valuesOf(record.estimate, dataSetRecord.parameterNames);
  const cutX = isByRow
    ? cut.rows
    : predictionOf(record, dataSetRecord)
        .evaluate(values, { columns: cut.variables, length: cut.y.length })
        .map((value) => binWidth * value);
  const isLog = !isByRow && (options.logY ?? (suitsLog(predicted) && suitsLog(fitted.y)));
  const ends = extent(isLog ? x.filter((value) => value > 0) : x);
  // Many steps, as the line is curved if only one axis is logarithmic.
  const steps = Array.from({ length: 101 }, (_, k) => ends[0] + (k / 100) * (ends[1] - ends[0]));
  const { y, yBars, limits } = fitted;
  const points: PointsMark = { kind: "points", x, y, yBars, limits, ink: "data", label: "data" };
  const line: LineMark = {
    kind: "line",
    x: isByRow ? [...x].flatMap((row) => [row - 0.5, row + 0.5]) : steps,
    y: isByRow ? [...predicted].flatMap((value) => [value, value]) : steps,
    ink: "fit",
    label: "fit",
  };
  return {
    x: withOptions(isByRow ? { label: "row" } : { ...axis, label: `predicted ${axis.label}` }, "x", options, isLog),
    y: withOptions(isByRow ? axis : { ...axis, label: `observed ${axis.label}` }, "y", options, isLog),
    marks: [...leftOutPoints({ x: cutX, y: cut.y, yBars: cut.yBars }), points, line],
    lower: deviationPanel(scene, x, deviations),
  };
}
