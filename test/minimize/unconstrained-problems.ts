// Problems of Moré, Garbow and Hillstrom, "Testing unconstrained optimization software" (1981), with their starts.
// `minima` are the local minima that the paper lists, to its six digits.

const upTo = (n) => Array.from({ length: n }, (_, i) => i + 1);
const sum = (n, term) => `(${upTo(n).map(term).join(" + ") || 0})`;

function problem(name, start, residuals, minima = [0]) {
  return {
    name,
    objective: residuals.map((residual) => `(${residual})^2`).join(" + "),
    start: Object.fromEntries(start.map((value, j) => [`x${j + 1}`, value])),
    minima,
  };
}

const neighbour = (j, n) => (j < 1 || j > n ? "0" : `x${j}`);
const grid = (n) => upTo(n).map((i) => i / (n + 1));
const rosenbrock = (k) => [`10*(x${k + 2} - x${k + 1}^2)`, `1 - x${k + 1}`];
const powell = (k) => {
  const [a, b, c, d] = upTo(4).map((j) => `x${k + j}`);
  return [`${a} + 10*${b}`, `sqrt(5)*(${c} - ${d})`, `(${b} - 2*${c})^2`, `sqrt(10)*(${a} - ${d})^2`];
};
const watson = (n) => [
  ...upTo(29).map((i) => {
    const slope = sum(n - 1, (j) => `${j * (i / 29) ** (j - 1)}*x${j + 1}`);
    return `${slope} - ${sum(n, (j) => `${(i / 29) ** (j - 1)}*x${j}`)}^2 - 1`;
  }),
  "x1",
  "x2 - x1^2 - 1",
];
const chebyshev = (i, z) => (i === 0 ? "1" : i === 1 ? z : `(2*${z}*${chebyshev(i - 1, z)} - ${chebyshev(i - 2, z)})`);
const weighted = sum(10, (j) => `${j}*(x${j} - 1)`);
const GAUSSIAN = [0.3989, 0.3521, 0.242, 0.1295, 0.054, 0.0175, 0.0044, 0.0009];

export const UNCONSTRAINED = [
  problem("Rosenbrock", [-1.2, 1], rosenbrock(0)),
  problem(
    "Freudenstein-Roth",
    [0.5, -2],
    ["x1 - 13 + ((5 - x2)*x2 - 2)*x2", "x1 - 29 + ((x2 + 1)*x2 - 14)*x2"],
    [0, 48.9842],
  ),
  problem("Powell badly scaled", [0, 1], ["1e4*x1*x2 - 1", "exp(-x1) + exp(-x2) - 1.0001"]),
  problem("Brown badly scaled", [1, 1], ["x1 - 1e6", "x2 - 2e-6", "x1*x2 - 2"]),
  problem(
    "Beale",
    [1, 1],
    [1.5, 2.25, 2.625].map((y, i) => `${y} - x1*(1 - x2^${i + 1})`),
  ),
  problem(
    "Jennrich-Sampson",
    [0.3, 0.4],
    upTo(10).map((i) => `${2 + 2 * i} - exp(${i}*x1) - exp(${i}*x2)`),
    [124.362],
  ),
  problem(
    "Gaussian",
    [0.4, 1, 0],
    upTo(15).map((i) => `x1*exp(-x2*(${(8 - i) / 2} - x3)^2/2) - ${GAUSSIAN[Math.abs(8 - i)]}`),
    [1.12793e-8],
  ),
  problem(
    "Gulf",
    [5, 2.5, 0.15],
    upTo(20).map((i) => `exp(-((${25 + (-50 * Math.log(i / 100)) ** (2 / 3)} - x2)^2)^(x3/2)/x1) - ${i / 100}`),
  ),
  problem(
    "Box",
    [0, 10, 20],
    upTo(10).map((i) => `exp(-${i / 10}*x1) - exp(-${i / 10}*x2) - x3*(exp(-${i / 10}) - exp(-${i}))`),
  ),
  problem("Powell singular", [3, -1, 0, 1], powell(0)),
  problem(
    "Wood",
    [-3, -1, -3, -1],
    [...rosenbrock(0), "sqrt(90)*(x4 - x3^2)", "1 - x3", "sqrt(10)*(x2 + x4 - 2)", "(x2 - x4)/sqrt(10)"],
  ),
  problem(
    "Brown-Dennis",
    [25, 5, -5, -1],
    upTo(20).map((i) => `(x1 + ${i / 5}*x2 - exp(${i / 5}))^2 + (x3 + x4*sin(${i / 5}) - cos(${i / 5}))^2`),
    [85822.2],
  ),
  problem(
    "Biggs EXP6",
    [1, 2, 1, 1, 1, 1],
    upTo(13).map((i) => {
      const t = i / 10;
      return `x3*exp(-${t}*x1) - x4*exp(-${t}*x2) + x6*exp(-${t}*x5) - exp(-${t}) + 5*exp(-10*${t}) - 3*exp(-4*${t})`;
    }),
  ),
  problem("Watson 6", Array(6).fill(0), watson(6), [2.28767e-3]),
  problem("Watson 9", Array(9).fill(0), watson(9), [1.39976e-6]),
  problem(
    "Extended Rosenbrock",
    upTo(10).map((j) => (j % 2 ? -1.2 : 1)),
    [0, 2, 4, 6, 8].flatMap(rosenbrock),
  ),
  problem(
    "Extended Powell",
    upTo(3).flatMap(() => [3, -1, 0, 1]),
    [0, 4, 8].flatMap(powell),
  ),
  problem(
    "Penalty I",
    upTo(10),
    [...upTo(10).map((j) => `sqrt(1e-5)*(x${j} - 1)`), `${sum(10, (j) => `x${j}^2`)} - 0.25`],
    [7.08765e-5],
  ),
  problem(
    "Penalty II",
    Array(4).fill(0.5),
    [
      "x1 - 0.2",
      ...upTo(3).map((j) => `sqrt(1e-5)*(exp(x${j + 1}/10) + exp(x${j}/10) - exp(${j + 1}/10) - exp(${j}/10))`),
      ...upTo(3).map((j) => `sqrt(1e-5)*(exp(x${j + 1}/10) - exp(-1/10))`),
      `${sum(4, (j) => `${5 - j}*x${j}^2`)} - 1`,
    ],
    [9.37629e-6],
  ),
  problem(
    "Variably dimensioned",
    upTo(10).map((j) => 1 - j / 10),
    [...upTo(10).map((j) => `x${j} - 1`), weighted, `${weighted}^2`],
  ),
  problem(
    "Brown almost linear",
    Array(10).fill(0.5),
    [
      ...upTo(9).map((i) => `x${i} + ${sum(10, (j) => `x${j}`)} - 11`),
      `${upTo(10)
        .map((j) => `x${j}`)
        .join("*")} - 1`,
    ],
    [0, 1],
  ),
  problem(
    "Discrete boundary value",
    grid(10).map((t) => t * (t - 1)),
    grid(10).map(
      (t, i) => `2*x${i + 1} - ${neighbour(i, 10)} - ${neighbour(i + 2, 10)} + (x${i + 1} + ${t} + 1)^3/242`,
    ),
  ),
  problem(
    "Broyden tridiagonal",
    Array(10).fill(-1),
    upTo(10).map((i) => `(3 - 2*x${i})*x${i} - ${neighbour(i - 1, 10)} - 2*${neighbour(i + 1, 10)} + 1`),
  ),
  problem(
    "Broyden banded",
    Array(10).fill(-1),
    upTo(10).map((i) => {
      const band = upTo(10).filter((j) => j !== i && j >= i - 5 && j <= i + 1);
      return `x${i}*(2 + 5*x${i}^2) + 1 - (${band.map((j) => `x${j}*(1 + x${j})`).join(" + ")})`;
    }),
  ),
  problem(
    "Linear rank 1",
    Array(5).fill(1),
    upTo(10).map((i) => `${i}*${sum(5, (j) => `${j}*x${j}`)} - 1`),
    [15 / 7],
  ),
  problem(
    "Chebyquad",
    grid(8),
    upTo(8).map((i) => `${sum(8, (j) => chebyshev(i, `(2*x${j} - 1)`))}/8 + ${i % 2 ? 0 : 1 / (i * i - 1)}`),
    [3.51687e-3],
  ),
];

/** Whether a value is one of a problem's minima, to the digits published. */
export function isMinimum({ minima }, value) {
  return minima.some((minimum) => Math.abs(value - minimum) <= 1e-5 * Math.abs(minimum) + 1e-10);
}
