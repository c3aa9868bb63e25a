import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, afterEach, describe, expect, it, vi } from "vitest";
import { addFitCommand } from "../../../../src/cli/commands/fit/fit.js";
import { print } from "../../../../src/cli/io/print.js";
import { FitResult, parseTable } from "../../../../src/index.js";
import { expectAllNear, expectEnds, oracle, stored } from "../../../inference/oracles.js";
import { codesOf } from "../../../simulate.js";
import { scratch } from "../../run.js";

vi.mock("../../../../src/cli/io/print.js");
const folder = scratch(afterAll);
afterEach(() => {
  vi.restoreAllMocks();
  process.exitCode = undefined;
});

function write(name, text) {
  writeFileSync(join(folder, name), text);
  return join(folder, name);
}

function fileOf(name) {
  const { x, y } = stored(name).data;
  return write(`${name}.csv`, ["x,y", ...x.map((at, row) => `${at},${y[row]}`)].join("\n"));
}

async function run(...words) {
  const log = vi.mocked(print).mockClear();
  const program = new Command().exitOverride();
  addFitCommand(program);
  await program.parseAsync(["fit", ...words], { from: "user" });
  return log.mock.lastCall[0];
}

const json = async (...words) => JSON.parse(await run(...words, "--json"));
const LINE = [fileOf("line"), "--model", "a + b*x"];
const SATURATION = [fileOf("saturation"), "--model", "v*x/(k + x)", "--start", "v=200,k=0.1"];
/** Uncorrelated: a = 2 ± 0.5 and b = 0.5 ± 0.5. */
const CROSS = [write("cross.csv", "x,y\n-1,1\n-1,2\n1,2\n1,3\n"), "--model", "a + b*x", "--sigma", "1"];

describe("after the fit, on the command line", () => {
  it("gives R's intervals for parameters and derived quantities, in JSON that still opens", async () => {
    const saved = await json(...SATURATION, "--intervals", "--level", "95%", "--derive", "slope=v/k");
    expectEnds(saved.intervals.k, stored("saturation").k, 1e-3);
    expectEnds(saved.intervals.slope, stored("saturation").ratio, 1e-3);
    expect(FitResult.fromJSON(saved).derive("v/k")).toEqual(saved.derived.slope);
  });

  it("prints them, with each warning", async () => {
    const text = await run(...CROSS, "--limit", "b=0:", "--intervals", "--level", "2sigma", "--derive", "a - b, 2*a");
    expect(text).toMatch(/a +=  ?2\.00 ± 0\.50 +95\.4% interval 1\.0 to 3\.0/);
    expect(text).toMatch(/a - b += 1\.50 ± 0\.71/);
    expect(text).toMatch(/lower end of "b" stops at 0.*\[interval-at-limit\]/);
  });

  it("prints upper limits", async () => {
    // 2 + 1.645 × 0.5
    expect(await run(...CROSS, "--intervals", "--side", "upper", "--level", "95%")).toMatch(
      /0\.50 +95% upper limit 2\.82\n/,
    );
  });

  it("predicts and solves as R does", async () => {
    const { prediction, inverse } = stored("line");
    const saved = await json(
      ...LINE,
      "--predict",
      "-2,4",
      "--predict",
      "x=15",
      "--band",
      "prediction",
      "--level",
      "0.95",
      "--solve-x",
      "5",
    );
    expectAllNear(
      ["value", "lower", "upper"].flatMap((key) => saved.predictions.map((each) => each[key])),
      prediction,
      1e-9,
    );
    expectEnds(saved.solutions[0], inverse.slice(1), 1e-7);
    expect(await run(...CROSS, "--predict", "0:1:2")).toContain(
      "Predicted\n  y at x = 0:  2.00 ± 0.50  68.3% confidence band 1.50 to 2.50\n  y at x = 1:  2.50 ± 0.71",
    );
  });

  it("puts the bootstrap, the predictions and the solutions in the report", async () => {
    const path = join(folder, "report.html");
    await run(...CROSS, "--bootstrap", "50", "--predict", "0", "--solve-x", "2:0", "--report", path);
    const html = readFileSync(path, "utf8");
    expect(html).toContain("<h2>Bootstrap: 50 fits");
    expect(html).toContain("<td>y at x = 0</td><td>2.00 ± 0.50</td><td>1.50 to 2.50</td>");
    expect(html).toContain("<td>x at y = 2</td><td>0.0 ± 1.0</td>");
  });

  it("shows how to give a prediction band the sigma that it lacks", async () => {
    const file = write("own-sigma.csv", "t,y,err\n0,1,1\n1,2,2\n");
    const words = [file, "--model", "a + b*t", "--sigma", "err", "--band", "prediction", "--predict"];
    await expect(run(...words, "1,5")).rejects.toThrow(/as in --predict t=1,sigma=5\.$/);
    // The line passes through both rows, so its error at t = 1 is that row's.
    const [{ upper }] = (await json(...words, "t=1,sigma=5")).predictions;
    expect(upper).toBeCloseTo(2 + Math.hypot(2, 5), 6);
  });

  it("predicts for each group, and reads and writes dates", async () => {
    const rows = ["A", "B"].flatMap((g, k) => [1, 2, 3].map((day) => `${g},2024-03-0${day},${day + 10 * k}`));
    const words = [
      write("dated.csv", ["g,day,y", ...rows].join("\n")),
      "--model",
      "a + b*day",
      "--sigma",
      "0.1",
      "--group-by",
      "g",
    ];
    const text = await run(...words, "--predict", "2024-03-02", "--solve-x", "3:0");
    expect(text).toMatch(/g = B: y at day = 2024-03-02: +12\.000 ± 0\.058/);
    expect(text).toMatch(/g = A: day at y = 3: +2024-03-03 ± 7900 s/);
    expect(await run(...words, "--cut", "day=2024-03-01:2024-03-02")).toContain("day from 2024-03-01 to 2024-03-02");
    await expect(run(...words, "--predict", "2024")).rejects.toThrow(/"day" holds dates.*--predict 2024-01-01/);
  });

  it("warns once of predictions beyond the rows, and not of those at their ends", async () => {
    expect(codesOf(await json(...CROSS, "--predict", "-1:1:3"))).not.toContain("extrapolated");
    expect(await run(...CROSS, "--predict", "0,2,3")).toMatch(
      /x = 2 and 1 more place lie outside the data, -1 to 1.*\[extrapolated\]/,
    );
  });

  it("bootstraps as the library does, by the fit's seed", async () => {
    const words = [
      ...LINE,
      "--bootstrap",
      "50",
      "--bootstrap-method",
      "residuals",
      "--seed",
      "4",
      "--derive",
      "zero=-a/b",
    ];
    const { errors } = oracle("line").result.bootstrap({
      replicates: 50,
      method: "residuals",
      seed: 4,
      derive: ["-a/b"],
    });
    expect((await json(...words)).bootstrap).toMatchObject({
      failed: 0,
      errors: { b: errors.b, zero: errors["-a/b"] },
    });
    expect(await run(...words)).toContain("Bootstrap: 50 fits to resampled residuals, seed 4, none failed\n  a:");
  });

  it("writes the rows, but never over the data", async () => {
    const path = join(folder, "rows.csv");
    await run(...LINE, "--rows", path);
    const table = parseTable(readFileSync(path));
    expect(table.names.slice(0, 8).join()).toBe("x,y,row,fit,residual,pull,standardised,leverage");
    expect(table.names.slice(8)).toEqual(["a", "error of a", "b*x", "error of b*x"]);
    expectAllNear(table.column("leverage"), stored("line").leverage, 1e-12);
    await expect(run(...LINE, "--rows", LINE[0])).rejects.toMatchObject({ code: "overwrites-input" });
  });

  it("still reports a fit that failed", async () => {
    const saved = await json(...SATURATION, "--max-iterations", "1", "--bootstrap", "50");
    expect([codesOf(saved), process.exitCode]).toEqual([["not-converged", "not-computed"], 1]);
  });

  it.each([
    [["--intervals", "--level", "95"], /not a probability.*95%/],
    [["--side", "upper"], /no effect without --intervals/],
    [["--intervals", "--side", "upper", "--level", "5%"], /must be above 50%/],
    [["--level", "0.9"], /no effect without --intervals/],
    [["--intervals", "0.95"], /no file "0.95".*--level 0.95/],
    [["--by", "x", "--shared", "a"], /--by fits each group alone.*--group-by x/],
    [["--bootstrap", "1"], /whole number from 2/],
    [["--derive", "a=2*b"], /has a "a" already/],
    [["--derive", "q=2*bb"], /Did you mean "b"/],
    [["--predict", "t=1"], /variables are "x"/],
    [["--solve-x", "high"], /not a number/],
  ])("names the mistake in %j", async (words, message) => {
    await expect(run(...LINE, ...words)).rejects.toThrow(message);
  });
});
