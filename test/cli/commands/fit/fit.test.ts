import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { describe, expect, it } from "vitest";
import { DATA_SET_RULES, METHOD_RULES, PARAMETER_RULES } from "../../../../src/analysis/spec/spec.js";
import { commandLine } from "../../../../src/analysis/spec/to-flags.js";
import { addSpecFlags, specFromFlags } from "../../../../src/cli/commands/fit/spec-flags.js";
import { hippofit, scratch } from "../../run.js";

// By the normal equations the line is 0.8 + 2.1t; with sigma 2 its slope's error is √0.4.
const input = "t,v\n0,1\n1,3\n2,4\n3,8\n4,9\n";
const fitLine = (...flags) => hippofit(["fit", "-", "--model", "a + b*t", ...flags], { input });
const specOf = (args) => specFromFlags(addSpecFlags(new Command()).parse(args, { from: "user" }).opts());

describe("hippofit fit", () => {
  it("prints a report, and exits with 0", () => {
    const { status, stdout, stderr } = fitLine("--sigma", "2");
    expect([status, stderr]).toEqual([0, ""]);
    expect(stdout).toMatch(/b +=? *2\.10 ± 0\.63/);
  });

  it("prints JSON that serves as the next fit's spec and start", () => {
    const saved = join(scratch(), "result.json");
    writeFileSync(saved, fitLine("--sigma", "2", "--json").stdout);
    expect(JSON.parse(readFileSync(saved, "utf8"))).toMatchObject({
      format: "hippofit-fit",
      version: 1,
      values: { b: expect.closeTo(2.1, 12) },
    });
    const again = hippofit(["fit", "-", "--spec", saved, "--start", saved, "--fix", "a=0", "--json"], { input });
    expect(JSON.parse(again.stdout).errors).toEqual({ a: 0, b: expect.closeTo(2 / Math.sqrt(30), 12) });
  });

  it("exits with 1 for a fit that is not valid", () => {
    const { status, stdout } = hippofit(["fit", "-", "--model", "a + b + c*t"], { input });
    expect(status).toBe(1);
    expect(stdout).toContain('cannot tell "a" and "b" apart');
  });

  it.each([
    [["fit", "missing.csv", "--model", "a*x"], /missing\.csv/],
    [["fit", "-", "--model", "2t"], /\^/],
    [["fit", "-", "--model", "a*t", "--y", "\u001b[2Jw"], /"t" and "v"/],
    [["fit", "-", "--modle", "a*t"], /--model/],
    [["fit", "-"], /--model/],
  ])("exits with 2 and one message for %j", (args, message) => {
    const { status, stdout, stderr } = hippofit(args, { input });
    expect([status, stdout]).toEqual([2, ""]);
    expect(stderr).toMatch(message);
    expect(stderr).not.toMatch(/^\s+at /m);
    expect(stderr).not.toContain("\u001b");
  });

  it("has examples in its help", () => {
    expect(hippofit(["fit", "--help"])).toMatchObject({
      status: 0,
      stdout: expect.stringContaining("hippofit fit data/decay.csv"),
    });
  });
});

describe("flags", () => {
  const spec = {
    model: "a*exp(-`t, s`/tau) + c",
    x: ["t, s", "u"],
    y: "it's",
    sigma: "0.05*y",
    sigmaX: "dt",
    xErrors: "orthogonal",
    noise: "hypot(s0, s1*f)",
    autocorrelation: "memory",
    censored: "flag",
    weights: "w",
    weightsSquared: "w2",
    templates: ["signal", "background"],
    cost: "chi2",
    trials: "n",
    bins: 20,
    loss: "huber",
    lossScale: 1.5,
    cuts: [
      { column: "t, s", min: -1e-9 },
      { column: "u", min: 2, max: 3, invert: true },
    ],
    range: [-5, null],
    binEdges: ["lo", "hi"],
    groups: { by: "run", shared: ["tau", "c"] },
    start: { a: -100, tau: 2e21 },
    fixed: { c: 0 },
    limits: { tau: [0, null] },
    ties: { a: "max(tau, 1)" },
    priors: { c: [-1, 0.5] },
    constraints: ["min(a, c) <= 1"],
    errorScale: "scaled",
    method: "bfgs",
    covariance: "hessian",
    search: "always",
    seed: 7,
    maxIterations: 50,
    tolerance: 1e-6,
    timeLimit: 2.5,
  };

  it("read back every key that commandLine writes", async () => {
    const words = commandLine(spec, "data.csv")
      .match(/"[^"]*"|'[^']*'|\S+/g)
      .map((word) => word.replace(/^(["'])(.*)\1$/, "$2"));
    expect(await specOf(words.slice(3))).toEqual(spec);
    const others = Object.keys({ ...DATA_SET_RULES, ...PARAMETER_RULES, ...METHOD_RULES }).filter(
      (key) => !(key in spec),
    );
    expect(others).toEqual(["define", "yCovariance", "trace", "onIteration", "onSearch"]);
  });

  it("read a matrix and definitions from files, and add to a spec saved by Windows", async () => {
    const [matrix, define, file] = ["c.csv", "d.json", "s.json"].map((name) => join(scratch(), name));
    writeFileSync(matrix, "4,1\n1,9\n");
    writeFileSync(define, '{ "up": { "formula": "a*x" } }');
    writeFileSync(file, '\uFEFF{ "model": "up", "start": { "a": 1, "b": 2 } }', "utf16le");
    const read = await specOf(["--spec", file, "--start", "b=3", "--y-covariance", matrix, "--define", define]);
    expect(read).toMatchObject({ model: "up", start: { a: 1, b: 3 }, define: { up: { formula: "a*x" } } });
    expect(read.yCovariance.map((row) => [...row])).toEqual([
      [4, 1],
      [1, 9],
    ]);
  });

  it("take dates as the ends of a cut", async () => {
    const { cuts } = await specOf(["-m", "c", "--cut", "day=1970-01-02T00:00:30..", "--cut", "day=:1970-01-03"]);
    expect(cuts).toEqual([
      { column: "day", min: 86430 },
      { column: "day", max: 172800 },
    ]);
  });

  it.each([
    [["--start", "a=1,5"], /decimal mark/],
    [["--start", "a=one"], /"one" is not a number/],
    [["--start", "a=1", "--start", "a=2"], /twice/],
    [["--limit", "a=1"], /low:high/],
    [["--prior", "a=1"], /mean:sd/],
    [["--shared", "a"], /--group-by/],
    [["--y", "a", "--y", "b"], /2 times/],
    [["--spec", "README.md"], /not JSON/],
  ])("refuse %j", async (args, message) => {
    await expect(specOf(["-m", "c", ...args])).rejects.toThrow(message);
  });
});
