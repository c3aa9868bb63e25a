// Whole fits of a circuit, a reconvolution and two systems of differential equations, against scipy. The cases and
// scipy's side of them are those of the acceptance suites, in the folder $BENCH_CASES.
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import type * as Hippofit from "../src/index.js";
import { benchFile, python, runToEnd } from "./harness/programs.js";
import { median, ROUNDS } from "./harness/race.js";
import { printTable, target } from "./harness/table.js";

const TARGETS = {
  language: { "randles-cell": 10, "irf-reconvolution": 1 },
  ode: { "predator-prey": 20, "robertson-stiff": 10 },
};
const WARM_UP_SECONDS = 2;

interface SuiteCase {
  readonly name: string;
  readonly csv: string;
  readonly spec: Hippofit.FitSpec & { readonly start: Record<string, number> };
}

export async function run(): Promise<void> {
  const { fit, parseTable } = (await import(benchFile("../dist/index.js"))) as typeof Hippofit;
  const root = process.env.BENCH_CASES ?? benchFile("../../shared");
  const scipy = python("", ["scipy"]);
  if (!existsSync(root) || "missing" in scipy)
    return console.log("Left out. It needs the acceptance suites and scipy.");
  let calls = 0;
  const timer = (folder: string, { csv, spec }: SuiteCase): (() => number) => {
    const data = parseTable(readFileSync(join(folder, csv)));
    return () => {
      // Solutions from the same start would come from the cache.
      const factor = 1 + 1e-9 * ++calls;
      const start = Object.fromEntries(Object.entries(spec.start).map(([name, value]) => [name, factor * value]));
      const began = performance.now();
      if (!fit(data, { ...spec, start }).valid) throw new Error(`The fit of ${csv} is not valid.`);
      return (performance.now() - began) / 1000;
    };
  };
  for (const [suite, targets] of Object.entries(TARGETS)) {
    const folder = join(root, suite);
    const cases = JSON.parse(readFileSync(join(folder, "cases.json"), "utf8")) as SuiteCase[];
    const rows = Object.entries(targets).map(([name, factor]) => {
      const time = timer(folder, cases.find((each) => each.name === name) as SuiteCase);
      const first = time();
      for (let spent = 0; spent < WARM_UP_SECONDS; ) spent += time();
      return { name, factor, time, first, ours: [] as number[], theirs: [] as number[] };
    });
    for (let round = 0; round < ROUNDS; round++) {
      const seconds = JSON.parse(runToEnd([scipy[0], join(root, "peers/language.py"), folder]).output) as Record<
        string,
        number
      >;
      for (const { name, time, ours, theirs } of rows) {
        theirs.push(seconds[name]);
        // As many seconds as scipy's three fits take, so that the processor's caches are as warm.
        let [best, spent] = [Infinity, 0];
        for (let took = time(); spent < 3 * seconds[name]; took = time())
          [best, spent] = [Math.min(best, took), spent + took];
        ours.push(best);
      }
    }
    printTable(
      rows.map(({ name, first, ours, theirs }) => ({
        case: name,
        "hippofit, ms": 1000 * median(ours),
        "scipy, ms": 1000 * median(theirs),
        "our first fit, ms": 1000 * first,
      })),
    );
    printTable(
      rows.map(({ name, factor, ours, theirs }) =>
        target(`speed on ${name} / scipy`, median(theirs) / median(ours), "at least", factor),
      ),
    );
  }
}
