import { combine } from "../../covariance/factor.js";
import { dot } from "../../math/vector.js";
import { findCrossing, type IntervalEnd } from "../crossing.js";
import { covarianceOf, type FixedQuantity, type ProfiledCost, type ProfilePoint } from "./profiled-cost.js";
import type { Quantity } from "./quantity.js";

/** Where a path begins, if not at the fit's minimum. */
interface Branch {
  readonly fixed: readonly FixedQuantity[];
  readonly from: ProfilePoint;
  readonly factor: readonly Float64Array[];
}

interface Visit {
  readonly value: number;
  readonly point: ProfilePoint;
}

export type Side = -1 | 1;

/** The path of lowest cost as one quantity is moved. Each refit starts from those already made nearer the origin. */
export class ProfilePath {
  readonly origin: number;
  /** The move that should raise the cost by `errorDef`; a guess where the curvature does not tell. */
  readonly step: number;
  /** How the parameters follow the quantity, to first order. */
  private readonly direction: Float64Array;
  private readonly visits: Visit[];

  constructor(
    private readonly profiled: ProfiledCost,
    readonly quantity: Quantity,
    private readonly errorDef: number,
    private readonly branch: Branch = { fixed: [], from: profiled.best, factor: profiled.origin.factor },
  ) {
    const { factor, from } = branch;
    const { gradient } = quantity;
    const variance = covarianceOf(factor, gradient);
    const isDetermined = profiled.origin.undetermined.every((slot) => gradient[slot] === 0);
    const error = isDetermined ? Math.sqrt(errorDef * variance) : NaN;
    this.origin = quantity.evaluate(from.x);
    this.step = profiled.stepFor(quantity, this.origin, error);
    const weights = Float64Array.from(factor, (axis) => dot(axis, gradient) / variance || 0);
    this.direction = combine(factor, weights, gradient.length);
    this.visits = [{ value: this.origin, point: from }];
  }

  /** The lowest point at which the quantity has this value. A refit above `ceiling` may be in a wrong minimum, and starts no other. */
  visit(value: number, ceiling = Infinity): ProfilePoint {
    const { quantity, profiled, branch } = this;
    if (value === this.origin) return branch.from;
    const [fixed, starts] = [[...branch.fixed, { quantity, value }], this.startsFor(value)];
    let point = profiled.minimizeWith(fixed, starts, this.errorDef);
    const isFarAbove = !(point.cost < ceiling + (ceiling - branch.from.cost) / 4);
    if (isFarAbove || !point.converged) {
      const projected = [...starts, branch.from.x].map((start) => profiled.withLinearSolved(fixed, start));
      const second = profiled.minimizeWith(fixed, projected, this.errorDef);
      if (second.cost < point.cost || Number.isNaN(point.cost)) point = second;
    }
    if (point.cost < ceiling) this.visits.push({ value, point });
    return point;
  }

  /** Where the cost has risen from the origin by `sigmas`²·`errorDef`, and the last point found before that. */
  crossing(side: Side, sigmas: number): IntervalEnd & { readonly point: ProfilePoint } {
    const { origin, step, quantity, branch, errorDef, profiled } = this;
    const ceiling = branch.from.cost + 1.001 * errorDef * sigmas ** 2;
    const height = (value: number): number =>
      Math.sqrt(Math.max(0, this.visit(value, ceiling).cost - branch.from.cost) / errorDef);
    const limit = quantity.limits[side < 0 ? 0 : 1];
    const isOutOfRange = (value: number): boolean => profiled.isOutOfRange(this.visitsBefore(value)[0].point, errorDef);
    const found = findCrossing({
      height,
      origin,
      step: side * step,
      limit,
      target: sigmas,
      isOutOfRange,
      mayJump: profiled.hasSteps,
    });
    return { ...found, point: this.visitsBefore(Number.isNaN(found.at) ? origin : found.at)[0].point };
  }

  /** The profile of a second quantity, with this one fixed at a value. */
  branchAt(value: number, from: ProfilePoint, second: Quantity): ProfilePath {
    const { quantity, direction, branch } = this;
    const factor = branch.factor.map((axis) => {
      const along = dot(axis, quantity.gradient);
      return axis.map((entry, j) => entry - along * direction[j]);
    });
    return new ProfilePath(this.profiled, second, this.errorDef, {
      fixed: [...branch.fixed, { quantity, value }],
      from,
      factor,
    });
  }

  /** The nearest point as it is, moved as the covariance says, and moved as the last two points say. */
  private startsFor(value: number): Float64Array[] {
    const [nearest, next] = this.visitsBefore(value);
    const { x } = nearest.point;
    const move = value - nearest.value;
    const starts = [x, x.map((entry, j) => entry + move * this.direction[j])];
    const offset = 0.1 * Math.sqrt(this.errorDef * Math.abs(move / this.step));
    // A formula such as b² has no gradient at b = 0, so the penalty alone cannot move b from there.
    if (!next && this.quantity.gradient.every((entry) => entry === 0))
      starts.push(
        ...this.branch.factor.flatMap((axis) =>
          [-1, 1].map((side) => x.map((entry, j) => entry + side * offset * axis[j])),
        ),
      );
    if (!next || next.value === nearest.value) return starts;
    return [...starts, x.map((entry, j) => entry + (move * (entry - next.point.x[j])) / (nearest.value - next.value))];
  }

  /** The visits from the origin to a value, nearest that value first. Any beyond it may be in another minimum. */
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
