import type { Node } from "../../formula/graph/graph.js";
import type { Auxiliary } from "../../formula/operators/operator.js";
import { parametersIn } from "../../formula/structure/terms.js";
import { valueAt } from "../../formula/structure/value-at.js";
import { clamp } from "../../math/vector.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import { type Coordinates, ReferencePoints } from "./reference-points.js";
import type { ResidualFeatures } from "./residual-features.js";
import type { Rng } from "./rng.js";

/** What is known of a parameter apart from the data. */
export interface ParameterRange {
  readonly lower: number;
  readonly upper: number;
  /** Where it is expected, from a prior or from its model. */
  readonly typical?: readonly [number, number];
  /** It is solved for exactly, and never drawn. */
  readonly isLinear: boolean;
}

/** Formulas are mostly written so that their parameters are positive. */
const POSITIVE_PROBABILITY = 0.75;

const AUXILIARY_RANGE: ParameterRange = { lower: 0, upper: Infinity, isLinear: false };

/** A trial in the making: one curve's parameters, of which those still open are NaN. */
export class PartialDraw {
  readonly points: ReferencePoints;
  /** The curve's own parameters, and then the auxiliaries of its outline. */
  readonly values: Float64Array;
  readonly ranges: readonly ParameterRange[];
  /** Set once the formula has said all that it can, so that what is still open must be guessed. */
  isGuessing = false;
  /** Set if every parameter whose sign is open is to be positive. */
  isPositive = false;

  constructor(
    own: Float64Array,
    ownRanges: readonly ParameterRange[],
    readonly residualFeatures: ResidualFeatures,
    readonly rng: Rng,
  ) {
    this.points = new ReferencePoints(residualFeatures, rng);
    const { auxiliaries } = residualFeatures.surrogate.features.outline;
    const values = (this.values =
      auxiliaries.length === 0 ? own : Float64Array.of(...own, ...auxiliaries.map((kind) => this.valueFor(kind))));
    this.ranges = auxiliaries.length === 0 ? ownRanges : [...ownRanges, ...auxiliaries.map(() => AUXILIARY_RANGE)];
    ownRanges.forEach(({ lower, upper, typical, isLinear }, k) => {
      if (isLinear || !Number.isNaN(values[k])) return;
      if (typical && rng.chance(0.8)) values[k] = clamp(rng.between(...typical), lower, upper);
      else if (upper - lower < Infinity && rng.chance(0.25)) values[k] = this.withinLimits(k, 1);
    });
  }

  get surrogate(): Surrogate {
    return this.residualFeatures.surrogate;
  }

  isOpen(index: number): boolean {
    return Number.isNaN(this.values[index]) && !this.ranges[index].isLinear;
  }

  hasOpen(node: Node): boolean {
    return node.hasParameters && parametersIn(node).some((index) => this.isOpen(index));
  }

  /** Whether a node's size is unknown until the linear parameters are solved for. */
  hasLinear(node: Node): boolean {
    return node.hasParameters && parametersIn(node).some((index) => this.ranges[index].isLinear);
  }

  /** Whether a node changes from row to row, or with the variable of an operator. */
  varies(node: Node): boolean {
    return node.hasColumns || parametersIn(node).some((index) => this.ranges[index] === AUXILIARY_RANGE);
  }

  value(node: Node, place: Coordinates = this.points.far): number {
    return valueAt(node, place, this.values);
  }

  /** Gives a parameter this value, or one of this size, or failing that one that its limits allow. */
  assign(index: number, level: number, isExact: boolean): void {
    const isUsable = Number.isFinite(level) && (isExact || level !== 0);
    if (!isUsable && !this.isGuessing) return;
    const size = isUsable ? Math.abs(level) : this.rng.aboutOne();
    const value = isUsable && isExact ? level : this.isPositive || this.rng.chance(POSITIVE_PROBABILITY) ? size : -size;
    const { lower, upper } = this.ranges[index];
    this.values[index] = [value, -value].find((each) => each > lower && each < upper) ?? this.withinLimits(index, size);
  }

  private valueFor(auxiliary: Auxiliary): number {
    const { points, rng } = this;
    if (typeof auxiliary === "object") return rng.between(...auxiliary);
    if (auxiliary === "distance") return Math.abs(points.far[0] - points.near[0]) || 1;
    return auxiliary === "open" ? NaN : rng.chance(0.7) ? points.farY || 1 : rng.aboutOne();
  }

  private withinLimits(index: number, size: number): number {
    const { lower, upper } = this.ranges[index];
    const { rng } = this;
    if (upper === Infinity) return lower + (size || 1) * rng.aboutOne();
    if (lower === -Infinity) return upper - (size || 1) * rng.aboutOne();
    return lower > 0 && rng.chance(0.5) ? rng.scaleBetween(lower, upper) : rng.between(lower, upper);
  }
}
