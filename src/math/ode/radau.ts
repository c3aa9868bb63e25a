// The implicit method Radau IIA with five stages: order 9, and L-stable (Hairer and Wanner, Solving Ordinary Differential
// Equations II, section IV.8). Sensitivities share the states' matrix in the Newton iteration.
import type { ErrorNorm } from "./error-norm.js";
import { ShiftedLU } from "./shifted-lu.js";
import { RADAU } from "./tables.js";
import { componentAt, type StepPolynomial, type TrialStep, type VectorField, vectorAt } from "./vector-field.js";

const STAGES = RADAU.nodes.length;
const [NODES, DENSE, EIGENVALUES, TO_EIGENBASIS, FROM_EIGENBASIS] = [
  RADAU.nodes,
  RADAU.dense,
  RADAU.eigenvalues,
  RADAU.toEigenbasis,
  RADAU.fromEigenbasis,
].map((table) => Float64Array.from(table));

const MAX_ITERATIONS = 10;
/** The error that the Newton iteration may leave, as a fraction of that allowed in the step. */
const NEWTON_TOLERANCE = 0.03;
/** The fraction of the step, between two nodes, at which the polynomial is about furthest from the solution. */
const CHECK_POINT = 0.72;

/** The stages in one eigenvector of the method, and the matrix of their equation. */
interface Mode {
  readonly lu: ShiftedLU;
  readonly re: Float64Array;
  readonly im: Float64Array;
}

export class Radau {
  /** The estimate of the error falls with this power of the step. */
  readonly order = STAGES + 1;
  /** Each stage less the start of the step, one vector after another; its rate; and its latest correction. */
  private readonly increments: Float64Array;
  private readonly rates: Float64Array;
  private readonly rateViews: readonly Float64Array[];
  private readonly corrections: Float64Array;
  private readonly coefficients: Float64Array;
  private readonly modes: readonly Mode[];
  private readonly end: Float64Array;
  private readonly point: Float64Array;
  private readonly re: Float64Array;
  private readonly im: Float64Array;

  /** The caller keeps the `jacobian` at the start of the step. */
  constructor(
    private readonly field: VectorField,
    private readonly norm: ErrorNorm,
    private readonly jacobian: Float64Array,
  ) {
    const { width, states } = field;
    const vectors = (count: number): Float64Array => new Float64Array(count * width);
    [this.increments, this.rates, this.corrections] = [STAGES, STAGES, STAGES].map(vectors);
    [this.end, this.point, this.re, this.im] = [1, 1, 1, 1].map(vectors);
    this.coefficients = vectors(STAGES + 1);
    this.rateViews = Array.from(NODES, (_, j) => this.rates.subarray(j * width, (j + 1) * width));
    this.modes = Array.from({ length: EIGENVALUES.length / 2 }, () => ({
      lu: new ShiftedLU(states),
      re: vectors(1),
      im: vectors(1),
    }));
  }

  /** The `previous` step gives the first guess of the stages. */
  attempt(z: Float64Array, h: number, previous: StepPolynomial | undefined): TrialStep {
    this.modes.forEach(({ lu }, k) => lu.factor(this.jacobian, EIGENVALUES[2 * k] / h, EIGENVALUES[2 * k + 1] / h));
    this.predict(z, h, previous);
    const hasConverged = this.iterate(z, h);
    const polynomial = this.collocationPolynomial(z, h);
    return { polynomial, end: this.end, error: hasConverged ? this.errorOf(polynomial) : NaN };
  }

  private predict(z: Float64Array, h: number, previous: StepPolynomial | undefined): void {
    const { increments } = this;
    const { width, time } = this.field;
    for (let j = 0; j < STAGES; j++) {
      const at = z[time] + NODES[j] * h;
      for (let c = 0; c < time; c++) increments[j * width + c] = previous ? componentAt(previous, c, at) - z[c] : 0;
      increments[j * width + time] = NODES[j] * h;
    }
    this.modes.forEach(({ re, im }, k) => this.transform(increments, k, re, im));
  }

  /** The simplified Newton iteration. False if it diverges or is too slow. */
  private iterate(z: Float64Array, h: number): boolean {
    const { field, norm, increments, corrections, point, end } = this;
    const { width } = field;
    for (let iteration = 0, before = NaN; iteration < MAX_ITERATIONS; iteration++) {
      for (let j = 0; j < STAGES; j++) {
        for (let c = 0; c < width; c++) point[c] = z[c] + increments[j * width + c];
        field.rates(point, this.rateViews[j]);
      }
      corrections.fill(0);
      for (let k = 0; k < this.modes.length; k++) this.correct(k, h);
      for (let at = 0; at < increments.length; at++) increments[at] += corrections[at];
      for (let c = 0; c < width; c++) end[c] = z[c] + increments[(STAGES - 1) * width + c];
      norm.weigh(z, end, h);
      let size = 0;
      for (let j = 0; j < STAGES; j++) size = Math.max(size, norm.of(corrections, j * width));
      const rate = size / before;
      if (size <= NEWTON_TOLERANCE || (rate < 1 && (size * rate) / (1 - rate) <= NEWTON_TOLERANCE)) return true;
      // A correction of the states reaches their sensitivities an iteration later, so the first few may grow.
      if (!(size < Infinity) || (iteration > 2 && rate > 0.9)) return false;
      before = size;
    }
    return false;
  }

  /** Solves (λ/h − J)·ΔW = T⁻¹F − (λ/h)·W for eigenvalue k, and adds T·ΔW to the corrections. */
  private correct(k: number, h: number): void {
    const { re, im, corrections } = this;
    const { width, time, states } = this.field;
    const { lu, re: modeRe, im: modeIm } = this.modes[k];
    const shiftRe = EIGENVALUES[2 * k] / h;
    const shiftIm = EIGENVALUES[2 * k + 1] / h;
    this.transform(this.rates, k, re, im);
    for (let c = 0; c < time; c++) {
      re[c] -= shiftRe * modeRe[c] - shiftIm * modeIm[c];
      im[c] -= shiftRe * modeIm[c] + shiftIm * modeRe[c];
    }
    for (let block = 0; block < time; block += states) lu.solve(re, im, block);
    for (let c = 0; c < time; c++) {
      modeRe[c] += re[c];
      modeIm[c] += im[c];
    }
    for (let j = 0; j < STAGES; j++) {
      const a = FROM_EIGENBASIS[2 * (k * STAGES + j)];
      const b = FROM_EIGENBASIS[2 * (k * STAGES + j) + 1];
      for (let c = 0; c < time; c++) corrections[j * width + c] += a * re[c] - b * im[c];
    }
  }

  /** The part of a vector for each stage that lies along eigenvector k. */
  private transform(stages: Float64Array, k: number, re: Float64Array, im: Float64Array): void {
    const { width, time } = this.field;
    const weights = TO_EIGENBASIS;
    const first = 2 * k * STAGES;
    const end = first + 2 * STAGES;
    for (let c = 0; c < time; c++) {
      let a = 0;
      let b = 0;
      for (let w = first, at = c; w < end; w += 2, at += width) {
        a += weights[w] * stages[at];
        b += weights[w + 1] * stages[at];
      }
      re[c] = a;
      im[c] = b;
    }
  }

  private collocationPolynomial(z: Float64Array, h: number): StepPolynomial {
    const { increments, coefficients } = this;
    const { width, time } = this.field;
    coefficients.fill(0).set(z);
    for (let power = 1; power <= STAGES; power++) {
      for (let j = 0; j < STAGES; j++) {
        const weight = DENSE[(power - 1) * STAGES + j];
        for (let c = 0; c < width; c++) coefficients[power * width + c] += weight * increments[j * width + c];
      }
    }
    return { from: z[time], h, degree: STAGES, width, coefficients };
  }

  /**
   * The defect f(u) − u′ of the polynomial u between two nodes, times (λ/h − J)⁻¹. The usual estimate takes the defect at
   * the start of the step, and misses the error of the dense output in a stiff state that follows a moving equilibrium.
   */
  private errorOf(polynomial: StepPolynomial): number {
    const { field, point, re, im } = this;
    const at = polynomial.from + CHECK_POINT * polynomial.h;
    field.rates(vectorAt(polynomial, at, point), re);
    for (let c = 0; c < field.time; c++) re[c] -= componentAt(polynomial, c, at, 1);
    im.fill(0);
    for (let block = 0; block < field.time; block += field.states) this.modes[0].lu.solve(re, im, block);
    return this.norm.of(re);
  }
}
