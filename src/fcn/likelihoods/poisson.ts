import { type FCNOptions, StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { requireCompatible } from "./exclusions.js";
import type { Likelihood } from "./likelihood.js";
import { DEVIANCE, POISSON } from "./poisson-counts.js";
import type { RowCost, RowSource } from "./row-cost.js";
import { templateCost, TEMPLATES } from "./templates.js";
import { WEIGHTED_COUNTS, weightedCountCost } from "./weighted-counts.js";

/** The columns of a fit of counts. */
export interface PoissonOptions extends FCNOptions {
  /** For counts that are sums of weights: the sum of the squared weights in each row. */
  readonly weightsSquared?: RowSource;
  /** The columns in the model that are counts from a finite sample, and so have noise of their own. */
  readonly templates?: readonly string[];
}

/** The Poisson likelihood of counts, as a deviance. Empty bins count. */
export class PoissonFCN extends StatedFCN {
  readonly name: string = "poisson";

  constructor(settings: PoissonOptions = {}) {
    super(settings);
    requireCompatible(settings);
  }

  protected rowCost(): RowCost {
    const { weightsSquared, templates }: PoissonOptions = this.options;
    if (templates) return templateCost(templates);
    return weightsSquared === undefined ? DEVIANCE : weightedCountCost(weightsSquared);
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    const { weightsSquared, templates }: PoissonOptions = this.options;
    if (templates) return TEMPLATES;
    return weightsSquared === undefined ? POISSON : WEIGHTED_COUNTS;
  }
}

export const POISSON_COST: CostFamily = {
  label: "Poisson likelihood",
  FCN: PoissonFCN,
  keys: ["y", "weightsSquared", "templates"],
};
