/** The warnings that reading a table can give. */
export const TABLE_CODES = [
  "columns-passed-over",
  "columns-renamed",
  "cut-off",
  "date-assumed",
  "encoding-assumed",
  "formula-without-result",
  "header-assumed",
  "lines-passed-over",
  "long-rows",
  "members-passed-over",
  "number-assumed",
  "number-rounded",
  "past-midnight",
  "rows-in-quotes",
  "sheet-assumed",
  "short-rows",
  "time-assumed",
  "totals-row",
  "wrapped-series",
] as const;

/** The kind of a warning. Programs may rely on these; messages may be reworded. */
export type WarningCode =
  | (typeof TABLE_CODES)[number]
  // How the problem was set up
  | "rows-skipped"
  | "same-variable"
  | "sidebands"
  | "start-assumed"
  | "start-moved"
  | "suspect-name"
  | "unweighted"
  | "wrong-gradient"
  | "x-guessed"
  // Where the minimisation ended
  | "at-limit"
  | "lower-minimum"
  | "not-converged"
  | "rival-minimum"
  | "saddle"
  | "search-cut-short"
  | "start-abandoned"
  | "unidentifiable"
  // Goodness of fit, and the standard errors
  | "faint-feature"
  | "loss-scale"
  | "near-limit"
  | "negative-density"
  | "poor-fit"
  | "uneven-error"
  | "zero-dof"
  // The residuals contradict the noise that the fit assumed
  | "correlated-residuals"
  | "excess-scatter"
  | "lack-of-fit"
  | "outliers"
  | "uneven-scatter"
  // Intervals, the bootstrap, predictions and comparisons
  | "bootstrap-at-limit"
  | "exact-y"
  | "extrapolated"
  | "few-replicates"
  | "interval-at-limit"
  | "not-computed"
  | "not-nested"
  | "not-valid"
  | "open-interval"
  | "refits-failed";
