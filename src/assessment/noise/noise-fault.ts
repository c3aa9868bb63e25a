import type { DataSet } from "../../fcn/data-set/data-set.js";
import type { Scatter } from "../equal-variances.js";
import type { BySlot } from "./propagation.js";
import type { ResidualSet } from "./residual-set.js";

interface Fault<Kind> {
  readonly kind: Kind;
  /** It allows for all that the test tried. */
  readonly pValue: number;
  /** Each parameter's standard error under the noise that the residuals show, over the reported one. */
  readonly errorRatios: BySlot;
  /** That of each data set once the fault is allowed for, if the fault can make them seem to differ. */
  readonly scatters?: readonly Scatter[];
}

/** The scatter changes with the fitted value or with a variable. */
export interface ScatterTrend extends Fault<"scatter-trend"> {
  readonly dataSet: DataSet;
  /** The index of the variable; undefined for the size of the fitted value. */
  readonly variable: number | undefined;
  /** The scatter goes as a power of the variable, rather than exponentially. */
  readonly isPower: boolean;
  /** The scatter at the top of the range over that at the bottom. */
  readonly growth: number;
  /** That of each pull, by the trend. */
  readonly variances: ReadonlyMap<ResidualSet, Float64Array>;
}

/** Neighbouring residuals are alike. */
export interface CorrelatedNoise extends Fault<"correlation"> {
  /** Where it is strongest. */
  readonly dataSet: DataSet;
  /** The other data sets show it too. */
  readonly isWidespread: boolean;
  readonly variable: number;
  readonly correlation: number;
}

/** A few rows lie far outside the scatter of the rest. The error ratios are those of a fit without them. */
export interface WildRows extends Fault<"wild-rows"> {
  /** The furthest first, with its distance from a fit of the rest in units of their scatter. */
  readonly rows: readonly { readonly dataSet: DataSet; readonly row: number; readonly distance: number }[];
  /** How far they move each parameter, in the standard errors of a fit without them. */
  readonly shifts: BySlot;
  /** The scatter of the rest, in units of sigma. */
  readonly scatter: number;
}

/** The means of replicates lie further from the curve than the replicates' own scatter allows. */
export interface ReplicateMisfit extends Fault<"lack-of-fit"> {
  /** The F statistic. */
  readonly varianceRatio: number;
}

/** The rows scatter more than their stated noise. */
export interface ExcessScatter extends Fault<"excess-scatter"> {
  /** The variance seen over that stated. */
  readonly dispersion: number;
}

/** A way in which the residuals contradict the noise that the fit assumed. */
export type NoiseFault = ScatterTrend | CorrelatedNoise | WildRows | ReplicateMisfit | ExcessScatter;
