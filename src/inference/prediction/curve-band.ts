import { fields, oneOf, positive, rule, type Rules } from "../../check.js";
import { DataSource } from "../../data/data-source.js";
import { HippofitError } from "../../error.js";
import type { CurveDerivatives } from "../../fcn/curve/prediction.js";
import { nameInGroup } from "../../fcn/data-set/data-set.js";
import { type RowValues, rowValues } from "../../fcn/data-set/row-values.js";
import { variableIndex } from "../../fcn/data-set/variables.js";
import type { Noise } from "../../fcn/likelihoods/new-measurements.js";
import { type RowSource, sourceFor } from "../../fcn/likelihoods/row-cost.js";
import { neededOption } from "../../findings/catalogue/after-fit.js";
import { phrase } from "../../findings/message.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { formatName } from "../../formula/syntax/syntax.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { derive, valuesOf } from "../estimate.js";
import { type LevelOption, levelRule } from "../level.js";
import { type Band, bandOf, curveErrors } from "./band.js";
import { type DataSetRecord, type FittedModel, likelihoodIn, predictionOf } from "./fitted-model.js";
import {
  CHOICE_RULES,
  chooseCurve,
  type CurveChoice,
  type CurvePoint,
  type CurvePoints,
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
  readonly derivatives: CurveDerivatives;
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
  const dataSet = chooseCurve(record.dataSets, options);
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
  const central = { value: curve.derivatives.value, error: curve.error };
  if (kind === "confidence") {
    refuseUnused(options, [], 'a confidence band. Add kind: "prediction", or leave it out');
    return bandOf(record, level, central);
  }
  if (dataSet.curve.state !== undefined)
    throw new HippofitError(
      "conflicting-options",
      "A state is not measured, so it has no prediction band. Use a confidence band, or choose a response.",
    );
  const noise = noiseOf(curve, options, table);
  if (typeof noise === "string")
    throw new HippofitError("missing-option", phrase`A prediction band needs ${neededOption(noise)}.`);
  if (!noise) {
    const cause = `A prediction band needs the distribution of y, which cost "${dataSet.costName}" does not give.`;
    throw new HippofitError("conflicting-options", `${cause} Use a confidence band.`);
  }
  return bandOf(record, level, central, noise);
}

export function curveAt(record: FittedModel, dataSet: DataSetRecord, rows: Rows): CurveAt {
  const { estimate } = record;
  const derivatives = predictionOf(record, dataSet).derivatives(valuesOf(estimate, dataSet.parameterNames), rows);
  return { record, dataSet, rows, derivatives, error: curveErrors(estimate, dataSet.parameterNames, derivatives) };
}

/** The scatter of a new measurement at each row, or else the option that is needed to know it. */
export function noiseOf(
  curve: CurveAt,
  options: MeasurementOptions & LevelOption,
  table?: DataSource,
): ((row: number) => Noise) | keyof MeasurementOptions | undefined {
  const { record, dataSet, derivatives } = curve;
  const { level = ONE_SIGMA, binWidth } = options;
  const { newMeasurements } = likelihoodIn(record, dataSet);
  const isDensity = record.request.specs[dataSet.spec].binEdges !== undefined || dataSet.y === undefined;
  const keys = newMeasurements?.keys ?? [];
  refuseUnused(
    options,
    isDensity ? [...keys, "binWidth"] : keys,
    `this fit, of cost "${dataSet.costName}". Leave it out`,
  );
  if (newMeasurements && isDensity && binWidth === undefined) return "binWidth";
  return newMeasurements?.noise({
    value: derivatives.value,
    slope: derivatives.slope,
    given: options,
    input: (name) => inputAt(curve, name, table),
    stated(name) {
      const source = name === "noise" ? sourceFor(record.request.specs[dataSet.spec].noise, dataSet.response) : name;
      return source === undefined ? undefined : (valuesAt(curve, source, table, true) ?? "unknown");
    },
    constant: (name) => dataSet.constants[name],
    templateVariance: () => templateVarianceAt(curve),
    binWidth: binWidth ?? 1,
    rowsFitted: dataSet.rowsUsed,
    scatter: record.estimate.scatter,
    level,
  });
}

/** The spec's own source of an input, read from the table if it can be, with the curve standing in for y. */
function inputAt(curve: CurveAt, name: "sigma" | "sigmaX" | "trials", table?: DataSource): Float64Array | undefined {
  const { record, dataSet, derivatives } = curve;
  const spec = record.request.specs[dataSet.spec];
  if (spec.yCovariance) return undefined;
  const common = dataSet.constants[name];
  return (
    valuesAt(curve, sourceFor(spec[name], dataSet.response) ?? 0, table) ??
    (common === undefined ? undefined : derivatives.value.slice().fill(common))
  );
}

/** Undefined if the source names a column that the table lacks. With `isStated` it may also name `f` and parameters. */
function valuesAt(curve: CurveAt, source: RowSource, table?: DataSource, isStated = false): Float64Array | undefined {
  const { record, dataSet, rows, derivatives } = curve;
  const aliases = new Map<string, RowValues>();
  const add = (alias: string, values: Float64Array): unknown =>
    aliases.set(alias, { values, label: alias, sources: [] });
  add("x", rows.columns[0]);
  dataSet.curve.variables.forEach(({ column, names }, k) =>
    [column, ...names].forEach((name) => add(name, rows.columns[k])),
  );
  for (const alias of ["y", dataSet.y ?? "y"]) add(alias, derivatives.value);
  if (isStated) {
    const names = [...dataSet.curve.parameters, ...Object.keys(dataSet.curve.ties)];
    const values = derive(
      record.estimate,
      names.map((name) => formatName(nameInGroup(name, dataSet.group))),
      {},
    );
    names.forEach((name, k) => add(name, derivatives.value.slice().fill(values[k].value)));
    add("f", derivatives.value);
  }
  try {
    return rowValues(table ?? DataSource.from({ x: rows.columns[0] }), source, aliases).values;
  } catch (error) {
    if (error instanceof HippofitError && error.code === "unknown-column") return undefined;
    throw error;
  }
}

/** Each template is moved by one standard deviation, which is exact where the curve is linear in it. */
function templateVarianceAt({ record, dataSet, rows, derivatives }: CurveAt): Float64Array {
  const [prediction, values] = [predictionOf(record, dataSet), valuesOf(record.estimate, dataSet.parameterNames)];
  const variance = new Float64Array(rows.length);
  for (const name of record.request.specs[dataSet.spec].templates ?? []) {
    const k = variableIndex(dataSet.curve.variables, name);
    const columns = rows.columns.with(
      k,
      rows.columns[k].map((count) => count + Math.sqrt(count)),
    );
    prediction
      .evaluate(values, { ...rows, columns })
      .forEach((moved, row) => (variance[row] += (moved - derivatives.value[row]) ** 2));
  }
  return variance;
}

function refuseUnused(options: MeasurementOptions, used: readonly string[], context: string): void {
  const stray = Object.keys(MEASUREMENT_RULES).find(
    (key) => options[key as "sigma"] !== undefined && !used.includes(key),
  );
  if (stray) throw new HippofitError("conflicting-options", `${stray} has no use in ${context}.`);
}
