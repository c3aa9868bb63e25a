// Calls of JavaScript functions in a graph, and their derivatives by finite differences. The step is found by trial, to
// balance the truncation error against the rounding error.

import type { OpaqueFunction } from "../graph/node.js";

/** The search for a step stops once the estimated relative error of the first derivative is below this. */
const TARGET_ERROR = 2e-10;
/**
 * A step grows only until it changes the function by this fraction of its value, which leaves about 11 good digits.
 * That bounds the step where the function looks linear.
 */
const TARGET_RELATIVE_CHANGE = 2e-5;
/**
 * With this many rows or fewer, all may lie at inflection points, where the second difference misses the truncation
 * error. Third differences are then checked too.
 */
const MAX_ROWS_FOR_THIRD_DIFFERENCE = 3;
/**
 * Caps the assumed rounding noise, in units of ε·|f|. Rounding a product with an argument, as in sin(w·x), adds noise
 * of ε·|w·∂f/∂w|; a difference, as in x − mean, adds none. The two cannot be told apart, so the cap is a compromise.
 */
const MAX_NOISE_AMPLIFICATION = 500;
/** The most trial steps for one argument. One trial can rescale the step by up to 10⁶. */
const MAX_TRIALS = 12;
/**
 * The first trial step for an argument that is 0, and so has no scale. It is tiny, as growing is safer than shrinking.
 */
const STEP_FROM_ZERO = 1e-18;

/** The result of one trial step. Each magnitude is the largest over the rows. */
interface StepTrial {
  readonly step: number;
  /** The first difference, |f′|·step. */
  readonly first: number;
  /** The second difference, |f″|·step². */
  readonly second: number;
  /** |f|, or the first difference if that is larger. */
  readonly magnitude: number;
  /** The rounding error of one value. */
  readonly noise: number;
}

/**
 * Evaluates a function, or a partial derivative of it, on the first `count` rows of its arguments.
 * A derivative is given the function's own value as one more argument.
 */
export function evaluateCall(
  opaque: OpaqueFunction,
  args: readonly Float64Array[],
  count: number,
  out: Float64Array,
): void {
  if (opaque.wrt.length === 0) {
    const point = new Float64Array(args.length);
    for (let row = 0; row < count; row++) out[row] = opaque.fn(loadRow(point, args, row));
    return;
  }
  const differentiator = new CallDifferentiator(opaque, args, out);
  // A parameter is the same in all rows, so one step serves the block. A variable may span many orders of magnitude, so
  // each row gets its own step.
  const isUniform = opaque.wrt.every((k) => args[k].subarray(0, count).every((value) => value === args[k][0]));
  if (isUniform) differentiator.differentiate(0, count);
  else for (let row = 0; row < count; row++) differentiator.differentiate(row, row + 1);
}

function loadRow(point: Float64Array, args: readonly Float64Array[], row: number): Float64Array {
  for (let k = 0; k < point.length; k++) point[k] = args[k][row];
  return point;
}

/** The estimated relative error of a central difference: truncation, inferred from the curvature, plus rounding. */
function relativeErrorOf({ first, second, noise }: StepTrial): number {
  if (!Number.isFinite(first)) return Infinity;
  const truncation = second > 4 * noise ? Math.min(1, second / first) ** 2 / 6 : 0;
  return truncation + (first > 10 * noise ? noise / first : 0.1);
}

/** The step that would balance truncation against rounding. */
function betterStep({ step, first, second, magnitude, noise }: StepTrial, centre: number): number {
  if (!Number.isFinite(first)) return step / 1e3;
  const isCurved = second > 4 * noise;
  if (first <= noise && !isCurved)
    return Math.max(step, Math.min(1e6 * step, 0.1 * Math.max(Math.abs(centre), magnitude, 1)));
  const balanced = isCurved ? Math.cbrt((3 * noise) / (second * Math.min(1, second / first))) : Infinity;
  return step * Math.min(balanced, Math.max(1, (TARGET_RELATIVE_CHANGE * magnitude) / first), 1e6);
}

/** Finite-difference derivatives of a function, on ranges of rows. */
class CallDifferentiator {
  private readonly opaque: OpaqueFunction;
  private readonly args: readonly Float64Array[];
  private readonly out: Float64Array;
  private readonly point: Float64Array;
  /** The second difference from the latest call of `derivative`. */
  private secondDifference = 0;

  constructor(opaque: OpaqueFunction, args: readonly Float64Array[], out: Float64Array) {
    this.opaque = opaque;
    this.args = args;
    this.out = out;
    this.point = new Float64Array(args.length - 1);
  }

  differentiate(from: number, to: number): void {
    const { wrt, steps } = this.opaque;
    // Rounding matters more at higher orders: the best relative step grows from ε^(1/3) to ε^(1/(order + 2)).
    const widening = Number.EPSILON ** (1 / (wrt.length + 2) - 1 / 3);
    if (wrt.length === 1 && steps[wrt[0]] === undefined) {
      this.chooseStep(wrt[0], from, to);
      return;
    }
    const chosen = new Map([...new Set(wrt)].map((k) => [k, steps[k] ?? widening * this.chooseStep(k, from, to)]));
    const partial = wrt.reduce((inner, k) => () => this.derivative(inner, k, chosen.get(k) as number), this.value);
    for (let row = from; row < to; row++) {
      loadRow(this.point, this.args, row);
      this.out[row] = partial();
    }
  }

  /** The function at `point`. A step may leave its domain, so an exception counts as NaN. */
  private readonly value = (): number => {
    try {
      return this.opaque.fn(this.point);
    } catch {
      return NaN;
    }
  };

  /** Finds a step for argument k, and leaves the first derivatives that it gives in `out`. */
  private chooseStep(k: number, from: number, to: number): number {
    const centre = this.args[k][from];
    let latest = this.tryStep(k, Math.cbrt(Number.EPSILON) * Math.abs(centre) || STEP_FROM_ZERO, from, to);
    let best = latest;
    let tooLong = Infinity;
    for (let tries = 1; tries < MAX_TRIALS && relativeErrorOf(best) > TARGET_ERROR; tries++) {
      let step = Math.max(betterStep(latest, centre), Number.EPSILON * Math.abs(centre));
      const shrinks = step < latest.step;
      if (shrinks) tooLong = latest.step;
      else if (step >= tooLong / 2) step = Math.sqrt(latest.step * tooLong);
      if (!(Math.abs(Math.log2(step / latest.step)) > 1)) break;
      latest = this.tryStep(k, step, from, to);
      if (relativeErrorOf(latest) < relativeErrorOf(best)) best = latest;
      else if (shrinks && relativeErrorOf(best) < 1e-3) break; // What looked like curvature is noise.
    }
    if (best !== latest) this.tryStep(k, best.step, from, to);
    return best.step;
  }

  private tryStep(k: number, step: number, from: number, to: number): StepTrial {
    const values = this.args[this.point.length];
    let [first, second, magnitude] = [0, 0, 0];
    const noise = (): number =>
      Number.EPSILON *
      Math.max(magnitude, Math.min((first / step) * Math.abs(this.args[k][from]), MAX_NOISE_AMPLIFICATION * magnitude));
    for (let row = from; row < to; row++) {
      this.out[row] = NaN;
      if (!Number.isFinite(values[row])) continue;
      loadRow(this.point, this.args, row);
      this.out[row] = this.derivative(this.value, k, step, values[row]);
      first = Math.max(first, Math.abs(this.out[row] * step));
      second = Math.max(second, Math.abs(this.secondDifference));
      magnitude = Math.max(magnitude, first, Math.abs(values[row]));
      if (to - from > MAX_ROWS_FOR_THIRD_DIFFERENCE) continue;
      const third = 2 * step * Math.abs(this.derivative(this.value, k, 2 * step, values[row]) - this.out[row]);
      if (third > 8 * noise()) second = Math.max(second, Math.sqrt(third * first));
    }
    return { step, first, second, magnitude, noise: noise() };
  }

  /** The central difference of `f` along argument k, or the three-point one-sided one where a side is not finite. */
  private derivative(f: () => number, k: number, wantedStep: number, value?: number): number {
    const centre = Math.abs(this.point[k]);
    const step = centre + wantedStep - centre;
    const above = this.shifted(f, k, step);
    const below = this.shifted(f, k, -step);
    if (Number.isFinite(above) === Number.isFinite(below)) {
      this.secondDifference = above - 2 * (value ?? 0) + below;
      return (above - below) / (2 * step);
    }
    const [near, signedStep] = Number.isFinite(above) ? [above, step] : [below, -step];
    const here = value ?? f();
    this.secondDifference = this.shifted(f, k, 2 * signedStep) - 2 * near + here;
    return (near - here - this.secondDifference / 2) / signedStep;
  }

  private shifted(f: () => number, k: number, shift: number): number {
    const centre = this.point[k];
    this.point[k] = centre + shift;
    const result = f();
    this.point[k] = centre;
    return result;
  }
}
