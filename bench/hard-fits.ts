// How often a hard fit with no start ends above the minimum that an independent multistart finds, and says nothing.
// BENCH_RUNS sets the number of simulated fits, and BENCH_SEED the first seed.
import { fit } from "../dist/index.js";
import { Random } from "../src/math/random.js";
import { generate } from "./hard-fits/generate.js";
import { lowestCost } from "./hard-fits/judge.js";
import { printTable, target } from "./harness/table.js";

const { BENCH_RUNS = "2000", BENCH_SEED = "0" } = process.env;

/** A cost higher by more than this, in standard errors squared, is a miss. */
const TOLERANCE = 0.1;
/** The warnings that tell a user not to take the minimum on trust. */
const CAUTIONS = new Set(["poor-fit", "faint-feature", "lower-minimum", "rival-minimum", "negative-density"]);
const VERDICTS = [
  "valid, lowest",
  "not valid, lowest",
  "not valid, higher",
  "higher, with a warning",
  "silent miss",
] as const;

interface Outcome {
  readonly seed: number;
  readonly name: string;
  readonly rows: number;
  readonly excess: number;
  readonly verdict: (typeof VERDICTS)[number];
}

export async function run(): Promise<void> {
  const outcomes = Array.from({ length: Number(BENCH_RUNS) }, (_, k) => attempt(Number(BENCH_SEED) + k));
  const those = (verdict: Outcome["verdict"]): Outcome[] => outcomes.filter((each) => each.verdict === verdict);
  printTable(VERDICTS.map((verdict) => ({ verdict, fits: those(verdict).length })));
  printTable([target("silent misses", those("silent miss").length, "at most", 0)]);
  printTable(
    VERDICTS.slice(2)
      .flatMap(those)
      .map((outcome) => ({ ...outcome, seed: String(outcome.seed) })),
  );
}

function attempt(seed: number): Outcome {
  const random = new Random(seed);
  const problem = generate(random);
  const { minimum, valid, warnings } = fit(problem.data, problem.spec);
  const excess = (minimum - lowestCost(problem, random).cost) / problem.errorDef;
  const isWarned = warnings.some(({ code }) => CAUTIONS.has(code));
  const higher = !valid ? "not valid, higher" : isWarned ? "higher, with a warning" : "silent miss";
  const verdict = excess <= TOLERANCE ? (valid ? "valid, lowest" : "not valid, lowest") : higher;
  return { seed, name: problem.name, rows: problem.data.x.length, excess, verdict };
}
