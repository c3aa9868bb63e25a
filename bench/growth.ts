// How time and memory grow with rows, parameters, groups and the number of formulas seen. Each size has its own process.
import { Random } from "../src/math/random.js";
import { bell, evenlySpaced, gauss1, type Problem, startNear, store } from "./harness/problems.js";
import { benchFile, runToEnd } from "./harness/programs.js";
import { median, type Round } from "./harness/race.js";
import { inScratchFolder } from "./harness/scratch.js";
import { printTable, type Row, target } from "./harness/table.js";

const FORMULAS = 100_000;
const FORMULA_SECONDS = Number(process.env.BENCH_SECONDS ?? 120);
/** No right answer is this many standard errors from the truth. */
const MAX_PULL = 5;

/** A decay under a row of peaks, with 2 + 3·`count` parameters. */
function comb(count: number): Problem {
  const random = new Random(4);
  const centres = Array.from({ length: count }, (_, k) => (100 * (k + 0.5)) / count);
  const width = 15 / count;
  const truth: Record<string, number> = { b: 20, tau: 60 };
  centres.forEach((_, k) => Object.assign(truth, { [`a${k}`]: 10, [`s${k}`]: width }));
  const start = { ...startNear(truth, random) };
  for (const [k, centre] of centres.entries()) {
    truth[`m${k}`] = centre;
    start[`m${k}`] = centre + 0.2 * width;
  }
  const model = ["b*exp(-x/tau)", ...centres.map((_, k) => `a${k}*exp(-0.5*((x-m${k})/s${k})^2)`)].join(" + ");
  const curve = (x: number): number =>
    centres.reduce((sum, centre) => sum + 10 * bell(x, centre, width), truth.b * Math.exp(-x / truth.tau));
  const x = evenlySpaced(0, 100, 10_000);
  return { spec: { model, start }, truth, columns: { x }, ys: [x.map((at) => curve(at) + 0.3 * random.normal())] };
}

/** Runs of 100 rows, each with its own height, place and level; the width and the slope are shared. */
function runs(count: number): Problem {
  const random = new Random(5);
  const [own, shared] = [
    { a: 10, m: 5, c: 2 },
    { s: 1, b: 0.2 },
  ];
  const owns = Array.from({ length: count }, () => startNear(own, random));
  const run = new Float64Array(100 * count).map((_, row) => Math.floor(row / 100));
  const x = run.map((_, row) => (row % 100) / 10);
  const y = x.map((at, row) => {
    const { a, m, c } = owns[run[row]];
    return a * bell(at, m, shared.s) + c + shared.b * at + 0.3 * random.normal();
  });
  const named = owns.flatMap((values, k) => Object.entries(values).map(([name, value]) => [`${name}_${k}`, value]));
  const spec = {
    model: "a*exp(-0.5*((x-m)/s)^2) + c + b*x",
    start: { ...own, ...startNear(shared, random) },
    groups: { by: "run", shared: Object.keys(shared) },
  };
  return { spec, truth: { ...shared, ...Object.fromEntries(named) }, columns: { x, run }, ys: [y] };
}

/** Memory is that of a process that fits once. The warm time comes from another, which fits again and again. */
function measure(problem: Problem, folder: string): Record<string, number> {
  const command = store(problem, folder).ours("fit");
  const once = runToEnd(command, "\n");
  const { seconds, names, values, errors } = JSON.parse(once.output) as Round & { names: string[] };
  const pull = Math.max(...names.map((name, k) => Math.abs(values[k] - problem.truth[name]) / errors[k]));
  if (!(pull < MAX_PULL)) throw new Error(`A value is ${pull} standard errors from the truth.`);
  const repeats = Math.min(50, Math.max(3, Math.round(2 / seconds)));
  const [, ...warm] = jsonLines<Round>(runToEnd(command, "\n".repeat(1 + repeats)).output);
  return {
    rows: problem.columns.x.length,
    parameters: names.length,
    "first fit, ms": 1000 * seconds,
    "warm, ms": 1000 * median(warm.map((round) => round.seconds)),
    "peak MB": once.peakBytes / 1e6,
    "largest pull": pull,
  };
}

function jsonLines<Line>(output: string): Line[] {
  return output
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line) as Line);
}

function growRows(folder: string): Row {
  console.log("\nRows: the model of Gauss1");
  const table = [1e3, 1e4, 1e5, 1e6, 1e7].map((rows) => {
    const row = measure(gauss1(rows), folder);
    return { ...row, "ns a row": (1e6 * row["warm, ms"]) / rows, "columns MB": (16 * rows) / 1e6 };
  });
  printTable(table);
  const [million, tenMillion] = table.slice(-2).map((row) => row["ns a row"]);
  return target("time a row at 1e7 rows / at 1e6", tenMillion / million, "at most", 1.2);
}

function growFormulas(): Row {
  console.log("\nDifferent formulas, one fit of 30 rows each, in one process");
  const { output } = runToEnd([process.execPath, benchFile("ours/formulas.mjs"), `${FORMULAS}`, `${FORMULA_SECONDS}`]);
  const tenths = jsonLines<{ done: number; secondsEach: number; peakBytes: number }>(output);
  printTable(
    tenths.map(({ done, secondsEach, peakBytes }) => ({
      formulas: done,
      "ms each": 1000 * secondsEach,
      "peak MB": peakBytes / 1e6,
    })),
  );
  const { done } = tenths[tenths.length - 1];
  if (done < FORMULAS) console.log(`\nTime ran out before ${FORMULAS} formulas. BENCH_SECONDS=Infinity runs them all.`);
  const [early, late] = [tenths.slice(0, 3), tenths.slice(-3)].map((part) =>
    Math.max(...part.map(({ peakBytes }) => peakBytes)),
  );
  return target(`peak memory over ${done} formulas, last 30% / first 30%`, late / early, "at most", 1.2);
}

export async function run(): Promise<void> {
  console.log("Simulated data. A warm time is the median of 3 to 50 fits after the first.");
  console.log("A pull is a value's distance from the truth, in standard errors.");
  await inScratchFolder((folder) => {
    const linear = growRows(folder);
    console.log("\nParameters: a decay under a row of peaks");
    printTable([0, 1, 3, 6, 16, 33, 66].map((count) => measure(comb(count), folder)));
    console.log("\nGroups: 3 parameters of their own and 2 shared");
    printTable([10, 100].map((groups) => ({ groups, ...measure(runs(groups), folder) })));
    printTable([linear, growFormulas()]);
  });
}
