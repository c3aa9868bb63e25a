import { spawnSync } from "node:child_process";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, expect, test } from "vitest";
import { commandLine } from "../../../../src/analysis/spec/to-flags.js";
import { fit, parseTable } from "../../../../src/index.js";
import { hippofit, scratch } from "../../run.js";

const folder = scratch(afterAll);
const [file, rows] = ["table.csv", "rows.csv"].map((name) => join(folder, name));
// p = 2t + 1 and q = 3t + 1. The response g is a triangle about t = 1.
writeFileSync(file, 't,p,q,g,"p,q"\n0,1,1,0,0\n1,3,4,1,5\n2,5,7,0,10\n3,7,10,0,15\n');
const run = (model, flags) => hippofit(["fit", file, "--model", model, ...flags.split(" ")]);
const rowsOf = (text) => parse(text, { columns: true, cast: true });
const close = (value) => expect.closeTo(value, 9);

test("--y and --sigma take lists, and --predict and --rows go through the responses and the terms", () => {
  const { stdout } = run("[a*t + c, b*t + c]", `--y q,p --sigma 0.1,0.2 --predict 10 --json --rows ${rows}`);
  expect(JSON.parse(stdout).predictions).toMatchObject([
    { response: "q", value: close(31) },
    { response: "p", value: close(21) },
  ]);
  expect(rowsOf(readFileSync(rows)).at(-1)).toMatchObject({
    response: "p",
    y: 7,
    "b*t": close(6),
    c: close(1),
    "a*t": "",
  });
});

test("a column whose name has a comma is not a list", () => {
  expect(JSON.parse(run("a*t", "--y p,q --json").stdout).values.a).toBeCloseTo(5, 9);
});

test("--each-y gives every fit the response, and does not fit it", () => {
  const { stdout } = run("convolve(a*t + c, g)", "--each-y * --threads 2");
  expect(rowsOf(stdout).map(({ y, c }) => [y, c])).toEqual([
    ["p", close(3)],
    ["q", close(4)],
    ["p,q", close(5)],
  ]);
});

test("a batch says which responses it took, or that there are none", () => {
  expect(run("[a*t + c, b*t + c]", `--y q,p ${file}`).stderr).toContain('of "q" and "p" against "t"');
  expect(run("a*p + b*q - 1", `--y 0 ${file}`).stderr).toContain('of a relation of "p" and "q"');
});

// 3p − 2q = 1
test("--y 0 fits a relation, and --predict gives the model's value", () => {
  expect(run("a*p + b*q - 1", "--y 0 --sigma 0.1 --predict p=1,q=0").stdout).toMatch(/model at p = 1, q = 0: +2\.00/);
});

test.each([
  { model: "u = a*t # a line\n[-u, b]", y: ["-p", "hypot(p, q)"], sigma: [1, "max(p, q)"] },
  { model: "a*t", y: ["p,q", "q"] },
  { model: "a*t + b*p - 1", y: 0 },
])("the command that a report shows repeats the fit of %j", (spec) => {
  const script = `hippofit() { "${process.execPath}" dist/cli.js "$@"; }\n${commandLine(spec, file)} --json`;
  const { values } = fit(parseTable(readFileSync(file, "utf8")), spec);
  expect(JSON.parse(spawnSync("bash", ["-c", script], { encoding: "utf8" }).stdout).values.a).toBeCloseTo(values.a, 9);
});
