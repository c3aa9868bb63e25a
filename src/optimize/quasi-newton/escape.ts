import { dot } from "../../math/vector.js";
import { moveWithin } from "../bounds.js";
import { isFinitePoint, type Point } from "../point.js";
import type { Neighborhood } from "./curvature-probe.js";

const GROWTH = 4;
const MOST_GROWTHS = 60;
/** A flat stretch is a plateau if it reaches this share of a variable's size. Its rim is found by so many bisections. */
const PLATEAU = 0.1;
const BISECTIONS = 12;
/** How far beyond a minimum to look for a further fall, as a share of the variables' sizes. */
const OVERSHOOT = 1e-4;

/**
 * Looks along a short step and ever longer multiples of it for a point that is measurably lower, and leaves it in
 * `out`. Slopes are no guide at a saddle or on a plateau, so this goes by values, until they rise.
 */
export function escapeAlong(site: Neighborhood, step: Float64Array, roots: Float64Array, out: Point): boolean {
  const { evaluator, point, yardstick } = site;
  const { bounds } = evaluator;
  let [best, lowest] = [0, point.value];
  const rises = (alpha: number): boolean => {
    moveWithin(bounds, point.x, alpha, step, out.x);
    const value = evaluator.value(out.x);
    const noise = 10 * yardstick.noise(out.x, point.value, roots);
    if (!(Number.isFinite(value) && value <= lowest + noise)) return true;
    if (value < lowest - noise) [best, lowest] = [alpha, value];
    return false;
  };
  let [level, high] = [0, Infinity];
  for (let growths = 0; growths < MOST_GROWTHS && high === Infinity; growths++) {
    const alpha = GROWTH ** growths;
    if (rises(alpha)) high = alpha;
    else level = alpha;
    if (step.every((move, j) => move === 0 || out.x[j] === (move < 0 ? bounds.lower : bounds.upper)[j])) break;
  }
  // The valley may lie between the plateau and the wall that ends it.
  const isPlateau = high < Infinity && level * yardstick.relativeLength(step, point.x) > PLATEAU;
  for (let bisections = 0; isPlateau && best === 0 && bisections < BISECTIONS; bisections++) {
    const alpha = (level + high) / 2;
    if (rises(alpha)) high = alpha;
    else level = alpha;
  }
  if (best === 0) return false;
  moveWithin(bounds, point.x, best, step, out.x);
  evaluator.fill(out);
  return isFinitePoint(out);
}

/** The same in both senses of the step, the downhill one first. */
export function escapeEitherWay(site: Neighborhood, step: Float64Array, roots: Float64Array, out: Point): boolean {
  const senses = [step, step.map((move) => -move)];
  if (dot(step, site.point.gradient) > 0) senses.reverse();
  return senses.some((sense) => escapeAlong(site, sense, roots, out));
}

/**
 * The same onwards along a move that led here. An inflection such as that of x³, or the zero of a wrong gradient,
 * looks like a minimum to the slopes: only going on tells them apart.
 */
export function escapeBeyond(site: Neighborhood, move: Float64Array, roots: Float64Array, out: Point): boolean {
  const length = site.yardstick.relativeLength(move, site.point.x);
  const step = move.map((entry) => (entry * OVERSHOOT) / length);
  return length > 0 && escapeAlong(site, step, roots, out);
}
