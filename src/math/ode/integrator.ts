// Chooses the length of each step, and between the explicit and the implicit method.
import { scratch } from "../scratch.js";
import { clamp, maxAbs } from "../vector.js";
import { DormandPrince } from "./dormand-prince.js";
import { ErrorNorm } from "./error-norm.js";
import { Radau } from "./radau.js";
import type { StepPolynomial, TrialStep, VectorField } from "./vector-field.js";

export interface IntegratorOptions {
  /** The relative error allowed in one step. */
  readonly tolerance: number;
  /** About how far it is to go from a time of 0. Negative to go backwards. */
  readonly reach: number;
  readonly longestStep: number;
  /** A step that is short beside the time to the first row. */
  readonly openingStep: number;
  /** See `ErrorNorm`. */
  readonly blockScales: readonly number[];
}

/** The longest first step, as a fraction of the reach. */
const FIRST_STEP = 1 / 64;
/** A step of this fraction of the time, or of the opening step, is negligible. */
const SHORT_STEP = 1e-13;
/** The fraction that is tried of the step that would just meet the tolerance. */
const SAFETY = 0.8;
/** The explicit method looks for stiffness once in this many attempts, and so does the implicit one for its end. */
const CHECK_INTERVAL = 8;
/**
 * The product of the step and the Jacobian's spectral radius. An explicit step that follows the fastest mode accurately
 * stays below the first; stability alone would allow about 6. Below the second, an implicit step gains nothing.
 */
const STIFF_FROM = 2;
const STIFF_UNTIL = 1;
/** Up to this product, a step needs no check to be accurate. */
const SLOW_UNTIL = 0.1;

export class Integrator {
  /** The steps tried so far. */
  attempts = 0;
  isStiff = false;
  private h: number;
  private previous: StepPolynomial | undefined;
  private readonly norm: ErrorNorm;
  private readonly jacobian: Float64Array;
  private readonly explicit: DormandPrince;
  private implicit: Radau | undefined;

  /** `z` is the solution, which each step moves on. */
  constructor(
    private readonly field: VectorField,
    readonly z: Float64Array,
    private readonly options: IntegratorOptions,
  ) {
    this.norm = new ErrorNorm(field, options.tolerance, options.blockScales);
    this.jacobian = scratch(field.states ** 2);
    this.explicit = new DormandPrince(field, this.norm);
    this.h = this.firstStep();
  }

  get shortStep(): number {
    return SHORT_STEP * Math.max(this.options.openingStep, Math.abs(this.z[this.field.time]));
  }

  /** To be called once `z` or the field has been changed. */
  restart(): void {
    this.previous = undefined;
    this.h = Math.max(this.h, 1000 * this.shortStep);
  }

  /** Takes one step, which ends at the time `until` or before. Undefined if no step is short enough. */
  step(until: number): StepPolynomial | undefined {
    const { field, z, norm } = this;
    const time = z[field.time];
    const hasUnusedStates = norm.record(z);
    let { openingStep } = this.options;
    for (let wasRejected = false; this.h > 4 * Number.EPSILON * Math.abs(time) + 1e-280; wasRejected = true) {
      if (++this.attempts % CHECK_INTERVAL === 0) this.chooseMethod();
      else if (this.isStiff && !wasRejected) this.linearize();
      const length = Math.min(this.h, this.options.longestStep);
      const isLast = 1.01 * length >= Math.abs(until - time);
      // The step is one that the time can take exactly.
      const end = isLast ? until : time + Math.sign(this.options.reach) * length;
      const method = this.isStiff ? (this.implicit ??= new Radau(field, norm, this.jacobian)) : this.explicit;
      norm.isOpening = Math.abs(end - time) <= Math.max(openingStep, this.shortStep);
      const trial = method.attempt(z, end - time, this.previous);
      if (hasUnusedStates && norm.isOpening && trial.error <= 1 && !this.isSlow(trial)) {
        openingStep = Math.abs(end - time) / 2;
        continue;
      }
      const factor = Number.isNaN(trial.error) ? 0.25 : SAFETY * Math.exp(-Math.log(trial.error) / method.order);
      const next = Math.abs(end - time) * clamp(factor, 0.1, wasRejected ? 1 : 8);
      this.h = isLast && trial.error <= 1 ? Math.max(next, length) : next;
      if (!(trial.error <= 1)) continue;
      z.set(trial.end);
      z[field.time] = end;
      const { from, h, degree, width, coefficients } = trial.polynomial;
      const kept = scratch(coefficients.length);
      kept.set(coefficients);
      return (this.previous = { from, h, degree, width, coefficients: kept });
    }
    return undefined;
  }

  /** A twentieth of the time in which the fastest state would change by its own size. */
  private firstStep(): number {
    const { field, z } = this;
    const rates = scratch(field.width);
    field.rates(z, rates);
    let step = FIRST_STEP * Math.abs(this.options.reach);
    for (let i = 0; i < field.states; i++) step = Math.min(step, 0.05 * Math.abs(z[i] / rates[i]) || Infinity);
    return Math.max(step, this.shortStep);
  }

  /** Whether a step in which some states went unchecked is too short for any mode of the solution to do much. */
  private isSlow({ polynomial: { h }, end }: TrialStep): boolean {
    if (Math.abs(h) <= this.shortStep) return true;
    this.linearize(end);
    const isSlow = Math.abs(h) * spectralRadius(this.jacobian, this.field.states) <= SLOW_UNTIL;
    this.linearize();
    return isSlow;
  }

  private linearize(z = this.z): void {
    const { field, jacobian } = this;
    field.jacobian(z, jacobian);
    // The slope of a root at 0 is infinite. The Newton iteration needs only an approximation.
    for (let at = 0; at < jacobian.length; at++) if (!Number.isFinite(jacobian[at])) jacobian[at] = 0;
    this.norm.estimateRounding(z, jacobian);
  }

  private chooseMethod(): void {
    this.linearize();
    if (this.previous === undefined) return;
    const stiffness = Math.abs(this.previous.h) * spectralRadius(this.jacobian, this.field.states);
    this.isStiff = stiffness > (this.isStiff ? STIFF_UNTIL : STIFF_FROM);
  }
}

const POWER_ITERATIONS = 12;

/** By power iteration. The first half of the iterations, which depend on the states' units, do not count. */
function spectralRadius(matrix: Float64Array, n: number): number {
  let vector = new Float64Array(n);
  let product = new Float64Array(n);
  for (let i = 0; i < n; i++) vector[i] = 1 / (i + Math.SQRT2);
  let logGrowth = 0;
  for (let iteration = 0; iteration < POWER_ITERATIONS; iteration++) {
    for (let i = 0; i < n; i++) {
      let sum = 0;
      for (let j = 0; j < n; j++) sum += matrix[i * n + j] * vector[j];
      product[i] = sum;
    }
    const growth = maxAbs(product);
    if (growth === 0) return 0;
    for (let i = 0; i < n; i++) product[i] /= growth;
    [vector, product] = [product, vector];
    if (2 * iteration >= POWER_ITERATIONS) logGrowth += Math.log(growth);
  }
  return Math.exp((2 * logGrowth) / POWER_ITERATIONS);
}
