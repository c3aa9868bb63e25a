import { HippofitError } from "../../error.js";
import { type DataSet, inputOf } from "../data-set/data-set.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import { type LossOptions, lossFormulas } from "./losses.js";
import { requireRows } from "./require-rows.js";
import type { CovarianceKind, RowCost, RowSource } from "./row-cost.js";

/** The columns and uncertainties of a least-squares fit. */
export interface ChiSquaredOptions extends FCNOptions, LossOptions {
  /** The standard deviation of y: a column, a number, or a formula of columns such as `"0.05*y"`. */
  readonly sigma?: RowSource;
  /** The standard deviation of x, in the same forms. It adds (slope·sigmaX)² to each row's variance. */
  readonly sigmaX?: RowSource;
  /** The covariance of y, for correlated rows: a row and a column for every row of the table. */
  readonly yCovariance?: readonly ArrayLike<number>[];
}

/** Least squares: Σ((y − f)/σ)², or a robust loss of those residuals. */
export class ChiSquaredFCN extends StatedFCN {
  readonly name: string = "chi2";

  constructor(private readonly settings: ChiSquaredOptions = {}) {
    super(settings);
    const clash = (["sigma", "sigmaX", "loss"] as const).find((key) => settings[key] !== undefined);
    if (settings.yCovariance && clash) {
      throw new HippofitError(
        "conflicting-options",
        `yCovariance holds all of the rows' uncertainty, and cannot be combined with ${clash}. Leave one out.`,
      );
    }
  }

  override getUseErrors(): boolean {
    const { sigma, sigmaX, yCovariance } = this.settings;
    return this.wantsErrors() && (sigma ?? sigmaX ?? yCovariance) !== undefined;
  }

  protected rowCost(useErrors: boolean): RowCost {
    const { sigma, sigmaX, yCovariance } = useErrors ? this.settings : ({} as ChiSquaredOptions);
    const { term, weight } = lossFormulas(this.settings);
    if (sigmaX !== undefined) {
      const variance = "sigma^2 + (slope*sigmaX)^2";
      return { term, weight, inputs: { sigma: sigma ?? 0, sigmaX }, residual: `(y - f)/sqrt(${variance})`, variance };
    }
    if (sigma !== undefined) return { term, weight, inputs: { sigma }, residual: "(y - f)/sigma", variance: "sigma^2" };
    return { term, weight, residual: "y - f", covariance: yCovariance };
  }

  /** @internal */
  protected override ownCovariance(): CovarianceKind {
    if (this.settings.loss) return "sandwich";
    // With sigmaX the weights move with the parameters, which JᵀWJ leaves out.
    return this.settings.sigmaX === undefined ? "gauss-newton" : "hessian";
  }

  /** @internal */
  protected override checkRows(dataSet: DataSet): void {
    const sigmaX = inputOf(dataSet, "sigmaX");
    if (sigmaX && dataSet.curve.variables.length !== 1) {
      throw new HippofitError(
        "not-one-variable",
        `sigmaX needs a model of exactly one variable, and this has ${dataSet.curve.variables.length}. Name one column as x.`,
      );
    }
    requireRows(dataSet, "sigmaX", (value) => value >= 0, {
      code: "bad-sigma",
      explain: (value) => `sigmaX is ${value}. It cannot be negative.`,
    });
    const { sigma } = this.settings;
    const isUsed = dataSet.y === sigma || dataSet.curve.variables.some(({ column }) => column === sigma);
    if (typeof sigma === "string" && isUsed && /^\d+$/.test(sigma) && dataSet.data.has(sigma)) {
      const cause = `sigma "${sigma}" names column ${sigma}, which is already x or y.`;
      throw new HippofitError(
        "conflicting-options",
        `${cause} For a sigma of that size in every row, write ${sigma}.0.`,
      );
    }
    const isOnlyX = this.settings.sigma === undefined;
    requireRows(dataSet, isOnlyX ? "sigmaX" : "sigma", (value) => value > 0, {
      code: "bad-sigma",
      explain: (value) => `sigma is ${value}. Every sigma must be positive; for counts, use cost "poisson".`,
    });
  }
}
