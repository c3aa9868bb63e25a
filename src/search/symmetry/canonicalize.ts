// Many models have equal minima: a width's sign, a phase, the order of two peaks. No symmetry is assumed here. Each is
// proposed, and taken only if the cost stays the same.
import { sumOf } from "../../math/vector.js";
import type { Trial } from "../multistart/local-solve.js";
import { wavesAt, wrapped } from "../structure/waves.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { turningPoints } from "./turning-points.js";

/** Other values that may fit equally well, if need be after a refit with some of them `held`. */
interface Proposal {
  readonly values: Float64Array;
  readonly held?: readonly number[];
  /** By how much they may fit worse, in standard errors squared. */
  readonly margin?: number;
}

/** In operations on one row. The pairs of blocks that might change places grow as the square of the parameters. */
const REFIT_WORK = 3e8;

/** Rounding of evenly spaced x lets the best of many aliases gain up to about this much by chance, in the same unit. */
export const ALIAS_MARGIN = 16;

/** The form of a minimum that a user would expect. */
export function canonicalize(reduced: ReducedProblem, from: Trial): Trial {
  const refitsUntil = reduced.context.budget.spent + REFIT_WORK;
  let best = from;
  for (let round = 0; round < 8 * reduced.free.length && best.cost < Infinity; round++) {
    const better = firstBetter(reduced, best, refitsUntil);
    if (!better) break;
    best = better;
  }
  return best;
}

/**
 * In order: within the constraints, nearest the start, of the lowest frequencies, with fewest negative parameters, with
 * components ascending, and with the least phases.
 */
export function isPreferred(reduced: ReducedProblem, values: Float64Array, to: Float64Array): boolean {
  const [own, other] = [preferenceKey(reduced, values), preferenceKey(reduced, to)];
  const first = own.findIndex((each, k) => Math.abs(each - other[k]) > 1e-3 * Math.min(each, other[k]));
  return first >= 0 && own[first] < other[first];
}

function firstBetter(reduced: ReducedProblem, from: Trial, refitsUntil: number): Trial | undefined {
  for (const { values, held, margin = 0 } of proposals(reduced, from.values)) {
    const fitted = withPhasesWrapped(reduced, values);
    if (!reduced.context.isWithinLimits(fitted) || reduced.context.budget.isSpent) continue;
    let trial = reduced.project(fitted);
    const mayRefit = held && reduced.context.budget.spent < refitsUntil;
    if (mayRefit && reduced.isLower(from, trial) && isPreferred(reduced, trial.values, from.values))
      trial = reduced.localSolve(fitted, { iterations: 12, held, rival: from.cost });
    if (margin > 0) trial = reduced.localSolve(trial.values, { iterations: 12 });
    const isAsLow = !reduced.isLower(from, trial) || trial.cost < from.cost + margin * reduced.resolution(from.cost);
    if (isAsLow && isPreferred(reduced, trial.values, from.values)) return trial;
  }
  return undefined;
}

/** A copy with each phase moved by whole periods, as near to its reference as its limits allow. */
export function withPhasesWrapped(reduced: ReducedProblem, values: Float64Array): Float64Array {
  const result = values.slice();
  // A phase in several waves comes round with the slowest.
  const phases = wavesAt(reduced, values).flatMap((wave) => wave.phases);
  for (const phase of phases.sort((a, b) => a.period - b.period)) {
    const { lower, upper } = reduced.context.parameters[phase.index];
    const nearest = wrapped(values[phase.index], phase);
    const allowed =
      nearest +
      phase.period *
        (Math.max(0, Math.ceil((lower - nearest) / phase.period)) -
          Math.max(0, Math.ceil((nearest - upper) / phase.period)));
    if (allowed >= lower && allowed <= upper) result[phase.index] = allowed;
  }
  return result;
}

function* proposals(reduced: ReducedProblem, values: Float64Array): Generator<Proposal> {
  const { nonlinear, blocks } = reduced.structure;
  const negated = (indices: readonly number[]): Float64Array =>
    values.map((value, index) => (indices.includes(index) ? -value : value));
  yield { values };
  for (const { phases, rates, alias } of wavesAt(reduced, values)) {
    yield { values: negated([...rates, ...phases.map(({ index }) => index)]) };
    for (const { index, period } of phases) {
      const turned = values.with(index, values[index] + period / 2);
      yield { values: turned };
      for (const other of nonlinear)
        if (values[other] < 0 && other !== index) yield { values: turned.with(other, -values[other]) };
    }
    const ratio = rates.length > 0 ? alias() : 1;
    for (const index of rates) {
      if (values[index] < 0) yield { values: negated([index]), held: [index] };
      if (ratio !== 1)
        for (const factor of [ratio, 1 / ratio])
          yield { values: values.with(index, values[index] * Math.abs(factor)), held: [index], margin: ALIAS_MARGIN };
    }
  }
  const { start } = reduced.context;
  const signed = nonlinear.filter((index) => values[index] < 0 || start[index] < 0);
  for (const [k, index] of signed.entries()) {
    yield { values: negated([index]) };
    for (const other of signed.slice(0, k)) yield { values: negated([index, other]) };
  }
  for (const [first, second] of pairsOf(blocks)) {
    const exchanged = swapped(values, first, second);
    yield { values: exchanged, held: nonlinear.filter((index) => exchanged[index] !== values[index]) };
  }
}

/** Blocks of one size, which may be interchangeable. */
function pairsOf(blocks: ReducedProblem["structure"]["blocks"]): (readonly number[])[][] {
  const inOrder = blocks.toSorted((a, b) => a[0] - b[0] || a[1] - b[1]);
  return inOrder.flatMap((second, k) =>
    inOrder.slice(0, k).flatMap((first) => (first.length === second.length ? [[first, second]] : [])),
  );
}

function preferenceKey(reduced: ReducedProblem, values: Float64Array): number[] {
  const { context, structure, free, surrogates } = reduced;
  const waves = wavesAt(reduced, values);
  const phases = waves.flatMap((wave) => wave.phases);
  const isPhase = (index: number): boolean => phases.some((phase) => phase.index === index);
  const isLocation = (index: number): boolean =>
    surrogates.some(({ features, parameters }) => features.locations.has(parameters.indexOf(index)));
  const isRate = (index: number): boolean => waves.some(({ rates }) => rates.includes(index));
  const negatives = (indices: readonly number[]): number =>
    indices.filter((index) => values[index] < 0 && !isPhase(index)).length;
  const isDescending = ([first, second]: (readonly number[])[]): boolean => {
    const differing = [...first.keys()].filter((k) => first[k] !== second[k]);
    const key = differing.find((k) => isRate(first[k])) ?? differing.find((k) => isLocation(first[k])) ?? differing[0];
    return values[first[key]] > values[second[key]];
  };
  return [
    context.violation(values),
    sumOf(free.map((index) => distance(values[index], context.start[index]))),
    sumOf(waves.map(({ sweep }) => sweep)) + turningPoints(surrogates, values),
    negatives(structure.nonlinear),
    negatives(structure.linear),
    pairsOf(structure.blocks).filter(isDescending).length,
    sumOf(phases.map(({ index, period, reference }) => Math.abs(values[index] - reference) / period)),
  ];
}

/** In no units. A start of zero says nothing of a size or a sign, and counts for no more than none. */
function distance(value: number, start: number): number {
  return start ? ((value - start) / (Math.abs(value) + Math.abs(start))) ** 2 : 0;
}

/** The values with those of two blocks exchanged in order, as far as the shorter goes. What they share stays. */
function swapped(values: Float64Array, first: readonly number[], second: readonly number[]): Float64Array {
  const [left, right] = [
    first.filter((index) => !second.includes(index)),
    second.filter((index) => !first.includes(index)),
  ];
  const result = values.slice();
  left.slice(0, right.length).forEach((index, k) => {
    result[index] = values[right[k]];
    result[right[k]] = values[index];
  });
  return result;
}
