// Standard functions with many minima, each with its usual limits and its published lowest value.
const sum = (x, term) => x.reduce((total, entry, j) => total + term(entry, j), 0);
const cube = (n, lower, upper) => Array.from({ length: n }, () => [lower, upper]);
const { sin, cos, exp, sqrt, abs, PI } = Math;

const rastrigin = (x) => sum(x, (u) => 10 + u * u - 10 * cos(2 * PI * u));
const SHEKEL = [
  [[4, 4, 4, 4], 0.1],
  [[1, 1, 1, 1], 0.2],
  [[8, 8, 8, 8], 0.2],
  [[6, 6, 6, 6], 0.4],
  [[3, 7, 3, 7], 0.4],
];
const shubert = (u) => sum([1, 2, 3, 4, 5], (k) => k * cos((k + 1) * u + k));

export const GLOBAL_PROBLEMS = {
  "Rastrigin, 2": { f: rastrigin, limits: cube(2, -5.12, 5.12), lowest: 0 },
  "Rastrigin, 10": { f: rastrigin, limits: cube(10, -5.12, 5.12), lowest: 0 },
  "Schwefel, 5": { f: (x) => sum(x, (u) => -u * sin(sqrt(abs(u)))), limits: cube(5, -500, 500), lowest: -5 * 418.9829 },
  "Ackley, 5": {
    f: (x) => 20 + Math.E - 20 * exp(-0.2 * sqrt(sum(x, (u) => u * u) / 5)) - exp(sum(x, (u) => cos(2 * PI * u)) / 5),
    limits: cube(5, -32, 32),
    lowest: 0,
  },
  "Griewank, 5": {
    f: (x) => 1 + sum(x, (u) => (u * u) / 4000) - x.reduce((product, u, j) => product * cos(u / sqrt(j + 1)), 1),
    limits: cube(5, -600, 600),
    lowest: 0,
  },
  "Michalewicz, 5": {
    f: (x) => -sum(x, (u, j) => sin(u) * sin(((j + 1) * u * u) / PI) ** 20),
    limits: cube(5, 0, PI),
    lowest: -4.687658,
  },
  "Shekel, 4": {
    f: (x) => -sum(SHEKEL, ([centre, c]) => 1 / (c + sum(x, (u, j) => (u - centre[j]) ** 2))),
    limits: cube(4, 0, 10),
    lowest: -10.1532,
  },
  "Shubert, 2": { f: ([x, y]) => shubert(x) * shubert(y), limits: cube(2, -10, 10), lowest: -186.7309 },
  "eggholder, 2": {
    f: ([x, y]) => -(y + 47) * sin(sqrt(abs(x / 2 + y + 47))) - x * sin(sqrt(abs(x - y - 47))),
    limits: cube(2, -512, 512),
    lowest: -959.6407,
  },
  "Easom, 2": {
    f: ([x, y]) => -cos(x) * cos(y) * exp(-((x - PI) ** 2) - (y - PI) ** 2),
    limits: cube(2, -100, 100),
    lowest: -1,
  },
};
