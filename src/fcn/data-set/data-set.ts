import type { DataSource } from "../../data/data-source.js";
import type { Warning } from "../../error.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import { dot } from "../../math/vector.js";
import type { Curve, Domain } from "../curve/curve.js";
import type { RowCost } from "../likelihoods/row-cost.js";
import { CostGraph } from "../objective/cost-graph.js";
import type { ResidualBlock } from "../objective/residual-block.js";
import type { RowValues } from "./row-values.js";
import { pick } from "./select-rows.js";

/** The rows of one data set or group, with the curve and the cost that they are fitted by. */
export interface DataSet {
  /** The name of its cost, such as "chi2". */
  readonly costName: string;
  readonly cost: RowCost;
  readonly curve: Curve;
  readonly domain: Domain;
  /** What the fit calls each of the curve's parameters. */
  readonly parameterNames: readonly string[];
  /** Which of several joined costs it belongs to, counted from 0. */
  readonly origin: number;
  /** Its group, if the table was split. */
  readonly group?: Group;
  readonly data: DataSource;
  /** The y that was asked for or chosen; events have none. */
  readonly y: string | undefined;
  /** The variables and then the inputs, for every row of the table. A bin's variable is its centre. */
  readonly table: readonly RowValues[];
  readonly inputs: readonly string[];
  /** The rows of the table that are fitted; undefined for all. */
  readonly used: Int32Array | undefined;
  /** The same columns as `table`, for those rows. */
  readonly rows: Rows;
  /** The number of events, which a subsample keeps. */
  readonly count: number;
  readonly whitening?: Float64Array;
  readonly warnings: readonly Warning[];
}

export interface Group {
  readonly by: string;
  readonly label: string;
  readonly shared: readonly string[];
}

/** Per fitted row. */
export interface RowStatistics {
  readonly expected: Float64Array;
  readonly pull: Float64Array;
  readonly variance: Float64Array;
}

/** What the fit calls a parameter of this group: `tau_A`, unless it is shared. */
export function nameInGroup(name: string, group: Group | undefined): string {
  return group === undefined || group.shared.includes(name) ? name : `${name}_${group.label}`;
}

/** The fitted rows' values of `y`, `sigma` or another input. */
export function inputOf(dataSet: DataSet, name: string): Float64Array | undefined {
  const index = dataSet.inputs.indexOf(name);
  return index < 0 ? undefined : dataSet.rows.columns[dataSet.curve.variables.length + index];
}

/** Least squares with a robust loss, whose minimum follows no known distribution. */
export function isRobust({ costName, cost }: DataSet): boolean {
  return cost.term !== undefined && (costName === "chi2" || costName === "pearson");
}

/** Whether y is a count, whose distribution the model gives in full. */
export function isCounted({ costName }: DataSet): boolean {
  return costName === "poisson" || costName === "pearson" || costName === "binomial";
}

/** How a message about one input of one fitted row begins: `Column "err", line 14`. */
export function placeOf(dataSet: DataSet, name: string, row: number): string {
  const { label } = dataSet.table[dataSet.curve.variables.length + dataSet.inputs.indexOf(name)];
  return `${label}, ${dataSet.data.place(dataSet.used?.[row] ?? row)}`;
}

/** The data set with only these of its fitted rows, which may repeat. Correlated rows cannot be chosen from. */
export function withRows(dataSet: DataSet, chosen: Int32Array): DataSet {
  const columns = dataSet.rows.columns.map((column) => pick(column, chosen));
  const { used } = dataSet;
  return { ...dataSet, used: used ? chosen.map((row) => used[row]) : chosen, rows: { columns, length: chosen.length } };
}

/** Least squares with no uncertainties given. */
export function isUnweighted({ costName, inputs, whitening }: DataSet): boolean {
  return costName === "chi2" && !inputs.includes("sigma") && !whitening;
}

export function costGraphOf({ curve, cost, inputs, domain }: DataSet): CostGraph {
  return CostGraph.of({ curve, cost, inputs, domain });
}

/** `values` are those of the curve's own parameters. */
export function rowStatistics(dataSet: DataSet, values: Float64Array): RowStatistics {
  const n = dataSet.rows.length;
  const out = new Float64Array(3 * n);
  costGraphOf(dataSet).rowStatistics().evaluate(values, dataSet.rows, 0, n, out);
  return { expected: out.subarray(0, n), pull: out.subarray(n, 2 * n), variance: out.subarray(2 * n) };
}

/** The data set's summands, given where its parameters stand among all those of the fit. */
export function residualBlocksOf(dataSet: DataSet, parameters: readonly number[]): ResidualBlock[] {
  const { curve, cost, domain, rows, whitening } = dataSet;
  const main = {
    cost: costGraphOf(dataSet),
    rows,
    parameters,
    magnitude: magnitudeOf(dataSet),
    isUnweighted: isUnweighted(dataSet),
    whitening,
  };
  if (!cost.countTerm) return [main];
  const count = CostGraph.of({ curve, cost: cost.countTerm, inputs: ["y"], domain });
  const columns = [Float64Array.of(0), Float64Array.of(dataSet.count)];
  return [main, { cost: count, rows: { columns, length: 1 }, parameters, magnitude: 0, hasKnownVariance: true }];
}

/** ‖y/σ‖, where the residual is a difference from y. */
function magnitudeOf(dataSet: DataSet): number {
  const [y, sigma] = [inputOf(dataSet, "y"), inputOf(dataSet, "sigma")];
  if (y === undefined || !(sigma || isUnweighted(dataSet)) || dataSet.inputs.includes("sigmaX")) return 0;
  if (!sigma) return Math.sqrt(dot(y, y));
  let squares = 0;
  for (let i = 0; i < y.length; i++) squares += (y[i] / sigma[i]) ** 2;
  return Math.sqrt(squares);
}
