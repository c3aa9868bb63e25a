import { count, fields, isRecord, rule, type Rules } from "../../check.js";
import { type DataInput, DataSource } from "../../data/data-source.js";
import { listNames, suggest } from "../../did-you-mean.js";
import { HippofitError } from "../../error.js";
import type { Curve } from "../../fcn/curve/curve.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { DataSetRecord } from "./fitted-model.js";

/** One place on a curve: x, or for several variables their values by column name. */
export type CurvePoint = number | Date | Readonly<Record<string, number>>;

/** Many places on a curve: values of x, or a table with the model's variables. */
export type CurvePoints = ArrayLike<number> | readonly Date[] | DataInput;

/** Chooses one curve of a joint fit. */
export interface CurveChoice {
  /** The label of a group. */
  readonly group?: string | number;
  /** The position of a data set in the list given to `fitTogether`, counted from 0. */
  readonly dataSet?: number;
}

export const CHOICE_RULES: Rules<CurveChoice> = {
  group: rule("a group's label", (value) => typeof value === "string" || typeof value === "number"),
  dataSet: count,
};

export const choiceRule = fields(CHOICE_RULES);

export function isPoint(at: CurvePoint | CurvePoints): at is CurvePoint {
  if (typeof at === "number" || at instanceof Date) return true;
  return (
    isRecord(at) &&
    Object.getPrototypeOf(at) === Object.prototype &&
    Object.values(at).every((value) => typeof value === "number")
  );
}

function isListOfX(values: CurvePoints): boolean {
  return ArrayBuffer.isView(values) || (Array.isArray(values) && (!isRecord(values[0]) || values[0] instanceof Date));
}

/** Some places as a table. Bare values are its column `x`. */
export function tableAt(at: CurvePoint | CurvePoints): DataSource {
  const values = (isPoint(at) ? [at] : at) as CurvePoints;
  if (typeof values !== "object" || values === null) {
    const given = typeof values === "string" ? `the text ${JSON.stringify(values)}` : String(values);
    const forms = "Give a number, a Date, a list of them, or the variables by name, as in { x: 1 }.";
    throw new HippofitError("bad-data", `The curve cannot be evaluated at ${given}. ${forms}`);
  }
  return DataSource.from((isListOfX(values) ? { x: values } : values) as DataInput);
}

/** The curve's variables at some places. */
export function rowsAt({ variables }: Curve, at: CurvePoint | CurvePoints, data = tableAt(at)): Rows {
  const isList = isListOfX((isPoint(at) ? [at] : at) as CurvePoints);
  if (isList && variables.length > 1) {
    const columns = listNames(variables.map(({ column }) => column));
    throw new HippofitError(
      "not-one-variable",
      `The model has the variables ${columns}. Give their values by name, or as a table.`,
    );
  }
  const columns = variables.map(({ column, names }) =>
    data.column(isList ? "x" : ([column, ...names].find((name) => data.has(name)) ?? column)),
  );
  return { columns: columns.length > 0 ? columns : [new Float64Array(data.rows)], length: data.rows };
}

/** The index of the one data set or group that a choice leaves. */
export function chooseCurve(dataSets: readonly DataSetRecord[], { group, dataSet }: CurveChoice = {}): number {
  const inDataSet = dataSets.filter(({ spec }) => dataSet === undefined || spec === dataSet);
  const left = inDataSet.filter((each) => group === undefined || each.group?.label === String(group));
  if (left.length === 1) return dataSets.indexOf(left[0]);
  const labels = inDataSet.flatMap((each) => each.group?.label ?? []);
  if (left.length === 0 && inDataSet.length > 0) {
    throw new HippofitError(
      "unknown-group",
      `There is no group "${group}". ${suggest(String(group), labels, "groups")}`,
    );
  }
  const isOneDataSet = left.length > 0 && left.every(({ spec }) => spec === left[0].spec);
  const remedy = isOneDataSet
    ? `{ group }, one of ${listNames(labels)}`
    : `{ dataSet }, from 0 to ${dataSets.at(-1)?.spec}`;
  throw new HippofitError("which-curve", `Say which of the fit's curves is meant with ${remedy}.`);
}
