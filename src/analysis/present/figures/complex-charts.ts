// A complex curve in the complex plane, and as modulus and phase.
import type { DataSet } from "../../../fcn/data-set/data-set.js";
import { pick } from "../../../fcn/data-set/select-rows.js";
import { lastNotAbove } from "../../../math/order-statistics.js";
import type { Chart, Mark } from "../../../report/plot/figure.js";
import { drawable, extentWithin, Scale, withWidth } from "../../../report/plot/scale.js";
import { variableAxis } from "./curve-chart.js";
import { curveOf } from "./curve-marks.js";
import type { Positions } from "./observations.js";
import { type Scene, suitsLog } from "./scene.js";

const CURVE_STEPS = 1024;

interface ComplexPoints {
  readonly x: Float64Array;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

/** With `hasPolarCharts`, the modulus and the phase come before the plane. */
export function complexCharts(real: Scene, imaginary: Scene, hasPolarCharts: boolean): Chart[] {
  const data = real.dataSet.curve.variables.length === 1 ? completeRows(real.dataSet, imaginary.dataSet) : undefined;
  if (!data?.x.length) return [];
  const axis = variableAxis(real, suitsLog(data.x));
  const scale = new Scale(axis, axis.range ?? withWidth(extentWithin(data.x, drawable(axis)), axis));
  const even = Array.from({ length: CURVE_STEPS + 1 }, (_, k) => scale.valueAt(k / CURVE_STEPS));
  const x = Float64Array.from([
    ...even,
    ...(data.x.length < CURVE_STEPS ? data.x.filter((at) => scale.shows(at)) : []),
  ]).sort();
  const fit = { x, re: curveOf(real, 1)(x), im: curveOf(imaginary, 1)(x) };
  const marks = (points: Positions, line: Positions): Mark[] => [
    { ...points, kind: "points", ink: "data", label: "data" },
    { ...line, kind: "line", ink: "fit", label: "fit", reach: [0.3, 0.3] },
  ];
  const [modulus, phase] = [modulusOf(data), phaseOf(fit)];
  // Each row's phase is taken on the turn on which the curve is.
  const measuredPhase = phaseOf(data).map(
    (angle, row) => angle + 360 * Math.round((phase[Math.max(0, lastNotAbove(x, data.x[row]))] - angle) / 360 || 0),
  );
  // By the custom for impedances, an arc below the real axis is drawn above it.
  const sign = data.im.filter((part) => part < 0).length > 0.75 * data.im.length ? -1 : 1;
  const [points, line] = [data, fit].map(({ re, im }) => ({ x: re, y: im.map((part) => sign * part) }));
  const polar: Chart[] = [
    {
      x: axis,
      y: { label: "modulus", kind: axis.kind === "log" && suitsLog(modulus) ? "log" : "linear" },
      marks: marks({ x: data.x, y: modulus }, { x, y: modulusOf(fit) }),
    },
    { x: axis, y: { label: "phase (degrees)" }, marks: marks({ x: data.x, y: measuredPhase }, { x, y: phase }) },
  ];
  const plane: Chart = {
    x: { label: "real part" },
    y: { label: `${sign < 0 ? "−" : ""}imaginary part`, includes: sign < 0 ? [0, 0] : undefined },
    marks: marks(points, line),
    hasEqualScales: true,
  };
  return hasPolarCharts ? [...polar, plane] : [plane];
}

/** The rows of which both parts were fitted. */
function completeRows(real: DataSet, imaginary: DataSet): ComplexPoints {
  const usedBy = ({ used, rows }: DataSet): number[] => [...(used ?? new Int32Array(rows.length).keys())];
  const withImaginary = new Set(usedBy(imaginary));
  const rows = usedBy(real).filter((row) => withImaginary.has(row));
  const [x, re, im] = [real.table[0], real.table[1], imaginary.table[1]].map(({ values }) => pick(values, rows));
  return { x, re, im };
}

function modulusOf({ re, im }: ComplexPoints): Float64Array {
  return re.map((part, k) => Math.hypot(part, im[k]));
}

/** In degrees, without jumps of a whole turn. */
function phaseOf({ re, im }: ComplexPoints): Float64Array {
  let last = 0;
  return re.map((part, k) => {
    const angle = (Math.atan2(im[k], part) * 180) / Math.PI;
    return Number.isNaN(angle) ? angle : (last = angle + 360 * Math.round((last - angle) / 360));
  });
}
