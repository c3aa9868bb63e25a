// The command line from start to exit: a large file against pandas and scipy, and a small one against Node's own start.
import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { gauss1, type Problem, peaks, type Values } from "./harness/problems.js";
import { benchFile, type Command, python, runToEnd } from "./harness/programs.js";
import { available, ROUNDS, type Runner, race } from "./harness/race.js";
import { inScratchFolder } from "./harness/scratch.js";
import { printStandings, speedTargets } from "./harness/standings.js";
import { printTable, type Row, target } from "./harness/table.js";

function writeCsv({ columns: { x }, ys: [y] }: Problem, path: string): string {
  writeFileSync(path, `x,y\n${Array.from(x, (at, row) => `${at.toFixed(6)},${y[row].toFixed(6)}\n`).join("")}`);
  return path;
}

function hippofit({ spec: { model, start } }: Problem, path: string): Command {
  const pairs = Object.entries(start).map(([name, value]) => `${name}=${value}`);
  return [process.execPath, benchFile("../dist/cli.js"), "fit", path, "--model", model, "--start", pairs.join()];
}

/** A round is a whole process. One that prints JSON gives its values and errors, as lists or by name. */
function wholeProcess(command: Command): Runner {
  return {
    round() {
      const { seconds, peakBytes, output } = runToEnd(command);
      const { values = {}, errors = {} }: Record<string, Values> = output.startsWith("{") ? JSON.parse(output) : {};
      return { seconds, peakBytes, values: Object.values(values), errors: Object.values(errors) };
    },
  };
}

async function largeFile(folder: string): Promise<Row[]> {
  console.log("A million simulated rows from a CSV file, fitted with the model of Gauss1 on one thread");
  const problem = gauss1(1e6);
  const path = writeCsv(problem, join(folder, "large.csv"));
  const pandas = (variant: string) => () =>
    python("csv_fit.py", ["pandas", "scipy"], [variant, path, ...Object.values(problem.spec.start).map(String)]);
  const peers = available({ "pandas, scipy": pandas("differences"), "pandas, scipy, Jacobian": pandas("jacobian") });
  const standings = await race(
    { hippofit: [...hippofit(problem, path), "--threads", "1", "--json"], ...peers },
    wholeProcess,
  );
  printStandings(standings, ({ peakBytes }) => ({ "peak MB": peakBytes / 1e6 }));
  const [ours, ...theirs] = Array.from(standings.values(), ({ peakBytes }) => peakBytes);
  const leanest = theirs.length > 0 ? Math.min(...theirs) : NaN;
  return [
    ...speedTargets(standings, "hippofit", { pandas: 2 }),
    target("peak memory of hippofit / the leanest peer", ours / leanest, "at most", 1),
  ];
}

async function smallFile(folder: string): Promise<Row[]> {
  const rounds = 4 * ROUNDS;
  console.log(`\n100 simulated rows, to the printed report of a valid fit: medians of ${rounds} rounds taken in turns`);
  const problem = peaks(1);
  const path = writeCsv(problem, join(folder, "small.csv"));
  const commands = { hippofit: hippofit(problem, path), "node -e 0": [process.execPath, "-e", "0"] };
  const standings = await race(commands, wholeProcess, rounds);
  const [ours, bare] = standings.values();
  printTable(
    Array.from(standings, ([program, { seconds, peakBytes }]) => ({
      program,
      ms: 1000 * seconds,
      "peak MB": peakBytes / 1e6,
    })),
  );
  return [target("ms more than node -e 0, on 100 rows", 1000 * (ours.seconds - bare.seconds), "at most", 150)];
}

export async function run(): Promise<void> {
  await inScratchFolder(async (folder) => printTable([...(await largeFile(folder)), ...(await smallFile(folder))]));
}
