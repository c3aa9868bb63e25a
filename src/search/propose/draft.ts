import type { Node } from "../../formula/graph/graph.js";
import { parametersIn } from "../../formula/structure/terms.js";
import { valueAt } from "../../formula/structure/value-at.js";
import { clamp } from "../../math/vector.js";
import type { Clues } from "./clues.js";
import type { Dice } from "./dice.js";
import { Focus, type Place } from "./focus.js";

/** What is known of a parameter apart from the data. */
export interface Leeway {
  readonly lower: number;
  readonly upper: number;
  /** Where it is expected, from a prior or from its model. */
  readonly typical?: readonly [number, number];
  /** It is solved for exactly, and never drawn. */
  readonly isLinear: boolean;
}

/** Formulas are mostly written so that their parameters are positive. */
const POSITIVE_SHARE = 0.75;

/** A trial in the making: one curve's parameters, of which those still open are NaN. */
export class Draft {
  readonly focus: Focus;
  /** Set once the formula has said all that it can, so that what is still open must be guessed. */
  isGuessing = false;

  constructor(
    readonly values: Float64Array,
    readonly leeways: readonly Leeway[],
    readonly clues: Clues,
    readonly dice: Dice,
  ) {
    this.focus = new Focus(clues, dice);
    leeways.forEach(({ lower, upper, typical, isLinear }, k) => {
      if (isLinear || !Number.isNaN(values[k])) return;
      if (typical && dice.chance(0.8)) values[k] = clamp(dice.between(...typical), lower, upper);
      else if (upper - lower < Infinity && dice.chance(0.25)) values[k] = this.withinLimits(k, 1);
    });
  }

  isOpen(index: number): boolean {
    return Number.isNaN(this.values[index]) && !this.leeways[index].isLinear;
  }

  hasOpen(node: Node): boolean {
    return node.hasParameters && parametersIn(node).some((index) => this.isOpen(index));
  }

  /** Whether a node's size is unknown until the linear parameters are solved for. */
  hasLinear(node: Node): boolean {
    return node.hasParameters && parametersIn(node).some((index) => this.leeways[index].isLinear);
  }

  value(node: Node, place: Place = this.focus.far): number {
    return valueAt(node, place, this.values);
  }

  /** Gives a parameter this value, or one of this size, or failing that one that its limits allow. */
  assign(index: number, level: number, isExact: boolean): void {
    const isUsable = Number.isFinite(level) && (isExact || level !== 0);
    if (!isUsable && !this.isGuessing) return;
    const size = isUsable ? Math.abs(level) : this.dice.aboutOne();
    const value = isUsable && isExact ? level : this.dice.chance(POSITIVE_SHARE) ? size : -size;
    const { lower, upper } = this.leeways[index];
    this.values[index] = [value, -value].find((each) => each > lower && each < upper) ?? this.withinLimits(index, size);
  }

  private withinLimits(index: number, size: number): number {
    const { lower, upper } = this.leeways[index];
    const { dice } = this;
    if (upper === Infinity) return lower + (size || 1) * dice.aboutOne();
    if (lower === -Infinity) return upper - (size || 1) * dice.aboutOne();
    return lower > 0 && dice.chance(0.5) ? dice.scaleBetween(lower, upper) : dice.between(lower, upper);
  }
}
