import type { Rows } from "../../formula/kernel/kernel.js";
import type { Random } from "../../math/random.js";
import type { BoundRows, FittedRows } from "../data-set/bound-rows.js";
import type { Observations } from "../data-set/observations.js";
import type { MeasurementModel } from "./new-measurements.js";
import type { CovarianceKind, RowCost } from "./row-cost.js";

/**
 * All that the rest of the library knows about a cost besides its row formulas, like the `family` of a generalised
 * linear model in R. What a family cannot do it leaves out, and a request for it is refused.
 */
export interface Likelihood {
  /** Its key in the registry, by which a saved fit finds it again. */
  readonly family: string;
  readonly rowsAre: "measurements" | "counts" | "events";
  /** What a report calls the value of the cost. */
  readonly minimumName: MinimumName;
  /** False if the cost is in the units of y², so that the errors must be scaled by the scatter of the rows. */
  readonly hasKnownDispersion: boolean;
  /** The model is divided by its integral, so that its overall size cancels. */
  readonly isNormalised: boolean;
  /** The open range of model values for which the cost is defined. */
  readonly modelRange: readonly [number, number];

  /** Throws for a row that this cost cannot take. */
  checkRows?(rows: BoundRows): void;
  /** Fills in the inputs that depend on other rows of the same data set or group. */
  readonly completeRows?: (rows: BoundRows) => Rows;
  /** The length of the data in units of the residual, if the residual is a difference from y. */
  magnitude?(rows: BoundRows): number;
  defaultCovariance(cost: RowCost): CovarianceKind;
  /** The rows as weighted measurements of the curve, which is how the search for starting values sees them. */
  observe(rows: BoundRows): Observations;

  /** How the fit of these rows can be tested. Undefined if it cannot. */
  goodness(fitted: FittedRows): GoodnessTest | undefined;
  /** The sum of squares about the mean of y, with which R² compares the minimum. */
  totalSumOfSquares?(rows: BoundRows): number | undefined;
  /** Present if the cost is a robust loss, which is no true likelihood. */
  readonly loss?: RobustLoss;

  /** Draws new rows from the fitted model. `scatter` is that of the rows in units of their sigma. */
  simulate?(fitted: FittedRows, scatter: number): (random: Random) => Rows;
  /** Adds noise to the fitted curve, where y is the curve plus an error. `draw` gives it in units of sigma. */
  addNoise?(fitted: FittedRows, draw: (random: Random) => number): (random: Random) => Rows;
  /** Draws the number of rows, where that is itself a measurement. */
  drawRowCount?(count: number, random: Random): number;
  /** Whether the rows are a random sample, so that a bootstrap may draw from them. The bins of a histogram are not. */
  areRowsExchangeable(rows: BoundRows, isScaled: boolean): boolean;

  /** The distribution of new measurements, for prediction bands. */
  readonly newMeasurements?: MeasurementModel;
  /** One-sigma bars for plotted values of y. `input` gives the other inputs of the same rows, such as `sigma`. */
  errorBars(y: Float64Array, input: (name: string) => Float64Array | undefined): Bars | undefined;
}

export interface RobustLoss {
  readonly name: string;
  /** In units of sigma. */
  readonly scale: number;
  /** The scale at which it keeps 95% of the efficiency of least squares on normal noise of unit variance. */
  readonly efficientScale: number;
  /** The weight from 0 to 1 that it leaves each row. */
  readonly weights: (fitted: FittedRows) => Float64Array;
}

export type MinimumName = "chi-squared" | "sum of squares" | "deviance" | "-2 ln L" | "robust cost" | "cost";

/** The lower and the upper end for each row. */
export type Bars = readonly [Float64Array, Float64Array];

export interface GoodnessTest {
  /** How far the mean of these rows' cost may lie from that of a chi-squared. Infinite if it is nothing like one. */
  readonly bias: number;
  /** The rows as counts, which can be tested one by one. */
  readonly counts?: CountedRows;
  /** The rows as cells for Pearson's test, which takes over where the bias is too large. */
  cells(): Cells;
}

export interface CountedRows {
  readonly seen: Float64Array;
  readonly expected: Float64Array;
  readonly variance: Float64Array;
  readonly pull: Float64Array;
  /** The exact probability of a count at least as far from its mean as this row's, on the same side. */
  tailProbability(row: number): number;
}

/** Rows that are pooled with their neighbours until their variance is large enough for a normal approximation. */
export interface Cells {
  /** The derivatives of each row's mean in the free parameters, then its mean less its y. */
  readonly columns: readonly Float64Array[];
  readonly variance: Float64Array;
  /** The variance at which a cell is full. */
  readonly fullVariance: number;
  /** Rows are pooled in this order, if not in their own. */
  readonly order?: Float64Array;
  /** The cells add up to a fixed total, which takes one degree of freedom. */
  readonly hasFixedTotal?: boolean;
  /** An x at which the fitted density is below zero. */
  readonly negativeAt?: number;
}
