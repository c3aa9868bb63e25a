import { addScaled, dot, norm } from "../../math/vector.js";
import { CurvatureProbe } from "../quasi-newton/curvature-probe.js";
import type { Neighborhood } from "../termination/neighborhood.js";

const MAX_PRODUCTS = 20;
/** The residual, as a fraction of the first, at which the directions within reach have all been seen. */
const RESIDUAL_TOLERANCE = 1e-6;

/**
 * Looks for a short step along which the objective does not curve upwards, by conjugate gradients on an arbitrary right
 * side (as in Nocedal and Wright's algorithm 7.1). It moves the variables with nonzero `units`, and stores no matrix.
 */
export function negativeCurvature(
  neighborhood: Neighborhood,
  units: Float64Array,
  roots: Float64Array,
): Float64Array | undefined {
  const probe = new CurvatureProbe(neighborhood, roots, false);
  const r = units.map((unit, j) => (unit === 0 ? 0 : Math.sin((j + 1) ** 2)));
  const first = norm(r);
  let d = r.slice();
  for (let products = 0; products < MAX_PRODUCTS && norm(r) > RESIDUAL_TOLERANCE * first; products++) {
    const direction = d.map((entry, j) => entry * units[j]);
    const s = probe.stepAlong(direction, norm(direction.map((entry, j) => entry * roots[j])));
    const y = probe.product(s);
    if (dot(s, y) <= 0) return s;
    const image = y.map((entry, j) => entry * units[j]);
    const squares = dot(r, r);
    addScaled(r, -squares / dot(d, image), image);
    const beta = dot(r, r) / squares;
    d = d.map((entry, j) => r[j] + beta * entry);
  }
  return undefined;
}
