import { bisect } from "../../math/bisect.js";

/** A function of x, evaluated at many places at once. */
export type VectorFunction = (x: Float64Array) => Float64Array;

const STEPS = 2048;
const NEAR_STEPS = 240;
/** How far beyond its ends a range is searched, in doublings of its width. */
const DOUBLINGS = 20;

/** The zeros of a function from low to high, in order. Two within a step of the scan of each other may be missed. */
export function rootsWithin(f: VectorFunction, low: number, high: number): number[] {
  // Concentrations and frequencies span decades, and all that happens may lie within the first even step.
  const places = new Float64Array(NEAR_STEPS + STEPS + 1).fill(low);
  for (let k = 1; k <= NEAR_STEPS; k++) places[k] += ((high - low) / STEPS) * 2 ** ((k - NEAR_STEPS - 1) / 8);
  for (let k = 1; k < STEPS; k++) places[NEAR_STEPS + k] += ((high - low) * k) / STEPS;
  places[NEAR_STEPS + STEPS] = high;
  return rootsAmong(f, places);
}

/** The zero outside low to high that is nearest to that range, if there is one. */
export function rootBeyond(f: VectorFunction, low: number, high: number): number | undefined {
  const width = high - low || Math.abs(high) || 1;
  const offsets = [0, ...Array.from({ length: 16 * 2 * DOUBLINGS }, (_, k) => width * 2 ** (k / 16 - DOUBLINGS))];
  // A logarithm or a power does most of what it does between zero and the first row.
  const towardsZero = low > 0 ? Array.from({ length: 400 }, (_, k) => low * 2 ** (-(k + 1) / 4)) : [];
  const [before, after] = [
    rootsAmong(f, Float64Array.from([...offsets.map((offset) => low - offset), ...towardsZero]).sort()).at(-1),
    rootsAmong(
      f,
      Float64Array.from(offsets, (offset) => high + offset),
    ).at(0),
  ];
  if (before === undefined || after === undefined) return before ?? after;
  return low - before < after - high ? before : after;
}

function rootsAmong(f: VectorFunction, places: Float64Array): number[] {
  const values = f(places);
  const roots: number[] = [];
  if (values[0] === 0) roots.push(places[0]);
  for (let k = 1; k < places.length; k++) {
    const before = Math.sign(values[k - 1]);
    if (values[k] === 0 && before !== 0) roots.push(places[k]);
    if (before * Math.sign(values[k]) !== -1) continue;
    const hasSignBefore = (x: number): boolean => Math.sign(f(Float64Array.of(x))[0]) === before;
    const [, root] = bisect(hasSignBefore, places[k - 1], places[k], 2 ** -100 * (places[k] - places[k - 1]));
    // The sign also changes across a pole, towards which the function grows.
    const left = Math.abs(f(Float64Array.of(root))[0]);
    if (left <= Math.max(Math.abs(values[k - 1]), Math.abs(values[k]))) roots.push(root);
  }
  return roots;
}
