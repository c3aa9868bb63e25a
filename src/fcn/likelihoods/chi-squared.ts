import { HippofitError } from "../../error.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { GAUSSIAN, UNWEIGHTED_GAUSSIAN } from "./gaussian.js";
import type { Likelihood } from "./likelihood.js";
import { type LossOptions, lossFormulas, withLoss } from "./losses.js";
import type { RowCost, RowSource } from "./row-cost.js";

/** The columns and uncertainties of a least-squares fit. */
export interface ChiSquaredOptions extends FCNOptions, LossOptions {
  /** The standard deviation of y: a column, a number, or a formula of columns such as `"0.05*y"`. A list for several responses. */
  readonly sigma?: RowSource | readonly RowSource[];
  /** The standard deviation of x, in the same forms. It adds (slope·sigmaX)² to each row's variance. */
  readonly sigmaX?: RowSource;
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
    const { sigma, sigmaX, yCovariance }: ChiSquaredOptions = this.options;
    return this.errorsWanted && (sigma ?? sigmaX ?? yCovariance) !== undefined;
  }

  protected rowCost(useErrors: boolean): RowCost {
    requireOneUncertainty(this.options);
    const { sigma: listed, sigmaX, yCovariance }: ChiSquaredOptions = useErrors ? this.options : {};
    // Each of several responses is bound with its own entry in place of the list.
    const sigma = typeof listed === "object" ? listed[0] : listed;
    const { term, weight } = lossFormulas(this.options);
    if (sigmaX !== undefined) {
      const variance = "sigma^2 + (slope*sigmaX)^2";
      return { term, weight, inputs: { sigma: sigma ?? 0, sigmaX }, residual: `(y - f)/sqrt(${variance})`, variance };
    }
    if (sigma !== undefined) return { term, weight, inputs: { sigma }, residual: "(y - f)/sigma", variance: "sigma^2" };
    return { term, weight, residual: "y - f", covariance: yCovariance };
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return withLoss(this.getUseErrors() ? GAUSSIAN : UNWEIGHTED_GAUSSIAN, this.options);
  }
}

export const CHI_SQUARED_COST: CostFamily = {
  label: "least squares",
  FCN: ChiSquaredFCN,
  keys: ["y", "sigma", "sigmaX", "yCovariance", "loss"],
};

function requireOneUncertainty(options: ChiSquaredOptions): void {
  const clash = options.yCovariance && (["sigma", "sigmaX", "loss"] as const).find((key) => options[key] !== undefined);
  if (!clash) return;
  throw new HippofitError(
    "conflicting-options",
    `yCovariance holds all of the rows' uncertainty, and cannot be combined with ${clash}. Leave one out.`,
  );
}
