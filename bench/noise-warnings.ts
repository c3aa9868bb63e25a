// How often fits with the right noise carry a warning, how often wrong noise is noticed, and whether the warnings state
// the right size. BENCH_RUNS sets the number of simulated fits of each kind, and BENCH_SEED the seed.
import { type FitResult, prepare } from "../src/index.js";
import { quantileOf } from "../src/math/order-statistics.js";
import { Random } from "../src/math/random.js";
import { printTable, target } from "./harness/table.js";
import { RIGHT_NOISE, type Scenario, WRONG_NOISE } from "./noise/scenarios.js";

const { BENCH_RUNS = "10000", BENCH_SEED = "1" } = process.env;

type Outcome = Pick<FitResult, "warnings" | "values" | "errors" | "free">;

export function run(): void {
  const falseAlarms = Object.entries(RIGHT_NOISE).map(([name, scenario]) => {
    const outcomes = simulate(scenario);
    const codes = [...new Set(outcomes.flatMap(({ warnings }) => warnings.map(({ code }) => code)))].sort();
    const each = codes.map((code) => `${code} ${percent(outcomes, code).toFixed(2)}`).join(", ");
    return { "right noise": name, "warned, %": percent(outcomes), "by code, %": each };
  });
  printTable(falseAlarms);
  const detections = Object.entries(WRONG_NOISE).map(([name, scenario]) => {
    const outcomes = simulate(scenario);
    return {
      "wrong noise": name,
      "warned, %": percent(outcomes),
      "by its own code, %": percent(outcomes, scenario.code),
      "as poor-fit, %": percent(outcomes, "poor-fit"),
      ...(scenario.code === "outliers" ? { "true factor": "", "stated factor": "" } : factors(outcomes)),
    };
  });
  printTable(detections);
  const rateOf = (name: string): number => detections.find((row) => row["wrong noise"] === name)?.["warned, %"] ?? NaN;
  printTable([
    target("most false alarms, %", Math.max(...falseAlarms.map((row) => row["warned, %"])), "at most", 2),
    ...["hypot(0.5, 0.08*f), 50 rows", "AR(1) of 0.6, 50 rows"].map((name) =>
      target(`${name}, %`, rateOf(name), "at least", 90),
    ),
  ]);
}

function simulate(scenario: Scenario): Outcome[] {
  const [prepared, random] = [prepare(scenario.spec), new Random(Number(BENCH_SEED))];
  return Array.from({ length: Number(BENCH_RUNS) }, () => {
    const { warnings, values, errors, free } = prepared.fit(scenario.draw(random));
    return { warnings, values, errors, free };
  });
}

function percent(outcomes: readonly Outcome[], wanted?: string): number {
  const warned = outcomes.filter(({ warnings }) => warnings.some(({ code }) => code === (wanted ?? code)));
  return (100 * warned.length) / outcomes.length;
}

/** The largest ratio of a parameter's spread over the fits to its reported error, and the median of what was stated. */
function factors(outcomes: readonly Outcome[]): Record<string, number> {
  const meanOf = (term: (outcome: Outcome) => number): number =>
    outcomes.reduce((sum, outcome) => sum + term(outcome), 0) / outcomes.length;
  const ratios = outcomes[0].free.map((name) => {
    const mean = meanOf(({ values }) => values[name]);
    return Math.sqrt(meanOf(({ values }) => (values[name] - mean) ** 2) / meanOf(({ errors }) => errors[name] ** 2));
  });
  const stated = outcomes.flatMap(({ warnings }) =>
    warnings.flatMap(({ message }) => /too small by a factor of (?:about|[\d.]+ to) ([\d.]+)/.exec(message)?.[1] ?? []),
  );
  return {
    "true factor": Math.max(...ratios),
    "stated factor": quantileOf(Float64Array.from(stated, Number).sort(), 0.5),
  };
}
