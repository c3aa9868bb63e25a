// Only a censored row shows its limit. How the limits are distributed is estimated as by Kaplan and Meier (1958), with the
// parts of exact and censored rows exchanged.
import type { Random } from "../../math/random.js";
import type { BoundRows } from "../data-set/bound-rows.js";
import { requireRows } from "./require-rows.js";

export function requireFlags(dataSet: BoundRows): void {
  requireRows(dataSet, "censored", (flag) => flag === 0 || Math.abs(flag) === 1, {
    code: "bad-data",
    explain: (flag) =>
      `the flag is ${flag}. It must be 0 for an exact row, -1 if the true value is below the cell, or 1 if it is above.`,
  });
}

/** The limits on one side. Within it, values are multiplied by the side, so that limits are always upper ones. */
class LimitDistribution {
  private readonly limits: number[] = [];
  /** The chance that a row's limit lies beyond each of those. */
  private readonly survivals: number[] = [];

  constructor(
    values: Float64Array,
    flags: Float64Array,
    private readonly side: number,
  ) {
    const order = [...values.keys()].sort((a, b) => side * (values[a] - values[b]) || side * (flags[a] - flags[b]));
    let survival = 1;
    order.forEach((row, place) => {
      if (flags[row] !== side) return;
      this.limits.push(side * values[row]);
      this.survivals.push((survival *= 1 - 1 / (order.length - place)));
    });
  }

  /** The chance that a value is within its row's limit. */
  chanceSeen(value: number): number {
    return this.survivals[firstWhere(this.limits, (limit) => limit >= this.side * value) - 1] ?? 1;
  }

  /** The limit of a row in which this value was seen (Davison and Hinkley, 1997, section 3.5). */
  draw(seen: number, random: Random): number {
    const chance = this.chanceSeen(seen) * random.uniform();
    return this.side * (this.limits[firstWhere(this.survivals, (survival) => survival <= chance)] ?? Infinity);
  }
}

/** By bisection, for a test that stays true once it is. The length if it never is. */
function firstWhere(values: readonly number[], holds: (value: number) => boolean): number {
  let [low, high] = [0, values.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (holds(values[middle])) high = middle;
    else low = middle + 1;
  }
  return low;
}

/** Weights that let the exact rows stand for all: one over their chance of being seen, and 0 for the censored ones. */
export function censoringWeights(values: Float64Array, flags: Float64Array): Float64Array {
  const [below, above] = [-1, 1].map((side) => new LimitDistribution(values, flags, side));
  return values.map((value, row) => (flags[row] === 0 ? 1 / (below.chanceSeen(value) * above.chanceSeen(value)) : 0));
}

/** Censors new values for the same rows. A censored row keeps its limit, and the others draw theirs. */
export function censorLike(
  values: Float64Array,
  flags: Float64Array,
): (drawn: Float64Array, random: Random) => [Float64Array, Float64Array] {
  const sides = [-1, 1].map((side) => ({ side, limits: new LimitDistribution(values, flags, side) }));
  return (drawn, random) => {
    const [cells, newFlags] = [drawn.slice(), new Float64Array(drawn.length)];
    drawn.forEach((value, k) => {
      const row = drawn.length === values.length ? k : random.integer(values.length);
      for (const { side, limits } of sides) {
        const limit = flags[row] === side ? values[row] : limits.draw(values[row], random);
        if (side * value > side * limit) [cells[k], newFlags[k]] = [limit, side];
      }
    });
    return [cells, newFlags];
  };
}
