import "./analysis/present/display.js";

// Fitting
export { fit, fitTogether, type PreparedFit, prepare } from "./analysis/fit.js";
// Results
export { type Comparison, compare } from "./analysis/result/compare.js";
export { FitResult } from "./analysis/result/fit-result.js";
export type { FitJSON } from "./analysis/result/saved/saved-fit.js";
export type { JointOptions, JointPart } from "./analysis/spec/joint-request.js";
export type { FitSpec } from "./analysis/spec/spec.js";
// Data
export { type DataInput, DataSource } from "./data/data-source.js";
export { histogram } from "./data/histogram.js";
export { parseTable } from "./data/read/parse-table.js";
export type { ReadOptions } from "./data/read/read-options.js";
export { TupleCut } from "./data/tuple-cut.js";
export { HippofitError } from "./error.js";
// The classes
export { BinomialFCN } from "./fcn/likelihoods/binomial.js";
export { ChiSquaredFCN } from "./fcn/likelihoods/chi-squared.js";
export { NegativeBinomialFCN } from "./fcn/likelihoods/negative-binomial.js";
export { PearsonFCN } from "./fcn/likelihoods/pearson.js";
export { PoissonFCN } from "./fcn/likelihoods/poisson.js";
export type { RowCost } from "./fcn/likelihoods/row-cost.js";
export { ExtendedFCN, UnbinnedFCN } from "./fcn/likelihoods/unbinned.js";
export { type FCNOptions, StatedFCN } from "./fcn/stated-fcn.js";
export type { WarningCode } from "./findings/codes.js";
export type { Remedy } from "./findings/remedy.js";
export type { Warning } from "./findings/warning.js";
export { BFGSFitter } from "./fitters/bfgs-fitter.js";
export { Fitter } from "./fitters/fitter.js";
export { LMFitter } from "./fitters/lm-fitter.js";
export type { Bootstrap } from "./inference/bootstrap/bootstrap.js";
export type { Measurement } from "./inference/estimate.js";
export type { Band } from "./inference/prediction/band.js";
export type { SolvedX } from "./inference/prediction/solve-x.js";
export type { Contour } from "./inference/profile/contour.js";
export type { Interval } from "./inference/profile/interval.js";
export type { Profile } from "./inference/profile/profile.js";
// The general minimiser
export { checkGradient } from "./minimize/check-gradient.js";
export { minimize, type PreparedMinimizer, prepareMinimize } from "./minimize/minimize.js";
export type { FormulaOptions, FunctionOptions } from "./minimize/options.js";
export type { MinimizeErrors, MinimizeResult } from "./minimize/result.js";
export { Model, type ModelDefinition, type ModelFunction, type ModelOptions, model } from "./models/model.js";
export type { Iteration } from "./optimize/run.js";
export type { Plot } from "./report/plot/plot.js";
