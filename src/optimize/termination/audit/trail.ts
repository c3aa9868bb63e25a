import type { Point } from "../../point.js";
import type { Bounds } from "../../solver.js";

/** The two last stretches of a run each end this many times closer to its final value. */
const DROP = 1e3;
/** A run has not gone far unless a variable moved this many times its typical size... */
const FAR = 3;
/** ...and is not still going unless its last stretch was this share of the whole way. */
const LAST_SHARE = 0.05;
/** The last stretch is as long as the one before for e⁻ˣ, and under this share of it for a minimum as flat as x⁸. */
const ENDLESS = 0.8;
/** Under this height the value is underflowing, however short the stretches have become. */
const UNDERFLOW = 1e-290;

/** The values that a run passed through, and how far from its start it was at each. */
export class Trail {
  private readonly values: number[] = [];
  private readonly distances: number[] = [];

  /** Distances are in these `units`. */
  constructor(
    private readonly start: Float64Array,
    private readonly units: Float64Array,
    private readonly bounds: Bounds,
  ) {}

  /** A variable that is heading for a bound cannot run away, and does not count. */
  add({ x, value }: Point): void {
    const { start, units, bounds } = this;
    let distance = 0;
    for (let j = 0; j < x.length; j++) {
      const isFree = x[j] < start[j] ? bounds.lower[j] === -Infinity : bounds.upper[j] === Infinity;
      if (isFree) distance = Math.max(distance, Math.abs(x[j] - start[j]) / units[j]);
    }
    this.values.push(value);
    this.distances.push(distance);
  }

  /**
   * Whether the run was following a valley that falls for ever, and stopped only because its gains sank under `floor`.
   * Towards a minimum each further digit of the value takes a shorter stretch than the last; along an asymptote, not.
   */
  isEndless(floor: number): boolean {
    const last = this.values[this.values.length - 1];
    if (Math.abs(last) > floor) return this.keepsPaceAbove(floor);
    // On the way to zero a leap may have skipped the heights just above the floor.
    const leaptFrom = (this.values.findLast((value) => value - last > floor) ?? NaN) - last;
    return this.keepsPaceAbove(floor) || this.keepsPaceAbove(leaptFrom);
  }

  private keepsPaceAbove(floor: number): boolean {
    const end = this.distances[this.distances.length - 1];
    const [earlier, later] = [DROP ** 2, DROP].map((factor) => this.distanceAt(factor * floor));
    const [before, last] = [later - earlier, end - later];
    const share = floor < UNDERFLOW ? 0 : LAST_SHARE;
    return earlier > FAR && before > share * earlier && last > Math.max(ENDLESS * before, share * end);
  }

  /** How far out the run was when last this high above its final value; NaN if it never was, or came down in a leap. */
  private distanceAt(height: number): number {
    const { values, distances } = this;
    const last = values[values.length - 1];
    const k = values.findLastIndex((value) => value - last > height);
    const [above, below] = [values[k] - last, values[k + 1] - last];
    if (!(below > height / DROP ** 1.5)) return NaN;
    return distances[k] + ((distances[k + 1] - distances[k]) * Math.log(above / height)) / Math.log(above / below);
  }
}
