import { maxAbs } from "../../math/vector.js";
import type { Bounds } from "../solver.js";
import { costNoise, type Linearization } from "./linearization.js";
import { LocalModel } from "./local-model.js";

/** A Gauss-Newton step that enlarges a variable by this fraction is no rounding error... */
const LONG_STEP = 0.1;
/** ...if it also predicts a reduction by this fraction of the cost. */
const MIN_REDUCTION = 1e-8;

/**
 * The variable that runs away from a point where a method has stopped, if any. Far out along an asymptote, as for an
 * EC50 with no plateau in the data, the cost is level to rounding and every straight step leaves the curved valley. But
 * the Gauss-Newton step, which vanishes at a smooth minimum (Bates and Watts, 1981), still leads far outwards.
 * `knownDistance` is the length of that step in standard errors, if the solver has it.
 */
export function divergentVariable(point: Linearization, bounds: Bounds, knownDistance = NaN): number | undefined {
  const { objective, x, value, normal } = point;
  if (objective.isLinear) return undefined;
  // At the latest, a run ends where the square of the variable's derivative underflows.
  const overflowed = x.findIndex((entry, j) => Math.abs(entry) > 1e120 && normal.diagonal(j) < 1e-305);
  if (overflowed >= 0) return overflowed;
  if (knownDistance ** 2 < MIN_REDUCTION) return undefined;
  const model = new LocalModel(objective);
  const held = new Uint8Array(x.length);
  for (let j = 0; j < x.length; j++) held[j] = Number(x[j] === bounds.lower[j] || x[j] === bounds.upper[j]);
  model.factor(x, normal, held);
  if (!(model.gaussNewtonReduction() > MIN_REDUCTION * Math.abs(value) + 100 * costNoise(point))) return undefined;
  const step = new Float64Array(x.length);
  model.solve(
    x.map(() => 1),
    Infinity,
    step,
  );
  const growths = step.map((move, j) => (x[j] === 0 ? 0 : move / x[j]));
  // A step that mostly shrinks a variable comes from one that acts only to second order, as s does in s² near 0.
  const threshold = Math.max(LONG_STEP, maxAbs(growths) / 2);
  const found = growths.findIndex(
    (growth, j) => growth > threshold && !Number.isFinite((x[j] > 0 ? bounds.upper : bounds.lower)[j]),
  );
  return found < 0 ? undefined : found;
}
