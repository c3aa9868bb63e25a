import type { Opaque } from "../graph/node.js";

/** A relative error of a first derivative that is not worth another try. */
const GOOD_ENOUGH = 2e-10;
/** The share of a function's value by which a step should move it, if the function is straight that far. */
const WANTED_CHANGE = 2e-5;
/** So few rows may all lie at inflections, so their third differences are looked at too. */
const FEW_ROWS = 3;
/** A rounded product with an argument, as in sin(w·x), adds noise; a difference, as in x − mean, does not. This hedges. */
const MOST_AMPLIFICATION = 500;
const MOST_TRIES = 12;
/** The first step from an argument of 0, which tells nothing of its scale. Growing is safer than shrinking. */
const STEP_FROM_ZERO = 1e-18;

/** What one step showed, as the largest magnitudes over the rows. */
interface Trial {
  readonly step: number;
  readonly first: number;
  readonly second: number;
  readonly size: number;
  /** The rounding error of one value. */
  readonly noise: number;
}

/**
 * Evaluates a function, or a partial derivative of it, on the first `count` rows of its arguments.
 * A derivative is given the function's own value as one more argument.
 */
export function evaluateCall(opaque: Opaque, args: readonly Float64Array[], count: number, out: Float64Array): void {
  if (opaque.wrt.length === 0) {
    const point = new Float64Array(args.length);
    for (let row = 0; row < count; row++) out[row] = opaque.fn(loadRow(point, args, row));
    return;
  }
  const differences = new Differences(opaque, args, out);
  // A parameter's step suits the whole block. A variable may span many scales, so each row gets its own.
  const isUniform = opaque.wrt.every((k) => args[k].subarray(0, count).every((value) => value === args[k][0]));
  if (isUniform) differences.differentiate(0, count);
  else for (let row = 0; row < count; row++) differences.differentiate(row, row + 1);
}

function loadRow(point: Float64Array, args: readonly Float64Array[], row: number): Float64Array {
  for (let k = 0; k < point.length; k++) point[k] = args[k][row];
  return point;
}

/** The relative error of a central difference: truncation, judged by the curvature, and rounding. */
function errorOf({ first, second, noise }: Trial): number {
  if (!Number.isFinite(first)) return Infinity;
  const truncation = second > 4 * noise ? Math.min(1, second / first) ** 2 / 6 : 0;
  return truncation + (first > 10 * noise ? noise / first : 0.1);
}

/** The step that would balance truncation against rounding. */
function betterStep({ step, first, second, size, noise }: Trial, centre: number): number {
  if (!Number.isFinite(first)) return step / 1e3;
  const isCurved = second > 4 * noise;
  if (first <= noise && !isCurved)
    return Math.max(step, Math.min(1e6 * step, 0.1 * Math.max(Math.abs(centre), size, 1)));
  const balanced = isCurved ? Math.cbrt((3 * noise) / (second * Math.min(1, second / first))) : Infinity;
  return step * Math.min(balanced, Math.max(1, (WANTED_CHANGE * size) / first), 1e6);
}

/** Derivatives of a function by differences, on runs of rows. */
class Differences {
  private readonly opaque: Opaque;
  private readonly args: readonly Float64Array[];
  private readonly out: Float64Array;
  private readonly point: Float64Array;
  /** The second difference that went with the latest slope. */
  private bend = 0;

  constructor(opaque: Opaque, args: readonly Float64Array[], out: Float64Array) {
    this.opaque = opaque;
    this.args = args;
    this.out = out;
    this.point = new Float64Array(args.length - 1);
  }

  differentiate(from: number, to: number): void {
    const { wrt, steps } = this.opaque;
    // Rounding weighs more at higher orders: the best step grows from ε^(1/3) to ε^(1/(order + 2)) of the scale.
    const widening = Number.EPSILON ** (1 / (wrt.length + 2) - 1 / 3);
    if (wrt.length === 1 && steps[wrt[0]] === undefined) {
      this.fitStep(wrt[0], from, to);
      return;
    }
    const chosen = new Map([...new Set(wrt)].map((k) => [k, steps[k] ?? widening * this.fitStep(k, from, to)]));
    const partial = wrt.reduce((inner, k) => () => this.slope(inner, k, chosen.get(k) as number), this.value);
    for (let row = from; row < to; row++) {
      loadRow(this.point, this.args, row);
      this.out[row] = partial();
    }
  }

  /** A probe may leave the function's domain, and throwing is one way for it to say so. */
  private readonly value = (): number => {
    try {
      return this.opaque.fn(this.point);
    } catch {
      return NaN;
    }
  };

  /** Finds a step for argument k, and leaves the first derivatives that it gives in `out`. */
  private fitStep(k: number, from: number, to: number): number {
    const centre = this.args[k][from];
    let latest = this.tryStep(k, Math.cbrt(Number.EPSILON) * Math.abs(centre) || STEP_FROM_ZERO, from, to);
    let best = latest;
    let tooLong = Infinity;
    for (let tries = 1; tries < MOST_TRIES && errorOf(best) > GOOD_ENOUGH; tries++) {
      let step = Math.max(betterStep(latest, centre), Number.EPSILON * Math.abs(centre));
      const shrinks = step < latest.step;
      if (shrinks) tooLong = latest.step;
      else if (step >= tooLong / 2) step = Math.sqrt(latest.step * tooLong);
      if (!(Math.abs(Math.log2(step / latest.step)) > 1)) break;
      latest = this.tryStep(k, step, from, to);
      if (errorOf(latest) < errorOf(best)) best = latest;
      else if (shrinks && errorOf(best) < 1e-3) break; // What looked like curvature is noise.
    }
    if (best !== latest) this.tryStep(k, best.step, from, to);
    return best.step;
  }

  private tryStep(k: number, step: number, from: number, to: number): Trial {
    const values = this.args[this.point.length];
    let [first, second, size] = [0, 0, 0];
    const noise = (): number =>
      Number.EPSILON *
      Math.max(size, Math.min((first / step) * Math.abs(this.args[k][from]), MOST_AMPLIFICATION * size));
    for (let row = from; row < to; row++) {
      this.out[row] = NaN;
      if (!Number.isFinite(values[row])) continue;
      loadRow(this.point, this.args, row);
      this.out[row] = this.slope(this.value, k, step, values[row]);
      first = Math.max(first, Math.abs(this.out[row] * step));
      second = Math.max(second, Math.abs(this.bend));
      size = Math.max(size, first, Math.abs(values[row]));
      if (to - from > FEW_ROWS) continue;
      const third = 2 * step * Math.abs(this.slope(this.value, k, 2 * step, values[row]) - this.out[row]);
      if (third > 8 * noise()) second = Math.max(second, Math.sqrt(third * first));
    }
    return { step, first, second, size, noise: noise() };
  }

  /** The central difference of `f` along argument k, or the three-point one-sided one where a side is not finite. */
  private slope(f: () => number, k: number, wantedStep: number, value?: number): number {
    const centre = Math.abs(this.point[k]);
    const step = centre + wantedStep - centre;
    const above = this.shifted(f, k, step);
    const below = this.shifted(f, k, -step);
    if (Number.isFinite(above) === Number.isFinite(below)) {
      this.bend = above - 2 * (value ?? 0) + below;
      return (above - below) / (2 * step);
    }
    const [near, signedStep] = Number.isFinite(above) ? [above, step] : [below, -step];
    const here = value ?? f();
    this.bend = this.shifted(f, k, 2 * signedStep) - 2 * near + here;
    return (near - here - this.bend / 2) / signedStep;
  }

  private shifted(f: () => number, k: number, shift: number): number {
    const centre = this.point[k];
    this.point[k] = centre + shift;
    const result = f();
    this.point[k] = centre;
    return result;
  }
}
