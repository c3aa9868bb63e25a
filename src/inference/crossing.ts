/**
 * How one end of an interval came about: the cost rose far enough (`crossing`); a limit, a constraint or the edge of
 * where the model is defined came first (`limit`); it never rose far enough (`open`); or no answer was found (`failed`).
 */
export type End = "crossing" | "limit" | "open" | "failed";

export interface IntervalEnd {
  readonly at: number;
  readonly end: End;
}

/** A walk away from a place where some height is zero. */
export interface CrossingSearch {
  /** Grows about in proportion to the distance from the origin; NaN where one cannot go. */
  readonly height: (at: number) => number;
  readonly origin: number;
  /** The signed distance at which the height is expected to be 1. */
  readonly step: number;
  readonly limit: number;
  readonly target: number;
}

interface Evaluation {
  readonly at: number;
  readonly height: number;
}

const TOLERANCE = 1e-8;
/** A side is open if the height has levelled off after so many steps, or is still too low after the farthest. */
const FAR = 1e5;
const FARTHEST = 1e12;
const MOST_STRIDES = 60;
const MOST_NARROWINGS = 120;

/** The nearest place at which the height reaches its target. */
export function findCrossing(search: CrossingSearch): IntervalEnd {
  const { height, origin, step, limit, target } = search;
  let inside: Evaluation = { at: origin, height: 0 };
  let distance = step * Math.min(target / 2, 1);
  let hasNearedZero = false;
  for (let strides = 0; strides < MOST_STRIDES; strides++) {
    if (inside.at === limit) return { at: limit, end: "limit" };
    let at = step > 0 ? Math.min(origin + distance, limit) : Math.max(origin + distance, limit);
    // Widths and lifetimes have a pole at zero, and what lies beyond it is another valley.
    if (!hasNearedZero && Math.sign(at) === -Math.sign(inside.at)) [at, hasNearedZero] = [1e-3 * inside.at, true];
    let mark: Evaluation = { at, height: height(at) };
    if (isOnTarget(mark, target)) return { at, end: "crossing" };
    if (!(mark.height < target)) {
      const narrowed = narrow(search, inside, mark);
      if ("end" in narrowed) return narrowed;
      mark = narrowed;
    }
    if (isOpen(search, inside, mark)) return { at: Math.sign(step) * Infinity, end: "open" };
    inside = mark;
    // Short strides at first, so as not to step over a ridge; long ones once the side looks open.
    distance = (mark.at - origin || distance) * Math.min((1.05 * target) / mark.height, strides < 10 ? 2 : 8);
  }
  return { at: NaN, end: "failed" };
}

/** Far along a valley the parameters cancel and the refits lose their digits, so a plateau is not followed for ever. */
function isOpen({ origin, step, limit, target }: CrossingSearch, before: Evaluation, mark: Evaluation): boolean {
  const steps = (mark.at - origin) / step;
  // A height of next to nothing is no plateau: the step may just have been far too short.
  const change = Math.abs(mark.height - before.height);
  const isLevel = mark.height > 1e-3 && change < 1e-3 * Math.min(mark.height, target - mark.height);
  return !Number.isFinite(limit) && steps > (isLevel ? FAR : FARTHEST);
}

function isOnTarget({ height }: Evaluation, target: number): boolean {
  return Math.abs(height - target) <= TOLERANCE * target;
}

/** Regula falsi in its Illinois form, with bisection where that stalls. It returns a mark if the way turns out to go on. */
function narrow(
  { height, origin, step, limit, target }: CrossingSearch,
  from: Evaluation,
  to: Evaluation,
): IntervalEnd | Evaluation {
  let [inside, outside] = [from, to];
  let [below, above] = [target - inside.height, outside.height - target];
  let sameSide = 0;
  for (let count = 0; count < MOST_NARROWINGS; count++) {
    const width = outside.at - inside.at;
    const resolution = TOLERANCE * Math.max(Math.abs(inside.at - origin), 1e-6 * Math.abs(step));
    if (Math.abs(width) <= resolution + 2 * Number.EPSILON * Math.abs(inside.at)) {
      // What looks like a jump may be a refit that went astray from a distant start. This one starts next door.
      const again = { at: outside.at, height: height(outside.at) };
      if (again.height < 0.999 * target) return again;
      if (!Number.isNaN(again.height)) return { at: inside.at, end: "crossing" };
      return { at: outside.at === limit ? limit : inside.at, end: "limit" };
    }
    const share = above < 100 * target && Math.abs(sameSide) < 3 ? below / (below + above) : 0.5;
    const at = inside.at + share * width;
    const mark = { at, height: height(at) };
    if (isOnTarget(mark, target)) return { at, end: "crossing" };
    if (mark.height < target) {
      [inside, below, sameSide] = [mark, target - mark.height, Math.min(sameSide, 0) - 1];
      if (sameSide < -1) above /= 2;
    } else {
      [outside, above, sameSide] = [mark, mark.height - target, Math.max(sameSide, 0) + 1];
      if (sameSide > 1) below /= 2;
    }
  }
  return { at: NaN, end: "failed" };
}
