import { count, fields, isRecord, rule, type Rules, text } from "../../check.js";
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
  /** One of several responses: its entry in `y`, or its position there, counted from 0. */
  readonly response?: string | number;
  /** In place of a response: a state of the differential equations, or a local name made of states. */
  readonly state?: string;
}

export const CHOICE_RULES: Rules<CurveChoice> = {
  group: rule("a group's label", (value) => typeof value === "string" || typeof value === "number"),
  dataSet: count,
  state: text,
  response: rule("an entry of y, or its position", (value) => typeof value === "string" || typeof value === "number"),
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

/** The data sets, groups and responses that a choice leaves. There is at least one. */
export function chooseCurves(
  dataSets: readonly DataSetRecord[],
  { group, dataSet, response }: CurveChoice = {},
): DataSetRecord[] {
  const inDataSet = dataSets.filter(({ spec }) => dataSet === undefined || spec === dataSet);
  if (inDataSet.length === 0) throw whichCurve(`{ dataSet }, from 0 to ${dataSets.at(-1)?.spec}`);
  const inGroup = inDataSet.filter((each) => group === undefined || each.group?.label === String(group));
  if (inGroup.length === 0)
    throw new HippofitError(
      "unknown-group",
      `There is no group "${group}". ${suggest(String(group), labelsOf(inDataSet), "groups")}`,
    );
  const left = inGroup.filter(
    (each) => response === undefined || response === each.y || response === (each.response ?? 0),
  );
  if (left.length > 0) return left;
  throw new HippofitError(
    "unknown-response",
    `There is no response "${response}". ${suggest(String(response), responseNames(inGroup), "responses")}`,
  );
}

/** The one curve that a choice leaves. Replicates have the same curve, and all responses have the same states. */
export function chooseCurve(dataSets: readonly DataSetRecord[], choice: CurveChoice = {}): DataSetRecord {
  const left = chooseCurves(dataSets, choice);
  const [first] = left;
  if (left.some(({ spec }) => spec !== first.spec)) throw whichCurve(`{ dataSet }, from 0 to ${dataSets.at(-1)?.spec}`);
  if (left.some(({ group }) => group?.label !== first.group?.label))
    throw whichCurve(`{ group }, one of ${listNames(labelsOf(left))}`);
  if (choice.state !== undefined) return withState(first, choice.state);
  if (left.some(({ curve }) => curve.output !== first.curve.output))
    throw whichCurve(`{ response }, one of ${listNames(responseNames(left))}`);
  return first;
}

/** A data set's record with the curve of a state. */
export function withState(dataSet: DataSetRecord, state: string): DataSetRecord {
  return { ...dataSet, curve: dataSet.curve.ofState(state), y: state };
}

/** One data set for each curve of a fit, which leaves out all replicates but the first. */
export function distinctCurves(dataSets: readonly DataSetRecord[]): DataSetRecord[] {
  const keyOf = ({ spec, group, curve }: DataSetRecord): string => `${spec} ${curve.output} ${group?.label}`;
  const first = new Map(dataSets.toReversed().map((each) => [keyOf(each), each]));
  return dataSets.filter((each) => first.get(keyOf(each)) === each);
}

export function responseNames(dataSets: readonly DataSetRecord[]): string[] {
  return [...new Set(dataSets.flatMap(({ y }) => y ?? []))];
}

function labelsOf(dataSets: readonly DataSetRecord[]): string[] {
  return [...new Set(dataSets.flatMap(({ group }) => group?.label ?? []))];
}

function whichCurve(remedy: string): HippofitError {
  return new HippofitError("which-curve", `Say which of the fit's curves is meant with ${remedy}.`);
}
