/**
 * How one end of an interval came about: the cost rose far enough (`crossing`); a limit, a constraint or the edge of
 * where the model is defined came first (`limit`); it never rose far enough (`open`); or no answer was found (`failed`).
 */
export type End = "crossing" | "limit" | "open" | "failed";

export interface IntervalEnd {
  readonly at: number;
  readonly end: End;
}

/** A search outwards from an origin at which some height is zero. */
export interface CrossingSearch {
  /** Grows about in proportion to the distance from the origin; NaN where one cannot go. */
  readonly height: (at: number) => number;
  readonly origin: number;
  /** The signed distance at which the height is expected to be 1. */
  readonly step: number;
  readonly limit: number;
  readonly target: number;
  /** Whether the height is computed from numbers at the end of the range of doubles, at or just before this place. */
  readonly isOutOfRange?: (at: number) => boolean;
  /** Whether the height itself may be discontinuous. */
  readonly mayJump?: boolean;
}

interface Evaluation {
  readonly at: number;
  readonly height: number;
}

const TOLERANCE = 1e-8;
/** A side is open if the height has levelled off after so many steps, or is still too low after the farthest. */
const FAR = 1e5;
const FARTHEST = 1e12;
const MAX_BRACKETING_STEPS = 60;
const MAX_REFINEMENTS = 120;

/**
 * The nearest place at which the height reaches its target. A height that has levelled off below it, and then jumps or
 * has no value, has met an overflow and no real end: that side is open as far as the limit.
 */
export function findCrossing(search: CrossingSearch): IntervalEnd {
  const { origin, step, limit, target, isOutOfRange, mayJump } = search;
  const inside: Evaluation[] = [];
  const height = (at: number): number => {
    const found = search.height(at);
    if (found < target) inside.push({ at, height: found });
    return found;
  };
  const { at, end, isAbrupt } = firstCrossing({ ...search, height });
  if (end === "open" || at === limit) return { at, end };
  const distance = (point: Evaluation): number => (point.at - origin) / step;
  const [last] = inside.sort((a, b) => distance(b) - distance(a));
  const hasPlateau = inside.some((far) => {
    const near = inside.find((point) => distance(point) <= 0.75 * distance(far));
    return near !== undefined && isLevel(near, far, target);
  });
  // The pole at zero of a width or a lifetime is a real end.
  if (!hasPlateau || Math.abs(last.at) < 0.01 * Math.abs(origin)) return { at, end };
  const isOverflow = (isAbrupt && !(mayJump && end === "crossing")) || isOutOfRange?.(last.at);
  return isOverflow ? { at: limit, end: Number.isFinite(limit) ? "limit" : "open" } : { at, end };
}

/** `isAbrupt`: the height jumps there, or has no value beyond. */
type FirstEnd = IntervalEnd & { readonly isAbrupt?: boolean };

function firstCrossing(search: CrossingSearch): FirstEnd {
  const { height, origin, step, limit, target } = search;
  let inside: Evaluation = { at: origin, height: 0 };
  let distance = step * Math.min(target / 2, 1);
  let hasNearedZero = false;
  for (let count = 0; count < MAX_BRACKETING_STEPS; count++) {
    if (inside.at === limit) return { at: limit, end: "limit" };
    let at = step > 0 ? Math.min(origin + distance, limit) : Math.max(origin + distance, limit);
    // Widths and lifetimes have a pole at zero, beyond which lies another minimum. So the first step stops short of zero.
    if (!hasNearedZero && Math.sign(at) === -Math.sign(inside.at)) [at, hasNearedZero] = [1e-3 * inside.at, true];
    let trial: Evaluation = { at, height: height(at) };
    if (isOnTarget(trial, target)) return { at, end: "crossing" };
    if (!(trial.height < target)) {
      const refined = refineBracket(search, inside, trial);
      if ("end" in refined) return refined;
      trial = refined;
    }
    if (isOpen(search, inside, trial)) return { at: Math.sign(step) * Infinity, end: "open" };
    inside = trial;
    // Short steps at first, so as not to pass over a maximum; long ones once the side looks open.
    distance = (trial.at - origin || distance) * Math.min((1.05 * target) / trial.height, count < 10 ? 2 : 8);
  }
  return { at: NaN, end: "failed" };
}

/** Far from the minimum the parameters cancel and the refits lose their digits, so a plateau is not followed for ever. */
function isOpen({ origin, step, limit, target }: CrossingSearch, before: Evaluation, trial: Evaluation): boolean {
  const steps = (trial.at - origin) / step;
  return !Number.isFinite(limit) && steps > (isLevel(before, trial, target) ? FAR : FARTHEST);
}

/** A height of next to nothing is no plateau: the step may just have been far too short. */
function isLevel(before: Evaluation, { height }: Evaluation, target: number): boolean {
  return height > 1e-3 && Math.abs(height - before.height) < 1e-3 * Math.min(height, target - height);
}

function isOnTarget({ height }: Evaluation, target: number): boolean {
  return Math.abs(height - target) <= TOLERANCE * target;
}

/** Regula falsi in its Illinois form, with bisection where that stalls. It returns a point if the bracket proves false. */
function refineBracket(
  { height, origin, step, limit, target }: CrossingSearch,
  from: Evaluation,
  to: Evaluation,
): FirstEnd | Evaluation {
  let [inside, outside] = [from, to];
  let [below, above] = [target - inside.height, outside.height - target];
  let sameSide = 0;
  for (let count = 0; count < MAX_REFINEMENTS; count++) {
    const width = outside.at - inside.at;
    const resolution = TOLERANCE * Math.max(Math.abs(inside.at - origin), 1e-6 * Math.abs(step));
    if (Math.abs(width) <= resolution + 2 * Number.EPSILON * Math.abs(inside.at)) {
      // An apparent jump may be a refit that found a wrong minimum from a distant start. This one starts close by.
      const again = { at: outside.at, height: height(outside.at) };
      if (again.height < 0.999 * target) return again;
      if (!Number.isNaN(again.height))
        return { at: inside.at, end: "crossing", isAbrupt: again.height > 1.01 * target };
      return { at: outside.at === limit ? limit : inside.at, end: "limit", isAbrupt: true };
    }
    const fraction = above < 100 * target && Math.abs(sameSide) < 3 ? below / (below + above) : 0.5;
    const at = inside.at + fraction * width;
    const trial = { at, height: height(at) };
    if (isOnTarget(trial, target)) return { at, end: "crossing" };
    if (trial.height < target) {
      [inside, below, sameSide] = [trial, target - trial.height, Math.min(sameSide, 0) - 1];
      if (sameSide < -1) above /= 2;
    } else {
      [outside, above, sameSide] = [trial, trial.height - target, Math.max(sameSide, 0) + 1];
      if (sameSide > 1) below /= 2;
    }
  }
  return { at: NaN, end: "failed" };
}
