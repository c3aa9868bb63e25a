import { withState } from "../../../inference/prediction/points.js";
import { extent } from "../../../math/vector.js";
import type { Chart, PointsMark } from "../../../report/plot/figure.js";
import { frameFor, variableAxis } from "./curve-chart.js";
import { curveMarks, curveOf } from "./curve-marks.js";
import { samplePlaces } from "./sampling.js";
import { type Scene, suitsLog, withOptions } from "./scene.js";

/** A state of differential equations over the rows of a scene, with its band. */
export function stateChart(observed: Scene, state: string): Chart {
  const { dataSet, dataSetRecord } = observed;
  // The range and the label of y belong to the responses, if those are drawn.
  const options =
    observed.options.state === state ? observed.options : { ...observed.options, yRange: undefined, yLabel: undefined };
  const scene = { ...observed, options, dataSetRecord: withState(dataSetRecord, state) };
  const [rows] = dataSet.rows.columns;
  const [x, y] = [variableAxis(scene, suitsLog(rows.filter(Boolean))), withOptions({ label: state }, "y", options)];
  const evaluate = curveOf(scene, 1);
  const hints = Float64Array.from([
    ...extent(rows),
    ...(x.range ?? []),
    ...rows.subarray(0, 500),
    ...dosePlaces(scene),
  ]);
  const typical: PointsMark = { kind: "points", x: hints, y: evaluate(hints), ink: "data" };
  const frame = frameFor(x, y, rows, typical);
  const { band, lines } = curveMarks(scene, 1, samplePlaces(evaluate, frame, hints), frame.y);
  // With no points to set the axes, the line does.
  return {
    x: { ...x, includes: frame.x.range },
    y,
    marks: [...band, ...lines.map((line) => ({ ...line, reach: undefined }))],
  };
}

function dosePlaces({ dataSet }: Scene): number[] {
  return dataSet.curve.samples?.flatMap(({ x, dose }) => (dose === undefined ? [] : [...x])) ?? [];
}
