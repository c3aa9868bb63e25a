/** A function of x, evaluated at many places at once. */
export type Sweep = (x: Float64Array) => Float64Array;

const STEPS = 2048;
const NEAR_STEPS = 240;
/** How far beyond its ends a range is searched, in doublings of its width. */
const DOUBLINGS = 20;

/** The zeros of a function from low to high, in order. Two within a step of the scan of each other may be missed. */
export function rootsWithin(sweep: Sweep, low: number, high: number): number[] {
  // Concentrations and frequencies span decades, and all that happens may lie within the first even step.
  const places = new Float64Array(NEAR_STEPS + STEPS + 1).fill(low);
  for (let k = 1; k <= NEAR_STEPS; k++) places[k] += ((high - low) / STEPS) * 2 ** ((k - NEAR_STEPS - 1) / 8);
  for (let k = 1; k < STEPS; k++) places[NEAR_STEPS + k] += ((high - low) * k) / STEPS;
  places[NEAR_STEPS + STEPS] = high;
  return rootsAmong(sweep, places);
}

/** The zero outside low to high that is nearest to that range, if there is one. */
export function rootBeyond(sweep: Sweep, low: number, high: number): number | undefined {
  const width = high - low || Math.abs(high) || 1;
  const ways = [0, ...Array.from({ length: 16 * 2 * DOUBLINGS }, (_, k) => width * 2 ** (k / 16 - DOUBLINGS))];
  // A logarithm or a power does most of what it does between zero and the first row.
  const towardsZero = low > 0 ? Array.from({ length: 400 }, (_, k) => low * 2 ** (-(k + 1) / 4)) : [];
  const [before, after] = [
    rootsAmong(sweep, Float64Array.from([...ways.map((way) => low - way), ...towardsZero]).sort()).at(-1),
    rootsAmong(
      sweep,
      Float64Array.from(ways, (way) => high + way),
    ).at(0),
  ];
  if (before === undefined || after === undefined) return before ?? after;
  return low - before < after - high ? before : after;
}

function rootsAmong(sweep: Sweep, places: Float64Array): number[] {
  const values = sweep(places);
  const roots: number[] = [];
  if (values[0] === 0) roots.push(places[0]);
  for (let k = 1; k < places.length; k++) {
    const before = Math.sign(values[k - 1]);
    if (values[k] === 0 && before !== 0) roots.push(places[k]);
    if (before * Math.sign(values[k]) !== -1) continue;
    const root = bisect(sweep, places[k - 1], places[k], before);
    // The sign also changes across a pole, towards which the function grows.
    const left = Math.abs(sweep(Float64Array.of(root))[0]);
    if (left <= Math.max(Math.abs(values[k - 1]), Math.abs(values[k]))) roots.push(root);
  }
  return roots;
}

function bisect(sweep: Sweep, from: number, to: number, signAtFrom: number): number {
  let [low, high] = [from, to];
  for (let count = 0; count < 100; count++) {
    const middle = low + (high - low) / 2;
    if (middle === low || middle === high) break;
    if (Math.sign(sweep(Float64Array.of(middle))[0]) === signAtFrom) low = middle;
    else high = middle;
  }
  return high;
}
