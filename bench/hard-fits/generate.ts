// One simulated hard fit: few rows, a weak signal or nearly degenerate parameters, in random units, under any cost.
import type { FitSpec } from "../../dist/index.js";
import type { Random } from "../../src/math/random.js";
import { CURVES, DENSITIES, type Family, PROBABILITIES } from "./families.js";

export interface HardFit {
  readonly name: string;
  readonly data: Record<string, number[]>;
  readonly spec: FitSpec;
  readonly family: Family;
  readonly truth: readonly number[];
  /** The cost that `fit` should report, as a function of the family's own parameters. */
  readonly cost: (p: readonly number[]) => number;
  /** The rise of that cost at one standard error. */
  readonly errorDef: number;
}

type Simulation = Pick<HardFit, "data" | "cost"> & { readonly spec: Partial<FitSpec>; readonly errorDef?: number };
type Simulator = (family: Family, truth: readonly number[], random: Random) => Simulation;

const between = (random: Random, low: number, high: number): number => low + (high - low) * random.uniform();
const logBetween = (random: Random, low: number, high: number): number => low * (high / low) ** random.uniform();
const sum = (values: readonly number[], term: (value: number, k: number) => number): number =>
  values.reduce((total, value, k) => total + term(value, k), 0);
const deviance = (count: number, mean: number): number =>
  mean < 0 ? NaN : 2 * (mean - count + (count > 0 ? count * Math.log(count / mean) : 0));

export function drawParameters({ ranges }: Family, random: Random): number[] {
  return ranges.map(([low, high]) => between(random, low, high));
}

/** From three more rows than parameters up to 40, evenly spaced or at random. */
function positions({ ranges }: Family, random: Random): number[] {
  const rows = Math.round(logBetween(random, ranges.length + 3, 40));
  const isEven = random.uniform() < 0.5;
  return Array.from({ length: rows }, (_, k) => (k + (isEven ? 0.5 : random.uniform())) / rows);
}

function measurements(loss: (residual: number) => number, spec: Partial<FitSpec>, isWeighted = true): Simulator {
  return (family, truth, random) => {
    const [x, sigma, unit] = [
      positions(family, random),
      logBetween(random, 0.003, 0.15),
      logBetween(random, 1e-6, 1e6),
    ];
    const noise = (): number => random.normal() * (spec.loss && random.uniform() < 0.1 ? 15 : 1);
    const y = x.map((at) => family.curve(at, truth) + sigma * noise());
    const errorDef = isWeighted ? 1 : (sigma * unit) ** 2;
    return {
      data: { x, y: y.map((value) => value * unit) },
      spec: { ...spec, ...(isWeighted && { sigma: sigma * unit }) },
      cost: (p) => errorDef * sum(x, (at, k) => loss((y[k] - family.curve(at, p)) / sigma)),
      errorDef,
    };
  };
}

function counts(cost: "poisson" | "pearson"): Simulator {
  return (family, truth, random) => {
    const [x, exposure] = [positions(family, random), logBetween(random, cost === "poisson" ? 10 : 100, 3000)];
    const y = x.map((at) => random.poisson(exposure * family.curve(at, truth)));
    const term = (count: number, mean: number): number =>
      cost === "poisson" ? deviance(count, mean) : mean > 0 ? (count - mean) ** 2 / mean : NaN;
    return {
      data: { x, y },
      spec: { cost },
      cost: (p) => sum(x, (at, k) => term(y[k], exposure * family.curve(at, p))),
    };
  };
}

const hits: Simulator = (family, truth, random) => {
  const [x, trials] = [positions(family, random), Math.round(logBetween(random, 5, 300))];
  const y = x.map((at) => random.binomial(trials, family.curve(at, truth)));
  const term = (count: number, chance: number): number =>
    deviance(count, trials * chance) + deviance(trials - count, trials * (1 - chance));
  return {
    data: { x, y },
    spec: { cost: "binomial", trials },
    cost: (p) => sum(x, (at, k) => term(y[k], family.curve(at, p))),
  };
};

/** The two-point Gauss rule on 100 panels. */
const NODES = Array.from({ length: 200 }, (_, k) => ((k >> 1) + 0.5 + (k % 2 ? 0.5 : -0.5) / Math.sqrt(3)) / 100);

function events(cost: "unbinned" | "extended"): Simulator {
  return (family, truth, random) => {
    const [count, top] = [logBetween(random, 40, 300), 1.1 * Math.max(...NODES.map((at) => family.curve(at, truth)))];
    const x: number[] = [];
    while (x.length < count) {
      const at = random.uniform();
      if (top * random.uniform() < family.curve(at, truth)) x.push(at);
    }
    // With a free overall size, the extended cost is the plain one plus a constant.
    const constant = cost === "extended" ? 2 * x.length * (1 - Math.log(x.length)) : 0;
    const ofShape = (p: readonly number[]): number => {
      const heights = NODES.map((at) => family.curve(at, p));

      const total = sum(heights, (height) => height) / NODES.length;
      // The judge has no answer for a density that is negative, or too sharp for its rule.
      const isSound = heights.every((height) => height >= 0) && x.every((at) => family.curve(at, p) < 30 * total);
      return isSound ? -2 * sum(x, (at) => Math.log(family.curve(at, p) / total)) : NaN;
    };
    return { data: { x }, spec: { cost }, cost: (p) => ofShape(p) + constant };
  };
}

const square = (residual: number): number => residual ** 2;
const huber = (residual: number): number => (Math.abs(residual) <= 1 ? residual ** 2 : 2 * Math.abs(residual) - 1);

const COSTS: readonly (readonly [name: string, Simulator, Readonly<Record<string, Family>>])[] = [
  ["chi2", measurements(square, {}), CURVES],
  ["unweighted", measurements(square, {}, false), CURVES],
  ["huber", measurements(huber, { loss: "huber" }), CURVES],
  ["cauchy", measurements((residual) => Math.log1p(residual ** 2), { loss: "cauchy" }), CURVES],
  ["poisson", counts("poisson"), CURVES],
  ["pearson", counts("pearson"), CURVES],
  ["chi2", measurements(square, {}), CURVES],
  ["binomial", hits, PROBABILITIES],
  ["unbinned", events("unbinned"), DENSITIES],
  ["extended", events("extended"), DENSITIES],
];

export function generate(random: Random): HardFit {
  const [costName, simulate, families] = COSTS[random.integer(COSTS.length)];
  const [name, family] = Object.entries(families)[random.integer(Object.keys(families).length)];
  const truth = drawParameters(family, random);
  const { data, spec, cost, errorDef = 1 } = simulate(family, truth, random);
  const unit = logBetween(random, 1e-6, 1e6);
  // A density in other units of x is divided by that unit at every event.
  const offset = data.y ? 0 : 2 * data.x.length * Math.log(unit);
  const model = costName === "extended" ? `size*(${family.formula})` : family.formula;
  return {
    name: `${costName} ${name}`,
    data: { ...data, x: data.x.map((at) => at * unit) },
    spec: { ...spec, model, x: "x", ...(!data.y && { range: [0, unit] }) },
    family,
    truth,
    cost: (p) => cost(p) + offset,
    errorDef,
  };
}
