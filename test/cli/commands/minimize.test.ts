import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { afterAll, describe, expect, it, vi } from "vitest";
import { addMinimizeCommand } from "../../../src/cli/commands/minimize/minimize.js";
import { print } from "../../../src/cli/io/print.js";
import { parseTable } from "../../../src/index.js";
import { scratch } from "../run.js";

vi.mock("../../../src/cli/io/print.js");
const folder = scratch(afterAll);

async function run(...args) {
  const log = vi.mocked(print).mockClear();
  const error = vi.spyOn(console, "error").mockImplementation(() => {});
  const program = new Command();
  addMinimizeCommand(program);
  try {
    await program.parseAsync(["minimize", ...args], { from: "user" });
    return { out: log.mock.calls.join("\n"), err: error.mock.calls.join("\n"), status: process.exitCode };
  } finally {
    process.exitCode = undefined;
    vi.restoreAllMocks();
  }
}

describe("hippofit minimize", () => {
  it("prints errors, upper limits and contours", async () => {
    const cost = ["s + (b - 1)^2/8", "--start", "s=1,b=0", "--limit", "s=0:", "--error-def", "0.5"];
    const { out, status } = await run(...cost, "--intervals", "--side", "upper", "--level", "95%");
    // z = 1.6449: the limits are z²/2 and 1 + 2z.
    expect(out).toMatch(/s +0 +± 0.5 +95% upper limit 1.353 +at limit\n +b +1 +± 2 +95% upper limit 4.2897\n/);
    expect(status).toBe(0);
    expect((await run(...cost, "--contour", "s,b")).out).toMatch(/68.3% contour:\n +s +b\n/);
    const json = JSON.parse((await run(...cost, "--intervals", "--side", "lower", "--json")).out);
    expect(json).toMatchObject({
      valid: true,
      free: ["s", "b"],
      intervals: { b: { upper: "Infinity", side: "lower" } },
    });
  });

  it("fails if errors are asked for and there are none", async () => {
    const flat = await run("(a + b)^2", "--error-def", "1", "--json");
    expect([flat.status, JSON.parse(flat.out).errors.a]).toEqual([1, "NaN"]);
    expect((await run("x", "--error-def", "1", "--intervals")).out).toMatch(/--intervals was not carried out/);
    await expect(run("x^2", "--intervals")).rejects.toThrow(/without --error-def/);
    await expect(run("x^2", "--error-def", "1", "--contour", "x")).rejects.toThrow(/does not name two/);
  });

  it("searches for the lowest minimum", async () => {
    const { out } = await run(
      "(x + 7)^2/50 - cos(3*(x + 7))",
      "--limit",
      "x=-10:10",
      "--search",
      "always",
      "--seed",
      "2",
    );
    expect(out).toMatch(/Lowest minimum found: -1\n/);
  });

  it("prints the optimum with its limits and multipliers", async () => {
    const { out, status } = await run("x*y - z", "--maximize", "--constraint", "x + 2*y <= 4", "--limit", "z=0:,x=0:");
    expect(out).toMatch(
      /^Local maximum: 2\n.*x +2\n.*z +0 +at limit\n.*x \+ 2\*y <= 4 +\S+ +1 +active.*Warning: No start/s,
    );
    expect(status).toBe(0);
  });

  it("says first that a run failed, with status 1", async () => {
    const { out, status } = await run("--start", "x=1", "--", "-x");
    expect(out).toMatch(/^No minimum was found.*unbounded/s);
    expect(status).toBe(1);
  });

  it("prints a trace to standard error and writes it as CSV", async () => {
    const file = join(folder, "trace.csv");
    const { out, err } = await run(
      "(value - 3)^2",
      "--start",
      "value=1",
      "--method",
      "dogleg",
      "--json",
      "--trace",
      "--trace-file",
      file,
    );
    const table = parseTable(readFileSync(file, "utf8"));
    expect(table.names).toEqual([
      "iteration",
      "evaluations",
      "value",
      "gradientNorm",
      "stepLength",
      "radius",
      "value_",
    ]);
    expect(table.rows).toBe(JSON.parse(out).iterations);
    expect(table.column("value_").at(-1)).toBeCloseTo(3, 9);
    expect(err.trim().split("\n")).toHaveLength(table.rows + 1);
  });

  it("resumes from an earlier result", async () => {
    const [file, formula] = [join(folder, "first.json"), "(x + 9*y - 1)^2 + (y - 2)^2"];
    writeFileSync(file, (await run(formula, "--start", "y=1,x=1", "--json")).out);
    const { out } = await run(formula, "--resume", file, "--start", "x=40,y=-3", "--max-iterations", "1", "--json");
    expect(JSON.parse(out).values).toEqual({ x: expect.closeTo(-17, 8), y: expect.closeTo(2, 8) });
  });

  it("refuses bad flags", async () => {
    await expect(run("x^2", "--c1", "0.5", "--c2", "0.4")).rejects.toThrow(/c1 is 0.5 and c2 is 0.4/);
    await expect(run("x^2", "--start", "x=one")).rejects.toThrow(/--start: "one" is not a number/);
  });
});
