import type { Warning } from "../../findings/warning.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { sumOf } from "../../math/vector.js";
import type { Likelihood } from "../likelihoods/likelihood.js";
import { CostGraph } from "../objective/cost-graph.js";
import type { ResidualBlock } from "../objective/residual-block.js";
import { whitenedKernel } from "../objective/whitening.js";
import type { BoundRows, FittedRows } from "./bound-rows.js";
import { pick } from "./select-rows.js";

/** The rows of one data set or group, with the curve and the likelihood that they are fitted by. */
export interface DataSet extends BoundRows {
  /** The name of its FCN, which is for reports alone. */
  readonly costName: string;
  readonly likelihood: Likelihood;
  /** What the fit calls each of the curve's parameters. */
  readonly parameterNames: readonly string[];
  /** Which of several joined costs it belongs to, counted from 0. */
  readonly origin: number;
  /** Its place in the list `y`, if the cost has several responses. */
  readonly response?: number;
  /** Its group, if the table was split. */
  readonly group?: Group;
  readonly warnings: readonly Warning[];
}

export interface Group {
  readonly by: string;
  readonly label: string;
  readonly shared: readonly string[];
}

/** Per fitted row. */
export interface RowStatistics {
  /** The mean of y under the model. */
  readonly expected: Float64Array;
  readonly pull: Float64Array;
  readonly variance: Float64Array;
}

/** What the fit calls a parameter of this group: `tau_A`, unless it is shared. */
export function nameInGroup(name: string, group: Group | undefined): string {
  return group === undefined || group.shared.includes(name) ? name : `${name}_${group.label}`;
}

/** The fitted rows' values of `y`, `sigma` or another input. */
export function inputOf(dataSet: BoundRows, name: string): Float64Array | undefined {
  const index = dataSet.inputs.indexOf(name);
  return index < 0 ? undefined : dataSet.rows.columns[dataSet.curve.variables.length + index];
}

/** The variance of each of these rows of the table, if the cost has a covariance matrix. By default the fitted rows. */
export function statedVariances({ cost, rows, used }: BoundRows, chosen = used): Float64Array | undefined {
  const { covariance } = cost;
  if (!covariance) return undefined;
  return Float64Array.from(chosen ?? new Int32Array(rows.length).keys(), (row) => covariance[row][row]);
}

/** How a message about one input of one fitted row begins: `Column "err", line 14`. */
export function placeOf(dataSet: BoundRows, name: string, row: number): string {
  const { label } = dataSet.table[dataSet.curve.variables.length + dataSet.inputs.indexOf(name)];
  return `${label}, ${placeOfRow(dataSet, row)}`;
}

/** Where a fitted row stands in its file or table. */
export function placeOfRow({ data, used }: BoundRows, row: number): string {
  return data.place(used?.[row] ?? row);
}

/** The data set with only these of its fitted rows, which may repeat. Correlated rows cannot be chosen from. */
export function withRows(dataSet: DataSet, chosen: Int32Array): DataSet {
  const columns = dataSet.rows.columns.map((column) => pick(column, chosen));
  const { used } = dataSet;
  return { ...dataSet, used: used ? chosen.map((row) => used[row]) : chosen, rows: { columns, length: chosen.length } };
}

export function costGraphOf({ curve, cost, inputs, domain }: BoundRows): CostGraph {
  return CostGraph.of({ curve, cost, inputs, domain });
}

/** `values` are those of the curve's own parameters. */
export function rowStatistics(dataSet: BoundRows, values: Float64Array): RowStatistics {
  const n = dataSet.rows.length;
  const out = new Float64Array(3 * n);
  costGraphOf(dataSet).rowStatistics().evaluate(values, dataSet.rows, 0, n, out);
  return { expected: out.subarray(0, n), pull: out.subarray(n, 2 * n), variance: out.subarray(2 * n) };
}

/** The value in each row of another formula than the cost's own, in the same names. */
export function rowFormula({ dataSet, values }: FittedRows, formula: string): Float64Array {
  return rowStatistics({ ...dataSet, cost: { ...dataSet.cost, pull: formula } }, values).pull;
}

/** The columns of J as the fit weights them, one for each free parameter, and last the working residuals. */
export function weightedColumns({ dataSet, values, free }: FittedRows): Float64Array[] {
  const { rows, whitening } = dataSet;
  const pass = costGraphOf(dataSet).kernels(free).pass("normal");
  const out = new Float64Array((free.length + 3) * rows.length);
  (whitening ? whitenedKernel(pass, whitening) : pass.kernel).evaluate(values, rows, 0, rows.length, out);
  return Array.from({ length: free.length + 1 }, (_, k) => out.subarray((k + 1) * rows.length, (k + 2) * rows.length));
}

/** The fitted rows with another y. */
export function rowsWithY(dataSet: BoundRows, y: Float64Array): Rows {
  return rowsWith(dataSet, { y });
}

/** The fitted rows with other values of some inputs. */
export function rowsWith({ rows, curve, inputs }: BoundRows, changed: Readonly<Record<string, Float64Array>>): Rows {
  const nameOf = (k: number): string => inputs[k - curve.variables.length] ?? "";
  return {
    ...rows,
    columns: rows.columns.map((column, k) => (Object.hasOwn(changed, nameOf(k)) ? changed[nameOf(k)] : column)),
  };
}

/** The number of events, or the sum of their weights. */
export function eventTotal(dataSet: BoundRows): number {
  const weights = inputOf(dataSet, "weights");
  return weights ? (sumOf(weights) * dataSet.count) / weights.length : dataSet.count;
}

/** The data set's summands, given where its parameters stand among all those of the fit. */
export function residualBlocksOf(dataSet: DataSet, parameters: readonly number[]): ResidualBlock[] {
  const { curve, cost, likelihood, domain, rows, whitening } = dataSet;
  const main = {
    cost: costGraphOf(dataSet),
    rows,
    parameters,
    magnitude: likelihood.magnitude?.(dataSet) ?? 0,
    hasKnownDispersion: likelihood.hasKnownDispersion,
    whitening,
  };
  if (!cost.countTerm) return [main];
  const count = CostGraph.of({ curve, cost: cost.countTerm, inputs: ["y"], domain });
  const columns = [...curve.variables.map(() => Float64Array.of(0)), Float64Array.of(eventTotal(dataSet))];
  return [
    main,
    { cost: count, rows: { columns, length: 1 }, parameters, magnitude: 0, hasKnownVariance: cost.score === undefined },
  ];
}
