/** Where a value per row comes from: a column, a formula of columns, or one number for all rows. */
export type RowSource = string | number;

/**
 * A cost, as formulas for one row. They may use `f` (the model), `slope` (its derivative in x), `y`, the names of
 * the `inputs` and, except in `residual` itself, `r` (the residual).
 */
export interface RowCost {
  /** What else the formulas need to know of a row, such as `{ sigma: "err" }`. */
  readonly inputs?: Readonly<Record<string, RowSource>>;
  /** The quantity through which the model enters the term, such as `(y - f)/sigma`. */
  readonly residual: string;
  /** The row's contribution to the cost, on the scale of −2 ln L: a formula of `r`, and if need be of `f`. Default `r^2`. */
  readonly term?: string;
  /** Stands for half the term's second derivative in `r`. Never negative. Default `1`. */
  readonly weight?: string;
  /** The row's deviation from the model in standard deviations, positive above it. Default `r`. */
  readonly pull?: string;
  /** The variance of y about the model. Default `1`. */
  readonly variance?: string;
  /** The rows are events with no y. Only the model's shape counts; `total` is its integral over the range. */
  readonly events?: boolean;
  /** @internal The mean of y. Default `f`. */
  readonly mean?: string;
  /** @internal A further term for one row, in which y is the number of events. */
  readonly countTerm?: RowCost;
  /** @internal What the sandwich takes the gradient of, if not the term. Weighted events have one. */
  readonly score?: string;
  /** @internal Formulas that the user wrote, of `f`, columns and parameters, under the names that the others call them by. */
  readonly stated?: Readonly<Record<string, string>>;
  /** @internal The formulas use `previous(…)`, which is a value in the row before along x. */
  readonly isLagged?: boolean;
  /** @internal The variables that are counts themselves. `templateVariance` is the variance that they give `f`. */
  readonly templates?: readonly string[];
  /** @internal The covariance of the residuals of all the table's rows. */
  readonly covariance?: readonly ArrayLike<number>[];
}

export const COVARIANCE_KINDS = ["gauss-newton", "hessian", "quasi-newton", "sandwich"] as const;
export type CovarianceKind = (typeof COVARIANCE_KINDS)[number];

/** A response's own entry, where a source may be listed for each. */
export function sourceFor(given: RowSource | readonly RowSource[] | undefined, response = 0): RowSource | undefined {
  return typeof given === "object" ? given[response] : given;
}
