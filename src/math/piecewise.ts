/** A polynomial of degree at most 3 on each interval between ascending knots. */
export class PiecewiseCubic {
  /** `coefficients` holds four for each interval, by rising power of the distance from its left knot. */
  private constructor(
    private readonly knots: Float64Array,
    private readonly coefficients: Float64Array,
    /** The values below and above the knots. */
    private readonly outside: readonly [number, number],
  ) {}

  /** Straight lines between the points, and 0 outside them. */
  static polyline(x: Float64Array, y: Float64Array): PiecewiseCubic {
    const coefficients = new Float64Array(4 * (x.length - 1));
    for (let i = 0; i < x.length - 1; i++) coefficients.set([y[i], (y[i + 1] - y[i]) / (x[i + 1] - x[i])], 4 * i);
    return new PiecewiseCubic(x, coefficients, [0, 0]);
  }

  /** The not-a-knot spline, constant beyond its ends. Through three points it is a parabola, and through two a line. */
  static spline(x: Float64Array, y: Float64Array): PiecewiseCubic {
    const widths = x.subarray(1).map((knot, i) => knot - x[i]);
    const secants = widths.map((width, i) => (y[i + 1] - y[i]) / width);
    const slopes = notAKnotSlopes(widths, secants);
    const coefficients = new Float64Array(4 * widths.length);
    widths.forEach((width, i) => {
      const excess = (slopes[i] + slopes[i + 1] - 2 * secants[i]) / width;
      coefficients.set([y[i], slopes[i], (secants[i] - slopes[i]) / width - excess, excess / width], 4 * i);
    });
    return new PiecewiseCubic(x, coefficients, [y[0], y[y.length - 1]]);
  }

  /** The derivative of some order, 0 for the value. */
  at(x: number, order: number): number {
    const { knots, coefficients } = this;
    if (Number.isNaN(x)) return x;
    if (x < knots[0] || x > knots[knots.length - 1]) return order > 0 ? 0 : this.outside[x < knots[0] ? 0 : 1];
    let low = 0;
    for (let high = knots.length - 1; high - low > 1; ) {
      const middle = (low + high) >>> 1;
      if (knots[middle] <= x) low = middle;
      else high = middle;
    }
    let sum = 0;
    for (let power = 3; power >= order; power--)
      sum = sum * (x - knots[low]) + FALLING_FACTORIALS[order][power] * coefficients[4 * low + power];
    return sum;
  }
}

/** power!/(power − order)!, by order and power. */
const FALLING_FACTORIALS = [
  [1, 1, 1, 1],
  [0, 1, 2, 3],
  [0, 0, 2, 6],
  [0, 0, 0, 6],
];

/** The slopes at the knots, from a tridiagonal system (de Boor, A Practical Guide to Splines, chapter IV). */
function notAKnotSlopes(h: Float64Array, secants: Float64Array): Float64Array {
  const n = h.length;
  if (n === 1) return Float64Array.of(secants[0], secants[0]);
  if (n === 2) {
    const middle = (h[1] * secants[0] + h[0] * secants[1]) / (h[0] + h[1]);
    return Float64Array.of(2 * secants[0] - middle, middle, 2 * secants[1] - middle);
  }
  const [below, diagonal, above, slopes] = Array.from({ length: 4 }, () => new Float64Array(n + 1));
  for (let i = 1; i < n; i++) {
    [below[i], diagonal[i], above[i]] = [h[i], 2 * (h[i - 1] + h[i]), h[i - 1]];
    slopes[i] = 3 * (h[i] * secants[i - 1] + h[i - 1] * secants[i]);
  }
  // The third derivative is continuous across the second knot from each end.
  const atEnd = (outer: number, inner: number): number => {
    const both = h[outer] + h[inner];
    return ((h[outer] + 2 * both) * h[inner] * secants[outer] + h[outer] ** 2 * secants[inner]) / both;
  };
  [diagonal[0], above[0], slopes[0]] = [h[1], h[0] + h[1], atEnd(0, 1)];
  [below[n], diagonal[n], slopes[n]] = [h[n - 1] + h[n - 2], h[n - 2], atEnd(n - 1, n - 2)];
  for (let i = 1; i <= n; i++) {
    const factor = below[i] / diagonal[i - 1];
    diagonal[i] -= factor * above[i - 1];
    slopes[i] -= factor * slopes[i - 1];
  }
  for (let i = n; i >= 0; i--) slopes[i] = (slopes[i] - (i < n ? above[i] * slopes[i + 1] : 0)) / diagonal[i];
  return slopes;
}
