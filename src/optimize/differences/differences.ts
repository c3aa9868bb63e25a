import { clamp } from "../../math/vector.js";
import { EvaluationBudget } from "../evaluation-budget.js";
import type { Bounds, Objective } from "../solver.js";

export interface DifferenceOptions {
  /** `auto` is forward until that can gain no more, then central. */
  readonly scheme?: "auto" | "forward" | "central";
  /** The step as a fraction of each variable's size; by default √ε forward and ∛ε central. */
  readonly step?: number;
  /** Each variable's size, where it is known; NaN elsewhere. */
  readonly scale?: Float64Array;
}

/** Near √ε and ∛ε, but not powers of two, which would give changes of few bits that look like rounding. */
const FORWARD_STEP = 1.5e-8;
const CENTRAL_STEP = 6e-6;
/** A change within this many roundings of the value has too few digits, and the step grows by the same factor. */
const WIDENING = 1000;
const MAX_WIDENINGS = 8;
/** A variable's size may stay this many times the distance over which the function changes by its own value. */
const MAX_SIZE_RATIO = 10;

const NARROWEST = 0.01;
/** Wide enough to straddle a kink that the usual steps have come to rest beside. */
const WIDE_STEP = 3e-5;

/** The slope and second derivative of the line or parabola through the values near x, and their largest change. */
interface Difference {
  readonly slope: number;
  readonly curvature: number;
  readonly change: number;
  /** The lowest of those values, less that at x. */
  readonly least: number;
}

/** Whether a change is mostly rounding: tiny beside the value or, if that is what a cancellation left, only ten bits long. */
function isRoundingError({ change }: Difference, value: number): boolean {
  const leadingBits = change / 2 ** (Math.floor(Math.log2(change)) - 9);
  return change <= WIDENING * Number.EPSILON * Math.abs(value) || Number.isInteger(leadingBits);
}

/** Partial derivatives of a function by finite differences (Nocedal and Wright, section 8.1), never out of bounds. */
export class Differences implements Objective {
  readonly budget = new EvaluationBudget();
  private isCentral: boolean;
  /** The least size of each variable: its start's, until the function shows that to be too small or too large. */
  private readonly floors: Float64Array;
  /** The fraction of the usual central step that suits each variable. */
  private readonly narrowings: Float64Array;
  /** Whether each variable has had a difference that was not lost in rounding. */
  private readonly isResolved: boolean[] = [];
  private readonly latest: Float64Array;
  private latestValue = NaN;

  constructor(
    private readonly f: (x: Float64Array) => number,
    private readonly start: Float64Array,
    private readonly bounds: Bounds,
    private readonly options: DifferenceOptions = {},
  ) {
    this.isCentral = options.scheme === "central";
    this.floors = start.map((entry) => Math.abs(entry) || 1);
    this.narrowings = start.map(() => 1);
    this.latest = start.map(() => NaN);
  }

  get precision(): number {
    const step = this.relativeStep();
    return Math.max(Number.EPSILON / step, this.isCentral ? step ** 2 : step);
  }

  useCentralDifferences(): boolean {
    if (this.isCentral || this.options.scheme === "forward") return false;
    this.isCentral = true;
    return true;
  }

  value(x: Float64Array): number {
    if (Number.isNaN(this.latestValue) || x.some((entry, j) => entry !== this.latest[j])) {
      this.latestValue = this.call(x);
      this.latest.set(x);
    }
    return this.latestValue;
  }

  gradient(x: Float64Array, out: Float64Array): number {
    const value = this.value(x);
    const moved = x.slice();
    for (let j = 0; j < x.length; j++) out[j] = this.partial(moved, j, value);
    return value;
  }

  /**
   * Tests for noise or a kink near x, with wider steps. Across a kink the second difference is inversely proportional to
   * its step. A kink in one variable is harmless, but along one in several the function may still decrease.
   */
  roughness(x: Float64Array, reduction: number): string | undefined {
    const [value, moved] = [this.value(x), x.slice()];
    let kinks = 0;
    for (let j = 0; j < x.length; j++) {
      const around = (factor: number): Difference =>
        this.difference(moved, j, value, factor * WIDE_STEP * this.size(x, j), true);
      const [near, far] = [around(1), around(4)];
      if (far.least < -reduction) return "is noisy or rough here, with lower values close by";
      const isInProportion = (wider: Difference, factor: number): boolean =>
        Math.abs((factor * wider.curvature) / near.curvature - 1) < 0.2;
      if (isInProportion(far, 4) && isInProportion(around(16), 16)) kinks++;
    }
    return kinks > 1 ? "has a kink here in several variables" : undefined;
  }

  /** The derivative by variable j at x, where the function has this value. x is moved and put back. */
  partial(x: Float64Array, j: number, value: number): number {
    const known = this.options.scale?.[j];
    const size = this.size(x, j);
    const step = this.relativeStep() * size;
    if (known || this.options.step !== undefined) return this.difference(x, j, value, step).slope;
    let found = this.difference(x, j, value, step * this.narrowings[j]);
    if (isRoundingError(found, value)) return this.widened(x, j, value, size) ?? found.slope;
    this.isResolved[j] = true;
    // Over this distance the curvature changes the function by its own value. Where that is short beside the variable,
    // as near the minimum of a sum of squares, the rounding error is small too and a shorter step is the better one.
    const curvatureLength = Math.sqrt(Math.abs(value / found.curvature));
    if (!(curvatureLength >= 0)) return found.slope;
    const narrowing = clamp(Math.cbrt(curvatureLength / size), NARROWEST, 1);
    if (narrowing < this.narrowings[j] / 3) found = this.difference(x, j, value, step * narrowing);
    this.narrowings[j] = narrowing;
    this.floors[j] =
      Math.min(this.floors[j], MAX_SIZE_RATIO * Math.max(Math.abs(x[j]), curvatureLength)) || this.floors[j];
    return found.slope;
  }

  /** The slope from the first wider step that changes the function, whose size is then kept. */
  private widened(x: Float64Array, j: number, value: number, size: number): number | undefined {
    // A start that is only rounding error for zero gets as far as one of zero does.
    const most = MAX_WIDENINGS + Math.max(0, -Math.log(size) / Math.log(WIDENING) - MAX_WIDENINGS / 2);
    for (let widenings = 1; widenings <= most; widenings++) {
      const wider = size * WIDENING ** widenings;
      const found = this.difference(x, j, value, this.relativeStep() * wider, true);
      if (isRoundingError(found, value)) continue;
      // A step as long as the variable itself no longer measures a slope, unless the function is straight over it.
      const isStraight = Math.abs(found.curvature) * this.relativeStep() * wider <= Math.abs(found.slope);
      const isShort = wider <= WIDENING * Math.max(size, Math.abs(this.start[j]) || 1);
      if (!(isShort || isStraight) || Number.isNaN(found.slope)) return undefined;
      // Every forward difference is lost at a minimum, where a wider one would only be biased.
      if (isStraight && (this.isCentral || !this.isResolved[j])) this.floors[j] = wider;
      return found.slope;
    }
    return undefined;
  }

  private difference(x: Float64Array, j: number, value: number, h: number, isCentral = this.isCentral): Difference {
    const centre = x[j];
    const [below, above] = [centre - this.bounds.lower[j], this.bounds.upper[j] - centre];
    const step = Math.min(Math.max(h, 4 * Number.EPSILON * Math.abs(centre)), Math.max(below, above) / 2);
    const found: [offset: number, change: number][] = [];
    for (const offset of [step, -step, 2 * step, -2 * step]) {
      if (found.length === (isCentral ? 2 : 1) || !(offset >= -below && offset <= above)) continue;
      x[j] = clamp(centre + offset, this.bounds.lower[j], this.bounds.upper[j]);
      const change = this.call(x) - value;
      if (Number.isFinite(change)) found.push([x[j] - centre, change]);
    }
    x[j] = centre;
    if (found.length === 0) return { slope: NaN, curvature: NaN, change: NaN, least: NaN };
    const [[a, changeA], [b, changeB] = [NaN, 0]] = found;
    const curvature = (2 * (changeA / a - changeB / b)) / (a - b);
    const slope = changeA / a - (found.length === 2 ? (curvature * a) / 2 : 0);
    return {
      slope,
      curvature,
      change: Math.max(Math.abs(changeA), Math.abs(changeB)),
      least: Math.min(changeA, changeB),
    };
  }

  private size(x: Float64Array, j: number): number {
    return this.options.scale?.[j] || Math.max(Math.abs(x[j]), this.floors[j]);
  }

  private relativeStep(): number {
    return this.options.step ?? (this.isCentral ? CENTRAL_STEP : FORWARD_STEP);
  }

  private call(x: Float64Array): number {
    this.budget.tick();
    return this.f(x);
  }
}
