import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import type { Likelihood } from "./likelihood.js";
import { lossFormulas, type LossOptions, withLoss } from "./losses.js";
import { POISSON } from "./poisson-counts.js";
import type { RowCost } from "./row-cost.js";

const PEARSON: Likelihood = { ...POISSON, family: "pearson", minimumName: "chi-squared" };

/** Pearson's chi-squared for counts, Σ(y − f)²/f: each variance comes from the model. */
export class PearsonFCN extends StatedFCN {
  readonly name: string = "pearson";

  constructor(settings: FCNOptions & LossOptions = {}) {
    super(settings);
  }

  protected rowCost(): RowCost {
    return { ...lossFormulas(this.options), residual: "y == 0 && f == 0 ? 0 : (y - f)/sqrt(f)", variance: "f" };
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return withLoss(PEARSON, this.options);
  }
}

export const PEARSON_COST: CostFamily = { label: "Pearson's chi-squared", FCN: PearsonFCN, keys: ["y", "loss"] };
