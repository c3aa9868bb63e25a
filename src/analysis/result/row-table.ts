import { fields, flag, oneOf } from "../../check.js";
import { covarianceAt } from "../../covariance/covariance.js";
import { HippofitError } from "../../error.js";
import { IMPLICIT_Y } from "../../fcn/data-set/bind.js";
import { type DataSet, inputOf, rowStatistics, statedVariances } from "../../fcn/data-set/data-set.js";
import { type FittedDataSet, fittedDataSets } from "../../fcn/fitted-data-set.js";
import { type Estimate, valuesOf } from "../../inference/estimate.js";
import { leverageOf, standardise } from "../../inference/leverage.js";
import { type ComponentBand, componentsOn } from "../../inference/prediction/components.js";
import type { FittedModel } from "../../inference/prediction/fitted-model.js";
import type { Optimum } from "../../inference/solution.js";
import { concatenate } from "../../math/vector.js";

/** Columns of plain arrays with an entry for each fitted row, as `new DataFrame(...)` takes them. */
export type RowTable = Record<string, (number | string)[]>;

/** How one data set's rows lie about the fit. */
export interface RowFit {
  readonly y: Float64Array;
  /** What the model expects y to be. */
  readonly fit: Float64Array;
  readonly residual: Float64Array;
  /** The residual in standard deviations; for counts, the signed root of the row's deviance. */
  readonly pull: Float64Array;
  /** The variance of y about the fit, scaled as the errors are. */
  readonly variance: Float64Array;
}

/** The same, with how far each row draws the fit to itself. */
interface Influence extends RowFit {
  readonly dataSet: DataSet;
  readonly leverage: Float64Array;
  readonly standardised: Float64Array;
}

/** Which residuals are wanted. */
export interface ResidualOptions {
  /**
   * `raw` (the default) is y less the fit. `pull` is that in standard deviations of y; for counts, the signed root of
   * the row's deviance. `standardised` is the pull over √(1 − leverage), which gives every row the same spread.
   */
  readonly kind?: "raw" | "pull" | "standardised";
}

/** What a table of rows holds besides the fit and the residuals. */
export interface RowTableOptions {
  /** Adds the value and the error of each term of a sum. */
  readonly components?: boolean;
}

const tableRule = fields({ components: flag });
const optionsRule = fields({ kind: oneOf(["raw", "pull", "standardised"]) });

export function rowFit(dataSet: DataSet, estimate: Estimate): RowFit {
  const y = inputOf(dataSet, "y");
  if (!y)
    throw new HippofitError(
      "no-residuals",
      "Single events have no residuals. Compare a histogram of them with predict(), or look at plot().",
    );
  const { expected: fit, pull, variance } = rowStatistics(dataSet, valuesOf(estimate, dataSet.parameterNames));
  const stated = statedVariances(dataSet);
  if (stated) {
    variance.set(stated);
    pull.forEach((value, row) => (pull[row] = value / Math.sqrt(variance[row])));
  }
  const { scatter } = estimate;
  const residual = y.map((value, row) => value - fit[row]);
  return {
    y,
    fit,
    residual,
    pull: pull.map((value) => value / scatter),
    variance: variance.map((value) => value * scatter ** 2),
  };
}

export function residualsOf(optimum: Optimum, options: ResidualOptions = {}): Float64Array {
  optionsRule(options, "options");
  const { fcn, estimate } = optimum;
  if (options.kind === "standardised") return concatenate(influences(optimum).map(({ standardised }) => standardised));
  return concatenate(
    fcn.problem().dataSets.map((dataSet) => rowFit(dataSet, estimate)[options.kind === "pull" ? "pull" : "residual"]),
  );
}

export function influences({ fcn, estimate }: Optimum): Influence[] {
  const fits = fcn.problem().dataSets.map((dataSet) => rowFit(dataSet, estimate));
  const axes = covarianceAt(fcn.linearize(), "gauss-newton").factor;
  return fittedDataSets(fcn).map((fitted, k) => {
    const leverage = ownLeverage(fitted, axes);
    const standardised = fits[k].pull.map((pull, row) => standardise(pull, leverage[row]));
    return { ...fits[k], dataSet: fitted.dataSet, leverage, standardised };
  });
}

/** Whitening mixes correlated rows, so theirs is the variance of the fit over that of the row, which is the same otherwise. */
function ownLeverage(fitted: FittedDataSet, axes: readonly Float64Array[]): Float64Array {
  const { dataSet } = fitted;
  const stated = statedVariances(dataSet);
  if (!stated) return leverageOf(fitted, axes);
  const variance = leverageOf({ ...fitted, dataSet: { ...dataSet, whitening: undefined } }, axes);
  return variance.map((value, row) => value / stated[row]);
}

/** The rows of all data sets, one after another. A cell is NaN where a data set has no such column. */
export function rowTable(optimum: Optimum, record: FittedModel, options: RowTableOptions = {}): RowTable {
  tableRule(options, "options");
  const { dataSets } = optimum.fcn.problem();
  const blocks = influences(optimum).map((influence, k) =>
    columnsOf(
      influence,
      dataSets.at(-1)?.origin !== 0,
      options.components ? termsOf(record, k, influence.dataSet) : [],
    ),
  );
  const names = new Set(blocks.flatMap((block) => [...block.keys()]));
  const column = (name: string): (number | string)[] =>
    blocks.flatMap((block, k) => Array.from(block.get(name) ?? new Float64Array(dataSets[k].rows.length).fill(NaN)));
  return Object.fromEntries(Array.from(names, (name) => [name, column(name)]));
}

/** The terms of a sum at the rows. Those of a density over bins or of a probability would not add up to the fit. */
function termsOf(record: FittedModel, index: number, { curve, rows, inputs }: DataSet): ComponentBand[] {
  const isFit = !inputs.includes("low") && !inputs.includes("trials");
  return isFit && curve.terms().length > 1 ? componentsOn(record, record.dataSets[index], rows) : [];
}

function columnsOf(
  influence: Influence,
  isJoint: boolean,
  terms: readonly ComponentBand[],
): Map<string, ArrayLike<number | string>> {
  const { dataSet, y, fit, residual, pull, standardised, leverage } = influence;
  const { curve, rows, used, group, origin } = dataSet;
  const columns = new Map<string, ArrayLike<number | string>>();
  const add = (name: string, values: ArrayLike<number | string>): unknown =>
    columns.has(name) ? add(`${name}_`, values) : columns.set(name, values);
  const each = (cell: (row: number) => number | string): (number | string)[] =>
    Array.from({ length: rows.length }, (_, row) => cell(row));
  if (isJoint)
    add(
      "dataSet",
      each(() => origin),
    );
  if (group)
    add(
      group.by,
      each(() => group.label),
    );
  curve.variables.forEach(({ column }, k) => add(column, rows.columns[k]));
  if (dataSet.response !== undefined)
    add(
      "response",
      each(() => dataSet.y ?? ""),
    );
  if (dataSet.y !== IMPLICIT_Y) add(dataSet.response === undefined ? (dataSet.y ?? "y") : "y", y);
  add(
    "row",
    each((row) => used?.[row] ?? row),
  );
  add("fit", fit);
  add("residual", residual);
  add("pull", pull);
  add("standardised", standardised);
  add("leverage", leverage);
  for (const { term, value, error } of terms) {
    add(term, value);
    add(`error of ${term}`, error);
  }
  return columns;
}
