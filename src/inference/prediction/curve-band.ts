import { fields, oneOf, positive, type Rules, rule } from "../../check.js";
import { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import type { CurveDerivatives } from "../../fcn/curve/prediction.js";
import { type RowValues, rowValues } from "../../fcn/data-set/row-values.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { valuesOf } from "../estimate.js";
import { type LevelOption, levelRule } from "../level.js";
import { type Band, bandOf, binomialNoise, curveErrors, type Noise, poissonNoise } from "./band.js";
import type { DataSetRecord, FittedModel } from "./fitted-model.js";
import {
  CHOICE_RULES,
  type CurveChoice,
  type CurvePoint,
  type CurvePoints,
  chooseCurve,
  predictionOf,
  rowsAt,
  tableAt,
} from "./points.js";

/** What is known of a new measurement. Each defaults to what the fit's own rows had, where that tells. */
export interface MeasurementOptions {
  /** Its standard deviation, in the units of the fit's `sigma`: scaled errors scale it too. With none in the fit, in those of y. */
  readonly sigma?: number;
  /** For a binomial fit: its number of trials. */
  readonly trials?: number;
  /** For a fit of a density: the width of the bin that it is counted in. */
  readonly binWidth?: number;
}

/** The kind and the level of a band. */
export interface BandOptions extends LevelOption, CurveChoice, MeasurementOptions {
  /** `confidence` (the default) holds the true curve; `prediction` holds a new measurement. */
  readonly kind?: "confidence" | "prediction";
}

/** A fit's curve at some places. */
interface CurveAt {
  readonly record: FittedModel;
  readonly dataSet: DataSetRecord;
  readonly rows: Rows;
  readonly slopes: CurveDerivatives;
  readonly error: Float64Array;
}

export const MEASUREMENT_RULES: Rules<MeasurementOptions> = {
  sigma: rule("a number, 0 or more", (value) => Number.isFinite(value) && (value as number) >= 0),
  trials: rule("a whole number, 1 or more", (value) => Number.isSafeInteger(value) && (value as number) > 0),
  binWidth: positive,
};
const RULES: Rules<BandOptions> = {
  ...CHOICE_RULES,
  ...MEASUREMENT_RULES,
  level: levelRule,
  kind: oneOf(["confidence", "prediction"]),
};
const optionsRule = fields(RULES);

export function bandAt(record: FittedModel, at: CurvePoint | CurvePoints, options: BandOptions = {}): Band {
  optionsRule(options, "options");
  const dataSet = record.dataSets[chooseCurve(record.dataSets, options)];
  const table = tableAt(at);
  return bandOn(record, dataSet, rowsAt(dataSet.curve, at, table), options, table);
}

/** `table` may have further columns for the same rows, from which the fit's sigma or trials can be read. */
export function bandOn(
  record: FittedModel,
  dataSet: DataSetRecord,
  rows: Rows,
  options: BandOptions = {},
  table?: DataSource,
): Band {
  const { level = ONE_SIGMA, kind = "confidence" } = options;
  const curve = curveAt(record, dataSet, rows);
  const central = { value: curve.slopes.value, error: curve.error };
  if (kind === "confidence") {
    refuseUnused(options, [], 'a confidence band. Add kind: "prediction", or leave it out');
    return bandOf(record, level, central);
  }
  const noise = noiseOf(curve, options, table);
  if (typeof noise === "string") throw new HippofitError("missing-option", `A prediction band needs ${noise}.`);
  return bandOf(record, level, central, noise);
}

export function curveAt(record: FittedModel, dataSet: DataSetRecord, rows: Rows): CurveAt {
  const { estimate } = record;
  const slopes = predictionOf(dataSet).derivatives(valuesOf(estimate, dataSet.parameterNames), rows);
  return { record, dataSet, rows, slopes, error: curveErrors(estimate, dataSet.parameterNames, slopes) };
}

/** The scatter of a new measurement at each row, or else the words for what is missing to know it. */
export function noiseOf(
  curve: CurveAt,
  options: MeasurementOptions & LevelOption,
  table?: DataSource,
): ((row: number) => Noise) | string {
  const { record, dataSet, slopes } = curve;
  const { costName, rowsUsed } = dataSet;
  const { level = ONE_SIGMA, binWidth, trials } = options;
  const isDensity = record.request.specs[dataSet.spec].binEdges !== undefined || dataSet.y === undefined;
  const own = costName === "chi2" ? ["sigma"] : costName === "binomial" ? ["trials"] : [];
  refuseUnused(options, isDensity ? [...own, "binWidth"] : own, `this fit, of cost "${costName}". Leave it out`);
  if (isDensity && binWidth === undefined)
    return "binWidth: the curve is a density, and a count depends on the width of its bin";
  const width = binWidth ?? 1;
  if (costName === "chi2") return normalNoise(curve, options, table);
  const { scatter } = record.estimate;
  const scaled = (noise: Noise): Noise => (scatter === 1 ? noise : { sd: scatter * noise.sd, support: noise.support });
  if (costName !== "binomial") {
    const size = costName === "unbinned" ? rowsUsed * width : width;
    return (row) => scaled(poissonNoise(slopes.value[row], size, level));
  }
  const counts = trials === undefined ? inputAt(curve, "trials", table) : slopes.value.slice().fill(trials);
  if (!counts) return "trials, the number of trials of the new measurement, since the fit's rows differ in theirs";
  return (row) => scaled(binomialNoise(slopes.value[row], counts[row], level));
}

function normalNoise(
  curve: CurveAt,
  { sigma, binWidth = 1 }: MeasurementOptions,
  table?: DataSource,
): ((row: number) => Noise) | string {
  const { record, dataSet, slopes } = curve;
  const spec = record.request.specs[dataSet.spec];
  const isUnweighted = (spec.sigma ?? spec.sigmaX ?? spec.yCovariance) === undefined;
  const { scatter } = record.estimate;
  if (sigma !== undefined || isUnweighted) {
    const sd = isUnweighted ? (sigma ?? scatter) : scatter * (sigma as number);
    return () => ({ sd: sd / binWidth });
  }
  const [inY, inX] = [inputAt(curve, "sigma", table), inputAt(curve, "sigmaX", table)];
  if (!inY || !inX || spec.yCovariance)
    return "sigma, the standard deviation of the new measurement, since the fit's rows each have their own";
  return (row) => ({ sd: (scatter * Math.hypot(inY[row], inX[row] && inX[row] * slopes.slope[row])) / binWidth });
}

/** The spec's own source of an input, read from the table if it can be, with the curve standing in for y. */
function inputAt(curve: CurveAt, name: "sigma" | "sigmaX" | "trials", table?: DataSource): Float64Array | undefined {
  const { record, dataSet, rows, slopes } = curve;
  const source = record.request.specs[dataSet.spec][name] ?? 0;
  const aliases = new Map<string, RowValues>();
  const add = (alias: string, values: Float64Array): unknown =>
    aliases.set(alias, { values, label: alias, sources: [] });
  add("x", rows.columns[0]);
  dataSet.curve.variables.forEach(({ column }, k) => add(column, rows.columns[k]));
  for (const alias of ["y", dataSet.y ?? "y"]) add(alias, slopes.value);
  try {
    return rowValues(table ?? DataSource.from({ x: rows.columns[0] }), source, aliases).values;
  } catch (error) {
    if (!(error instanceof HippofitError && error.code === "unknown-column")) throw error;
    const common = dataSet.constants[name];
    return common === undefined ? undefined : slopes.value.slice().fill(common);
  }
}

function refuseUnused(options: MeasurementOptions, used: readonly string[], context: string): void {
  const stray = Object.keys(MEASUREMENT_RULES).find(
    (key) => options[key as "sigma"] !== undefined && !used.includes(key),
  );
  if (stray) throw new HippofitError("conflicting-options", `${stray} has no use in ${context}.`);
}
