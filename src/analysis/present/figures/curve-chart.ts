import { valuesOf } from "../../../inference/estimate.js";
import { extent } from "../../../math/vector.js";
import type { Axis, Chart, Mark, Panel, PointsMark } from "../../../report/plot/figure.js";
import { drawable, extentWithin, type Frame, rangeOf, Scale, union, withWidth } from "../../../report/plot/scale.js";
import { rowFit } from "../../result/row-table.js";
import { curveMarks, curveOf } from "./curve-marks.js";
import { leftOutPoints, leftOutRows, type PlottedRows, plottedRows, type Positions, yAxisOf } from "./observations.js";
import { landmarks, samplePlaces } from "./sampling.js";
import { columnAxis, deviationPanel, type Scene, suitsLog, withOptions } from "./scene.js";

/** A curve that needs this many data sets swings so fast that it would paint over the rows. */
const SOLID_CURVE = 12_000;

/** The curve begins this many times further along a log axis than a zero that is drawn on it. */
const BREAK = 2.5;

/** The rows and the curve of a fit along one variable. */
export function curveChart(scene: Scene): Chart {
  const { dataSet, options, record, along } = scene;
  const { axis, binWidth } = yAxisOf(dataSet);
  const [fitted, deviations] = [plottedRows(dataSet, binWidth), rowFit(dataSet, record.estimate)];
  const positions = fitted.variables[along];
  const hasZero = positions.includes(0);
  const isSpread = suitsLog(hasZero ? positions.filter((value) => value !== 0) : positions);
  const x = variableAxis(scene, isSpread);
  const y = withOptions(axis, "y", options, x.kind === "log" && isSpread && suitsLog(fitted.y));
  const zeroAt = hasZero && x.kind === "log" && !x.range ? placeForZero(positions) : undefined;
  const placed = ({ variables, y, xBars, yBars, limits }: PlottedRows): Positions => {
    const at = zeroAt === undefined ? variables[along] : variables[along].map((value) => value || zeroAt);
    return { x: at, y, xBars, yBars, limits };
  };
  const points: PointsMark = { ...placed(fitted), kind: "points", ink: "data", label: "data" };
  const edges = dataSet.inputs.includes("low") ? dataSet.rows.columns.slice(-2).flatMap(extent) : positions;
  const frame = frameFor(x, y, zeroAt === undefined ? edges : [BREAK * zeroAt, extent(positions)[1]], points);
  const hints = [...parameterPlaces(scene), ...landmarks(positions, fitted.rescale(deviations.fit), frame)];
  const places = samplePlaces(curveOf(scene, binWidth), frame, hints);
  const { band, lines } = curveMarks(scene, binWidth, places, frame.y);
  const layers = places.length > SOLID_CURVE ? [...lines, points] : [points, ...lines];
  return {
    x: { ...x, includes: frame.x.range, zeroAt },
    y,
    marks: [...band, ...leftOutPoints(placed(leftOutRows(scene, binWidth))), ...layers],
    lower: deviationPanel(scene, points.x, deviations),
  };
}

/** The controls of a dose-response curve are at zero, which is drawn at a power of ten well below the other doses. */
function placeForZero(positions: Float64Array): number | undefined {
  const [least] = extentWithin(positions, drawable({ kind: "log" }));
  return least === Infinity ? undefined : Number(`1e${Math.floor(Math.log10(least / 4))}`);
}

/** The axis of the scene's variable. A cut can be dragged on it if it is a column of the table. */
export function variableAxis({ dataSet, options, along }: Scene, isLog: boolean): Axis {
  const { column } = dataSet.curve.variables[along];
  return withOptions({ ...columnAxis(dataSet, column), column }, "x", options, isLog);
}

/** The curve is drawn over the positions that were fitted, or over all of a range that was asked for. */
export function frameFor(x: Axis, y: Axis, positions: ArrayLike<number>, points: PointsMark): Frame {
  const covered = x.range ?? withWidth(extentWithin(positions, drawable(x)), x);
  return { x: new Scale(x, covered), y: new Scale(y, rangeOf(y, [points], "y", x.range)) };
}

/** A peak too narrow for any row to show usually stands at the value of a parameter. */
export function parameterPlaces({ record, dataSetRecord }: Scene): Float64Array {
  return valuesOf(record.estimate, dataSetRecord.parameterNames);
}

/** Several columns that measure one curve, each in its own colour. */
export function replicatesChart(scenes: readonly Scene[]): Chart {
  const charts = scenes.map(curveChart);
  const [first] = charts;
  const isPoints = (mark: Mark): mark is PointsMark => mark.kind === "points";
  const coloured = (marks: readonly Mark[], k: number): Mark[] =>
    marks
      .filter(isPoints)
      .map((mark) => (mark.ink === "data" ? { ...mark, ink: k, label: mark.label && scenes[k].dataSet.y } : mark));
  const withAllPoints = (panels: readonly (Panel | undefined)[]): Mark[] => {
    const own = panels[0]?.marks ?? [];
    return own.toSpliced(
      own.findIndex(isPoints),
      own.filter(isPoints).length,
      ...panels.flatMap((panel, k) => coloured(panel?.marks ?? [], k)),
    );
  };
  return {
    ...first,
    x: { ...first.x, includes: union(charts.flatMap(({ x }) => (x.includes ? [x.includes] : []))) },
    y: { ...first.y, label: scenes[0].options.yLabel ?? scenes.map(({ dataSet }) => dataSet.y).join(", ") },
    marks: withAllPoints(charts),
    lower: first.lower && { ...first.lower, marks: withAllPoints(charts.map(({ lower }) => lower)) },
  };
}
