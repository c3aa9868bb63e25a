// The gamma density in ln x and the beta density in ln(x/(1 − x)) are smooth and log-concave for all shapes. So a few
// Gauss-Legendre panels integrate a tail, and the work does not grow with the shapes as that of a series does.

/** The density at some offset v from the start of the tail. */
export interface LocalShape {
  /** The logarithm of its ratio to the density at the start. */
  readonly logRatio: number;
  /** The first derivative of that logarithm by v, and minus the second. */
  readonly slope: number;
  readonly curvature: number;
  /**
   * How far it is to the bend, beyond which the log density is no longer nearly straight: positive if the bend is at
   * greater v, negative if at smaller v, and 0 within it.
   */
  readonly toBend: number;
}

export interface TailIntegrand {
  shapeAt(v: number): LocalShape;
  /** The density relative to that at the start, times a polynomial weight. */
  valueAt(v: number): number;
}

/** The positive half of the 16-point Gauss-Legendre rule. */
const NODES = [
  0.09501250983763744, 0.2816035507792589, 0.45801677765722737, 0.6178762444026438, 0.755404408355003,
  0.8656312023878318, 0.9445750230732326, 0.9894009349916499,
];
const WEIGHTS = [
  0.1894506104550685, 0.18260341504492358, 0.16915651939500254, 0.14959598881657674, 0.12462897125553388,
  0.09515851168249279, 0.062253523938647894, 0.027152459411754096,
];
/** The tail ends where the log density has fallen by this much. */
const NEGLIGIBLE_FALL = 42;
/** What the rule integrates to rounding: a fall of the log density, standard deviations, and a width in the bend. */
const PANEL_FALL = 18;
const PANEL_DEVIATIONS = 3.2;
const PANEL_IN_BEND = 1.75;
/** Only shapes below 1e-70 need more panels. The result is then NaN. */
const MAX_PANELS = 200;

function panelWidth({ logRatio, slope, curvature, toBend }: LocalShape, direction: number): number {
  const clearOfBend = PANEL_IN_BEND + Math.abs(toBend) * (toBend * direction > 0 ? 0.5 : 1.5);
  // A panel that adds little needs fewer digits.
  const slack = 1 + Math.max(0, -logRatio) / 30;
  return slack * Math.min(clearOfBend, PANEL_FALL / Math.abs(slope), PANEL_DEVIATIONS / Math.sqrt(curvature));
}

/** The integral over all v > 0 if `direction` is 1, or over all v < 0 if it is −1. */
export function tailIntegral(integrand: TailIntegrand, direction: number): number {
  let sum = 0;
  for (let panel = 0, v = 0; panel < MAX_PANELS && !Number.isNaN(sum); panel++) {
    const shape = integrand.shapeAt(v);
    if (shape.logRatio < -NEGLIGIBLE_FALL) return sum;
    const radius = panelWidth(shape, direction) / 2;
    const middle = v + direction * radius;
    for (let k = 0; k < NODES.length; k++) {
      const offset = radius * NODES[k];
      sum += radius * WEIGHTS[k] * (integrand.valueAt(middle - offset) + integrand.valueAt(middle + offset));
    }
    v = middle + direction * radius;
  }
  return NaN;
}

/**
 * Roughly ln(shape) − ψ(shape): how far the mean of the logarithm of a gamma variate lies below its mode. Either side of
 * its mean, a log-concave density has at least 1/e of its mass, so the tail that leads away from the mean is the safe one
 * to subtract from 1.
 */
export function meanBelowMode(shape: number): number {
  return 1 / shape - Math.log1p(0.5 / shape);
}

/** ln(ratio), given also ratio − 1 without cancellation. */
export function logOfRatio(ratio: number, excess: number): number {
  return excess > -0.5 ? Math.log1p(excess) : Math.log(ratio);
}
