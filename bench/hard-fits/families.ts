// Models for hard fits. Each is written twice: as a formula for hippofit, and as a function for the judge.

export interface Family {
  readonly formula: string;
  /** For x from 0 to 1. The parameters are in the order of `ranges`. */
  readonly curve: (x: number, p: readonly number[]) => number;
  /** The true values are drawn from these, and so are the judge's starts. */
  readonly ranges: readonly (readonly [number, number])[];
}

const { exp, sin, log, abs, sqrt, max, PI } = Math;
const peak = (x: number, centre: number, width: number): number => exp(-0.5 * ((x - centre) / width) ** 2);
const [HEIGHT, LEVEL, PLACE, WIDTH, PHASE] = [
  [0.3, 1],
  [0.05, 0.5],
  [0.2, 0.8],
  [0.04, 0.2],
  [-PI, PI],
] as const;

/** All are positive at their true values, so that they also serve as the mean of counts. */
export const CURVES: Readonly<Record<string, Family>> = {
  decay: {
    formula: "a*exp(-x/t) + c",
    curve: (x, [a, t, c]) => a * exp(-x / t) + c,
    ranges: [HEIGHT, [0.08, 3], LEVEL],
  },
  "two decays": {
    formula: "a*exp(-x/t) + b*exp(-x/u)",
    curve: (x, [a, t, b, u]) => a * exp(-x / t) + b * exp(-x / u),
    ranges: [HEIGHT, [0.05, 0.3], HEIGHT, [0.2, 0.8]],
  },
  "rise and fall": {
    formula: "a*(exp(-k*x) - exp(-q*x)) + c",
    curve: (x, [a, k, q, c]) => a * (exp(-k * x) - exp(-q * x)) + c,
    ranges: [[1, 3], [1, 4], [5, 15], LEVEL],
  },
  "stretched decay": {
    formula: "a*exp(-(x/t)^b)",
    curve: (x, [a, t, b]) => a * exp(-((x / t) ** b)),
    ranges: [HEIGHT, [0.2, 1], [0.4, 2]],
  },
  "power law": { formula: "a*x^b + c", curve: (x, [a, b, c]) => a * x ** b + c, ranges: [HEIGHT, [0.2, 3], LEVEL] },
  saturation: { formula: "v*x/(k + x)", curve: (x, [v, k]) => (v * x) / (k + x), ranges: [HEIGHT, [0.02, 3]] },
  inhibition: {
    formula: "v*x/(k + x + x^2/q)",
    curve: (x, [v, k, q]) => (v * x) / (k + x + x ** 2 / q),
    ranges: [
      [1, 2],
      [0.03, 0.4],
      [0.2, 2],
    ],
  },
  hill: {
    formula: "c + a/(1 + (e/x)^n)",
    curve: (x, [c, a, e, n]) => c + a / (1 + (e / x) ** n),
    ranges: [LEVEL, HEIGHT, [0.1, 1.2], [1, 5]],
  },
  gompertz: {
    formula: "c + a*exp(-exp((m - x)/s))",
    curve: (x, [c, a, m, s]) => c + a * exp(-exp((m - x) / s)),
    ranges: [LEVEL, HEIGHT, PLACE, WIDTH],
  },
  peak: {
    formula: "a*exp(-((x - m)/s)^2/2) + c",
    curve: (x, [a, m, s, c]) => a * peak(x, m, s) + c,
    ranges: [HEIGHT, PLACE, WIDTH, LEVEL],
  },
  "line on a slope": {
    formula: "a/(1 + ((x - m)/g)^2) + c + d*x",
    curve: (x, [a, m, g, c, d]) => a / (1 + ((x - m) / g) ** 2) + c + d * x,
    ranges: [HEIGHT, PLACE, WIDTH, LEVEL, [0, 0.5]],
  },
  doublet: {
    formula: "a*exp(-((x - m)/s)^2/2) + b*exp(-((x - n)/s)^2/2) + c",
    curve: (x, [a, m, b, n, s, c]) => a * peak(x, m, s) + b * peak(x, n, s) + c,
    ranges: [HEIGHT, [0.3, 0.48], HEIGHT, [0.52, 0.7], [0.05, 0.12], LEVEL],
  },
  wave: {
    formula: "a*sin(w*x + p) + c",
    curve: (x, [a, w, p, c]) => a * sin(w * x + p) + c,
    ranges: [[0.2, 0.5], [3, 25], PHASE, [0.55, 1]],
  },
  "damped wave": {
    formula: "a*exp(-x/t)*sin(w*x + p) + c",
    curve: (x, [a, t, w, p, c]) => a * exp(-x / t) * sin(w * x + p) + c,
    ranges: [[0.3, 0.5], [0.3, 2], [6, 25], PHASE, [0.55, 1]],
  },
  corner: {
    formula: "c + b*max(x - k, 0)",
    curve: (x, [c, b, k]) => c + b * max(x - k, 0),
    ranges: [LEVEL, [0.5, 2], PLACE],
  },
  vee: {
    formula: "c + b*abs(x - k) + d*x",
    curve: (x, [c, b, k, d]) => c + b * abs(x - k) + d * x,
    ranges: [LEVEL, [0.5, 2], PLACE, [0, 0.4]],
  },
  resonance: {
    formula: "a/sqrt((x^2 - w^2)^2 + (g*x)^2)",
    curve: (x, [a, w, g]) => a / sqrt((x ** 2 - w ** 2) ** 2 + (g * x) ** 2),
    ranges: [
      [0.03, 0.1],
      [0.3, 0.8],
      [0.08, 0.4],
    ],
  },
};

export const PROBABILITIES: Readonly<Record<string, Family>> = {
  logit: {
    formula: "1/(1 + exp((m - x)/s))",
    curve: (x, [m, s]) => 1 / (1 + exp((m - x) / s)),
    ranges: [PLACE, WIDTH],
  },
  "log-log": { formula: "1 - exp(-(x/t)^k)", curve: (x, [t, k]) => 1 - exp(-((x / t) ** k)), ranges: [PLACE, [1, 4]] },
  guessing: {
    formula: "g + (1 - g)/(1 + exp((m - x)/s))",
    curve: (x, [g, m, s]) => g + (1 - g) / (1 + exp((m - x) / s)),
    ranges: [[0.1, 0.5], PLACE, WIDTH],
  },
  plateau: {
    formula: "e/(1 + (m/x)^n)",
    curve: (x, [e, m, n]) => e / (1 + (m / x) ** n),
    ranges: [
      [0.6, 0.95],
      [0.2, 0.6],
      [2, 6],
    ],
  },
};

/** Shapes on x from 0 to 1, with no overall size. */
export const DENSITIES: Readonly<Record<string, Family>> = {
  lifetime: {
    formula: "exp(-x/t) + b",
    curve: (x, [t, b]) => exp(-x / t) + b,
    ranges: [
      [0.08, 0.3],
      [0.02, 0.2],
    ],
  },
  bump: {
    formula: "a*exp(-((x - m)/s)^2/2) + exp(-k*x)",
    curve: (x, [a, m, s, k]) => a * peak(x, m, s) + exp(-k * x),
    ranges: [[1, 4], PLACE, [0.04, 0.1], [0.5, 3]],
  },
  "log-normal": {
    formula: "exp(-(log(x/m)/s)^2/2)/x",
    curve: (x, [m, s]) => peak(log(x / m), 0, s) / x,
    ranges: [PLACE, [0.2, 0.8]],
  },
  beats: {
    formula: "exp(-x/t)*(1 + v*cos(w*x))",
    curve: (x, [t, v, w]) => exp(-x / t) * (1 + v * Math.cos(w * x)),
    ranges: [
      [0.3, 1],
      [0.5, 0.9],
      [10, 30],
    ],
  },
};
