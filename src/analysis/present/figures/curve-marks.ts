import { pick } from "../../../fcn/data-set/select-rows.js";
import { gaussNodes, gridAxis } from "../../../fcn/likelihoods/event-grid.js";
import type { Rows } from "../../../formula/kernel/kernel.js";
import { valuesOf } from "../../../inference/estimate.js";
import { bandOn } from "../../../inference/prediction/curve-band.js";
import { predictionOf } from "../../../inference/prediction/fitted-model.js";
import type { Term } from "../../../models/model.js";
import { formatLevel } from "../../../report/parameter-rows.js";
import type { BandMark, LineMark, Range } from "../../../report/plot/figure.js";
import { extentWithin, type Scale } from "../../../report/plot/scale.js";
import type { Evaluate } from "./sampling.js";
import type { Scene } from "./scene.js";

const DEFAULT_LEVEL = 0.95;
const MAX_TERMS = 40;
const MAX_NAMED_TERMS = 8;
/** The further variables of events are averaged over this many of them. */
const EVENTS_AVERAGED = 64;
/** A projection integrates over so many intervals of the other variable. */
const PROJECTION_INTERVALS = 64;
/** How far beyond the points, as a fraction of their span, a term may go and still be drawn. */
const TERM_REACH = 0.5;
/** A call, or a division by brackets. The terms of a polynomial mean nothing singly. */
const NO_POLYNOMIAL = /[\p{L}\d]\(|\/\s*\(/u;

/** The fitted curve, or one of its terms, times a factor, as a function of the variable on the x axis. */
export function curveOf(scene: Scene, factor: number, term?: Term): Evaluate {
  const { record, dataSetRecord } = scene;
  const prediction = predictionOf(record, dataSetRecord, term);
  const values = valuesOf(record.estimate, dataSetRecord.parameterNames);
  const { others, weights } = otherVariables(scene);
  return (x) => {
    const all = new Float64Array(x.length * weights.length);
    const columns = others.map((column, k) =>
      all.map((_, at) => (k === scene.along ? x[at % x.length] : column[Math.floor(at / x.length)])),
    );
    const sum = new Float64Array(x.length);
    prediction
      .evaluate(values, { columns, length: all.length })
      .forEach((y, at) => (sum[at % x.length] += factor * weights[Math.floor(at / x.length)] * y));
    return sum;
  };
}

/** The values of the variables over which the curve is summed: an integral for a projection, or a mean over some events. */
function otherVariables(scene: Scene): { others: Float64Array[]; weights: Float64Array } {
  const { dataSet, along } = scene;
  const { rows, curve } = dataSet;
  if (curve.across) {
    const { nodes, width } = gaussNodes(gridAxis(dataSet, 1 - along, PROJECTION_INTERVALS), 1);
    return { others: [nodes, nodes], weights: width };
  }
  const count = isAveraged(scene) ? Math.min(EVENTS_AVERAGED, rows.length) : 1;
  const chosen = Int32Array.from({ length: count }, (_, k) => Math.floor(((k + 0.5) * rows.length) / count));
  return {
    others: curve.variables.map((_, k) => pick(rows.columns[k], chosen)),
    weights: new Float64Array(count).fill(1 / count),
  };
}

function isAveraged({ dataSet }: Scene): boolean {
  return dataSet.y === undefined && dataSet.curve.variables.length > 1;
}

/** Places along x, with the other variables as they are in the first row. */
function rowsAlong({ dataSet, along }: Scene, x: Float64Array): Rows {
  const columns = dataSet.curve.variables.map((_, k) => (k === along ? x : x.map(() => dataSet.rows.columns[k][0])));
  return { columns, length: x.length };
}

/** The band, the terms and the curve at the places x. `seen` is the scale of the points alone. */
export function curveMarks(
  scene: Scene,
  factor: number,
  x: Float64Array,
  seen: Scale,
): { band: BandMark[]; lines: LineMark[] } {
  const fit: LineMark = { kind: "line", x, y: curveOf(scene, factor)(x), ink: "fit", label: "fit", reach: [0, 0.6] };
  return { band: bandMarks(scene, factor, x), lines: [...termMarks(scene, factor, x, seen), fit] };
}

function bandMarks(scene: Scene, factor: number, x: Float64Array): BandMark[] {
  const { record, dataSetRecord, options } = scene;
  const { band: level = DEFAULT_LEVEL } = options;
  if (level === false || !record.converged || isAveraged(scene)) return [];
  const { error, lower, upper } = bandOn(record, dataSetRecord, rowsAlong(scene, x), { level });
  if (!error.some((value) => value > 0)) return [];
  const [low, high] = [lower, upper].map((edge) => edge.map((value) => factor * value));
  return [{ kind: "band", x, low, high, ink: "fit", label: `${formatLevel(level)} confidence`, reach: [0, 0.3] }];
}

function termMarks(scene: Scene, factor: number, x: Float64Array, seen: Scale): LineMark[] {
  const { curve } = scene.dataSetRecord;
  const { components } = scene.options;
  const terms = (components ?? NO_POLYNOMIAL.test(String(curve.model))) ? curve.terms() : [];
  if (terms.length < 2 || (terms.length > MAX_TERMS && !components)) return [];
  // A real term has no share in an imaginary part, and the other way round.
  const isPart = curve.model.body.outputs[curve.output].part !== undefined;
  const curves = terms
    .map((term) => ({ label: term.label, y: curveOf(scene, factor, term)(x) }))
    .filter(({ y }) => !isPart || y.some((value) => value !== 0));
  if (curves.length < 2) return [];
  const isLog = seen.axis.kind === "log";
  const reach: Range = [0, isLog ? 0 : components ? Infinity : TERM_REACH];
  const flat = curves.filter(({ y }) => y.every((value) => value === y[0]));
  // The other term of a curve on a constant is only the curve again, shifted.
  const informative = curves.length === 2 && flat.length === 1 ? flat : curves;
  const chosen = components ? curves : isLog ? informative : withinView(informative, seen);
  return chosen.map(({ label, y }) => {
    if (!scene.terms.includes(label)) scene.terms.push(label);
    const isNamed = terms.length <= MAX_NAMED_TERMS;
    return {
      kind: "line",
      x,
      y,
      reach,
      ink: isNamed ? scene.terms.indexOf(label) : 0,
      label: isNamed ? label : "terms",
    };
  });
}

interface TermCurve {
  readonly label: string;
  readonly y: Float64Array;
}

/** Peaks on a high pedestal lie far under the points, and are drawn standing on it. What is still out of view is left out. */
function withinView(curves: readonly TermCurve[], seen: Scale): TermCurve[] {
  const isInView = ({ y }: TermCurve): boolean =>
    extentWithin(y, [-Infinity, Infinity]).every((end) => Math.abs(seen.at(end) - 0.5) <= 0.5 + TERM_REACH);
  const baseline = curves.filter(isInView);
  const others = curves.filter((curve) => !baseline.includes(curve));
  if (baseline.length === 0 || others.length < 2) return baseline;
  const raised = others.map(({ label, y }) => ({
    label: `${label} + baseline`,
    y: y.map((value, i) => baseline.reduce((sum, under) => sum + under.y[i], value)),
  }));
  return [...baseline, ...raised.filter(isInView)];
}
