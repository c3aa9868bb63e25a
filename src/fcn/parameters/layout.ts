/** The free parameters of one curve. */
export interface LocalLayout {
  /** Their positions among the curve's own parameters. */
  readonly free: readonly number[];
  /** Their slots in x. */
  readonly slots: readonly number[];
}

/**
 * The map between the three numberings of parameters. An *index* counts all independent parameters of the fit. A
 * *slot* counts the free ones, as in the vector x that a solver sees. An *own* position counts those of one curve.
 */
export class ParameterLayout {
  private readonly slotOfIndex: number[];

  /** Slot k holds the parameter with the index `free[k]`, of `count` in all. */
  constructor(
    count: number,
    readonly free: readonly number[],
  ) {
    this.slotOfIndex = new Array<number>(count).fill(-1);
    for (let slot = 0; slot < free.length; slot++) this.slotOfIndex[free[slot]] = slot;
  }

  /** −1 for a parameter that is not free. */
  slotOf(index: number): number {
    return this.slotOfIndex[index];
  }

  /** For a curve whose own parameters have these indices. */
  local(indices: readonly number[]): LocalLayout {
    const free: number[] = [];
    const slots: number[] = [];
    for (let own = 0; own < indices.length; own++) {
      if (this.slotOf(indices[own]) < 0) continue;
      free.push(own);
      slots.push(this.slotOf(indices[own]));
    }
    return { free, slots };
  }

  /** Writes x into the values of all parameters, and returns those. */
  scatter(x: Float64Array, values: Float64Array): Float64Array {
    for (let slot = 0; slot < x.length; slot++) values[this.free[slot]] = x[slot];
    return values;
  }
}
