import type { DataSet } from "../../fcn/data-set/data-set.js";
import { scratch, scratchCopy } from "../../math/scratch.js";
import { dot } from "../../math/vector.js";
import { independentResiduals, regressorsOf } from "../independent-residuals.js";
import { extendBasis, projectOut } from "../orthonormal-basis.js";
import type { TestedRows } from "./snapshot.js";

/** A data set as a linear regression of its own, in which the residuals have a known distribution. */
export interface Regression {
  /** An orthonormal basis of the regressors. */
  readonly basis: readonly Float64Array[];
  /** Orthogonal to the basis, even where a parameter is shared or has a prior. */
  readonly residuals: Float64Array;
  readonly leverage: Float64Array;
  readonly dof: number;
}

/** With fewer degrees of freedom than this, a data set says nothing of the shape of its noise. */
const MIN_DOF = 4;

/** The residuals of one data set. Its derivatives are computed only if a test needs them, as few fits do. */
export class ResidualSet {
  readonly dataSet: DataSet;
  readonly length: number;
  /** The fitted mean of each row. */
  readonly expected: Float64Array;
  /** In units of the scatter that the reported errors assume. */
  readonly pulls: Float64Array;
  /** The stated variance of each row. */
  readonly variance: Float64Array;
  /** The data lie on the curve but for rounding. */
  readonly isExact: boolean;
  #regressors: Float64Array[] | undefined;
  #regression: Regression | undefined;

  /** `scale` is the factor on the reported errors; undefined if they follow each data set's own scatter. */
  constructor(
    readonly rows: TestedRows,
    scale: number | undefined,
  ) {
    const n = (this.length = rows.dataSet.rows.length);
    const out = scratch(3 * n);
    this.dataSet = rows.dataSet;
    this.isExact = !independentResiduals(rows, out);
    this.expected = out.subarray(0, n);
    const pulls = (this.pulls = out.subarray(n, 2 * n));
    this.variance = out.subarray(2 * n);
    const unit = scale ?? Math.sqrt(dot(pulls, pulls) / Math.max(n - rows.free.length, 1));
    for (let i = 0; i < n; i++) pulls[i] /= unit;
  }

  get hasEnoughRows(): boolean {
    return this.length - this.rows.free.length >= MIN_DOF;
  }

  get regressors(): readonly Float64Array[] {
    return (this.#regressors ??= regressorsOf(this.rows));
  }

  get regression(): Regression {
    return (this.#regression ??= regress(scratchCopy(this.pulls), this.regressors.map(scratchCopy)));
  }

  /** The regression with the weights that these variances of the pulls call for. */
  weightedRegression(variance: Float64Array): Regression {
    const weighted = (values: Float64Array): Float64Array => values.map((value, i) => value / Math.sqrt(variance[i]));
    return regress(weighted(this.pulls), this.regressors.map(weighted));
  }
}

/** It overwrites its arguments. */
function regress(residuals: Float64Array, regressors: readonly Float64Array[]): Regression {
  const basis: Float64Array[] = [];
  for (const regressor of regressors) extendBasis(basis, regressor);
  projectOut(residuals, basis);
  const leverage = scratch(residuals.length);
  for (const q of basis) for (let i = 0; i < q.length; i++) leverage[i] += q[i] ** 2;
  return { basis, residuals, leverage, dof: residuals.length - basis.length };
}
