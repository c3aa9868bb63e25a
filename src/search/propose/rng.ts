import { Random } from "../../math/random.js";

/** The random choices that drawing a trial is made of. */
export class Rng extends Random {
  chance(probability: number): boolean {
    return this.uniform() < probability;
  }

  between(low: number, high: number): number {
    return low + (high - low) * this.uniform();
  }

  /** Uniform in the logarithm. */
  scaleBetween(low: number, high: number): number {
    return low * (high / low) ** this.uniform();
  }

  /** A positive number of order one, and now and then one far from it. */
  aboutOne(): number {
    return Math.exp(this.normal() * (this.chance(0.85) ? 0.9 : 3));
  }

  oneOf<Item>(items: readonly Item[]): Item {
    return items[Math.floor(this.uniform() * items.length)];
  }

  shuffled<Item>(items: readonly Item[]): Item[] {
    const result = [...items];
    for (let i = result.length - 1; i > 0; i--) {
      const j = Math.floor(this.uniform() * (i + 1));
      [result[i], result[j]] = [result[j], result[i]];
    }
    return result;
  }
}

/** Gives the most typical outcome of every draw. */
class TypicalRng extends Rng {
  override uniform(): number {
    return 0.5;
  }

  override aboutOne(): number {
    return 1;
  }
}

export const TYPICAL: Rng = new TypicalRng(0);
