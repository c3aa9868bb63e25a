// To first order a parameter's deviation is gᵀe, where e holds the rows' errors and g = J·C[:, j] is their influence.
// The reported variance is gᵀg, and under noise of covariance Σ it is gᵀΣg: the sandwich formula.
import { combine } from "../../covariance/factor.js";
import { dot } from "../../math/vector.js";
import type { ResidualSet } from "./residual-set.js";

/** The rows' influence on one parameter, for each data set that it enters. */
export type RowInfluence = ReadonlyMap<ResidualSet, Float64Array>;

/** A figure for each free parameter, by its index among the free ones. */
export type BySlot = ReadonlyMap<number, number>;

/** Carries a description of the noise through to the parameters. */
export class Propagation {
  /**
   * `factor` is that of the unscaled covariance. A sandwich's gives the direction of each influence, but not its size,
   * so that the share of a variance that is due to priors cannot be told.
   */
  constructor(
    private readonly sets: readonly ResidualSet[],
    private readonly factor: readonly Float64Array[],
    private readonly isSandwich: boolean,
  ) {}

  /** Each true standard error over the reported one. `excess` gives gᵀ(Σ − I)g. */
  errorRatios(excess: (influence: RowInfluence) => number): BySlot {
    return this.eachParameter((influence, variance) => Math.sqrt(Math.max(0, 1 + excess(influence) / variance)));
  }

  /** The same for noise that is independent between data sets. `varianceIn` gives gᵀΣg, or nothing where Σ = I. */
  errorRatiosBySet(varianceIn: (set: ResidualSet, g: Float64Array) => number | undefined): BySlot {
    return this.errorRatios((influence) => {
      let excess = 0;
      for (const [set, g] of influence) excess += set.rows.weight * ((varianceIn(set, g) ?? dot(g, g)) - dot(g, g));
      return excess;
    });
  }

  /** How far each parameter moves, in reported standard errors, if the rows of a data set move by `change`. */
  shifts(changes: ReadonlyMap<ResidualSet, Float64Array>): BySlot {
    return this.eachParameter((influence, variance) => {
      let shift = 0;
      for (const [set, g] of influence) {
        const change = changes.get(set);
        if (change) shift += set.rows.weight * dot(g, change);
      }
      return Math.abs(shift) / Math.sqrt(variance);
    });
  }

  private eachParameter(figure: (influence: RowInfluence, variance: number) => number): BySlot {
    const setsOf = new Map<number, ResidualSet[]>();
    for (const set of this.sets) {
      for (const slot of set.rows.slots) {
        if (!setsOf.has(slot)) setsOf.set(slot, []);
        setsOf.get(slot)?.push(set);
      }
    }
    const figures = new Map<number, number>();
    for (const [slot, sets] of setsOf) {
      const influence = new Map(sets.map((set) => [set, this.influenceOn(slot, set)]));
      let fromRows = 0;
      for (const [set, g] of influence) fromRows += set.rows.weight * dot(g, g);
      const variance = this.isSandwich ? fromRows : Math.max(fromRows, this.covariance(slot, slot));
      const value = figure(influence, variance);
      if (fromRows > 0 && Number.isFinite(value)) figures.set(slot, value);
    }
    return figures;
  }

  private influenceOn(slot: number, set: ResidualSet): Float64Array {
    const column = Float64Array.from(set.rows.slots, (other) => this.covariance(slot, other));
    return combine(set.regressors, column, set.length);
  }

  private covariance(first: number, second: number): number {
    let sum = 0;
    for (const axis of this.factor) sum += axis[first] * axis[second];
    return sum;
  }
}

/** Σ g²·variance, which is gᵀΣg for independent rows. */
export function weightedSquares(g: Float64Array, variance: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < g.length; i++) sum += g[i] ** 2 * variance[i];
  return sum;
}
