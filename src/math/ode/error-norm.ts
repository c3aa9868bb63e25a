// The error that a step may make. It is relative to each state's own size, so that no absolute tolerance is needed.
import { scratch } from "../scratch.js";
import type { VectorField } from "./vector-field.js";

/** A state that has decayed keeps its relative accuracy down to this fraction of its peak. */
const DECAY_FLOOR = 1e-10;
/** The errors of sensitivities may be this many times larger. They then seldom shorten a step that suits the states. */
const SENSITIVITY_ALLOWANCE = 100;
/** The rounding error of a rate, in units of ε times the size of its terms. */
const ROUNDING_MARGIN = 16;
/** Keeps the allowed error above the numbers that underflow. */
const LEAST_ERROR = 1e-290;

export class ErrorNorm {
  /**
   * Set for a short step, in which the components that have always been 0 go unchecked. One that leaves 0 as a high power
   * of the time has the same relative error in any step.
   */
  isOpening = false;
  /** The largest size that each component has had. */
  private readonly peaks: Float64Array;
  /** For each state, the rounding error of its rate, and the rate at which it forgets an error. */
  private readonly noise: Float64Array;
  private readonly damping: Float64Array;
  private readonly inverseWeights: Float64Array;

  /**
   * `blockScales` turns the size of a state into a size that would matter for its sensitivity in each block: 1/|p| for
   * ∂/∂p.
   */
  constructor(
    private readonly field: VectorField,
    private readonly tolerance: number,
    private readonly blockScales: readonly number[],
  ) {
    this.peaks = scratch(field.time);
    this.inverseWeights = scratch(field.time);
    this.noise = scratch(field.states);
    this.damping = scratch(field.states);
  }

  /** Takes in the start of a step. Returns whether some state has always been 0. */
  record(z: Float64Array): boolean {
    const { peaks } = this;
    for (let c = 0; c < peaks.length; c++) if (Math.abs(z[c]) > peaks[c]) peaks[c] = Math.abs(z[c]);
    for (let i = 0; i < this.field.states; i++) if (peaks[i] === 0) return true;
    return false;
  }

  /** A state near 0 whose rate is a difference of large terms, such as a velocity at rest, is known only to their rounding. */
  estimateRounding(z: Float64Array, jacobian: Float64Array): void {
    const n = this.field.states;
    for (let i = 0; i < n; i++) {
      let terms = 0;
      for (let j = 0; j < n; j++) terms += Math.abs(jacobian[i * n + j] * z[j]) || 0;
      this.noise[i] = ROUNDING_MARGIN * Number.EPSILON * terms;
      this.damping[i] = Math.abs(jacobian[i * n + i]);
    }
  }

  /** Sets the weights for a step of length h. */
  weigh(start: Float64Array, end: Float64Array, h: number): void {
    const { peaks, inverseWeights, tolerance, blockScales, isOpening } = this;
    const n = this.field.states;
    for (let i = 0; i < n; i++) {
      const size = Math.max(Math.abs(start[i]), Math.abs(end[i])) + DECAY_FLOOR * peaks[i];
      const rounding = this.noise[i] / (1 / Math.abs(h) + this.damping[i]) || 0;
      inverseWeights[i] = isOpening && peaks[i] === 0 ? 0 : 1 / (tolerance * size + rounding + LEAST_ERROR);
      for (let block = 1, c = n + i; block < blockScales.length; block++, c += n) {
        const own = Math.max(peaks[c], Math.abs(end[c]), size * blockScales[block]);
        inverseWeights[c] =
          isOpening && peaks[c] === 0 ? 0 : 1 / (SENSITIVITY_ALLOWANCE * tolerance * own + LEAST_ERROR);
      }
    }
  }

  /** The largest weighted entry of the vector that begins at `offset`. NaN if any is. */
  of(errors: Float64Array, offset = 0): number {
    const { inverseWeights } = this;
    let largest = 0;
    for (let c = 0; c < inverseWeights.length; c++) {
      const error = Math.abs(errors[offset + c]) * inverseWeights[c];
      if (error > largest) largest = error;
      else if (!(error <= largest)) return NaN;
    }
    return largest;
  }
}
