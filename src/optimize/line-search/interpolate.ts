import { clamp } from "../../math/vector.js";

/** What is known of φ(α) = f(x + αp) − f(x) at one α. The slope is NaN if it was not taken. */
export interface LinePoint {
  readonly alpha: number;
  readonly phi: number;
  readonly slope: number;
}

/** The least fractions of the bracket that a trial keeps from its better end and from its worse one. */
const NEAR_MARGIN = 0.01;
const FAR_MARGIN = 0.1;
/** The fraction of the bracket that is kept when its far end is not finite. */
const RETREAT = 0.25;

/** The minimiser of the cubic with the values and slopes of a and b (Nocedal and Wright, 3.59); NaN if it has none. */
export function cubicMinimiser(a: LinePoint, b: LinePoint): number {
  const d1 = a.slope + b.slope - (3 * (a.phi - b.phi)) / (a.alpha - b.alpha);
  const scale = Math.max(Math.abs(d1), Math.abs(a.slope), Math.abs(b.slope));
  const root = scale * Math.sqrt((d1 / scale) ** 2 - (a.slope / scale) * (b.slope / scale));
  const d2 = Math.sign(b.alpha - a.alpha) * root;
  return b.alpha - ((b.alpha - a.alpha) * (b.slope + d2 - d1)) / (b.slope - a.slope + 2 * d2);
}

/** The minimiser of the parabola with a's value and slope and b's value (3.58); NaN if it has none. */
function quadraticMinimiser(a: LinePoint, b: LinePoint): number {
  const linear = a.slope * (b.alpha - a.alpha);
  const quadratic = b.phi - a.phi - linear;
  return quadratic > 0 ? a.alpha - ((b.alpha - a.alpha) * linear) / (2 * quadratic) : NaN;
}

/** A trial step strictly between a and b: the cubic's minimiser, safeguarded as in section 3.5. */
export function interpolate(a: LinePoint, b: LinePoint): number {
  const [low, high] = b.phi < a.phi || !Number.isFinite(a.phi) ? [b, a] : [a, b];
  const width = high.alpha - low.alpha;
  if (!Number.isFinite(high.phi)) return low.alpha + RETREAT * width;
  const fraction = [cubicMinimiser(low, high), quadraticMinimiser(low, high)]
    .map((alpha) => (alpha - low.alpha) / width)
    .find((candidate) => candidate >= 0 && candidate <= 1);
  return low.alpha + clamp(fraction ?? 0.5, NEAR_MARGIN, 1 - FAR_MARGIN) * width;
}
