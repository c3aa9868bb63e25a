// Simulated fits with right and with wrong noise, for the benchmark `noise-warnings` and for the unit tests.
import type { WarningCode } from "../../src/findings/codes.js";
import type { FitSpec } from "../../src/index.js";
import type { Random } from "../../src/math/random.js";

export interface Scenario {
  readonly spec: FitSpec;
  readonly draw: (random: Random) => Record<string, Float64Array>;
}

export interface FaultyScenario extends Scenario {
  /** The warning that names the fault, unless the fit is poor outright. */
  readonly code: WarningCode;
}

type Draw = Scenario["draw"];

const decay = (x: number): number => 100 * Math.exp(-x / 2) + 10;
const peak = (x: number): number => 5 + 50 * Math.exp(-0.5 * (x - 5) ** 2);
const logistic = (x: number): number => 1 / (1 + Math.exp(2 - 0.4 * x));

const DECAY = { model: "a*exp(-x/tau) + c", start: { a: 100, tau: 2, c: 10 }, search: "never" } as const;
const PEAK = { model: "c + h*exp(-0.5*((x - m)/w)^2)", start: { c: 5, h: 50, m: 5, w: 1 }, search: "never" } as const;
const LOGISTIC = { model: "1/(1 + exp(a - b*x))", cost: "binomial", start: { a: 2, b: 0.4 }, search: "never" } as const;
const LINE = { model: "a + b*x" };
const GROUPED = { ...DECAY, groups: { by: "g", shared: ["tau"] } };

/** Even steps from 0 to 10, each taken `repeats` times. */
function grid(places: number, repeats = 1): Float64Array {
  return Float64Array.from({ length: places * repeats }, (_, i) => (10 * Math.floor(i / repeats)) / (places - 1));
}

function rows(x: Float64Array, y: (at: number, random: Random, row: number) => number): Draw {
  return (random) => ({ x, y: x.map((at, row) => y(at, random, row)) });
}

const normal = (x: Float64Array, curve = decay, sigma: (f: number, at: number) => number = () => 2): Draw =>
  rows(x, (at, random) => curve(at) + sigma(curve(at), at) * random.normal());

const relative = (f: number): number => Math.hypot(0.5, 0.08 * f);

/** A decay with stationary AR(1) noise of standard deviation 2. */
function drifting(x: Float64Array, correlation: number): Draw {
  return (random) => {
    let error = random.normal();
    const next = (): number => (error = correlation * error + Math.sqrt(1 - correlation ** 2) * random.normal());
    return { x, y: x.map((at) => decay(at) + 2 * next()) };
  };
}

function inGroups(count: number, draw: Draw): Draw {
  return (random) => {
    const groups = Array.from({ length: count }, () => draw(random));
    const joined = (name: string): Float64Array => Float64Array.from(groups.flatMap((group) => [...group[name]]));
    return { x: joined("x"), y: joined("y"), g: joined("x").map((_, i) => Math.floor(i / groups[0].x.length)) };
  };
}

function twoColumns(first: Draw, second: Draw): Draw {
  return (random) => ({ ...first(random), z: second(random).y });
}

/** Poisson counts whose mean has a gamma distribution, so that their variance is f + f²/shape. */
function negativeBinomial(mean: number, shape: number, random: Random): number {
  let gamma = 0;
  for (let k = 0; k < shape; k++) gamma -= Math.log(1 - random.uniform());
  return random.poisson((mean * gamma) / shape);
}

const DOSES = grid(24).map((at) => 10 ** (0.6 * at - 3));
const AR_MATRIX = Array.from({ length: 30 }, (_, i) =>
  Array.from({ length: 30 }, (_, j) => 4 * 0.6 ** Math.abs(i - j)),
);

export const RIGHT_NOISE: Readonly<Record<string, Scenario>> = {
  ...Object.fromEntries(
    [8, 15, 50, 500].flatMap((count) => [
      [`decay, ${count} rows`, { spec: DECAY, draw: normal(grid(count)) }],
      [`decay, ${count} rows, sigma`, { spec: { ...DECAY, sigma: 2 }, draw: normal(grid(count)) }],
    ]),
  ),
  "line, 20 rows": { spec: LINE, draw: normal(grid(20), (x) => 1 + x) },
  "peak, 100 rows": { spec: PEAK, draw: normal(grid(100), peak) },
  "doses over six decades": {
    spec: { model: "top*x/(k + x)", start: { top: 100, k: 1 }, search: "never" },
    draw: normal(DOSES, (x) => (100 * x) / (1 + x)),
  },
  "a column of sigmas": {
    spec: { ...DECAY, sigma: "s" },
    draw: (random) => ({ ...normal(grid(50), decay, relative)(random), s: grid(50).map((x) => relative(decay(x))) }),
  },
  "errors in x": {
    spec: { ...LINE, sigma: 1, sigmaX: 0.2, start: { a: 1, b: 5 }, search: "never" },
    draw: rows(grid(40), (x, random) => 1 + 5 * (x + 0.2 * random.normal()) + random.normal()),
  },
  "a covariance matrix": { spec: { ...DECAY, yCovariance: AR_MATRIX }, draw: drifting(grid(30), 0.6) },
  "two variables": {
    spec: { model: "a + b*x + c*u" },
    draw: (random) => {
      const u = grid(40).map(() => random.uniform());
      return { ...rows(grid(40), (x, _, row) => x + 5 * u[row] + random.normal())(random), u };
    },
  },
  "8 triplicates": { spec: DECAY, draw: normal(grid(8, 3)) },
  "2 groups of 10": { spec: GROUPED, draw: inGroups(2, normal(grid(10))) },
  "6 groups of 20": { spec: GROUPED, draw: inGroups(6, normal(grid(20))) },
  "replicate responses": { spec: { ...DECAY, y: ["y", "z"] }, draw: twoColumns(normal(grid(20)), normal(grid(20))) },
  "two responses, sigma": {
    spec: { ...DECAY, model: "[a*exp(-x/tau) + c, a*(1 - exp(-x/tau))]", y: ["y", "z"], sigma: [2, 5] },
    draw: twoColumns(
      normal(grid(30)),
      normal(
        grid(30),
        (x) => 110 - decay(x),
        () => 5,
      ),
    ),
  },
  "Huber's loss": { spec: { ...DECAY, loss: "huber", lossScale: 2.7 }, draw: normal(grid(50)) },
  "Cauchy's loss, wild rows": {
    spec: { ...DECAY, loss: "cauchy", lossScale: 4.8 },
    draw: rows(grid(50), (x, random) => decay(x) + (random.uniform() < 0.08 ? 20 : 2) * random.normal()),
  },
  "the sandwich, growing noise": {
    spec: { ...DECAY, covariance: "sandwich" },
    draw: normal(grid(50), decay, relative),
  },
  "large counts": {
    spec: { ...DECAY, cost: "poisson" },
    draw: rows(grid(50), (x, random) => random.poisson(decay(x))),
  },
  "large counts, Pearson": {
    spec: { ...DECAY, cost: "pearson" },
    draw: rows(grid(50), (x, random) => random.poisson(decay(x))),
  },
  "sparse counts": {
    spec: { model: "a*exp(-x/tau)", cost: "poisson", start: { a: 4, tau: 2 }, search: "never" },
    draw: rows(grid(100), (x, random) => random.poisson(4 * Math.exp(-x / 2))),
  },
  "12 rows of 20 trials": {
    spec: { ...LOGISTIC, trials: 20 },
    draw: rows(grid(12), (x, random) => random.binomial(20, logistic(x))),
  },
  "200 single trials": {
    spec: { ...LOGISTIC, trials: 1 },
    draw: rows(grid(200), (x, random) => random.binomial(1, logistic(x))),
  },
  ...Object.fromEntries(
    (["unbinned", "poisson"] as const).map((cost): [string, Scenario] => [
      cost === "unbinned" ? "300 events" : "300 events in bins",
      {
        spec:
          cost === "unbinned"
            ? { model: "exp(-x/tau)", cost, range: [0, 10], start: { tau: 2 }, search: "never" }
            : { model: "a*exp(-x/tau)", bins: 30, range: [0, 10], start: { a: 150, tau: 2 }, search: "never" },
        draw: (random) => ({ x: grid(300).map(() => -2 * Math.log(1 - random.uniform())) }),
      },
    ]),
  ),
};

export const WRONG_NOISE: Readonly<Record<string, FaultyScenario>> = {
  "hypot(0.5, 0.08*f), 50 rows": { code: "uneven-scatter", spec: DECAY, draw: normal(grid(50), decay, relative) },
  "hypot(0.5, 0.08*f), 50 rows, one sigma": {
    code: "uneven-scatter",
    spec: { ...DECAY, sigma: 3 },
    draw: normal(grid(50), decay, relative),
  },
  "hypot(0.5, 0.08*f), a peak": { code: "uneven-scatter", spec: PEAK, draw: normal(grid(100), peak, relative) },
  "scatter that grows with x, a peak": {
    code: "uneven-scatter",
    spec: { ...PEAK, model: `${PEAK.model} + b*x`, start: { ...PEAK.start, b: 0 } },
    draw: normal(grid(100), peak, (_, x) => 0.3 * Math.exp(x / 4)),
  },
  "AR(1) of 0.6, 50 rows": { code: "correlated-residuals", spec: DECAY, draw: drifting(grid(50), 0.6) },
  "AR(1) of 0.6, 50 rows, sigma": {
    code: "correlated-residuals",
    spec: { ...DECAY, sigma: 2 },
    draw: drifting(grid(50), 0.6),
  },
  "AR(1) of 0.4, 6 groups of 30": {
    code: "correlated-residuals",
    spec: GROUPED,
    draw: inGroups(6, drifting(grid(30), 0.4)),
  },
  "sigmas short by 1.5, 50 rows": {
    code: "excess-scatter",
    spec: { ...DECAY, sigma: 2 / 1.5 },
    draw: normal(grid(50)),
  },
  "counts of variance f + f²/20, 50 rows": {
    code: "excess-scatter",
    spec: { ...DECAY, cost: "poisson" },
    draw: rows(grid(50), (x, random) => negativeBinomial(decay(x), 20, random)),
  },
  "one row in 30 off by 10 sigma": {
    code: "outliers",
    spec: DECAY,
    draw: (random) => {
      const wild = random.integer(30);
      return rows(grid(30), (x, _, row) => decay(x) + 2 * random.normal() + (row === wild ? 20 : 0))(random);
    },
  },
  "five rows in 50 off by 10 sigma": {
    code: "outliers",
    spec: DECAY,
    draw: rows(grid(50), (x, random, row) => decay(x) + 2 * random.normal() + (row % 10 === 5 ? 20 : 0)),
  },
  "12 quadruplicates that share an error": {
    code: "lack-of-fit",
    spec: DECAY,
    draw: (random) => {
      const shared = grid(12).map(() => 3 * random.normal());
      return rows(grid(12, 4), (x, _, row) => decay(x) + shared[Math.floor(row / 4)] + 2 * random.normal())(random);
    },
  },
};
