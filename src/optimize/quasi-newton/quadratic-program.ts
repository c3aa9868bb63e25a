import { addScaled, clamp, dot } from "../../math/vector.js";
import type { Bounds } from "../solver.js";
import { Basis } from "./basis.js";
import type { QuasiHessian } from "./quasi-hessian.js";

/** The condition value + normalᵀp ≥ 0 on a step p, or = 0. */
export interface LinearConstraint {
  readonly normal: Float64Array;
  readonly value: number;
  readonly isEquality: boolean;
  /** By how much it may be broken if the other rows leave no way to meet it. */
  readonly slack: number;
}

export interface QuadraticStep {
  readonly step: Float64Array;
  /** One for each row given: g + Bp = Σ multiplier · normal, apart from the bounds' share. */
  readonly multipliers: Float64Array;
  /** The indices of the rows that the step is held to. */
  readonly activeRows: readonly number[];
  /** The variables that the step puts on a bound. */
  readonly held: readonly number[];
}

/** A row or a bound, as one condition with its multiplier. */
interface Inequality {
  readonly value: number;
  readonly isEquality: boolean;
  readonly slack: number;
  /** Set for a row. */
  readonly normal?: Float64Array;
  /** The index of the row, or of the bounded variable. */
  readonly index: number;
  /** What turns it into "≥ 0": −1 for an upper bound, or for an equality that was met from above. */
  sign: number;
  multiplier: number;
  isSettled: boolean;
}

/**
 * Minimises gᵀp + ½pᵀBp subject to the rows and to x + p being within the bounds; undefined if they contradict each
 * other. This is the dual active-set method of Goldfarb and Idnani (1983) in whitened coordinates: it starts from the
 * quasi-Newton step −B⁻¹g, which is all the work when nothing is in the way, and takes in one broken condition at a time.
 */
export function quadraticStep(
  hessian: QuasiHessian,
  gradient: Float64Array,
  x: Float64Array,
  bounds: Bounds,
  rows: readonly LinearConstraint[] = [],
): QuadraticStep | undefined {
  const conditions: Inequality[] = rows.map((row, index) => ({
    ...row,
    index,
    sign: 1,
    multiplier: 0,
    isSettled: false,
  }));
  for (let index = 0; index < x.length; index++) {
    const [lower, upper] = [bounds.lower[index], bounds.upper[index]];
    const common = { index, isEquality: lower === upper, slack: 0, multiplier: 0, isSettled: false };
    if (lower > -Infinity) conditions.push({ ...common, sign: 1, value: x[index] - lower });
    if (upper < Infinity && upper > lower) conditions.push({ ...common, sign: -1, value: x[index] - upper });
  }
  const program = new DualActiveSet(hessian, gradient, conditions);
  if (!program.solve()) return undefined;
  const held = program.active.filter(({ normal }) => !normal);
  const step = program.step.map((move, j) => clamp(move, bounds.lower[j] - x[j], bounds.upper[j] - x[j]));
  for (const { index, value } of held) step[index] = -value;
  return {
    step,
    multipliers: Float64Array.from(rows, (_, i) => conditions[i].sign * conditions[i].multiplier),
    activeRows: program.active.filter(({ normal }) => normal).map(({ index }) => index),
    held: held.map(({ index }) => index),
  };
}

class DualActiveSet {
  readonly active: Inequality[] = [];
  step: Float64Array;
  /** The whitened step, and the whitened normals of the active conditions. */
  private readonly z: Float64Array;
  private readonly basis = new Basis();

  constructor(
    private readonly hessian: QuasiHessian,
    gradient: Float64Array,
    private readonly conditions: readonly Inequality[],
  ) {
    this.z = hessian.solveTransposed(gradient.map((entry) => -entry));
    this.step = hessian.solve(this.z.slice());
  }

  solve(): boolean {
    if (this.conditions.length === 0) return true;
    const roots = this.hessian.roots();
    // The method is finite in exact arithmetic; the cap ends a cycle that rounding might cause.
    for (let turns = 10 * this.conditions.length; turns >= 0; turns--) {
      const next = this.conditions.find((each) => each.isEquality && !each.isSettled) ?? this.mostBroken(roots);
      if (!next) return true;
      if (!this.enforce(next)) return false;
      this.refine();
    }
    return false;
  }

  private margin({ sign, value, normal, index }: Inequality): number {
    return sign * (value + (normal ? dot(normal, this.step) : this.step[index]));
  }

  private mostBroken(roots: Float64Array): Inequality | undefined {
    let [worst, most]: [Inequality | undefined, number] = [undefined, 0];
    for (const condition of this.conditions) {
      const margin = condition.isSettled ? 0 : this.margin(condition);
      if (margin >= -16 * Number.EPSILON * Math.abs(condition.value)) continue;
      const reach = condition.normal?.reduce((sum, a, j) => sum + Math.abs(a) / roots[j], 0);
      const distance = -margin / (reach ?? 1 / roots[condition.index]);
      if (distance > most) [worst, most] = [condition, distance];
    }
    return worst;
  }

  /** Raises a broken condition's multiplier until it is met, dropping each active one whose multiplier runs out. */
  private enforce(condition: Inequality): boolean {
    const { active, basis } = this;
    if (condition.isEquality && this.margin(condition) > 0) condition.sign = -1;
    const normal = this.whitenedNormal(condition);
    let gap = -this.margin(condition);
    for (;;) {
      condition.isSettled = true;
      const split = basis.project(normal);
      if (split.distance === 0 && gap <= condition.slack && condition.multiplier === 0) return true;
      const rates = basis.weights(split.along);
      const lives = active.map((each, k) => (rates[k] > 0 && !each.isEquality ? each.multiplier / rates[k] : Infinity));
      const full = split.distance > 0 ? gap / split.distance / split.distance : Infinity;
      const raise = Math.min(full, ...lives);
      if (!(raise < Infinity)) return !condition.normal && gap <= 1e-9 * Math.abs(condition.value);
      for (const [k, each] of active.entries()) each.multiplier -= raise * rates[k];
      condition.multiplier += raise;
      if (split.distance > 0) addScaled(this.z, raise, split.remainder);
      if (raise === full) {
        basis.append(split);
        active.push(condition);
        return true;
      }
      gap *= 1 - raise / full;
      this.drop(lives.indexOf(raise));
    }
  }

  private drop(k: number): void {
    this.active.splice(k, 1)[0].multiplier = 0;
    this.basis.remove(k);
    for (const each of this.conditions) each.isSettled &&= each.isEquality || this.active.includes(each);
  }

  /** The step is what is left of a far longer one, so it is put back on the active conditions after the cancellation. */
  private refine(): void {
    this.step = this.hessian.solve(this.z.slice());
    const correction = new Float64Array(this.z.length);
    this.basis.shift(
      correction,
      this.active.map((each) => -this.margin(each)),
    );
    addScaled(this.z, 1, correction);
    addScaled(this.step, 1, this.hessian.solve(correction));
  }

  private whitenedNormal({ normal, index, sign }: Inequality): Float64Array {
    const signed = normal?.map((entry) => sign * entry) ?? new Float64Array(this.z.length).fill(sign, index, index + 1);
    return this.hessian.solveTransposed(signed);
  }
}
