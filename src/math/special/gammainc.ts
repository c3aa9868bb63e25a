// The regularised incomplete gamma function P(a, x) for any arguments, with its derivatives by a.
import { expRemainder } from "./elementary.js";
import { tgamma } from "./gamma.js";
import { gammaLogDensity, incompleteGamma } from "./incomplete.js";
import { type ShapeWeight, shapeWeight } from "./shape-weight.js";
import { type LocalShape, logOfRatio, meanBelowMode, type TailIntegrand, tailIntegral } from "./tail-integral.js";

/** The series and the continued fraction take up to 9√a terms. Beyond this a, quadrature is quicker. */
const MAX_SERIES_SHAPE = 2000;
/** For those shapes P rounds to 1 from this x on. Near overflow, the continued fraction might never settle. */
const SATURATED_FROM = 2 * MAX_SERIES_SHAPE;
/** Below this x the upper tail is too long for exp(v). */
const MIN_UPPER_TAIL_START = 1e-300;

function scoreAt({ a, offsetA }: ShapeWeight, x: number): number {
  return logOfRatio(x / (a + 1), (x - a - 1) / (a + 1)) + offsetA;
}

/** The weighted density at x·exp(v). */
class GammaTail implements TailIntegrand {
  private readonly score: number;

  constructor(
    private readonly weight: ShapeWeight,
    private readonly x: number,
  ) {
    this.score = scoreAt(weight, x);
  }

  shapeAt(v: number): LocalShape {
    const { x, weight } = this;
    return {
      logRatio: this.logRatio(v),
      slope: weight.a - x - x * Math.expm1(v),
      curvature: x * Math.exp(v),
      toBend: Math.max(0, -Math.log(x) - v),
    };
  }

  valueAt(v: number): number {
    return Math.exp(this.logRatio(v)) * this.weight.at(this.score + v, 0);
  }

  private logRatio(v: number): number {
    return (this.weight.a - this.x) * v - this.x * expRemainder(v);
  }
}

/** The derivative of P(a, x) by a of the given order; order 0 is P. */
export function gammainc(order: number, a: number, x: number): number {
  if (!(a > 0 && x >= 0) || (a === Infinity && x === Infinity)) return NaN;
  if (x === 0 || a === Infinity) return 0;
  const whole = order === 0 ? 1 : 0;
  if (x === Infinity) return whole;
  if (order === 0 && a <= MAX_SERIES_SHAPE) {
    return x > SATURATED_FROM ? 1 : Math.min(1, Math.exp(incompleteGamma(a, x).logLower));
  }
  const isLower = x < MIN_UPPER_TAIL_START || logOfRatio(x / a, (x - a) / a) < -meanBelowMode(a);
  const density = Math.exp(gammaLogDensity(a, x));
  if (density === 0) return isLower ? 0 : whole;
  const tail = density * tailIntegral(new GammaTail(shapeWeight(order, 0, a, Infinity), x), isLower ? -1 : 1);
  return isLower ? tail : whole - tail;
}

/** The derivative by a, of the given order, of x^(a − power)·exp(−x)/Γ(a). With a power of 1 that is the density. */
export function gammaDensity(order: number, power: number, a: number, x: number): number {
  if (!(a > 0 && x >= 0)) return NaN;
  if (a === Infinity || x === Infinity || (x === 0 && a > power)) return 0;
  const density = x === 0 ? x ** (a - power) / tgamma(a) : Math.exp(gammaLogDensity(a, x) - power * Math.log(x));
  if (order === 0 || density === 0) return density;
  const weight = shapeWeight(order, 0, a, Infinity);
  return density * weight.at(scoreAt(weight, x), 0);
}
