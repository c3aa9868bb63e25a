// Objectives in any number of variables that write their own gradient.

/** Moré, Garbow and Hillstrom's problem 21. Its minimum is 0, at all ones. */
export function extendedRosenbrock(x, gradient) {
  let sum = 0;
  for (let i = 0; i < x.length; i += 2) {
    const valley = x[i + 1] - x[i] * x[i];
    const gap = 1 - x[i];
    gradient[i] = -400 * x[i] * valley - 2 * gap;
    gradient[i + 1] = 200 * valley;
    sum += 100 * valley * valley + gap * gap;
  }
  return sum;
}

export const rosenbrockStart = (n) => Float64Array.from({ length: n }, (_, i) => (i % 2 ? 1 : -1.2));

/** Σx² + w² + w⁴ with w = Σ i·xᵢ/2. Its minimum is 0, at the origin. */
export function zakharov(x, gradient) {
  const w = x.reduce((sum, entry, i) => sum + ((i + 1) * entry) / 2, 0);
  x.forEach((entry, i) => (gradient[i] = 2 * entry + ((2 * w + 4 * w ** 3) * (i + 1)) / 2));
  return x.reduce((sum, entry) => sum + entry * entry, 0) + w ** 2 + w ** 4;
}
