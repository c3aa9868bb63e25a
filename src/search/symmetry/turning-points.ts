// Differential equations can oscillate between evenly spaced rows, and fit them as well as a slower solution does.
import { extent, sumOf } from "../../math/vector.js";
import type { Surrogate } from "../surrogate/surrogate.js";

/** The points at which the curve is looked at between two rows. */
const SUBDIVISIONS = 8;
/** A smaller swing than this fraction of the curve's range is no oscillation. */
const LEAST_SWING = 0.01;

/** How often the solutions of differential equations turn among the rows. 0 for other models. */
export function turningPoints(surrogates: readonly Surrogate[], values: Float64Array): number {
  return sumOf(surrogates.map((surrogate) => turnsOf(surrogate, values)));
}

/** Whether a solution turns more often than its rows could show. */
export function isUndersampled(surrogates: readonly Surrogate[], values: Float64Array): boolean {
  return surrogates.some(
    (surrogate) =>
      surrogate.features.outline.equations && turnsOf(surrogate, values) >= new Set(surrogate.all.variables[0]).size,
  );
}

function turnsOf(surrogate: Surrogate, values: Float64Array): number {
  if (!surrogate.features.outline.equations) return 0;
  const [rows] = surrogate.rows.variables;
  const x = new Float64Array(SUBDIVISIONS * (rows.length - 1)).map((_, k) => {
    const row = Math.floor(k / SUBDIVISIONS);
    return rows[row] + (k / SUBDIVISIONS - row) * (rows[row + 1] - rows[row]);
  });
  const curve = surrogate.expected(values, { variables: [x], y: x.map(() => 0), weight: x.map(() => 1) });
  const [low, high] = extent(curve);
  let [turns, direction, extreme] = [0, 0, curve[0]];
  for (const value of curve) {
    if ((value - extreme) * direction > 0) extreme = value;
    else if (Math.abs(value - extreme) > LEAST_SWING * (high - low)) {
      if (direction !== 0) turns++;
      [direction, extreme] = [Math.sign(value - extreme), value];
    }
  }
  return turns;
}
