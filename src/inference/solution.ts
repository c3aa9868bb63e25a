import { HippofitError } from "../error.js";
import type { CovarianceKind } from "../fcn/likelihoods/row-cost.js";
import type { Ties } from "../fcn/parameters/ties.js";
import type { StatedFCN } from "../fcn/stated-fcn.js";
import type { Estimate } from "./estimate.js";

/** Where a fit ended, and how its errors were found. */
export interface Solution {
  readonly estimate: Estimate;
  /** The models' derived quantities, as formulas. */
  readonly derived: Ties;
  readonly covarianceKind: CovarianceKind;
  readonly errorScale: "absolute" | "scaled";
  readonly minimum: number;
  readonly dof: number;
  readonly converged: boolean;
}

/** A solution with its data, from which it can be fitted again. */
export interface Optimum extends Solution {
  /** It holds the best values, and is never changed. */
  readonly fcn: StatedFCN;
}

/** Throws unless the cost is finite and there is a measure of the rows' scatter. */
export function requireErrors({ minimum, dof, errorScale, covarianceKind }: Solution): void {
  if (!Number.isFinite(minimum)) {
    throw new HippofitError("not-converged", `The fit ended at a cost of ${minimum}. Mend it first: see its warnings.`);
  }
  if (dof <= 0 && (errorScale === "scaled" || covarianceKind === "sandwich")) {
    throw new HippofitError(
      "zero-dof",
      "There are as many free parameters as rows, so nothing shows how far the rows scatter. Give a sigma, or add data.",
    );
  }
}
