// A run diverges if it has no minimum to reach. Near a minimum, each further digit of the value is gained over a shorter
// distance than the one before. Along an asymptote such as that of e⁻ˣ, the distances do not shrink (a ratio test).
import { bisect } from "../../math/bisect.js";
import { emptyPoint, isFinitePoint, type Point } from "../point.js";
import type { Bounds, Termination } from "../solver.js";
import type { Neighborhood } from "./neighborhood.js";

/** The distances are measured between heights above the final value that differ by this factor. */
const HEIGHT_RATIO = 1e3;
/** The ratio of successive distances is 1 for e⁻ˣ, about 0.85 for a Gaussian tail, and 0.42 for a minimum like x⁸. */
const MIN_DISTANCE_RATIO = 0.8;
/** A zigzag can pass the ratio test, so a path must also end this many typical sizes from its start... */
const MIN_DISTANCE = 3;
/** ...and each of its last two sections must be this fraction of the whole. */
const MIN_SECTION = 0.05;
/** Below this height the value underflows, and the sections of a Gaussian tail are short. */
const UNDERFLOW = 1e-290;

export const DIVERGED: Termination = {
  reason: "unbounded",
  message: "A variable ran away: the further it goes, the lower the objective is, and no minimum is in sight.",
};

/** The values that a run passed through, and its distance from the start at each. */
export class Path {
  private readonly start: Float64Array;
  private readonly units: Float64Array;
  private readonly bounds: Bounds;
  private readonly values: number[] = [];
  private readonly distances: number[] = [];

  constructor({ point, scaling, evaluator }: Neighborhood) {
    this.bounds = evaluator.bounds;
    this.start = point.x.slice();
    this.units = scaling.typical.slice();
  }

  /** A variable that moves towards a finite bound cannot diverge, and does not count. */
  add(x: Float64Array, value: number): void {
    const { start, units, bounds } = this;
    let distance = 0;
    for (let j = 0; j < x.length; j++) {
      const isUnbounded = x[j] < start[j] ? bounds.lower[j] === -Infinity : bounds.upper[j] === Infinity;
      if (isUnbounded) distance = Math.max(distance, Math.abs(x[j] - start[j]) / units[j]);
    }
    this.values.push(value);
    this.distances.push(distance);
  }

  /** Whether the run was following an asymptote, and stopped only because its reductions fell below `floor`. */
  isAsymptotic(floor: number): boolean {
    const [last, end] = [this.values[this.values.length - 1], this.distances[this.distances.length - 1]];
    // On the way to a value of zero, one step may have skipped all the reductions just above `floor`.
    const skippedFrom = (this.values.findLast((value) => value - last > floor) ?? NaN) - last;
    return (Math.abs(last) > floor ? [floor] : [floor, skippedFrom]).some((height) => {
      const [first, second] = [HEIGHT_RATIO ** 2, HEIGHT_RATIO].map((factor) => this.distanceAt(factor * height));
      const minSection = height < UNDERFLOW ? 0 : MIN_SECTION;
      const isLong = first > MIN_DISTANCE && second - first > minSection * first && end - second > minSection * end;
      return isLong && failsRatioTest(first, second, end);
    });
  }

  /** The distance at which the run was last this high above its final value. NaN if no iterate was near that height. */
  private distanceAt(height: number): number {
    const { values, distances } = this;
    const last = values[values.length - 1];
    const k = values.findLastIndex((value) => value - last > height);
    const [above, below] = [values[k] - last, values[k + 1] - last];
    if (!(below > height / HEIGHT_RATIO ** 1.5)) return NaN;
    return distances[k] + ((distances[k + 1] - distances[k]) * Math.log(above / height)) / Math.log(above / below);
  }
}

/**
 * The straight line along which some variables came from their start onto a plateau, where their gradient is zero. A
 * run may have crossed it in one step, so it is sampled again, at 1, ½, ¼ … of its length.
 */
export class PlateauApproach {
  private readonly trial: Point;
  private readonly values: number[] = [];

  /** `displacement` is zero for the other variables, which stay where they are. */
  constructor(
    private readonly neighborhood: Neighborhood,
    private readonly start: Float64Array,
    private readonly displacement: Float64Array,
  ) {
    this.trial = emptyPoint(start.length);
    const { typical } = neighborhood.scaling;
    const isAwayFromStart = (move: number, j: number): boolean =>
      Math.abs(move) * 2 ** -this.values.length > 0.005 * (Math.abs(start[j]) || Math.min(typical[j], 1));
    do this.values.push(this.valueAt(this.values.length));
    while (displacement.some(isAwayFromStart));
  }

  /** A point on the line that is lower than the plateau by this much: a minimum that the run stepped over. */
  lowerPoint(reduction: number): Point | undefined {
    const lowest = Math.min(...this.values.filter(Number.isFinite));
    if (!(lowest < this.neighborhood.point.value - reduction)) return undefined;
    this.placeTrial(this.values.indexOf(lowest));
    this.neighborhood.evaluator.fill(this.trial);
    return isFinitePoint(this.trial) ? this.trial : undefined;
  }

  /** Whether the plateau is an asymptote lost in rounding, and not exactly flat like that of max(0, 1 − x)². */
  isAsymptotic(noise: number): boolean {
    const height = Math.max(...this.values.filter(Number.isFinite)) - this.neighborhood.point.value;
    const lowest = Math.max(noise, Number.EPSILON * height);
    const ratio = Math.min(HEIGHT_RATIO, Math.cbrt(height / lowest));
    if (!(ratio > 10)) return false;
    const [first, second, third] = [2, 1, 0].map((power) => this.distanceAt(lowest * ratio ** power));
    return failsRatioTest(first, second, third);
  }

  /** The fraction of the line at which the value is last this high above the plateau. */
  private distanceAt(height: number): number {
    const isAbove = (value: number): boolean => value > this.neighborhood.point.value + height;
    const above = this.values.findIndex(isAbove);
    return 2 ** -bisect((halvings) => !isAbove(this.valueAt(halvings)), above - 1, above, 1e-7)[1];
  }

  private valueAt(halvings: number): number {
    this.placeTrial(halvings);
    return this.neighborhood.evaluator.value(this.trial.x);
  }

  private placeTrial(halvings: number): void {
    const { start, displacement, trial } = this;
    const { x } = this.neighborhood.point;
    for (let j = 0; j < x.length; j++)
      trial.x[j] = displacement[j] === 0 ? x[j] : start[j] + displacement[j] * 2 ** -halvings;
  }
}

function failsRatioTest(first: number, second: number, third: number): boolean {
  return third - second > MIN_DISTANCE_RATIO * (second - first);
}
