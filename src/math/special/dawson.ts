// Dawson's integral F(x) = exp(−x²)·∫exp(t²)dt from 0 to x. Each derivative has a series of its own, since the
// differential equation F′ = 1 − 2xF cancels at large x.

/** From this x² on, the asymptotic series is exact to rounding. */
const ASYMPTOTIC_FROM = 52;

/** DLMF 7.12.1 on the imaginary axis, differentiated term by term. */
function asymptotic(order: number, x: number): number {
  let term = 0.5 / x;
  for (let n = 1; n <= order; n++) term *= -n / x;
  let sum = term;
  for (let m = 2; m < 2 * ASYMPTOTIC_FROM && Math.abs(term) > 1e-17 * Math.abs(sum); m += 2) {
    term *= ((m + order - 1) * (m + order)) / (2 * m * x * x);
    sum += term;
  }
  return sum;
}

/**
 * F⁽²ᵐ⁾ = c·x·M(m + 1, 3/2, −x²) and F⁽²ᵐ⁺¹⁾ = c·M(m + 1, 1/2, −x²), with c = (−4)ᵐ·m!. After Kummer's transformation
 * (DLMF 13.2.39), all terms but the first few have one sign.
 */
function kummerSeries(order: number, x: number): number {
  const m = Math.floor(order / 2);
  const isEven = order % 2 === 0;
  const b = isEven ? 1.5 : 0.5;
  const a = b - m - 1;
  const square = x * x;
  let sum = 1;
  for (let k = 0, term = 1; Math.abs(term) > 1e-17 * Math.abs(sum); k++) {
    term *= (square * (a + k)) / ((b + k) * (k + 1));
    sum += term;
  }
  for (let k = 1; k <= m; k++) sum *= -4 * k;
  return (isEven ? x : 1) * Math.exp(-square) * sum;
}

/** The derivative of Dawson's integral of the given order; order 0 is the function. */
export function dawson(order: number, x: number): number {
  return x * x < ASYMPTOTIC_FROM ? kummerSeries(order, x) : asymptotic(order, x);
}
