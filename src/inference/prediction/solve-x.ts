import { fields, finite, pairOf, type Rules } from "../../check.js";
import { HippofitError } from "../../error.js";
import { exactY, openSolution, solutionExtrapolated } from "../../findings/catalogue/after-fit.js";
import type { Warning } from "../../findings/warning.js";
import { formatNumber } from "../../format-number.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { findCrossing } from "../crossing.js";
import { type Measurement, valuesOf } from "../estimate.js";
import { type LevelOption, levelRule, criticalValue } from "../level.js";
import { curveAt, MEASUREMENT_RULES, type MeasurementOptions, noiseOf } from "./curve-band.js";
import { extrapolationOf } from "./extrapolation.js";
import { type DataSetRecord, type FittedModel, predictionOf } from "./fitted-model.js";
import { CHOICE_RULES, chooseCurve, type CurveChoice } from "./points.js";
import { rootBeyond, rootsWithin, type VectorFunction } from "./roots.js";

/** How to read x off a curve. With `sigma: 0`, y is an exact level rather than a measurement. */
export interface SolveOptions extends LevelOption, CurveChoice, MeasurementOptions {
  /** `[low, high]`: where to look. Default: where the data are, and failing that beyond them. */
  readonly range?: readonly number[];
}

/** The x at which the curve has a given y. Its error holds both the curve's and the measurement's. */
export interface SolvedX extends Measurement {
  /** The least x that fits the measurement at this level; −Infinity if the curve levels off first. */
  readonly lower: number;
  /** The greatest such x, or Infinity. */
  readonly upper: number;
  /** The chance that the true x lies from `lower` to `upper`. */
  readonly level: number;
  /** All warnings. Each message says what to do. */
  readonly warnings: readonly Warning[];
}

const RULES: Rules<SolveOptions> = {
  ...CHOICE_RULES,
  ...MEASUREMENT_RULES,
  level: levelRule,
  range: pairOf("[low, high]", finite),
};
const optionsRule = fields(RULES);

const rowsOf = (x: Float64Array): Rows => ({ columns: [x], length: x.length });

export function solveForX(record: FittedModel, y: number, options: SolveOptions = {}): SolvedX {
  finite(y, "y");
  optionsRule(options, "options");
  const { level = ONE_SIGMA } = options;
  const dataSet = chooseCurve(record.dataSets, options);
  const value = onlyRoot(record, dataSet, y, options.range);
  const here = curveAt(record, dataSet, rowsOf(Float64Array.of(value)));
  const isStated = options.sigma === 0 || options.state !== undefined;
  const noise = isStated ? () => ({ sd: options.sigma ?? 0 }) : noiseOf(here, options);
  const sd = typeof noise === "function" ? noise(0).sd : 0;
  const error = Math.hypot(here.error[0], sd) / Math.abs(here.derivatives.slope[0]);

  // The interval is all x whose band holds y (Fieller, 1954), which stays honest where the curve flattens.
  const height = (x: number): number => {
    const there = curveAt(record, dataSet, rowsOf(Float64Array.of(x)));
    return Math.abs(there.derivatives.value[0] - y) / Math.hypot(there.error[0], sd);
  };
  const [low, high] = dataSet.extent;
  const search = { height, origin: value, target: criticalValue(record, level) };
  const step = Math.min(error, (high - low) / 10 || Infinity);
  const endOn = (side: number): number =>
    step > 0 ? findCrossing({ ...search, step: side * step, limit: side * Infinity }).at : value + step;
  const [lower, upper] = [endOn(-1), endOn(1)];

  const warnings: Warning[] = [];
  const extrapolation = extrapolationOf([value], dataSet);
  if (extrapolation) warnings.push(solutionExtrapolated(extrapolation));
  if (typeof noise !== "function") warnings.push(exactY(noise));
  if (lower === -Infinity || upper === Infinity) warnings.push(openSolution());
  return { value, error, lower, upper, level, warnings };
}

function onlyRoot(record: FittedModel, dataSet: DataSetRecord, y: number, range: SolveOptions["range"]): number {
  const count = dataSet.curve.variables.length;
  if (count !== 1)
    throw new HippofitError("not-one-variable", `solveX needs a model of exactly one variable, and this has ${count}.`);
  const [low, high] = range ?? dataSet.extent;
  if (range && !(low < high))
    throw new HippofitError(
      "reversed-range",
      `The range ${low} to ${high} is empty or reversed. Give the lower end first.`,
    );
  const [prediction, values] = [predictionOf(record, dataSet), valuesOf(record.estimate, dataSet.parameterNames)];
  const residual: VectorFunction = (x) => prediction.evaluate(values, rowsOf(x)).map((entry) => entry - y);
  const roots = rootsWithin(residual, low, high);
  if (roots.length > 1) {
    const places = roots.slice(0, 6).map((root) => formatNumber(root));
    throw new HippofitError(
      "several-solutions",
      `The curve is ${y} at ${roots.length} places: ${places.join(", ")}${roots.length > 6 ? " and more" : ""}. Give a range about the one that is meant.`,
    );
  }
  const root = roots.at(0) ?? (range ? undefined : rootBeyond(residual, low, high));
  if (root !== undefined) return root;
  const ends = [low, high].map((x) => `${formatNumber(residual(Float64Array.of(x))[0] + y)} at ${formatNumber(x)}`);
  throw new HippofitError(
    "no-solution",
    `The curve does not reach ${y}${range ? " within the range" : ""}: it is ${ends.join(" and ")}. Check the value and its units.`,
  );
}
