import { fields } from "../../check.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { ONE_SIGMA } from "../../math/distributions.js";
import { valuesOf } from "../estimate.js";
import { type LevelOption, levelRule } from "../level.js";
import { type Band, bandOf, curveErrors } from "./band.js";
import { type DataSetRecord, type FittedModel, predictionOf } from "./fitted-model.js";
import { CHOICE_RULES, chooseCurve, type CurveChoice, type CurvePoint, type CurvePoints, rowsAt } from "./points.js";

/** One term of a model that is a sum, with its confidence band. */
export interface ComponentBand<Values = Float64Array> extends Band<Values> {
  /** The term as it is written, with its sign. */
  readonly term: string;
}

/** The curve whose terms are wanted, and the level of their bands. */
export interface ComponentOptions extends LevelOption, CurveChoice {}

const optionsRule = fields({ ...CHOICE_RULES, level: levelRule });

export function componentsAt(
  record: FittedModel,
  at: CurvePoint | CurvePoints,
  options: ComponentOptions = {},
): ComponentBand[] {
  optionsRule(options, "options");
  const dataSet = chooseCurve(record.dataSets, options);
  return componentsOn(record, dataSet, rowsAt(dataSet.curve, at), options.level);
}

export function componentsOn(
  record: FittedModel,
  dataSet: DataSetRecord,
  rows: Rows,
  level = ONE_SIGMA,
): ComponentBand[] {
  const values = valuesOf(record.estimate, dataSet.parameterNames);
  return dataSet.curve.terms().map((term) => {
    const derivatives = predictionOf(record, dataSet, term).derivatives(values, rows);
    const error = curveErrors(record.estimate, dataSet.parameterNames, derivatives);
    return { term: term.label, ...bandOf(record, level, { value: derivatives.value, error }) };
  });
}
