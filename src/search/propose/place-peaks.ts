// Where shared constants place the peaks, as in a diffraction pattern, a few are matched at random to those of the data,
// and the rest show whether that was right (RANSAC).
import { valueAt } from "../../formula/structure/value-at.js";
import { foldRow } from "../../math/householder.js";
import { dot, sumOf } from "../../math/vector.js";
import type { Peak } from "../structure/features.js";
import type { FoundPeak } from "./find-peaks.js";
import type { Rng } from "./rng.js";

/** Peaks whose positions have parameters in common, with those parameters. All indices are the curve's own. */
export interface PeakGroup {
  readonly peaks: readonly Peak[];
  readonly parameters: readonly number[];
}

/** The random matches that are tried for a group, for each of its parameters. */
const MATCHES = 150;
const NEWTON_STEPS = 8;

/** The largest first, since it is the least likely to match by chance. */
export function groupsOf(peaks: readonly Peak[], isOpen: (own: number) => boolean): PeakGroup[] {
  let groups: PeakGroup[] = [];
  for (const peak of peaks) {
    const own = [...peak.derivatives.keys()].filter(isOpen);
    const joined = groups.filter(({ parameters }) => parameters.some((index) => own.includes(index)));
    groups = groups.filter((group) => !joined.includes(group));
    groups.push({
      peaks: [...joined.flatMap((group) => group.peaks), peak],
      parameters: [...new Set([...joined.flatMap((group) => group.parameters), ...own])],
    });
  }
  const isPlaced = ({ parameters }: PeakGroup): number => Number(parameters.length === 0);
  return groups.sort((a, b) => isPlaced(b) - isPlaced(a) || b.peaks.length - a.peaks.length);
}

/** The values with a group's parameters set so that its peaks lie on as many strong ones of the data as can be. */
export function placeGroup(group: PeakGroup, from: Float64Array, found: readonly FoundPeak[], rng: Rng): Float64Array {
  const { peaks, parameters } = group;
  if (parameters.length === 0) return from;
  if (peaks.length === 1) return solvePositions(peaks, [found[0].x], parameters, from) ?? from;
  const count = Math.min(parameters.length, peaks.length, found.length);
  const choose = (among: number): number[] => rng.shuffled([...Array(among).keys()]).slice(0, count);
  let [best, bestScore] = [from, -Infinity];
  for (let attempt = 0; attempt < MATCHES * count; attempt++) {
    const chosen = choose(peaks.length).sort((a, b) => a - b);
    const targets = choose(Math.min(found.length, count + rng.integer(found.length))).map((k) => found[k].x);
    // A formula mostly lists its peaks in order of x.
    if (rng.chance(0.6)) targets.sort((a, b) => a - b);
    const values = solvePositions(
      chosen.map((k) => peaks[k]),
      targets,
      parameters,
      best,
    );
    const score = values ? scoreOf(peaks, values, found) : -Infinity;
    if (values && score > bestScore) [best, bestScore] = [values, score];
  }
  return best;
}

/** The strength of the found peaks that have one of the model's upon them. */
function scoreOf(peaks: readonly Peak[], values: Float64Array, found: readonly FoundPeak[]): number {
  const positions = peaks.map((peak) => positionOf(peak, values, found[0]));
  if (positions.some(Number.isNaN)) return -Infinity;
  const closeness = ({ x, width }: FoundPeak): number =>
    Math.max(...positions.map((at) => Math.exp(-(((at - x) / width) ** 2))));
  return sumOf(found.map((peak) => Math.sqrt(peak.strength) * closeness(peak)));
}

/** Where a peak's offset is zero, by a secant step from a found peak. */
export function positionOf({ node }: Peak, values: Float64Array, { x, width }: FoundPeak): number {
  const [here, beside] = [x, x + width].map((at) => valueAt(node, [at], values));
  return x - (here * width) / (beside - here);
}

export function nearestPeak(x: number, found: readonly FoundPeak[]): FoundPeak {
  return found.reduce((best, peak) => (Math.abs(peak.x - x) < Math.abs(best.x - x) ? peak : best));
}

/** Gauss-Newton for the values that put each peak at its target. Undefined if it leaves the formula's domain. */
function solvePositions(
  peaks: readonly Peak[],
  targets: readonly number[],
  parameters: readonly number[],
  from: Float64Array,
): Float64Array | undefined {
  const n = parameters.length;
  const values = from.slice();
  for (let step = 0; step < NEWTON_STEPS; step++) {
    const rows = peaks.map(({ node, derivatives }, k) =>
      Float64Array.from([...parameters.map((index) => derivatives.get(index)), node], (each) =>
        each ? valueAt(each, [targets[k]], values) : 0,
      ),
    );
    // A little damping leaves alone what these peaks do not determine.
    const damping = parameters.map((_, j) =>
      new Float64Array(n + 1).with(j, 1e-6 * Math.hypot(...rows.map((row) => row[j])) || 1),
    );
    const triangle = new Float64Array((n + 1) ** 2);
    for (const row of [...rows, ...damping]) foldRow(triangle, n + 1, row);
    const move = new Float64Array(n);
    for (let i = n - 1; i >= 0; i--) {
      const row = triangle.subarray(i * (n + 1), (i + 1) * (n + 1));
      move[i] = -(row[n] + dot(move, row.subarray(0, n))) / row[i];
    }
    if (!move.every(Number.isFinite)) return undefined;
    parameters.forEach((index, j) => (values[index] += move[j]));
    if (parameters.every((index, j) => Math.abs(move[j]) <= 1e-6 * Math.abs(values[index]))) break;
  }
  return values;
}
