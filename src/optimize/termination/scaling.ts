import { maxAbs, norm } from "../../math/vector.js";
import type { Point } from "../point.js";

/** A variable that tends to zero is measured against this fraction of the largest that it has been. */
const FLOOR = 1e-3;

/**
 * The size of each variable before anything is known of the curvature: that of its start, or for a start of zero the
 * move that would matter as much as the others' sizes do. `given` overrides these where it is positive.
 */
export function typicalSizes({ x, gradient, value }: Point, given?: Float64Array): Float64Array {
  const effect = maxAbs(x.map((entry, j) => entry * gradient[j])) || Math.abs(value);
  return x.map((entry, j) => {
    const choices = [given?.[j] ?? 0, Math.abs(entry), effect / Math.abs(gradient[j])];
    return choices.find((size) => size > 0 && size < Infinity) ?? 1;
  });
}

/** What counts as small in a run, taken from the run itself so that nothing depends on units. */
export class VariableScaling {
  readonly firstValue: number;
  private readonly extent: Float64Array;
  private readonly scratch: Float64Array;

  constructor(
    start: Point,
    readonly typical: Float64Array,
  ) {
    this.firstValue = start.value;
    this.extent = start.x.map(Math.abs);
    this.scratch = new Float64Array(typical.length);
  }

  visit(x: Float64Array): void {
    for (let j = 0; j < x.length; j++) this.extent[j] = Math.max(this.extent[j], Math.abs(x[j]));
  }

  /** After a jump to a lower point, which showed the sizes of the variables that it moved to be wrong. */
  resize(from: Float64Array, to: Float64Array): void {
    for (const [j, entry] of to.entries())
      if (Math.abs(entry - from[j]) > FLOOR * Math.abs(entry) && entry !== 0)
        this.typical[j] = this.extent[j] = Math.abs(entry);
  }

  /** Takes these widths as the sizes of the variables that had seemed far smaller, and says whether there were any. */
  enlarge(widths: Float64Array, distances: Float64Array): boolean {
    const misjudged = [...widths.keys()].filter(
      (j) => widths[j] > 0 && Math.abs(distances[j]) > (this.extent[j] || this.typical[j]),
    );
    for (const j of misjudged) this.typical[j] = this.extent[j] = widths[j];
    return misjudged.length > 0;
  }

  size(x: Float64Array, j: number): number {
    return Math.max(Math.abs(x[j]), FLOOR * (this.extent[j] || this.typical[j]));
  }

  /** The largest fraction of its own size by which a step moves a variable. */
  relativeLength(step: Float64Array, x: Float64Array): number {
    let largest = 0;
    for (let j = 0; j < x.length; j++) largest = Math.max(largest, Math.abs(step[j]) / this.size(x, j));
    return largest;
  }

  /** The largest factor by which a variable has outgrown its typical size. */
  growth(x: Float64Array): number {
    let largest = 0;
    for (let j = 0; j < x.length; j++) largest = Math.max(largest, Math.abs(x[j]) / this.typical[j]);
    return largest;
  }

  /**
   * An estimate of the rounding error in a value at x, given the square roots of the Hessian's diagonal. It takes the
   * objective for a sum of squares whose terms are each as wrong as the rounding of x makes them.
   */
  noise(x: Float64Array, value: number, roots: Float64Array): number {
    for (let j = 0; j < x.length; j++) this.scratch[j] = roots[j] * x[j];
    const inTerms = 2 * Number.EPSILON * norm(this.scratch);
    const inSum = (8 + Math.sqrt(x.length)) * Number.EPSILON * Math.abs(value);
    return inSum + inTerms * (2 * Math.sqrt(Math.abs(value)) + inTerms);
  }
}
