// The ways in which a multistart gets its next starting point.
import type { Observations } from "../../fcn/data-set/observations.js";
import { sumOf } from "../../math/vector.js";
import { ReducedProblem } from "../surrogate/reduced-problem.js";
import type { Surrogate } from "../surrogate/surrogate.js";
import { aliasesOf } from "./aliases.js";
import { randomStart, redrawBlocks, refine, SHORT_SOLVE } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";
import { hasManyPeaks, matchPeaks } from "./match-peaks.js";
import { fitAroundPoles } from "./poles.js";

/** What a move may know of the search so far. */
export interface MultistartState {
  readonly reduced: ReducedProblem;
  /** The moves made so far. */
  readonly turn: number;
  readonly best: Trial | undefined;
  /** Whether the best trial passes the stop rule. */
  readonly isGood: boolean;
  /** False once the budget is spent. */
  readonly mayGoOn: () => boolean;
}

export interface Move {
  /** Whether it knows nothing of the best trial, so that reaching the same minimum confirms that. */
  readonly isIndependent: boolean;
  applies(state: MultistartState): boolean;
  /** Local minima, lowest first. There is at least one. */
  propose(state: MultistartState): Trial[];
}

const RANDOM_START: Move = {
  isIndependent: true,
  applies: () => true,
  propose: ({ reduced }) => [refine(reduced, randomStart(reduced).values)],
};

const MATCHED_PEAKS: Move = {
  isIndependent: true,
  applies: ({ reduced }) => hasManyPeaks(reduced),
  propose: ({ reduced, turn, mayGoOn }) => [refine(reduced, matchPeaks(reduced, turn === 0, mayGoOn).values)],
};

const AROUND_POLES: Move = {
  isIndependent: true,
  applies: ({ reduced, best, isGood }) =>
    best !== undefined && !isGood && reduced.surrogates.some(({ features }) => features.hasPoles),
  propose: ({ reduced, mayGoOn }) => [refine(reduced, fitAroundPoles(reduced, mayGoOn).values)],
};

/** Over a few cycles any phase is easy to match, so this follows a chirp, which no periodogram shows. */
const GROWING_WINDOW: Move = {
  isIndependent: true,
  applies: ({ reduced, isGood }) =>
    !isGood && reduced.surrogates.some(({ features }) => features.waves.length > 0 || features.isBlackBox),
  propose: ({ reduced, mayGoOn }) => [refine(reduced, fitGrowingWindow(reduced, mayGoOn).values)],
};

/** Over a short time, the solution of differential equations is nearly linear in their parameters, even if it oscillates. */
const GROWING_FROM_ORIGIN: Move = {
  isIndependent: true,
  applies: ({ reduced }) => reduced.hasEquations,
  propose: (state) => GROWING_WINDOW.propose(state),
};

/** The minima that small changes of the best one do not reach: at another sign, or at an alias of a frequency. */
const RELATED_MINIMA: Move = {
  isIndependent: false,
  applies: ({ best }) => best !== undefined && best.cost < Infinity,
  propose({ reduced, best }) {
    const from = best as Trial;
    const [lowest = from, ...others] = [...reflectionsOf(reduced, from), ...aliasesOf(reduced, from)]
      .filter((trial) => reduced.isLower(trial, from) || reduced.isLower(from, trial))
      .sort(byCost);
    return [refine(reduced, lowest.values), ...others];
  },
};

/** They are taken in turn. The first of a turn's moves that applies is made, or else a random start. */
const MOVES: readonly (readonly Move[])[] = [
  [MATCHED_PEAKS, GROWING_FROM_ORIGIN],
  [RELATED_MINIMA],
  [GROWING_WINDOW, GROWING_FROM_ORIGIN],
  [AROUND_POLES],
];

export function moveFor(state: MultistartState): Move {
  return MOVES[state.turn % MOVES.length].find((move) => move.applies(state)) ?? RANDOM_START;
}

/** The most promising reflections that are minimised. */
const REFLECTIONS = 3;

/**
 * A sigmoid or a skewed peak often has a second minimum in which a rate or an exponent has the other sign, and the linear
 * parameters have changed places. No local solve crosses zero to reach it.
 */
function reflectionsOf(reduced: ReducedProblem, { values }: Trial): Trial[] {
  return reduced.structure.nonlinear
    .map((index) => values.with(index, -values[index]))
    .filter((image) => reduced.context.isWithinLimits(image))
    .map((image) => reduced.project(image))
    .sort(byCost)
    .slice(0, REFLECTIONS)
    .map((image) => reduced.localSolve(image.values, { iterations: SHORT_SOLVE }));
}

const WINDOW_GROWTH = 1.5;
/** The work of putting one row into a surrogate. */
const CONDENSING_WORK = 300;

/** Searches a short window of the rows, and then refits while the window grows to all of them. */
function fitGrowingWindow(reduced: ReducedProblem, mayGoOn: () => boolean): Trial {
  const { context, surrogates, base, free } = reduced;
  const smallest = (4 * free.length) / sumOf(surrogates.map(({ all }) => all.y.length));
  const centre = context.rng.uniform();
  const window = (fraction: number): ReducedProblem => {
    const cut = surrogates.map((surrogate) => {
      const from = (placeOfOrigin(surrogate) ?? centre) * (1 - fraction);
      return surrogate.of(sliceOf(surrogate.all, from, from + fraction));
    });
    for (const { all } of cut) context.budget.spent += CONDENSING_WORK * all.y.length;
    return new ReducedProblem(context, cut, base, free, { like: reduced });
  };
  let fraction = Math.min(context.rng.scaleBetween(smallest, 0.4), 0.5);
  const first = window(fraction);
  let trial = redrawBlocks(first, randomStart(first), mayGoOn);
  while ((fraction *= WINDOW_GROWTH) < 1)
    trial = window(fraction).localSolve(trial.values, { iterations: SHORT_SOLVE });
  return trial;
}

/** The fraction of the rows that lie before the initial values of differential equations. */
function placeOfOrigin({ all, features }: Surrogate): number | undefined {
  const origin = features.outline.equations?.origin;
  return origin === undefined ? undefined : all.variables[0].filter((x) => x < origin).length / all.y.length;
}

/** The rows between two fractions of their number. */
function sliceOf({ variables, y, weight }: Observations, from: number, to: number): Observations {
  const cut = (column: Float64Array): Float64Array =>
    column.subarray(Math.floor(from * y.length), Math.ceil(to * y.length));
  return { variables: variables.map(cut), y: cut(y), weight: cut(weight) };
}
