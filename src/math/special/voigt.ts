// The complex Voigt profile F(x) = w(z)/(σ√2π) with z = (x + iγ)/(σ√2), where w is the Faddeeva function.
// Its real part is a Gaussian convolved with a Lorentzian.

interface Complex {
  readonly re: number;
  readonly im: number;
}

const ROOT_PI = Math.sqrt(Math.PI);
/** From this |z|² on, the asymptotic series is exact to rounding. */
const ASYMPTOTIC_FROM = 49;
/** exp(−t²) at t = 0, ¼, ½, …: the nodes of two interleaved trapezoid rules of step ½. */
const WEIGHTS = Float64Array.from({ length: 27 }, (_, k) => (k === 0 ? 0.5 : Math.exp(-((k / 4) ** 2))));

/** factor·exp(−z²). */
function complexGaussian(x: number, y: number, factor: number): Complex {
  const size = factor * Math.exp((y - x) * (y + x));
  return { re: size * Math.cos(2 * x * y), im: -size * Math.sin(2 * x * y) };
}

/**
 * w(z) for |z|² < ASYMPTOTIC_FROM: the trapezoid rule on (i/π)∫exp(−t²)/(z − t)dt, plus the residue of the pole (Matta
 * and Reichel). Of the two rules it takes the one whose nodes are further from x (Hunter and Regan).
 */
function faddeeva(x: number, y: number): Complex {
  const turns = 2 * x - Math.round(2 * x);
  const isStaggered = Math.abs(turns) < 0.25;
  let re = 0;
  let im = 0;
  for (let k = isStaggered ? 1 : 0; k < WEIGHTS.length; k += 2) {
    const t = k / 4;
    const weight = WEIGHTS[k] / (((x - t) * (x - t) + y * y) * ((x + t) * (x + t) + y * y));
    re += weight * (x * x + y * y + t * t);
    im += weight * ((x - t) * (x + t) + y * y);
  }
  re *= y / Math.PI;
  im *= x / Math.PI;
  if (y > 2 * Math.PI || (y > 0.1 && x * x + y * (4 * Math.PI - y) > 42)) return { re, im };
  const growth = (isStaggered ? 1 : -1) * Math.exp(4 * Math.PI * y);
  const a = 1 + growth * Math.cos(2 * Math.PI * turns);
  const b = growth * Math.sin(2 * Math.PI * turns);
  const pole = complexGaussian(x, y, 2 / (a * a + b * b));
  return { re: re + pole.re * a - pole.im * b, im: im + pole.im * a + pole.re * b };
}

/**
 * The derivative of F of the given order, from the value at z = x + iy of a function f that obeys f′ = −2zf + i·source
 * (w does, and so does exp(−z²)). The recurrence is f⁽ⁿ⁺¹⁾ = −2z·f⁽ⁿ⁾ − 2n·f⁽ⁿ⁻¹⁾, and `unit` is σ√2.
 */
function differentiate(value: Complex, source: number, x: number, y: number, unit: number, order: number): Complex {
  let { re, im } = value;
  let restRe = 0;
  let restIm = source;
  let scale = 1 / (unit * ROOT_PI);
  for (let n = 1; n <= order; n++) {
    const nextRe = restRe - 2 * (x * re - y * im);
    const nextIm = restIm - 2 * (x * im + y * re);
    restRe = -2 * n * re;
    restIm = -2 * n * im;
    re = nextRe;
    im = nextIm;
    scale /= unit;
  }
  return { re: re * scale, im: im * scale };
}

/** The series in (σ/(x + iγ))², differentiated term by term. It holds down to σ = 0, where it is the Lorentzian. */
function asymptotic(x: number, sigma: number, gamma: number, order: number): Complex {
  const square = x * x + gamma * gamma;
  if (square === Infinity) return { re: 0, im: 0 };
  const inverseRe = x / square;
  const inverseIm = -gamma / square;
  let re = -inverseIm / Math.PI;
  let im = inverseRe / Math.PI;
  for (let n = 1; n <= order; n++) {
    const nextRe = -n * (re * inverseRe - im * inverseIm);
    im = -n * (re * inverseIm + im * inverseRe);
    re = nextRe;
  }
  const ratio = (sigma * sigma) / square;
  const ratioRe = ratio * (x * inverseRe + gamma * inverseIm);
  const ratioIm = ratio * 2 * x * inverseIm;
  let sumRe = re;
  let sumIm = im;
  for (let m = 2, size = 1; size > 1e-18 && m < 2 * ASYMPTOTIC_FROM; m += 2) {
    const factor = ((m + order) * (m + order - 1)) / m;
    const nextRe = factor * (re * ratioRe - im * ratioIm);
    im = factor * (re * ratioIm + im * ratioRe);
    re = nextRe;
    sumRe += re;
    sumIm += im;
    size *= factor * ratio;
  }
  return { re: sumRe, im: sumIm };
}

/** The derivative of F by x of the given order; order 0 is F. F is even in σ, and continued analytically to γ < 0. */
export function complexVoigt(x: number, sigma: number, gamma: number, order: number): Complex {
  const unit = Math.abs(sigma) * Math.SQRT2;
  const re = x / unit;
  const im = gamma / unit;
  if (re * re + im * im < ASYMPTOTIC_FROM) return differentiate(faddeeva(re, im), 2 / ROOT_PI, re, im, unit, order);
  const wings = asymptotic(x, sigma, gamma, order);
  if (!(im < 1 && re * re - im * im < 750)) return wings;
  // The series misses the Gaussian, which counts once near the real axis and twice below it.
  const core = differentiate(complexGaussian(re, im, im > -1 ? 1 : 2), 0, re, im, unit, order);
  return { re: wings.re + core.re, im: wings.im + core.im };
}

/** The full width at half maximum, by Newton's method from the estimate of Olivero and Longbothum. */
export function voigtWidth(sigma: number, gamma: number): number {
  if (gamma < 0) return NaN;
  const half = complexVoigt(0, sigma, gamma, 0).re / 2;
  let x = 0.5346 * gamma + Math.sqrt(0.2166 * gamma * gamma + 2 * Math.LN2 * sigma * sigma);
  for (let count = 0; count < 3; count++) {
    x -= (complexVoigt(x, sigma, gamma, 0).re - half) / complexVoigt(x, sigma, gamma, 1).re;
  }
  return 2 * x;
}
