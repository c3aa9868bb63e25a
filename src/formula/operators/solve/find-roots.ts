// The roots of one equation in many rows at once. Each row steps along a sequence of probes until the sign changes, and
// Newton's method, safeguarded by bisection, then closes in. All rows that are not done share each call of the kernel.
import type { IntegrandSample } from "../sampler.js";

/** A finite range is probed in this many even steps. */
const STEPS = 16;
/** Without a range, the probes lie at distances that double this many times, and then grow faster until they overflow. */
const DOUBLINGS = 130;
/** The first such distance, if Newton's step from the origin gives none. */
const LEAST_DISTANCE = 2 ** -64;
/** After a Newton step of this relative size, the next would be below rounding. */
const LAST_STEP = 1e-9;
/** The most evaluations within one bracket, and in one that ends where the equation is not defined. */
const MOST_STEPS = { closed: 200, open: 40 };

interface EquationPoint {
  readonly u: number;
  readonly value: number;
  readonly slope: number;
}

/** Yields each u at which it needs the equation, and returns the root or NaN. */
type RootSearch = Generator<number, number, EquationPoint>;

/** `sample` gives the equation and its slope. */
export function findRoots(sample: IntegrandSample, lows: Float64Array, highs: Float64Array): Float64Array {
  const roots = new Float64Array(lows.length);
  const searches = Array.from(lows, (low, row) => search(low, highs[row]));
  const [places, open] = [new Float64Array(lows.length), Int32Array.from(lows.keys())];
  let values: Float64Array | undefined;
  for (let count = open.length; count > 0; ) {
    let kept = 0;
    for (let k = 0; k < count; k++) {
      const row = open[k];
      const next = values
        ? searches[row].next({ u: places[k], value: values[k], slope: values[count + k] })
        : searches[row].next();
      if (next.done) roots[row] = next.value;
      else [open[kept], places[kept++]] = [row, next.value];
    }
    count = kept;
    values = sample(places.subarray(0, count), (point) => open[point]);
  }
  return roots;
}

function* search(low: number, high: number): RootSearch {
  if (low === high) return low;
  if (Number.isNaN(low) || Number.isNaN(high)) return Number.NaN;
  return yield* Number.isFinite(high - low) ? searchBetween(low, high) : searchOutwards(low, high);
}

/** The first sign change on the way from `low` to `high`. A root at an end counts only if there is none between them. */
function* searchBetween(low: number, high: number): RootSearch {
  let previous = yield low;
  let touching = previous.value === 0 ? low : Number.NaN;
  if (previous.value === 0) previous = yield low + 2 ** -30 * (high - low);
  for (let step = 1; step <= STEPS; step++) {
    let point = yield step === STEPS ? high : low + ((high - low) * step) / STEPS;
    if (point.value === 0 && step < STEPS) return point.u;
    if (point.value === 0)
      [touching, point] = [Number.isNaN(touching) ? high : touching, yield high - 2 ** -30 * (high - low)];
    const root = mayHoldRoot(previous, point) ? yield* closeIn(previous, point) : Number.NaN;
    if (!Number.isNaN(root)) return root;
    previous = point;
  }
  return touching;
}

/** The first sign change at growing distances from the finite end, or on both sides of 0. */
function* searchOutwards(low: number, high: number): RootSearch {
  const end = [low, high].find(Number.isFinite);
  const origin = yield end ?? 0;
  if (origin.value === 0 && end === undefined) return origin.u;
  const step = -origin.value / origin.slope;
  const signs =
    end === undefined ? [Math.sign(step) || 1, -(Math.sign(step) || 1)] : [Math.sign(end === low ? high : low)];
  const previous = signs.map(() => origin);
  let distance = Math.abs(step) > 0 && Math.abs(step) < Infinity ? Math.abs(step) / 3 : LEAST_DISTANCE;
  for (let count = 0; distance < Infinity; distance *= count++ < DOUBLINGS ? 2 : 2 ** 32) {
    for (const [side, sign] of signs.entries()) {
      const point = yield origin.u + sign * distance;
      if (point.value === 0 && point.slope !== 0) return point.u;
      const root = mayHoldRoot(previous[side], point) ? yield* closeIn(previous[side], point) : Number.NaN;
      if (!Number.isNaN(root)) return root;
      previous[side] = point;
    }
  }
  return origin.value === 0 ? origin.u : Number.NaN;
}

/** The sign changes, or may do so before the equation ceases to be defined. */
function mayHoldRoot(a: EquationPoint, b: EquationPoint): boolean {
  return Math.sign(a.value) * Math.sign(b.value) < 0 || Number.isNaN(a.value) !== Number.isNaN(b.value);
}

/** NaN if the change of sign turns out to be a pole or a step. */
function* closeIn(first: EquationPoint, second: EquationPoint): RootSearch {
  let [near, far] = Number.isNaN(first.value) ? [second, first] : [first, second];
  const scale = Math.max(...[near, far].map(({ value }) => (Number.isFinite(value) ? Math.abs(value) : 0)));
  let best = Math.abs(far.value) < Math.abs(near.value) ? far : near;
  let lastStep = Infinity;
  for (let count = 0; count < MOST_STEPS[Number.isNaN(far.value) ? "open" : "closed"]; count++) {
    const step = -best.value / best.slope;
    const isInside = (best.u + step - near.u) * (best.u + step - far.u) <= 0 && Number.isFinite(best.slope);
    if (isInside && Math.abs(step) <= LAST_STEP * Math.abs(best.u) && Math.abs(best.value) <= scale)
      return best.u + step;
    const isNewton = isInside && Math.abs(step) < lastStep / 2;
    const u = isNewton ? best.u + step : middleOf(near.u, far.u);
    if (u === near.u || u === far.u) break;
    lastStep = Math.abs(u - best.u);
    const point = yield u;
    if (point.value === 0) return u;
    if (Math.sign(point.value) === Math.sign(near.value)) near = point;
    else far = point;
    best = Math.abs(far.value) < Math.abs(near.value) ? far : near;
  }
  return !Number.isNaN(far.value) && Math.abs(best.value) <= LAST_STEP * scale ? best.u : Number.NaN;
}

/** Ends of very different size are bisected by their ratio, so that a tiny root takes few steps. */
function middleOf(a: number, b: number): number {
  const [small, large] = Math.abs(a) < Math.abs(b) ? [a, b] : [b, a];
  if (small === 0) return large / 64;
  return small / large > 0 && small / large < 1 / 16 ? large * Math.sqrt(small / large) : a + (b - a) / 2;
}
