import type { DataSet } from "../data-set/data-set.js";
import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import { type LossOptions, lossFormulas } from "./losses.js";
import { requireCounts } from "./require-rows.js";
import type { CovarianceKind, RowCost } from "./row-cost.js";

/** Pearson's chi-squared for counts, Σ(y − f)²/f: each variance comes from the model. */
export class PearsonFCN extends StatedFCN {
  readonly name: string = "pearson";

  constructor(private readonly settings: FCNOptions & LossOptions = {}) {
    super(settings);
  }

  protected rowCost(): RowCost {
    return { ...lossFormulas(this.settings), residual: "y == 0 && f == 0 ? 0 : (y - f)/sqrt(f)", variance: "f" };
  }

  /** @internal */
  protected override ownCovariance(): CovarianceKind {
    return this.settings.loss ? "sandwich" : "hessian";
  }

  /** @internal */
  protected override checkRows(dataSet: DataSet): void {
    requireCounts(dataSet);
  }
}
