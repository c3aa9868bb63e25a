// Finds where the switches of a system change, and takes the solution across them.
import { bisect } from "../../../math/bisect.js";
import { type StepPolynomial, vectorAt } from "../../../math/ode/vector-field.js";
import { scratch } from "../../../math/scratch.js";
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
    this.point = scratch(system.width);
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

  /** The points on either side of the first change of a mode in a step, if any. The step goes to the time `to`. */
  firstChange(
    polynomial: StepPolynomial,
    to: number,
    tolerance: number,
  ): [before: Float64Array, beyond: Float64Array] | undefined {
    if (this.present.length === 0) return undefined;
    const { from } = polynomial;
    const pointAt = (distance: number): Float64Array => {
      const time = Math.sign(to) * distance;
      vectorAt(polynomial, time, this.point)[this.system.time] = time;
      return this.point;
    };
    const isUnchanged = (distance: number): boolean => this.changedAt(pointAt(distance)).length === 0;
    const scanned = (k: number): number => Math.abs(k === SCAN_POINTS ? to : from + (k / SCAN_POINTS) * (to - from));
    for (let k = 1; k <= SCAN_POINTS; k++) {
      if (isUnchanged(scanned(k))) continue;
      const [before, beyond] = bisect(isUnchanged, scanned(k - 1), scanned(k), tolerance);
      return [pointAt(before).slice(), pointAt(beyond)];
    }
    return undefined;
  }

  /**
   * Changes the modes to those of the point `beyond`, and returns that point with the sensitivities after the switch.
   * Switches with different switching functions are passed one after another, since each moves in its own way.
   */
  cross(before: Float64Array, beyond: Float64Array): Float64Array {
    const { system, field, present, next } = this;
    const { switches } = system.equations;
    const causes = this.changedAt(beyond);
    const wanted = this.wanted.slice();
    let jumped = before;
    for (const switching of new Set(causes.map((k) => switches[k].switching))) {
      const earlier = present.slice();
      for (const k of causes) if (switches[k].switching === switching) present[k] = wanted[k];
      field.update();
      this.settle(beyond, causes);
      next.set(present);
      present.set(earlier);
      jumped = system.jump(switching, this.parameters, jumped);
      present.set(next);
    }
    this.settle(beyond);
    jumped.set(beyond.subarray(0, field.states));
    jumped[field.time] = beyond[field.time];
    return jumped;
  }
}
