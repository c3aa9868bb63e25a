import { CostFunction } from "../../../fcn/objective/cost-function.js";
import { cholesky } from "../../../math/cholesky.js";
import { linearize } from "../../../optimize/least-squares/linearization.js";

/** The fraction of its own length² that is added to each column, at first. */
const RIDGE = 1e-14;

/**
 * A cost whose triangular factor comes from JᵀJ with a ridge, at a twentieth of the work of a QR decomposition. Most
 * ill-conditioned trials are merely bad ones, such as two peaks in one place, and do not deserve more.
 */
export class CholeskyCost extends CostFunction {
  override triangularize(x: Float64Array, triangle: Float64Array): void {
    const width = this.size + 1;
    const gram = linearize(this, x).normal.matrix(width);
    for (let ridge = RIDGE; ridge < 1; ridge *= 100) {
      triangle.set(gram);
      for (let k = 0; k < gram.length; k += width + 1) triangle[k] = gram[k] * (1 + ridge) || 1;
      if (!(cholesky(triangle, width, triangle) > 0)) continue;
      for (let k = 0; k < gram.length; k += width + 1) if (gram[k] === 0) triangle[k] = 0;
      return;
    }
    triangle.fill(0);
  }
}
