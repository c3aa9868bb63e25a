import type { Random } from "../../math/random.js";
import type { Bounds } from "../../optimize/solver.js";
import { comparePoints, type SearchPoint } from "./search-point.js";

/** The chance that a trial draws a new F, and that it draws a new CR. */
const ADAPTATION = 0.1;
/** The population has settled once its values span this fraction of what its better half did at first. */
const SETTLED = 1e-7;

/**
 * Differential evolution, rand/1/bin (Storn and Price, 1997), in which each member adapts its own weight F and crossover
 * rate CR (Brest and others, 2006). It follows a trend under many small minima, which local runs cannot see. The
 * `population` is changed in place, so it holds the best so far if `evaluate` throws.
 */
export function evolve(
  population: SearchPoint[],
  evaluate: (x: Float64Array) => SearchPoint,
  { lower, upper }: Bounds,
  generations: number,
  random: Random,
): void {
  const controls = population.map(() => ({ F: 0.5, CR: 0.9 }));
  const first = population.map(({ value }) => value).sort((a, b) => a - b);
  const spread = first[first.length >> 1] - first[0];
  for (let generation = 0; generation < generations && !hasSettled(population, spread); generation++) {
    for (const [i, { x }] of population.entries()) {
      const F = random.uniform() < ADAPTATION ? 0.1 + 0.9 * random.uniform() : controls[i].F;
      const CR = random.uniform() < ADAPTATION ? random.uniform() : controls[i].CR;
      const [a, b, c] = threeOthers(i, population.length, random).map((k) => population[k].x);
      const always = random.integer(x.length);
      const trial = evaluate(
        x.map((own, j) => {
          if (j !== always && random.uniform() >= CR) return own;
          const moved = a[j] + F * (b[j] - c[j]);
          return moved < lower[j] ? (own + lower[j]) / 2 : moved > upper[j] ? (own + upper[j]) / 2 : moved;
        }),
      );
      if (comparePoints(trial, population[i]) <= 0) [population[i], controls[i]] = [trial, { F, CR }];
    }
  }
}

function threeOthers(own: number, count: number, random: Random): number[] {
  const chosen = new Set([own]);
  while (chosen.size < 4) chosen.add(random.integer(count));
  return [...chosen].slice(1);
}

/** Values that are all alike from the first show a plateau, on which the population goes on wandering. */
function hasSettled(population: readonly SearchPoint[], firstSpread: number): boolean {
  const values = population.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  // On a steep wall the first spread is huge, so the values must also agree by their own size.
  const scale = Math.min(firstSpread, Math.max(Math.abs(low), Number.EPSILON * firstSpread));
  return high - low < SETTLED * scale && population.every(({ violation }) => violation === 0);
}
