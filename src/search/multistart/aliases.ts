// Gaps between runs, and rows taken at one time of night, make other frequencies fit nearly as well as the true one. They
// differ from it by the peaks of the spectral window (Deeming, 1975), and no local solve leads from one to the next.
import { axisOf } from "../../formula/structure/terms.js";
import { valueAt } from "../../formula/structure/value-at.js";
import type { SpectralLine } from "../propose/periodogram.js";
import type { Coordinates } from "../propose/reference-points.js";
import { endsAlong } from "../structure/wave-bands.js";
import { type Wave, wavesAt } from "../structure/waves.js";
import type { ReducedProblem } from "../surrogate/reduced-problem.js";
import { withPhasesWrapped } from "../symmetry/canonicalize.js";
import { SHORT_SOLVE } from "./local-search.js";
import { byCost, type Trial } from "./local-solve.js";

/** The lowest proposals of each wave that are minimised. */
const SOLVED = 4;

/** Between two short runs there are hundreds of fringes, one cycle over all rows apart. These many are stepped over. */
const FRINGE_STEPS = [1, 4, 16];

/** The minima at the aliases of a trial, and at those of any lower one that they lead to. */
export function aliasesOf(reduced: ReducedProblem, from: Trial): Trial[] {
  const found = nextAliases(reduced, from).sort(byCost);
  return found.length > 0 && reduced.isLower(found[0], from) ? [...found, ...aliasesOf(reduced, found[0])] : found;
}

/** The minima that are reached with one wave moved to an alias, or to another line of the periodogram. */
function nextAliases(reduced: ReducedProblem, { values }: Trial): Trial[] {
  return wavesAt(reduced, values).flatMap((wave) => {
    if (wave.rates.length === 0) return [];
    const features = reduced.residualFeatures[reduced.surrogates.indexOf(wave.surrogate)];
    const axis = axisOf(wave.angle);
    const { ends, span } = endsAlong(wave.surrogate.rows, axis);
    const own = Math.abs(advanceOf(wave, ends, values)) / span;
    // A tangent or a squared sine shows at twice its own frequency, so every line and shift is also tried halved.
    const withHalves = (lines: readonly SpectralLine[]): number[] =>
      lines.flatMap(({ frequency }) => [frequency, frequency / 2]);
    const window = features.windowLines(axis);
    const fringes = window.length > 0 ? FRINGE_STEPS.map((cycles) => (2 * Math.PI * cycles) / span) : [];
    const frequencies = [
      ...[...fringes, ...withHalves(window)].flatMap((shift) => [own + shift, Math.abs(own - shift)]),
      ...withHalves(features.linesAlong(axis)),
    ];
    return frequencies
      .filter((frequency) => Math.abs(frequency - own) * span > Math.PI / 2 && !reduced.context.budget.isSpent)
      .flatMap((frequency) => bestPhase(reduced, wave, ends, values, frequency / own))
      .sort(byCost)
      .slice(0, SOLVED)
      .map((trial) => reduced.localSolve(trial.values, { iterations: SHORT_SOLVE }));
  });
}

function anglesAt({ surrogate, angle }: Wave, rows: readonly Coordinates[], values: Float64Array): number[] {
  return rows.map((row) => valueAt(angle, row, surrogate.own(values)));
}

function advanceOf(wave: Wave, ends: readonly Coordinates[], values: Float64Array): number {
  const [first, last] = anglesAt(wave, ends, values);
  return last - first;
}

/** The wave at a multiple of its frequency, in the best of a few phases. Nothing if its limits forbid that. */
function bestPhase(
  reduced: ReducedProblem,
  wave: Wave,
  ends: readonly Coordinates[],
  values: Float64Array,
  multiple: number,
): Trial[] {
  const [rate] = wave.rates;
  // The frequency is taken to be a power of the parameter: the first for a frequency, and its inverse for a period.
  const power = Math.log2(advanceOf(wave, ends, values.with(rate, 2 * values[rate])) / advanceOf(wave, ends, values));
  const moved = values.with(rate, values[rate] * multiple ** (1 / power));
  if (!Number.isFinite(moved[rate])) return [];
  const [phase] = wave.phases;
  const shifted = phase
    ? [0, 1, 2, 3, 4, 5].map((k) =>
        withPhasesWrapped(reduced, moved.with(phase.index, moved[phase.index] + (k * phase.period) / 6)),
      )
    : [moved];
  return shifted
    .filter((each) => reduced.context.isWithinLimits(each))
    .map((each) => reduced.project(each))
    .sort(byCost)
    .slice(0, 1);
}
