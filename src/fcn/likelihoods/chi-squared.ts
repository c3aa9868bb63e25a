import { HippofitError } from "../../error.js";
import { phrase, specKey } from "../../findings/message.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import { AUTOCORRELATED, autocorrelatedCost } from "./autocorrelation.js";
import { CENSORED, censoredCost } from "./censored.js";
import type { CostFamily } from "./cost-family.js";
import { requireCompatible } from "./exclusions.js";
import { GAUSSIAN, UNWEIGHTED_GAUSSIAN } from "./gaussian.js";
import type { Likelihood } from "./likelihood.js";
import { lossFormulas, type LossOptions, withLoss } from "./losses.js";
import { ORTHOGONAL, ORTHOGONAL_RESIDUAL } from "./orthogonal.js";
import { type RowCost, type RowSource, sourceFor } from "./row-cost.js";
import { noiseCost, standardDeviation, STATED_NOISE } from "./stated-noise.js";

export const X_ERRORS = ["effective", "orthogonal"] as const;

/** The columns and uncertainties of a least-squares fit. */
export interface ChiSquaredOptions extends FCNOptions, LossOptions {
  /** The standard deviation of y: a column, a number, or a formula of columns such as `"0.05*y"`. A list for several responses. */
  readonly sigma?: RowSource | readonly RowSource[];
  /** The standard deviation of x, in the same forms. It adds (slope·sigmaX)² to each row's variance. */
  readonly sigmaX?: RowSource;
  /** How `sigmaX` counts. Default `effective`, the added variance; `orthogonal` is orthogonal distance regression. */
  readonly xErrors?: (typeof X_ERRORS)[number];
  /** In place of `sigma`: the standard deviation as a formula of the fitted value `f`, columns and parameters, which may be new. */
  readonly noise?: RowSource | readonly RowSource[];
  /** The name of a parameter: residuals have the correlation exp(−|Δx|/that). It needs `noise` or `sigma`. */
  readonly autocorrelation?: string;
  /** A column of flags: 0 for an exact row, −1 if the true value is below the cell, 1 if it is above. */
  readonly censored?: RowSource | readonly RowSource[];
  /** The covariance of y, for correlated rows: a row and a column for every row of the table. */
  readonly yCovariance?: readonly ArrayLike<number>[];
}

/** Least squares: Σ((y − f)/σ)², or a robust loss of those residuals. */
export class ChiSquaredFCN extends StatedFCN {
  readonly name: string = "chi2";

  constructor(settings: ChiSquaredOptions = {}) {
    super(settings);
    requireOneUncertainty(settings);
  }

  override getUseErrors(): boolean {
    const { sigma, sigmaX, yCovariance, noise }: ChiSquaredOptions = this.options;
    return this.errorsWanted && (sigma ?? sigmaX ?? yCovariance ?? noise) !== undefined;
  }

  protected rowCost(useErrors: boolean): RowCost {
    requireOneUncertainty(this.options);
    const options: ChiSquaredOptions = useErrors ? this.options : {};
    const { sigmaX, yCovariance, autocorrelation } = options;
    // Each of several responses is bound with its own entry in place of a list.
    const [sigma, noise, censored] = [sourceFor(options.sigma), sourceFor(options.noise), sourceFor(options.censored)];
    if (autocorrelation !== undefined) return autocorrelatedCost(standardDeviation(noise, sigma ?? 1), autocorrelation);
    if (censored !== undefined) return censoredCost(standardDeviation(noise, sigma ?? 1), censored);
    if (noise !== undefined) return noiseCost(standardDeviation(noise, 1));
    const { term, weight } = lossFormulas(this.options);
    if (sigmaX !== undefined) {
      const variance = "sigma^2 + (slope*sigmaX)^2";
      const residual = options.xErrors === "orthogonal" ? ORTHOGONAL_RESIDUAL : `(y - f)/sqrt(${variance})`;
      return { term, weight, inputs: { sigma: sigma ?? 0, sigmaX }, residual, variance };
    }
    if (sigma !== undefined) return { term, weight, inputs: { sigma }, residual: "(y - f)/sigma", variance: "sigma^2" };
    return { term, weight, residual: "y - f", covariance: yCovariance };
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    const { noise, autocorrelation, censored, xErrors }: ChiSquaredOptions = this.options;
    if (!this.getUseErrors()) return withLoss(UNWEIGHTED_GAUSSIAN, this.options);
    if (autocorrelation !== undefined) return AUTOCORRELATED;
    if (censored !== undefined) return CENSORED;
    return noise === undefined
      ? withLoss(xErrors === "orthogonal" ? ORTHOGONAL : GAUSSIAN, this.options)
      : STATED_NOISE;
  }
}

export const CHI_SQUARED_COST: CostFamily = {
  label: "least squares",
  FCN: ChiSquaredFCN,
  keys: ["y", "sigma", "sigmaX", "yCovariance", "loss", "noise", "autocorrelation", "censored", "xErrors"],
};

function requireOneUncertainty(options: ChiSquaredOptions): void {
  const { sigma, sigmaX, noise, autocorrelation, censored, xErrors } = options;
  if ((noise ?? autocorrelation ?? censored) !== undefined) requireCompatible(options);
  if ((autocorrelation ?? censored) !== undefined && (noise ?? sigma) === undefined) {
    const subject = censored === undefined ? "autocorrelation needs" : "Censored rows need";
    throw new HippofitError(
      "missing-option",
      phrase`${subject} the size of the noise. Give sigma, or fit it with ${specKey("noise", "s")}.`,
    );
  }
  if (xErrors !== undefined && sigmaX === undefined)
    throw new HippofitError("conflicting-options", "xErrors has no effect without sigmaX. Add that, or leave it out.");
  const clash = options.yCovariance && (["sigma", "sigmaX", "loss"] as const).find((key) => options[key] !== undefined);
  if (!clash) return;
  throw new HippofitError(
    "conflicting-options",
    `yCovariance holds all of the rows' uncertainty, and cannot be combined with ${clash}. Leave one out.`,
  );
}
