// The objective is a black box that must not be called outside its limits, so all that is known of its shape about the
// minimum comes from these probes.
import { clamp, norm } from "../../math/vector.js";
import { longestStep } from "../../optimize/bounds.js";
import type { Bounds } from "../../optimize/solver.js";
import type { SmoothFunction } from "../problem.js";

/** A variable's unit is found where the rise is about this fraction of `errorDef`, so that it is the local one. */
const UNIT_RISE = 1e-4;
const MAX_UNIT_STEPS = 40;
/** A variable has no effect if it has none over this many times its size. */
const FARTHEST = 1e20;
/** A probe is long enough to rise by this fraction of `errorDef`, and by this many times the noise. */
const PROBE_RISE = 1e-8;
const PROBE_NOISES = 1000;

/** What a probe along an axis found. */
export interface AxisProbe {
  /** The rise as a multiple of that of a parabola which rises by `errorDef` over the axis; 0 if lost in noise. */
  readonly ratio: number;
  /** Whether it met a value below the minimum. */
  readonly falls: boolean;
}

/** A function about a stationary point, over the free variables. */
export class CostSurface {
  readonly value: number;
  /** For each variable alone, the move over which the curvature gives a rise of about `errorDef`. */
  readonly units: Float64Array;
  /** The scatter of the values, from rounding or otherwise. */
  readonly noise: number;

  constructor(
    readonly f: SmoothFunction,
    readonly x: Float64Array,
    readonly bounds: Bounds,
    readonly errorDef: number,
  ) {
    this.value = f.value(x);
    this.units = x.map((_, j) => this.unitOf(j));
    this.noise = Math.max(this.rounding(), this.scatter());
  }

  /** The signed distance to the farther limit of a variable. */
  room(j: number): number {
    const [below, above] = [this.bounds.lower[j] - this.x[j], this.bounds.upper[j] - this.x[j]];
    return above >= -below ? above : below;
  }

  /** from + t·direction, where the limits catch a rounding error. */
  moved(from: Float64Array, t: number, direction: Float64Array): Float64Array {
    return from.map((entry, j) => clamp(entry + t * direction[j], this.bounds.lower[j], this.bounds.upper[j]));
  }

  /** The point nearest x that leaves each variable this much room to both sides. */
  centreWith(reach: Float64Array): Float64Array {
    const { lower, upper } = this.bounds;
    return this.x.map((entry, j) => clamp(entry, lower[j] + reach[j], upper[j] - reach[j]));
  }

  /** The change of the function when one variable moves. */
  rise(j: number, move: number): number {
    const { lower, upper } = this.bounds;
    return this.f.value(this.x.with(j, clamp(this.x[j] + move, lower[j], upper[j]))) - this.value;
  }

  /** A second difference along an axis, over a small part of it. Beside a limit it is taken to one side. */
  probe(axis: Float64Array): AxisProbe {
    const { x, bounds, errorDef, noise } = this;
    const wanted = Math.sqrt(Math.max(PROBE_RISE, (PROBE_NOISES * noise) / errorDef));
    const [ahead, behind] = [axis, axis.map((entry) => -entry)].map((way) => longestStep(bounds, x, way));
    let t = Math.min(wanted, (ahead + behind) / 2);
    let centre = this.moved(x, clamp(0, t - behind, ahead - t), axis);
    if (t === 0) {
      // In a corner of the limits the axis leads out both ways.
      t = axis.reduce((most, entry, j) => Math.min(most, Math.abs(this.room(j) / entry) / 2), wanted);
      centre = this.centreWith(axis.map((entry) => t * Math.abs(entry)));
    }
    const values = [-t, 0, t].map((step) => this.f.value(this.moved(centre, step, axis)));
    const rise = (values[0] + values[2]) / 2 - values[1];
    return {
      ratio: Math.abs(rise) < 10 * noise ? 0 : rise / (errorDef * t * t),
      falls: Math.min(...values) < this.value - 10 * noise,
    };
  }

  private rounding(): number {
    return 4 * Number.EPSILON * Math.max(Math.abs(this.value), this.errorDef);
  }

  private unitOf(j: number): number {
    const size = Math.max(Math.abs(this.x[j]), 1);
    const room = clamp(this.room(j), -FARTHEST * size, FARTHEST * size);
    const target = Math.max(UNIT_RISE * this.errorDef, 1e4 * this.rounding());
    let [short, long, growth] = [0, Infinity, 30];
    let move = Math.min(1e-3 * (Math.abs(this.x[j]) || 1), Math.abs(room));
    for (let count = 0; count < MAX_UNIT_STEPS; count++) {
      const rise = Math.abs(this.rise(j, Math.sign(room) * move));
      const isAtLimit = move === Math.abs(room) && rise < target;
      if ((rise > target / 4 && rise < 4 * target) || (isAtLimit && rise > 100 * this.rounding()))
        return move * Math.sqrt(this.errorDef / rise);
      if (isAtLimit) break;
      if (rise < target) short = move;
      else long = move;
      const next = move * (Number.isNaN(rise) ? 0.1 : clamp(Math.sqrt(target / rise), 1e-3, growth));
      // A value such as 1e-36 is only rounding error for zero, and says nothing of the variable's size.
      if (rise <= this.rounding()) growth = Math.min(growth ** 2, 1e30);
      move = Math.min(short > 0 && long < Infinity ? Math.sqrt(short * long) : next, Math.abs(room));
    }
    return long < Infinity && short > 0 ? short : size;
  }

  /** The noise shows in high differences over steps too short for the function's own shape (Moré and Wild, 2011). */
  private scatter(): number {
    for (const spacing of [1e-4, 1e-3, 1e-2]) {
      const step = this.units.map((unit, j) => {
        const room = this.room(j);
        return Math.sign(room) * Math.min((spacing * unit) / Math.sqrt(this.x.length), Math.abs(room) / 8);
      });
      let table = Float64Array.from({ length: 8 }, (_, k) => this.f.value(this.moved(this.x, k + 1, step)));
      // Values that repeat have been rounded more coarsely than they change.
      if (new Set(table).size < 6) continue;
      for (let order = 0; order < 4; order++) {
        const lower = table;
        table = lower.subarray(1).map((entry, k) => entry - lower[k]);
      }
      // A fourth difference has 70 times the variance of its terms.
      const scatter = norm(table) / Math.sqrt(70 * table.length);
      return Number.isFinite(scatter) ? scatter : 0;
    }
    return 0;
  }
}
