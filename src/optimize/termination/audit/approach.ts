import { emptyPoint, isFinitePoint, type Point } from "../../point.js";
import type { Neighborhood } from "../../quasi-newton/curvature-probe.js";

/** Enough halvings to cross the whole range of doubles. */
const MOST_HALVINGS = 2100;
const BISECTIONS = 24;
/** Each of the three heights at which the approach is measured is at least this share of the one before. */
const LEAST_DROP = 1e-4;
/** The ratio of successive stretches is 1 for e⁻ˣ, 0.8 for a Gaussian, and 0.1 for a fourth power that touches down. */
const ENDLESS = 0.4;

/** The way by which some variables came onto a plateau: from their start to far out on it, the others left as they are. */
export class Approach {
  private readonly trial: Point;
  /** The values at 1, ½, ¼ … of the way, until the start. */
  private readonly values: number[] = [];

  constructor(
    private readonly site: Neighborhood,
    private readonly start: Float64Array,
    private readonly end: Float64Array,
    private readonly variables: readonly number[],
  ) {
    this.trial = emptyPoint(start.length);
    const { yardstick } = site;
    const isAway = (j: number): boolean =>
      Math.abs(this.trial.x[j] - start[j]) > 0.01 * (Math.abs(start[j]) || Math.min(yardstick.typical[j], 1));
    do this.values.push(this.valueAt(this.values.length));
    while (this.values.length < MOST_HALVINGS && variables.some(isAway));
  }

  /** A point on the way that is lower by this fall: a well that the run stepped over. */
  well(fall: number): Point | undefined {
    const lowest = Math.min(...this.values.filter(Number.isFinite));
    if (!(lowest < this.site.point.value - fall)) return undefined;
    this.place(this.values.indexOf(lowest));
    this.site.evaluator.fill(this.trial);
    return isFinitePoint(this.trial) ? this.trial : undefined;
  }

  /**
   * Whether the plateau is only an asymptote that doubles can no longer follow. The height above a true floor, such as
   * that of max(0, 1 − x)², loses each further digit over a far shorter stretch; that above an asymptote does not.
   */
  isEndless(noise: number): boolean {
    const height = Math.max(...this.values.filter(Number.isFinite)) - this.site.point.value;
    const drop = Math.max(LEAST_DROP, Math.cbrt(noise / height));
    if (!(drop > 0 && drop < 0.1)) return false;
    const [high, middle, low] = [1, 2, 3].map((power) => this.shareAt(height * drop ** power));
    return low - middle > ENDLESS * (middle - high);
  }

  /** The share of the way at which the value is last this high above the plateau. */
  private shareAt(height: number): number {
    const level = this.site.point.value + height;
    let above = this.values.findIndex((value) => value > level);
    let below = above - 1;
    for (let bisections = 0; bisections < BISECTIONS; bisections++) {
      const middle = (above + below) / 2;
      if (this.valueAt(middle) > level) above = middle;
      else below = middle;
    }
    return 2 ** -above;
  }

  private valueAt(halvings: number): number {
    this.place(halvings);
    return this.site.evaluator.value(this.trial.x);
  }

  private place(halvings: number): void {
    const { start, end, trial } = this;
    trial.x.set(this.site.point.x);
    for (const j of this.variables) trial.x[j] = start[j] + (end[j] - start[j]) * 2 ** -halvings;
  }
}
