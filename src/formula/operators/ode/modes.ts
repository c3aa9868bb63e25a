// Finds where the switches of a system change, and takes the solution across them.
import { bisect } from "../../../math/bisect.js";
import { type StepPolynomial, vectorAt } from "../../../math/ode/vector-field.js";
import type { BoundSystem, CompiledSystem } from "./compiled-system.js";

/** The points of each step at which the switches are looked at. */
const SCAN_POINTS = 8;

export class Modes {
  /** Views of the parameters. */
  private readonly present: Float64Array;
  private readonly next: Float64Array;
  private readonly wanted: Float64Array;
  private readonly point: Float64Array;

  constructor(
    private readonly system: CompiledSystem,
    private readonly field: BoundSystem,
    private readonly parameters: Float64Array,
  ) {
    const { firstMode, switches } = system.equations;
    this.present = parameters.subarray(firstMode, firstMode + switches.length);
    this.next = parameters.subarray(firstMode + switches.length);
    this.wanted = new Float64Array(switches.length);
    this.point = new Float64Array(system.width);
  }

  /** Sets the modes for a point, but for those that are `held`. An outer switch may need a round for each within it. */
  settle(z: Float64Array, held: readonly number[] = []): void {
    const { present, wanted } = this;
    for (let round = 0; round < present.length; round++) {
      const changed = this.changedAt(z).filter((k) => !held.includes(k));
      if (changed.length === 0) return;
      for (const k of changed) present[k] = wanted[k];
      this.field.update();
    }
  }

  /** The switches whose mode is not right for a point. */
  changedAt(z: Float64Array): number[] {
    const { present, wanted } = this;
    this.field.wantedModes(z, wanted);
    const changed: number[] = [];
    for (let k = 0; k < wanted.length; k++) if (wanted[k] !== present[k] && !Number.isNaN(wanted[k])) changed.push(k);
    return changed;
  }

  /** The first point of a step at which a mode has changed, if any. The step goes to the time `to`. */
  firstChange(polynomial: StepPolynomial, to: number): Float64Array | undefined {
    if (this.present.length === 0) return undefined;
    const { from } = polynomial;
    const pointAt = (fraction: number): Float64Array => {
      const time = fraction === 1 ? to : from + fraction * (to - from);
      vectorAt(polynomial, time, this.point)[this.system.time] = time;
      return this.point;
    };
    const isUnchanged = (fraction: number): boolean => this.changedAt(pointAt(fraction)).length === 0;
    for (let k = 1; k <= SCAN_POINTS; k++) {
      if (isUnchanged(k / SCAN_POINTS)) continue;
      return pointAt(bisect(isUnchanged, (k - 1) / SCAN_POINTS, k / SCAN_POINTS, 4 * Number.EPSILON)[1]);
    }
    return undefined;
  }

  /**
   * Changes the modes to those of the point `beyond`, and returns the components after the switch, given z before it.
   * Switches with different switching functions are passed one after another, since each moves in its own way.
   */
  cross(z: Float64Array, beyond: Float64Array): Float64Array {
    const { system, field, present, next } = this;
    const { switches } = system.equations;
    const causes = this.changedAt(beyond);
    const wanted = this.wanted.slice();
    let jumped = z;
    for (const switching of new Set(causes.map((k) => switches[k].switching))) {
      const before = present.slice();
      for (const k of causes) if (switches[k].switching === switching) present[k] = wanted[k];
      field.update();
      this.settle(beyond, causes);
      next.set(present);
      present.set(before);
      jumped = system.jump(switching, this.parameters, jumped);
      present.set(next);
    }
    this.settle(beyond);
    return jumped;
  }
}
