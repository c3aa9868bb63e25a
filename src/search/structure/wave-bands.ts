import type { Observations } from "../../fcn/data-set/observations.js";
import type { Parameter } from "../../fcn/parameters/parameter.js";
import type { Node } from "../../formula/graph/node.js";
import { axisOf } from "../../formula/structure/terms.js";
import { rowOf, valueAt } from "../../formula/structure/value-at.js";
import { extent } from "../../math/vector.js";
import type { Coordinates } from "../propose/reference-points.js";
import { positionsOf, type WaveBand } from "../propose/residual-features.js";
import type { Surrogate } from "../surrogate/surrogate.js";

/** The two rows that lie furthest apart along an axis, with their distance. */
export function endsAlong(rows: Observations, axis: Node | undefined): { ends: Coordinates[]; span: number } {
  const positions = positionsOf(rows, axis);
  const [low, high] = extent(positions);
  return { ends: [low, high].map((end) => rowOf(rows.variables, positions.indexOf(end))), span: high - low };
}

/**
 * The bands of the waves whose frequency has an upper limit. `values` holds the curve's own parameters, with NaN for
 * those to be searched for. Each band is given twice, as a tangent or a squared sine shows at twice its frequency.
 */
export function waveBands(surrogate: Surrogate, values: Float64Array, limits: readonly Parameter[]): WaveBand[] {
  const bands = surrogate.features.waves.flatMap(({ node, derivatives }): WaveBand[] => {
    const rates = [...derivatives].flatMap(([k, { hasColumns }]) => (hasColumns && Number.isNaN(values[k]) ? [k] : []));
    if (rates.length !== 1) return [];
    const { lower, upper } = limits[surrogate.parameters[rates[0]]];
    if (lower === -Infinity && upper === Infinity) return [];
    const axis = axisOf(node);
    const { ends, span } = endsAlong(surrogate.rows, axis);
    const frequencyAt = (rate: number): number => {
      const [first, last] = ends.map((row) =>
        valueAt(node, row, values.map((value) => value || 0).with(rates[0], rate)),
      );
      return Math.abs(last - first) / span;
    };
    const passed = [lower, upper, ...(lower < 0 && upper > 0 ? [Number.MIN_VALUE] : [])].map(frequencyAt);
    const [low, high] = [Math.min(...passed), Math.max(...passed)];
    return high < Infinity && low < high ? [1, 2].map((times) => ({ axis, band: [times * low, times * high] })) : [];
  });
  return bands.filter(
    ({ axis, band }, k) => bands.findIndex((other) => other.axis === axis && String(other.band) === String(band)) === k,
  );
}
