import type { DataSource } from "../../data/data-source.js";
import type { Rows } from "../../formula/kernel/kernel.js";
import type { Curve, Domain } from "../curve/curve.js";
import type { RowCost } from "../likelihoods/row-cost.js";
import type { LocalLayout } from "../parameters/layout.js";
import type { RowValues } from "./row-values.js";

/** The rows of a table, bound to a curve and to the formulas of a cost. */
export interface BoundRows {
  readonly cost: RowCost;
  readonly curve: Curve;
  readonly domain: Domain;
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
  /** The Cholesky factor of the covariance of correlated rows. */
  readonly whitening?: Float64Array;
}

/** Such rows, with the values of their curve's own parameters. */
export interface FittedRows extends LocalLayout {
  readonly dataSet: BoundRows;
  readonly values: Float64Array;
}
