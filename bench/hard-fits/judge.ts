// A multistart that shares no code with hippofit: Nelder and Mead's simplex from the truth and from random starts.
import type { Random } from "../../src/math/random.js";
import { drawParameters, type HardFit } from "./generate.js";

interface Vertex {
  readonly p: readonly number[];
  readonly cost: number;
}

const RANDOM_STARTS = 20;
const ITERATIONS_PER_PARAMETER = 100;

export function lowestCost(problem: HardFit, random: Random): Vertex {
  const starts = Array.from({ length: RANDOM_STARTS }, () => drawParameters(problem.family, random));
  const [best] = [problem.truth, ...starts].map((start) => simplex(problem, start)).sort(byCost);
  return simplex(problem, simplex(problem, best.p).p);
}

function byCost(a: Vertex, b: Vertex): number {
  return a.cost - b.cost || 0;
}

function simplex({ cost, family, errorDef }: HardFit, start: readonly number[]): Vertex {
  const at = (p: readonly number[]): Vertex => {
    const value = cost(p);
    return { p, cost: Number.isFinite(value) ? value : Infinity };
  };
  const along = (from: readonly number[], to: readonly number[], t: number): Vertex =>
    at(from.map((entry, j) => entry + t * (to[j] - entry)));
  const n = start.length;
  let vertices = [
    at(start),
    ...family.ranges.map(([low, high], j) => at(start.with(j, start[j] + 0.1 * (high - low)))),
  ];
  for (let iteration = 0; iteration < ITERATIONS_PER_PARAMETER * n; iteration++) {
    const [best, worst] = [vertices.sort(byCost)[0], vertices[n]];
    if (worst.cost - best.cost < 1e-4 * errorDef) break;
    const centre = start.map((_, j) => vertices.slice(0, n).reduce((total, { p }) => total + p[j], 0) / n);
    let next = along(centre, worst.p, -1);
    if (next.cost < best.cost) [next] = [next, along(centre, worst.p, -2)].sort(byCost);
    else if (next.cost >= vertices[n - 1].cost) next = along(centre, worst.p, next.cost < worst.cost ? -0.5 : 0.5);
    vertices = next.cost < worst.cost ? vertices.with(n, next) : vertices.map(({ p }) => along(best.p, p, 0.5));
  }
  return vertices.sort(byCost)[0];
}
