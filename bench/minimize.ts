// minimize beside scipy and liblbfgs. Stopping rules differ, so each side is counted up to its first value that is a
// published minimum (to 1e-5 of it, or 1e-10 of zero). An evaluation is one value with its gradient.
import { minimize, prepareMinimize } from "../dist/index.js";
import { extendedRosenbrock, rosenbrockStart } from "../test/minimize/large-problems.js";
import { isMinimum, UNCONSTRAINED } from "../test/minimize/unconstrained-problems.js";
import { type Command, compiled, type Missing, python, runToEnd } from "./harness/programs.js";
import { inScratchFolder } from "./harness/scratch.js";
import { printTable, type Row, target } from "./harness/table.js";

const SIZE = 100_000;
const ACCURACY = 1e-10;
const PAIRS = [
  ["bfgs", "BFGS"],
  ["lbfgsb", "L-BFGS-B"],
] as const;

interface Effort {
  readonly evaluations: number;
  readonly seconds: number;
}

/** Every value that scipy asked for, and the time spent outside the objective up to each. */
interface History {
  readonly values: readonly (number | null)[];
  readonly seconds: readonly number[];
}

interface ScipyRuns {
  readonly small: Readonly<Record<string, readonly History[]>>;
  readonly large: History;
}

function ask<Answer>(peer: Command | Missing, args: Command, input?: string): Answer | undefined {
  if ("missing" in peer) {
    console.log(`Not measured, for want of ${peer.missing}.`);
    return undefined;
  }
  const lines = runToEnd([...peer, ...args], input).output.split("\n");
  return JSON.parse(lines.find((line) => line.startsWith("{")) ?? "");
}

function scipyEffort({ values, seconds }: History, isSolved: (value: number) => boolean): Effort | undefined {
  const first = values.findIndex((value) => value !== null && isSolved(value));
  return first < 0 ? undefined : { evaluations: first + 1, seconds: seconds[first] };
}

/** The quickest of three runs, if it ends on a minimum. */
function ownEffort(
  go: () => { minimum: number; evaluations: number },
  isSolved: (value: number) => boolean,
): Effort | undefined {
  const runs = [1, 2, 3].map(() => {
    const began = performance.now();
    return { ...go(), seconds: (performance.now() - began) / 1000 };
  });
  const quickest = runs.reduce((a, b) => (a.seconds < b.seconds ? a : b));
  return isSolved(quickest.minimum) ? quickest : undefined;
}

function total(efforts: readonly (Effort | undefined)[], figure: keyof Effort): number {
  return efforts.reduce((sum, effort) => sum + (effort?.[figure] ?? NaN), 0);
}

function small(scipy: ScipyRuns | undefined): Row[] {
  const targets: Row[] = [];
  const rows = PAIRS.flatMap(([method, peer]) => {
    const pairs = UNCONSTRAINED.map((problem, k) => {
      const isSolved = (value: number): boolean => isMinimum(problem, value);
      const prepared = prepareMinimize(problem.objective, { start: problem.start, method });
      const ours = ownEffort(() => prepared.minimize({ onIteration: ({ value }) => !isSolved(value) }), isSolved);
      return {
        ours,
        toEnd: ownEffort(() => prepared.minimize(), isSolved),
        theirs: scipy && scipyEffort(scipy.small[peer][k], isSolved),
      };
    });
    const common = pairs.filter(({ ours, theirs }) => ours && (theirs || !scipy));
    const row = (name: string, side: "ours" | "toEnd" | "theirs"): Row & { evaluations: number } => ({
      minimiser: name,
      solved: side === "theirs" && !scipy ? NaN : pairs.filter((pair) => pair[side]).length,
      evaluations: total(
        common.map((pair) => pair[side]),
        "evaluations",
      ),
      ms:
        1000 *
        total(
          common.map((pair) => pair[side]),
          "seconds",
        ),
    });
    const [ours, theirs] = [row(`hippofit ${method}`, "ours"), row(`scipy ${peer}`, "theirs")];
    targets.push(
      target(`evaluations, ${method} over scipy's ${peer}`, ours.evaluations / theirs.evaluations, "at most", 1),
    );
    return [ours, theirs, row(`hippofit ${method}, on to its own checked stop`, "toEnd")];
  });
  console.log(
    `${UNCONSTRAINED.length} problems of Moré, Garbow and Hillstrom; totals over those that both sides solve.`,
  );
  console.log("scipy's times leave out the objective; hippofit's include it.");
  printTable(rows);
  return targets;
}

function large(scipy: ScipyRuns | undefined, native: (Effort & { value: number }) | undefined): void {
  const isSolved = (value: number): boolean => value < ACCURACY;
  const options = { start: rosenbrockStart(SIZE), gradient: true, lowerBound: ACCURACY } as const;
  const ours = ownEffort(() => minimize(extendedRosenbrock, options), isSolved);
  const efforts = {
    "hippofit lbfgsb": ours,
    "scipy L-BFGS-B": scipy && scipyEffort(scipy.large, isSolved),
    liblbfgs: native && isSolved(native.value) ? native : undefined,
  };
  console.log(
    `\nExtended Rosenbrock in ${SIZE.toLocaleString("en")} variables, to f < ${ACCURACY}, with 10 corrections.`,
  );
  printTable(
    Object.entries(efforts).map(([minimiser, effort]) => ({
      minimiser,
      evaluations: effort?.evaluations ?? NaN,
      ms: 1000 * (effort?.seconds ?? NaN),
      "time over ours": (effort?.seconds ?? NaN) / (ours?.seconds ?? NaN),
    })),
  );
}

export async function run(): Promise<void> {
  const request = JSON.stringify({ problems: UNCONSTRAINED, size: SIZE });
  const scipy = ask<ScipyRuns>(python("minimize.py", ["scipy"]), [], request);
  const targets = small(scipy);
  await inScratchFolder(async (folder) => {
    large(scipy, ask(compiled("lbfgs.cc", "lbfgs.h", ["-llbfgs"], folder), [String(SIZE), String(ACCURACY)]));
  });
  printTable(targets);
}
