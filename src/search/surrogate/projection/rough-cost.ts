import { CostFunction } from "../../../fcn/objective/cost-function.js";
import { cholesky } from "../../../math/cholesky.js";

/** The share of its own length² that is added to each column, at first. */
const RIDGE = 1e-14;

/**
 * A cost whose triangular factor comes from JᵀJ with a ridge, at a twentieth of the work of a QR decomposition. Most
 * ill-conditioned trials are merely bad ones, such as two peaks in one place, and do not deserve more.
 */
export class RoughCost extends CostFunction {
  override triangularize(x: Float64Array, triangle: Float64Array): void {
    const width = this.size + 1;
    const products = new Float64Array(width * width);
    this.linearize(x, products);
    for (let ridge = RIDGE; ridge < 1; ridge *= 100) {
      triangle.set(products);
      for (let k = 0; k < products.length; k += width + 1) triangle[k] = products[k] * (1 + ridge) || 1;
      if (!(cholesky(triangle, width, triangle) > 0)) continue;
      for (let k = 0; k < products.length; k += width + 1) if (products[k] === 0) triangle[k] = 0;
      return;
    }
    triangle.fill(0);
  }
}
