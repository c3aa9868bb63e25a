// The regularised incomplete beta function Iₓ(a, b) for any arguments, with its derivatives by a and b.
import { expRemainder } from "./elementary.js";
import { betaLogDensity, betaTails } from "./incomplete.js";
import { type ShapeWeight, shapeWeight } from "./shape-weight.js";
import { type LocalShape, logOfRatio, meanBelowMode, type TailIntegrand, tailIntegral } from "./tail-integral.js";

/**
 * The shapes for which the continued fraction gives the value. Below them it may give the tail that is nearly 1, and
 * above them it takes many terms.
 */
const MIN_FRACTION_SHAPE = 0.25;
const MAX_FRACTION_SHAPE = 2000;
/** exp overflows a little above this. */
const MAX_EXPONENT = 700;

/** The score of the shape a at x, where y = 1 − x. With the arguments exchanged, it is that of b. */
function scoreAt(a: number, b: number, x: number, y: number, offset: number): number {
  return logOfRatio(x * (1 + b / (a + 1)), (b * x - a * y - y) / (a + 1)) + offset;
}

/** The weighted density at the point t whose log odds exceed those of x by v. */
class BetaTail implements TailIntegrand {
  private readonly y: number;
  private readonly startSlope: number;
  private readonly scoreA: number;
  private readonly scoreB: number;

  constructor(
    private readonly weight: ShapeWeight,
    private readonly x: number,
  ) {
    const { a, b } = weight;
    this.y = 1 - x;
    this.startSlope = a * this.y - b * x;
    this.scoreA = scoreAt(a, b, x, this.y, weight.offsetA);
    this.scoreB = scoreAt(b, a, this.y, x, weight.offsetB);
  }

  shapeAt(v: number): LocalShape {
    const { x, y, startSlope } = this;
    const { a, b } = this.weight;
    const bend = this.bend(v);
    const logOdds = Math.log(x / y) + v;
    const variance = 0.25 / Math.cosh(logOdds / 2) ** 2;
    // t − x, from whichever of t and 1 − t shrinks.
    const moved = v < 0 ? x * Math.expm1(y * v - bend) : -y * Math.expm1(-x * v - bend);
    return {
      logRatio: startSlope * v - (a + b) * bend,
      slope: startSlope - (a + b) * moved,
      curvature: (a + b) * variance,
      toBend: -Math.sign(logOdds) * Math.max(0, Math.abs(logOdds) - Math.log1p(a + b)),
    };
  }

  valueAt(v: number): number {
    const { x, y, weight } = this;
    const bend = this.bend(v);
    const ratio = Math.exp(this.startSlope * v - (weight.a + weight.b) * bend);
    return ratio * weight.at(this.scoreA + (y * v - bend), this.scoreB - (x * v + bend));
  }

  /** ln(y·exp(−xv) + x·exp(yv)), which is yv − ln(t/x) and also −xv − ln((1 − t)/y). Its linear terms cancel. */
  private bend(v: number): number {
    const { x, y } = this;
    if (Math.max(-x * v, y * v) < MAX_EXPONENT) return Math.log1p(y * expRemainder(-x * v) + x * expRemainder(y * v));
    const first = Math.log(y) - x * v;
    const second = Math.log(x) + y * v;
    return Math.max(first, second) + Math.log1p(Math.exp(-Math.abs(first - second)));
  }
}

/** ln(bx/ay). Near 0 only a difference has the right sign, and far from it the products may underflow. */
function logOddsAboveMode(a: number, b: number, x: number, y: number): number {
  const excess = (b * x - a * y) / (a * y);
  return Math.abs(excess) < 0.5 ? Math.log1p(excess) : Math.log(b) - Math.log(a) + Math.log(x / y);
}

function isInDomain(a: number, b: number, x: number): boolean {
  return a > 0 && b > 0 && a + b < Infinity && x >= 0 && x <= 1;
}

/** The derivative of Iₓ(a, b) of order `byA` by a and `byB` by b. */
export function betainc(byA: number, byB: number, a: number, b: number, x: number): number {
  if (!isInDomain(a, b, x)) return NaN;
  const whole = byA + byB === 0 ? 1 : 0;
  if (x === 0 || x === 1) return x * whole;
  const y = 1 - x;
  if (whole === 1 && Math.min(a, b) >= MIN_FRACTION_SHAPE && Math.max(a, b) <= MAX_FRACTION_SHAPE) {
    return Math.exp(betaTails(a, b, x, y).logLower);
  }
  const isLower = logOddsAboveMode(a, b, x, y) < meanBelowMode(b) - meanBelowMode(a);
  const density = Math.exp(betaLogDensity(a, b, x, y));
  if (density === 0) return isLower ? 0 : whole;
  const tail = density * tailIntegral(new BetaTail(shapeWeight(byA, byB, a, b), x), isLower ? -1 : 1);
  return isLower ? tail : whole - tail;
}

/**
 * The derivative, of order `byA` by a and `byB` by b, of x^(a − p)·(1 − x)^(b − q)/B(a, b). With p = q = 1 that is the
 * density.
 */
export function betaDensity(byA: number, byB: number, p: number, q: number, a: number, b: number, x: number): number {
  if (!isInDomain(a, b, x)) return NaN;
  const y = 1 - x;
  let density: number;
  if (x === 0) density = densityAtZero(a, b, p);
  else if (y === 0) density = densityAtZero(b, a, q);
  else density = Math.exp(betaLogDensity(a, b, x, y) - p * Math.log(x) - q * Math.log1p(-x));
  if (byA + byB === 0 || density === 0) return density;
  const weight = shapeWeight(byA, byB, a, b);
  return density * weight.at(scoreAt(a, b, x, y, weight.offsetA), scoreAt(b, a, y, x, weight.offsetB));
}

/** The limit of x^(a − p)/B(a, b) for a whole p ≥ 1. */
function densityAtZero(a: number, b: number, p: number): number {
  if (a !== p) return a > p ? 0 : Infinity;
  let inverseBeta = b;
  for (let k = 1; k < p; k++) inverseBeta *= (b + k) / k;
  return inverseBeta;
}
