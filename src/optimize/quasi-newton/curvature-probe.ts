import { dot, norm } from "../../math/vector.js";
import { emptyPoint, type Point } from "../point.js";
import type { Neighborhood } from "../termination/neighborhood.js";

/** The largest fraction of a variable's size by which a probe moves it. */
const MAX_RELATIVE_STEP = 1e-3;

/** Products of the true Hessian with short steps: exact if the objective has one, else by differences of gradients. */
export class CurvatureProbe {
  private readonly exact: Float64Array | undefined;
  /** The length √(sᵀBs) of a step that balances the gradient's rounding against the Hessian's variation. */
  private readonly idealLength: number;

  /** `roots` are those of the approximate Hessian's diagonal. Central differences cost two gradients a product. */
  constructor(
    private readonly neighborhood: Neighborhood,
    roots: Float64Array,
    private readonly isCentral: boolean,
  ) {
    const { evaluator, point, scaling } = neighborhood;
    const { objective } = evaluator;
    if (objective.hessian) {
      const matrix = new Float64Array(roots.length ** 2);
      evaluator.budget.tick();
      objective.hessian(point.x, matrix);
      if (matrix.every(Number.isFinite)) this.exact = matrix;
    }
    const precision = objective.precision ?? Number.EPSILON;
    const height = Math.sqrt(Math.abs(point.value));
    const error = precision * (height + norm(roots.map((root, j) => root * scaling.size(point.x, j))));
    const range = height + error / Math.sqrt(precision);
    this.idealLength = Math.sqrt(range) * Math.sqrt(error);
  }

  get isExact(): boolean {
    return this.exact !== undefined;
  }

  /** The multiple of a direction to probe with, if its curvature sᵀAs is about `length` squared. */
  stepAlong(direction: Float64Array, length: number): Float64Array {
    const { evaluator, point, scaling } = this.neighborhood;
    const { lower, upper } = evaluator.bounds;
    let factor = Math.min(this.idealLength / length, MAX_RELATIVE_STEP / scaling.relativeLength(direction, point.x));
    for (const [j, entry] of direction.entries()) {
      if (entry !== 0) factor = Math.min(factor, (upper[j] - lower[j]) / Math.abs(2 * entry));
    }
    return direction.map((entry) => factor * entry);
  }

  /** As, from the gradients at the ends of s. The step is first rounded, in place, to one that doubles can make. */
  product(s: Float64Array): Float64Array {
    const { exact } = this;
    if (exact) return s.map((_, i) => dot(s, exact.subarray(i * s.length)));
    const y = this.difference(s, this.isCentral ? 0.5 : 0);
    // The objective may be undefined on one side.
    return [0, 1].reduce((found, backward) => (found.every(Number.isFinite) ? found : this.difference(s, backward)), y);
  }

  /** The share `behind` of s lies behind the point, except in a variable where that would cross a bound. */
  private difference(s: Float64Array, backward: number): Float64Array {
    const { x } = this.neighborhood.point;
    const { lower, upper } = this.neighborhood.evaluator.bounds;
    const [from, to] = [emptyPoint(x.length), emptyPoint(x.length)];
    for (let j = 0; j < x.length; j++) {
      const fits = (share: number): boolean =>
        [x[j] - share * s[j], x[j] + (1 - share) * s[j]].every((end) => end >= lower[j] && end <= upper[j]);
      const share = [backward, 0].find(fits) ?? 1;
      [from.x[j], to.x[j]] = [x[j] - share * s[j], x[j] + (1 - share) * s[j]];
      s[j] = to.x[j] - from.x[j];
    }
    const first = this.gradientAt(from);
    return this.gradientAt(to).map((entry, j) => entry - first[j]);
  }

  private gradientAt(end: Point): Float64Array {
    const { evaluator, point } = this.neighborhood;
    if (end.x.every((entry, j) => entry === point.x[j])) return point.gradient;
    evaluator.fill(end);
    return Number.isFinite(end.value) ? end.gradient : end.gradient.fill(NaN);
  }
}
