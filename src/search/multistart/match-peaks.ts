// Many peaks cannot be placed by chance, so they are matched to those that the data show.
import { clamp } from "../../math/vector.js";
import { findPeaks, type FoundPeak } from "../propose/find-peaks.js";
import { groupsOf, nearestPeak, type PeakGroup, placeGroup, positionOf } from "../propose/place-peaks.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { randomStart, SHORT_SOLVE } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";

/** Fewer peaks than this are found as well by random draws. */
const MIN_PEAKS = 3;
/** Overlapping peaks look narrower than they are, so each start is also tried with its widths doubled. */
const WIDTH_FACTORS = [1, 2];
/** The random draws of which the best supplies the background, and a point inside the domain of the formula. */
const DRAWS = 8;
/** The lowest proposals that are minimised. */
const SOLVED = 3;

export function hasManyPeaks({ surrogates }: ReducedProblem): boolean {
  const [{ features, rows }] = surrogates;
  return surrogates.length === 1 && rows.variables.length === 1 && features.peaks.length >= MIN_PEAKS;
}

/** A local minimum from a start with the model's peaks on those of the data, with its worst peaks then moved. */
export function matchPeaks(reduced: ReducedProblem, isFirst: boolean, mayGoOn: () => boolean): Trial {
  const { surrogates, structure, base, context } = reduced;
  const [{ rows, features, parameters }] = surrogates;
  const groups = groupsOf(features.peaks, (own) => structure.nonlinear.includes(parameters[own]));
  const lists = [1, -1].flatMap((sign) => {
    const ranked = findPeaks(rows, features.peaks.length, sign);
    return (isFirst ? ranked : context.rng.shuffled(ranked.slice(0, 5))).slice(0, 2);
  });
  const starts = lists.flatMap((found) => {
    const draws = Array.from({ length: DRAWS }, () => reduced.project(reduced.draw(base, structure.nonlinear)));
    const strongest = found.slice(0, 2 * features.peaks.length);
    // Later attempts vary, in case a group has taken peaks that belong to another.
    const varied = strongest.map((peak) => ({
      ...peak,
      strength: peak.strength * (isFirst ? 1 : context.rng.aboutOne()),
    }));
    return withGroupsOn(reduced, isFirst ? groups : context.rng.shuffled(groups), varied, draws.sort(byCost)[0].values);
  });
  let best = lowestSolved(reduced, starts) ?? randomStart(reduced);
  const movable = groups.filter((group) => group.peaks.length === 1 && group.parameters.length > 0);
  while (best.cost < Infinity && mayGoOn()) {
    const moved = lowestSolved(reduced, withOnePeakMoved(reduced, movable, best));
    if (!moved || !(moved.cost < best.cost - reduced.resolution(moved.cost))) break;
    best = moved;
  }
  return best;
}

/** Starts with each group in turn on the strongest of the found peaks that are left. */
function withGroupsOn(
  reduced: ReducedProblem,
  groups: readonly PeakGroup[],
  found: readonly FoundPeak[],
  from: Float64Array,
): Float64Array[] {
  const { context, structure, surrogates } = reduced;
  const [surrogate] = surrogates;
  let starts: Float64Array[] = WIDTH_FACTORS.map(() => from.slice());
  let unmatched = found;
  for (const group of groups) {
    if (unmatched.length === 0) break;
    const own = placeGroup(group, surrogate.own(from), unmatched, context.rng);
    for (const k of group.parameters) {
      const index = surrogate.parameters[k];
      for (const start of starts)
        start[index] = clamp(own[k], context.parameters[index].lower, context.parameters[index].upper);
    }
    const candidates = unmatched;
    for (const peak of group.peaks) {
      const match = nearestPeak(positionOf(peak, own, candidates[0]), candidates);
      const x = positionOf(peak, own, match);
      const shape = peak.shape
        .map((k) => surrogate.parameters[k])
        .filter((index) => structure.nonlinear.includes(index));
      starts = starts.map((start, k) => reduced.drawTypical(start, shape, [x], [x + WIDTH_FACTORS[k] * match.width]));
      unmatched = unmatched.filter((each) => each !== match);
    }
  }
  return starts;
}

/** Starts with one of the peaks on one of the strongest features of the residuals. */
function withOnePeakMoved(reduced: ReducedProblem, movable: readonly PeakGroup[], { values }: Trial): Float64Array[] {
  const [surrogate] = reduced.surrogates;
  const { rows, features } = surrogate;
  const residuals = { ...rows, y: surrogate.residuals(values).map((residual, i) => residual / rows.weight[i]) };
  const targets = [1, -1].flatMap((sign) => findPeaks(residuals, 1, sign).at(0)?.slice(0, 2) ?? []);
  return movable.flatMap(({ peaks: [peak], parameters }) => {
    // What the peak shares with the others stays as it is.
    const shape = peak.shape.filter((k) => features.peaks.every((other) => other === peak || !other.shape.includes(k)));
    return targets.flatMap((target) =>
      withGroupsOn(reduced, [{ peaks: [{ ...peak, shape }], parameters }], [target], values),
    );
  });
}

/** The widths are fitted first. With wrong widths, peaks would wander off to make up the background. */
function lowestSolved(reduced: ReducedProblem, starts: readonly Float64Array[]): Trial | undefined {
  const [{ features, parameters }] = reduced.surrogates;
  const isShared = (k: number): boolean => features.peaks.filter(({ shape }) => shape.includes(k)).length > 1;
  const held = parameters.filter((_, k) => features.locations.has(k) || isShared(k));
  const lowest = starts
    .map((values) => reduced.project(values))
    .sort(byCost)
    .slice(0, SOLVED);
  return lowest
    .map(({ values }) => reduced.localSolve(values, { iterations: 2, held }))
    .map(({ values }) => reduced.localSolve(values, { iterations: SHORT_SOLVE }))
    .sort(byCost)
    .at(0);
}
