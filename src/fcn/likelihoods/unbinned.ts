import { StatedFCN } from "../stated-fcn.js";
import type { CostFamily } from "./cost-family.js";
import { MIN_INFORMATION } from "./deviance.js";
import { EXTENDED, UNBINNED } from "./events.js";
import type { Likelihood } from "./likelihood.js";
import type { RowCost } from "./row-cost.js";

// With unit weight JᵀJ is the outer product of the scores (Berndt, Hall, Hall and Hausman, 1974).
const SHAPE: RowCost = { events: true, residual: "log(f) - log(total)", term: "-2*r" };

// 2(∫f − Σ ln f) is the cost of the shape plus the Poisson cost of the number of events.
const SHAPE_AND_COUNT: RowCost = {
  ...SHAPE,
  countTerm: { residual: "log(total)", term: "2*(exp(r) - y*r)", weight: `max(exp(r), ${MIN_INFORMATION}*y)` },
};

/** The likelihood of single events, −2Σ ln f, with the model normalised over the range. */
export class UnbinnedFCN extends StatedFCN {
  readonly name: string = "unbinned";

  protected rowCost(): RowCost {
    return SHAPE;
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return UNBINNED;
  }
}

/** The extended likelihood of single events, 2(∫f − Σ ln f): the model's integral is the number of events expected. */
export class ExtendedFCN extends StatedFCN {
  readonly name: string = "extended";

  protected rowCost(): RowCost {
    return SHAPE_AND_COUNT;
  }

  /** @internal */
  protected override likelihood(): Likelihood {
    return EXTENDED;
  }
}

export const UNBINNED_COST: CostFamily = { label: "unbinned likelihood", FCN: UnbinnedFCN, keys: [] };
export const EXTENDED_COST: CostFamily = { label: "extended unbinned likelihood", FCN: ExtendedFCN, keys: [] };
