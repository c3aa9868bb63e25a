// Numbers of algorithms and equations are those of Nocedal and Wright, Numerical Optimization, second edition.
import { HippofitError } from "../../error.js";
import { clamp } from "../../math/vector.js";
import { cubicMinimiser, interpolate, type LinePoint } from "./interpolate.js";
import type { LineFunction } from "./line.js";

export interface LineSearchOptions {
  readonly conditions: "strong" | "weak" | "exact";
  /** The constant of the sufficient decrease condition. */
  readonly c1: number;
  /** The constant of the curvature condition. */
  readonly c2: number;
  /** α₁, the first step tried, as a multiple of the quasi-Newton step. */
  readonly firstStep: number;
  /** α_max. */
  readonly maxStep: number;
  /** For one search. */
  readonly maxEvaluations: number;
}

export const LINE_SEARCH_DEFAULTS: LineSearchOptions = {
  conditions: "strong",
  c1: 1e-4,
  c2: 0.9,
  firstStep: 1,
  maxStep: Infinity,
  maxEvaluations: 40,
};

/** The c2 of an exact line search. */
const EXACT_C2 = 1e-7;
/** If φ′ keeps its sign across a bracket this narrow, relative to α, the bracket holds a discontinuity or an error. */
const MIN_BRACKET = 1e-4;
/** A step that is too short grows by a factor between these. */
const MIN_GROWTH = 2;
const MAX_GROWTH = 10;

/** The sufficient decrease condition (3.6a). */
function hasSufficientDecrease(start: LinePoint, sample: LinePoint, c1: number): boolean {
  return sample.phi <= c1 * sample.alpha * start.slope;
}

/** The curvature condition: weak (3.6b) or strong (3.7b). */
function meetsCurvatureCondition(
  start: LinePoint,
  { slope }: LinePoint,
  { conditions, c2 }: LineSearchOptions,
): boolean {
  if (conditions === "weak") return slope >= c2 * start.slope;
  return Math.abs(slope) <= -(conditions === "exact" ? Math.min(c2, EXACT_C2) : c2) * start.slope;
}

/**
 * A step that meets the Wolfe conditions (algorithm 3.5). Where there is none within α_max, the bounds and the cap on
 * evaluations, it gives the lowest step with sufficient decrease, which may be α = 0.
 */
export function wolfeStep(line: LineFunction, options: LineSearchOptions, narrow = zoom): LinePoint {
  const { start } = line;
  const alphaMax = Math.min(options.maxStep, line.end);
  let previous = start;
  let alpha = Math.min(options.firstStep, alphaMax);
  while (start.slope < 0 && alpha > previous.alpha && line.samples < options.maxEvaluations) {
    const sample = line.at(alpha);
    const rises = previous !== start && line.rise(previous, sample) >= 0;
    if (!hasSufficientDecrease(start, sample, options.c1) || rises) return narrow(line, previous, sample, options);
    if (meetsCurvatureCondition(start, sample, options)) return sample;
    if (sample.slope >= 0) return narrow(line, sample, previous, options);
    alpha = Math.min(extrapolate(previous, sample), alphaMax);
    previous = sample;
  }
  return previous;
}

function extrapolate(previous: LinePoint, latest: LinePoint): number {
  const growth = cubicMinimiser(previous, latest) / latest.alpha;
  return latest.alpha * (growth > 1 ? clamp(growth, MIN_GROWTH, MAX_GROWTH) : MAX_GROWTH);
}

/**
 * Narrows a bracket to a Wolfe step (algorithm 3.6). `low` is the lowest step so far with sufficient decrease, and the
 * line falls from it towards `high`.
 */
export function zoom(
  line: LineFunction,
  low: LinePoint,
  high: LinePoint,
  options: LineSearchOptions,
  nextTrial = interpolate,
): LinePoint {
  const { start } = line;
  let [lastWidth, olderWidth] = [Infinity, Infinity];
  while (line.samples < options.maxEvaluations) {
    const width = Math.abs(high.alpha - low.alpha);
    // Interpolation can stay close to one end, so bisection takes over whenever two trials have not halved the bracket.
    const trial = width > olderWidth / 2 ? NaN : nextTrial(low, high);
    const alpha = (trial - low.alpha) * (trial - high.alpha) < 0 ? trial : (low.alpha + high.alpha) / 2;
    [lastWidth, olderWidth] = [width, lastWidth];
    const changesSign = high.slope * (high.alpha - low.alpha) > 0;
    if ((width < MIN_BRACKET * low.alpha && !changesSign) || !line.separates(low.alpha, alpha) || alpha === high.alpha)
      break;
    const sample = line.at(alpha);
    if (!hasSufficientDecrease(start, sample, options.c1) || line.rise(low, sample) >= 0) {
      high = sample;
      continue;
    }
    if (meetsCurvatureCondition(start, sample, options)) return sample;
    if (sample.slope * (high.alpha - low.alpha) >= 0) high = low;
    low = sample;
  }
  return low;
}

export function checkWolfeConstants(c1: number, c2: number): void {
  if (c1 > 0 && c1 < c2 && c2 < 1) return;
  throw new HippofitError("bad-option", `c1 is ${c1} and c2 is ${c2}. The Wolfe conditions need 0 < c1 < c2 < 1.`);
}
