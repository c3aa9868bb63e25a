// The graph shows which parameters move a step, but not whether its two sides meet. And a parameter may move a jump and
// also act smoothly, as k does in (x > k)*exp(k − x), of which derivatives see only the smooth part.
import type { CostPoint } from "../fcn/objective/cost-function.js";
import { bisect } from "../math/bisect.js";
import { clamp, sumOf } from "../math/vector.js";
import { Dispersion } from "../optimize/least-squares/dispersion.js";

/** The subintervals over which the derivative is integrated. */
const PANELS = 8;
/** The fraction of the cost's change that kinks and the error of the midpoint rule can account for. */
const QUADRATURE_ERROR = 0.05;
/** In standard errors squared. */
const MIN_JUMP = 0.02;

/** The change of the cost over an interval of one parameter, and the part of it that its derivative accounts for. */
interface ScanInterval {
  readonly from: number;
  readonly to: number;
  readonly change: number;
  readonly smooth: number;
}

/** Whether the cost jumps by more than one standard error's worth, within `error` of a parameter's value. */
export function jumpsWithin(point: CostPoint, j: number, error: number): boolean {
  const { bounds, x } = point;
  const ends = [-error, error].map((distance) => clamp(x[j] + distance, bounds.lower[j], bounds.upper[j]));
  return error > 0 && error < Infinity && ends.some((end) => jumpsBefore(point, j, end));
}

function jumpsBefore(point: CostPoint, j: number, end: number): boolean {
  const { objective, x, value } = point;
  const { errorDef } = Dispersion.at(point);
  const costAt = (at: number): number => objective.value(x.with(j, at));
  if (!Number.isFinite(costAt(end))) {
    // A density that goes smoothly to zero at an event makes the cost rise without bound before it becomes infinite.
    const along = (fraction: number): number => x[j] + fraction * (end - x[j]);
    const [last] = bisect((fraction) => Number.isFinite(costAt(along(fraction))), 0, 1, 1e-12);
    return costAt(along(last)) < value + 4 * errorDef;
  }
  const gradient = new Float64Array(x.length);
  const divide = (from: number, to: number, count: number): ScanInterval[] => {
    const edges = Array.from({ length: count + 1 }, (_, k) => (k === count ? to : from + ((to - from) * k) / count));
    const costs = edges.map(costAt);
    return edges.slice(1).map((edge, k) => {
      objective.gradient(x.with(j, (edges[k] + edge) / 2), gradient);
      return { from: edges[k], to: edge, change: costs[k + 1] - costs[k], smooth: gradient[j] * (edge - edges[k]) };
    });
  };
  const unexplained = ({ change, smooth }: ScanInterval): number => change - smooth;
  const roughest = (panels: ScanInterval[]): ScanInterval =>
    panels.reduce((most, next) => (Math.abs(unexplained(next)) <= Math.abs(unexplained(most)) ? most : next));

  const panels = divide(x[j], end, PANELS);
  const tolerance = errorDef + QUADRATURE_ERROR * sumOf(panels.map(({ smooth }) => Math.abs(smooth)));
  if (Math.abs(sumOf(panels.map(unexplained))) <= tolerance) return false;
  // The infinite derivative of a root also misleads the midpoint rule, but its change vanishes with the interval.
  let panel = roughest(panels);
  for (let halving = 0; halving < 36; halving++) panel = roughest(divide(panel.from, panel.to, 2));
  return !(Math.abs(panel.change) < MIN_JUMP * errorDef);
}
