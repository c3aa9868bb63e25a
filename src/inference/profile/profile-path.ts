import { combine } from "../../covariance/factor.js";
import { dot } from "../../math/vector.js";
import { findCrossing, type IntervalEnd } from "../crossing.js";
import { covarianceOf, type Hold, type ProfiledCost, type ProfilePoint } from "./profiled-cost.js";
import type { Quantity } from "./quantity.js";

/** Where a valley begins, if not at the fit's minimum. */
interface Branch {
  readonly holds: readonly Hold[];
  readonly from: ProfilePoint;
  readonly axes: readonly Float64Array[];
}

interface Visit {
  readonly value: number;
  readonly point: ProfilePoint;
}

export type Side = -1 | 1;

/** The path of lowest cost as one quantity is moved. Each refit starts from those already made nearer the origin. */
export class ProfilePath {
  readonly origin: number;
  /** The move that should raise the cost by one unit; where the curvature does not tell, a guess. */
  readonly step: number;
  /** How the parameters follow the quantity, to first order. */
  private readonly direction: Float64Array;
  private readonly visits: Visit[];

  constructor(
    private readonly profiled: ProfiledCost,
    readonly quantity: Quantity,
    private readonly unit: number,
    private readonly branch: Branch = { holds: [], from: profiled.bottom, axes: profiled.axes },
  ) {
    const { axes, from } = branch;
    const { gradient } = quantity;
    const variance = covarianceOf(axes, gradient);
    const isDetermined = profiled.optimum.estimate.undetermined.every((slot) => gradient[slot] === 0);
    const error = isDetermined ? Math.sqrt(unit * variance) : NaN;
    this.origin = quantity.evaluate(from.x);
    this.step = error > 0 && error < Infinity ? error : 0.01 * Math.abs(this.origin) || 0.01;
    const weights = Float64Array.from(axes, (axis) => dot(axis, gradient) / variance || 0);
    this.direction = combine(axes, weights, gradient.length);
    this.visits = [{ value: this.origin, point: from }];
  }

  /** The lowest point at which the quantity has this value. One above the `ceiling` may have gone astray, and starts no other. */
  visit(value: number, ceiling = Infinity): ProfilePoint {
    const { quantity, profiled, branch } = this;
    if (value === this.origin) return branch.from;
    const point = profiled.settle([...branch.holds, { quantity, value }], this.startsFor(value), this.unit);
    if (point.cost < ceiling) this.visits.push({ value, point });
    return point;
  }

  /** Where the cost has risen from the origin by `reach`² units, and the last point found on the way there. */
  crossing(side: Side, reach: number): IntervalEnd & { readonly point: ProfilePoint } {
    const { origin, step, quantity, branch, unit } = this;
    const ceiling = branch.from.cost + 1.001 * unit * reach ** 2;
    const height = (value: number): number =>
      Math.sqrt(Math.max(0, this.visit(value, ceiling).cost - branch.from.cost) / unit);
    const limit = quantity.limits[side < 0 ? 0 : 1];
    const found = findCrossing({ height, origin, step: side * step, limit, target: reach });
    return { ...found, point: this.visitsBefore(Number.isNaN(found.at) ? origin : found.at)[0].point };
  }

  /** The valley of a second quantity, with this one held at a value. */
  branchAt(value: number, from: ProfilePoint, second: Quantity): ProfilePath {
    const { quantity, direction, branch } = this;
    const axes = branch.axes.map((axis) => {
      const along = dot(axis, quantity.gradient);
      return axis.map((entry, j) => entry - along * direction[j]);
    });
    return new ProfilePath(this.profiled, second, this.unit, {
      holds: [...branch.holds, { quantity, value }],
      from,
      axes,
    });
  }

  /** The nearest point as it is, moved as the covariance says, and moved as the last two points say. */
  private startsFor(value: number): Float64Array[] {
    const [nearest, next] = this.visitsBefore(value);
    const { x } = nearest.point;
    const move = value - nearest.value;
    const starts = [x, x.map((entry, j) => entry + move * this.direction[j])];
    const nudge = 0.1 * Math.sqrt(this.unit * Math.abs(move / this.step));
    // A formula such as b² has no slope at b = 0, and cannot be drawn away from there.
    if (!next && this.quantity.gradient.every((slope) => slope === 0))
      starts.push(
        ...this.branch.axes.flatMap((axis) =>
          [-1, 1].map((side) => x.map((entry, j) => entry + side * nudge * axis[j])),
        ),
      );
    if (!next || next.value === nearest.value) return starts;
    return [...starts, x.map((entry, j) => entry + (move * (entry - next.point.x[j])) / (nearest.value - next.value))];
  }

  /** Those from the origin to a value, nearest that value first. Any beyond it may lie in another valley. */
  private visitsBefore(value: number): Visit[] {
    const side = Math.sign(value - this.origin);
    return this.visits
      .filter(
        (visit) =>
          visit.value === this.origin || (side * (visit.value - this.origin) > 0 && side * (visit.value - value) <= 0),
      )
      .sort((a, b) => side * (b.value - a.value));
  }
}
