import type { DataSet } from "../data-set/data-set.js";
import { StatedFCN } from "../stated-fcn.js";
import { deviance, information } from "./deviance.js";
import { requireCounts } from "./require-rows.js";
import type { RowCost } from "./row-cost.js";

const POISSON: RowCost = {
  residual: "f",
  term: deviance("y", "r"),
  weight: information("y", "r"),
  pull: `sign(y - f)*sqrt(max(${deviance("y", "f")}, 0))`,
  variance: "f",
};

/** The Poisson likelihood of counts, as a deviance. Empty bins count. */
export class PoissonFCN extends StatedFCN {
  readonly name: string = "poisson";

  protected rowCost(): RowCost {
    return POISSON;
  }

  /** @internal */
  protected override checkRows(dataSet: DataSet): void {
    requireCounts(dataSet);
  }
}
