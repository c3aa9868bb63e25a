import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, it } from "vitest";
import { hippofit, scratch } from "../run.js";

const FIT = `"${process.execPath}" dist/cli.js fit data/decay.csv --model "a*exp(-t/tau) + c" --y counts --sigma err`;
const shell = (line) => spawnSync("sh", ["-c", line], { encoding: "utf8" });
const onLinux = it.runIf(existsSync("/dev/full"));

onLinux.each(["--json", "--by counts"])("exits 2 with the cause when %s goes to a full device", (flags) => {
  expect(shell(`${FIT} ${flags} > /dev/full`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining("the disk is full"),
  });
});

onLinux("exits 2 when a file takes only part of the output", () => {
  const { status, stderr } = shell(`ulimit -f 1; ${FIT} --json > "${join(scratch(), "fit.json")}"`);
  expect([status, stderr]).toEqual([2, expect.stringContaining("The output is incomplete")]);
});

onLinux.each(["2>&-", "2>/dev/full"])("keeps its exit status with standard error as %s", (redirection) => {
  expect(shell(`${FIT} --trace ${redirection}`).status).toBe(0);
  expect(shell(`${FIT} --no-such-flag ${redirection}`).status).toBe(2);
});

it("escapes control characters in a batch's JSON Lines", () => {
  const input = "g,x,y\na\u009b\u202e,1,2\na\u009b\u202e,2,4.1\n";
  const { stdout } = hippofit(["fit", "-", "--model", "a*x", "--by", "g", "--json"], { input });
  expect(stdout).toContain("a\\u009b\\u202e");
});

it("refuses a PNG of too many pixels", () => {
  const path = join(scratch(), "fit.png");
  const { status, stderr } = shell(`${FIT} --plot "${path}" --size 4000x4000 --png-scale 16`);
  expect([status, stderr]).toEqual([2, expect.stringMatching(/64000 by 64000 pixels.*scale of 3.5 or less/)]);
});
