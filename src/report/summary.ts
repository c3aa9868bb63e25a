import type { MinimumName } from "../fcn/likelihoods/likelihood.js";
import type { Warning } from "../findings/warning.js";

/** One data set of a fit, with all its groups. */
export interface DataSetSummary {
  /** The formula with empty brackets filled in, or `f(x; a, b)` for a function. */
  readonly formula: string;
  readonly source?: string;
  /** Events have no y. */
  readonly y?: string;
  /** The names of the formula that were taken as columns. Dates are seconds since 1970. */
  readonly variables: readonly { readonly name: string; readonly column: string; readonly isDate: boolean }[];
  /** The cuts, with the range as one of them. An end may be a date. */
  readonly cuts: readonly {
    readonly column: string;
    readonly min?: number | string | null;
    readonly max?: number | string | null;
    readonly invert?: boolean;
  }[];
  /** False for a formula of statements, which cannot be written after `y =`. */
  readonly isExpression?: boolean;
  /** In words, such as "least squares". */
  readonly cost: string;
  readonly minimumName: MinimumName;
  /** The rows have no uncertainties. */
  readonly hasKnownDispersion?: boolean;
  readonly sigma?: string | number;
  readonly sigmaX?: string | number;
  /** The other keys of the spec that describe the noise. */
  readonly noise?: Readonly<Record<string, string>>;
  readonly trials?: string | number;
  /** Whether the rows' uncertainty is a covariance matrix. */
  readonly isCorrelated?: boolean;
  readonly loss?: string;
  readonly groups?: { readonly by: string; readonly count: number };
  /** The rows of the whole table. */
  readonly rows: number;
  readonly rowsUsed: number;
}

/** A parameter, or a quantity derived from them. */
export interface QuantitySummary {
  readonly name: string;
  readonly value: number;
  readonly error: number;
  /** What it equals, if it is tied or derived. */
  readonly formula?: string;
  /** A profile interval, as values of the quantity. */
  readonly interval?: {
    readonly lower: number;
    readonly upper: number;
    readonly level: number;
    readonly side?: "upper" | "lower";
  };
}

interface ParameterSummary extends QuantitySummary {
  readonly status: "free" | "fixed" | "tied" | "at-limit" | "undetermined";
}

/** Sparse counts and events get their p-value from pooled bins. */
type Statistic = "reducedChiSquared" | "pValue" | "pooledChiSquared" | "pooledDof" | "rSquared" | "aic" | "bic";

/** A fit as plain data: all that its reports are made from. */
export interface FitSummary {
  /** One for each spec. */
  readonly dataSets: readonly DataSetSummary[];
  readonly priors: readonly { readonly name: string; readonly mean: number; readonly sd: number }[];
  readonly constraints: readonly string[];
  /** As in the spec, such as "lm". */
  readonly method: string;
  /** The method began where a search for starting values led. */
  readonly searched?: boolean;
  /** As in the spec, such as "gauss-newton". */
  readonly covarianceKind: string;
  readonly errorScale: "absolute" | "scaled";
  readonly parameters: readonly ParameterSummary[];
  readonly derived: readonly QuantitySummary[];
  readonly free: readonly string[];
  readonly correlation: readonly (readonly number[])[];
  readonly minimum: number;
  readonly dof: number;
  readonly statistics: { readonly [Name in Statistic]?: number };
  readonly converged: boolean;
  readonly valid: boolean;
  readonly termination: { readonly reason: string; readonly message: string };
  readonly iterations: number;
  readonly warnings: readonly Warning[];
}

/** Figures worked out after a fit, such as a bootstrap's, already rounded. */
export interface Section {
  readonly heading: string;
  /** What its intervals are, as `95% prediction band`. */
  readonly kind: string;
  readonly rows: readonly { readonly label: string; readonly measured: string; readonly interval: string }[];
}
