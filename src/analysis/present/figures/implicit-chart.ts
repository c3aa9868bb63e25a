import { contours } from "d3-contour";
import { valuesOf } from "../../../inference/estimate.js";
import { predictionOf } from "../../../inference/prediction/fitted-model.js";
import { extent } from "../../../math/vector.js";
import type { Chart } from "../../../report/plot/figure.js";
import { withWidth } from "../../../report/plot/scale.js";
import { leftOutPoints, leftOutRows } from "./observations.js";
import { columnAxis, type Scene, withOptions } from "./scene.js";

/** The nodes along each axis of the grid on which the curve is traced. */
const NODES = 200;
/** The grid reaches this fraction of the rows' span beyond them. */
const MARGIN = 0.1;
/** The ratio of the columns' spans up to which they are drawn on equal scales, as for an arc of a circle. */
const LIKE_SPANS = 5;

/** A relation between two columns: the rows, and the curve on which the model is 0. */
export function implicitChart(scene: Scene): Chart {
  const { dataSet, dataSetRecord, record, options } = scene;
  const [x, y] = dataSet.rows.columns;
  const axes = (["x", "y"] as const).map((along, k) =>
    withOptions(columnAxis(dataSet, dataSet.curve.variables[k].column), along, options),
  );
  const placeAt = [x, y].map((column, k) => {
    const [low, high] = axes[k].range ?? withWidth(extent(column), {});
    return (node: number): number => low + (high - low) * ((node / (NODES - 1)) * (1 + 2 * MARGIN) - MARGIN);
  });
  const grid = new Float64Array(NODES ** 2);
  const columns = [grid.map((_, k) => placeAt[0](k % NODES)), grid.map((_, k) => placeAt[1](Math.floor(k / NODES)))];
  const values = predictionOf(record, dataSetRecord).evaluate(valuesOf(record.estimate, dataSetRecord.parameterNames), {
    columns,
    length: grid.length,
  });
  // The rings run on along the edge of the grid, where the line is broken. Node k lies at k + ½.
  const rings = contours().size([NODES, NODES]).contour(Array.from(values), 0).coordinates.flat();
  const traced = rings
    .flatMap((ring) => [...ring, [NaN, NaN]])
    .map((point) => (point.every((at) => at >= 0.5 && at <= NODES - 0.5) ? point : [NaN, NaN]));
  const [alongX, alongY] = placeAt.map((place, k) => traced.map((point) => place(point[k] - 0.5)));
  const [cutX, cutY] = leftOutRows(scene, 1).variables;
  return {
    x: axes[0],
    y: axes[1],
    aspect: 0.9,
    hasEqualScales: axes.every(({ kind, range }) => kind === "linear" && !range) && areAlike(scene),
    marks: [
      ...leftOutPoints({ x: cutX, y: cutY }),
      { kind: "points", x, y, ink: "data", label: "data" },
      { kind: "line", x: alongX, y: alongY, ink: "fit", label: "fit", reach: [MARGIN, MARGIN] },
    ],
  };
}

/** Whether the two columns may be coordinates in a plane: they have the same unit, and spans of about one size. */
function areAlike({ dataSet: { data, curve, rows } }: Scene): boolean {
  const [across, up] = [0, 1].map((k) => extent(rows.columns[k])).map(([low, high]) => high - low);
  const [first, second] = curve.variables.map(({ column }) => data.unit(column));
  return first === second && Math.max(across / up, up / across) <= LIKE_SPANS;
}
