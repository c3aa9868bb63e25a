import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { existsSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { parse } from "csv-parse/sync";
import { afterAll, expect, test } from "vitest";
import { scratch } from "../../run.js";

const folder = scratch(afterAll);

const command = (words) => [resolve("dist/cli.js"), "fit", ...words.flat().flatMap((text) => text.split(" "))];
const hippofit = (...words) => spawnSync(process.execPath, command(words), { cwd: folder, encoding: "utf8" });
const write = (name, text) => writeFileSync(join(folder, name), text);
const read = (name) => readFileSync(join(folder, name), "utf8");
const rowsOf = (text) => parse(text, { columns: true });

// Residuals of (1, −2, 1)/10 about y = k·t + 1 at t = 1, 2, 3 are orthogonal to the line, so its slope is k,
// with the error √(0.06/2) of ordinary least squares.
const line = (k) => [1, 2, 3].map((t) => [t, k * t + 1 + (t === 2 ? -0.2 : 0.1)]);
const long = (labels) =>
  `run,t,v\n${labels.flatMap((label, k) => line(k).map((cells) => `${label},${cells.join()}\n`)).join("")}`;
const LINE = "--model a*x+b";

write("runs.csv", long([7, 3, "", 12]));
write("awkward.csv", long(["=1+1", '"a,""b"""', '"two\nlines"', "__proto__", "é\x1b[2J"]));
for (const k of [1, 2]) write(`run${k}.csv`, `t,v\n${line(k).join("\n")}\n`);

test("--by fits each group, without taking its column for x or y", () => {
  const { status, stdout, stderr } = hippofit("runs.csv --by run", LINE);
  const rows = rowsOf(stdout);
  expect(rows.map(({ run, valid, dof }) => [run, valid, dof])).toEqual(
    ["7", "3", "", "12"].map((run) => [run, "true", "1"]),
  );
  rows.forEach(({ a, a_error }, k) =>
    expect([+a, +a_error]).toEqual([expect.closeTo(k, 9), expect.closeTo(Math.sqrt(0.03), 9)]),
  );
  expect([status, stderr]).toEqual([0, expect.stringMatching(/^4 fits in .* 4 valid.*\n.*"v" against "t"/)]);
});

test("many files give a row each, also those that fail, and JSON Lines have the same figures", () => {
  const { status, stdout, stderr } = hippofit("gone.csv run1.csv run2.csv", LINE);
  const rows = rowsOf(stdout);
  expect(rows.map(({ file, error }) => [file, error !== ""])).toEqual([
    ["gone.csv", true],
    ["run1.csv", false],
    ["run2.csv", false],
  ]);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/2 valid, 1 failed[^]*first to fail was gone.csv/)]);
  hippofit("gone.csv run1.csv run2.csv --out fits.jsonl", LINE);
  const [failed, , last] = read("fits.jsonl")
    .trim()
    .split("\n")
    .map((text) => JSON.parse(text));
  expect(failed).toMatchObject({ key: { file: "gone.csv" }, valid: false, error: { message: rows[0].error } });
  expect(last).toMatchObject({
    values: { a: +rows[2].a },
    errors: { b: +rows[2].b_error },
    statistics: { aic: +rows[2].aic },
  });
});

test("--each-y finds x, gives each column its own sigma, and leaves a parameter named like a column a parameter", () => {
  write(
    "plate.csv",
    `A1,A1_err,A2,A2_err,t\n${line(1)
      .map(([t, v], row) => [v, 1, line(2)[row][1], 2, t].join())
      .join("\n")}\n`,
  );
  const rows = rowsOf(hippofit("plate.csv --each-y A* --sigma {y}_err --model A2*x+b").stdout);
  expect(rows.map(({ y, A2, A2_error }) => [y, +A2, +A2_error])).toEqual([
    ["A1", expect.closeTo(1, 9), expect.closeTo(Math.SQRT1_2, 9)],
    ["A2", expect.closeTo(2, 9), expect.closeTo(Math.SQRT2, 9)],
  ]);
  expect(rowsOf(hippofit("run1.csv run2.csv --each-y *", LINE).stdout).map(({ file, y }) => [file, y])).toEqual([
    ["run1.csv", "v"],
    ["run2.csv", "v"],
  ]);
});

test("--each-y gives a well without numbers an error, and a bare * says that it left it out", () => {
  write("spoilt.csv", "t,A1,A1_sd,A2,A2_sd,A3,A3_sd\n1,2,1,OVRFLW,1,,1\n2,4,1,OVRFLW,1,,1\n3,6,1,OVRFLW,1,,1\n");
  const run = (pattern) => hippofit("spoilt.csv --model a*t --sigma {y}_sd --each-y", pattern);
  expect(rowsOf(run("A*").stdout).map(({ y, error }) => [y, error])).toEqual([
    ["A1", ""],
    ["A2", expect.stringContaining("OVRFLW")],
    ["A3", expect.stringContaining('"A3"')],
  ]);
  const { stdout, stderr } = run("*");
  expect(rowsOf(stdout).map(({ y }) => y)).toEqual(["A1"]);
  expect(stderr).toContain('mostly words: "A2", "A3".');
});

test("--each-y loses no column when x has a cut", () => {
  write("wide.csv", "t,A,B\n1,1,2\n2,2,4\n3,3,6\n4,0,0\n");
  const rows = rowsOf(hippofit("wide.csv --each-y * --cut t=1:3 --model a*x").stdout);
  expect(rows.map(({ y, a }) => [y, +a])).toEqual([
    ["A", expect.closeTo(1, 9)],
    ["B", expect.closeTo(2, 9)],
  ]);
});

test("--derive adds its quantities to each row, and is part of the fingerprint", () => {
  const run = (...more) => hippofit("run1.csv run2.csv", LINE, more);
  // At the mean of t the line has the error of a mean, √(0.06/3).
  const middle = (k) => ({ value: expect.closeTo(2 * k + 1, 9), error: expect.closeTo(Math.sqrt(0.02), 9) });
  run("--derive mid=2*a+b --out derived.csv");
  const before = read("derived.csv");
  expect(rowsOf(before).map(({ mid, mid_error }) => ({ value: +mid, error: +mid_error }))).toEqual([1, 2].map(middle));
  expect(JSON.parse(run("--derive mid=2*a+b --json").stdout.split("\n")[0]).derived).toEqual({ mid: middle(1) });
  expect(run("--derive mid=2*a+b --out derived.csv --resume").stderr).toMatch(/2 of them from before/);
  expect(run("--derive mid=a+b --out derived.csv --resume").stderr).toMatch(/Cannot resume/);
  expect(run("--derive mid=2*q --out derived.csv")).toMatchObject({ status: 2, stderr: expect.stringMatching(/"q"/) });
  expect(read("derived.csv")).toBe(before);
});

test("names stay text, and never collide with a column", () => {
  const { stdout } = hippofit("awkward.csv --by run --model dof*x+run_error");
  expect(rowsOf(stdout).map(({ run }) => run)).toEqual(["'=1+1", 'a,"b"', "two\\nlines", "__proto__", "é\\x1b[2J"]);
  expect(stdout).toMatch(/^run,dof \(value\),dof_error,run_error \(value\),run_error_error,minimum,dof,/);
});

test("a fit with parameters that the header lacks is an error, not a row of shifted cells", () => {
  write("with-c.csv", "t,v,c\n1,2,0\n2,4,1\n3,7,0\n");
  const rows = rowsOf(hippofit("with-c.csv run1.csv --y v --model a*t+c").stdout);
  expect(rows.map(({ error }) => error)).toEqual(["", expect.stringMatching(/has "c".*JSON Lines/)]);
});

test.for(["csv", "jsonl"])("--resume completes a .%s file that was cut off anywhere", (extension) => {
  const run = (out, ...more) => hippofit("awkward.csv --by run --threads 1 --out", `${out}.${extension}`, LINE, more);
  run("whole");
  const whole = readFileSync(join(folder, `whole.${extension}`));
  for (const length of [2, whole.indexOf("é") + 1, whole.length]) {
    write(`cut.${extension}`, whole.subarray(0, length));
    const { status, stderr } = run("cut", "--resume");
    expect([status, read(`cut.${extension}`)]).toEqual([0, whole.toString()]);
    expect(stderr).toMatch(length === 2 ? /^5 fits in/ : /^5 fits, [45] of them from before/);
  }
});

test("--resume adds new files, and does not read those that are done", () => {
  write("once.csv", read("run1.csv"));
  hippofit("once.csv --out grown.csv", LINE);
  rmSync(join(folder, "once.csv"));
  expect(hippofit("run2.csv ./once.csv --out grown.csv --resume", LINE).status).toBe(0);
  expect(rowsOf(read("grown.csv")).map(({ file }) => file)).toEqual(["once.csv", "run2.csv"]);
});

test("--resume refuses, and leaves alone, a file of another spec, other data or another program", () => {
  hippofit("runs.csv --by run --out kept.csv", LINE);
  write("other.csv", read("runs.csv").replace("1.1", "1.2"));
  write("notes.csv", "my notes");
  const before = read("kept.csv");
  for (const words of ["runs.csv --fix b=1 --out kept.csv", "other.csv --out kept.csv", "runs.csv --out notes.csv"]) {
    expect(hippofit(words, "--by run --resume", LINE)).toMatchObject({
      status: 2,
      stderr: expect.stringMatching(/Cannot resume/),
    });
  }
  expect([read("kept.csv"), read("notes.csv")]).toEqual([before, "my notes"]);
});

test.for(["--by run --y w", "--by run --x w", "--by run --sigma 2*w", "--each-y v --sigma w", "--y w"])(
  "the unknown column in %s is one error, which lists all the columns and leaves --out alone",
  (words) => {
    const before = "run,valid,warnings,error,fingerprint\n";
    write("good.csv", before);
    const { status, stderr } = hippofit("runs.csv --out good.csv", words, LINE);
    expect([status, read("good.csv")]).toEqual([2, before]);
    expect(stderr).toMatch(/^hippofit: runs.csv has no column "w".*"run", "t" and "v"\.\n$/);
  },
);

test("Ctrl-C leaves whole rows, and --resume then gives every fit once", async () => {
  const labels = Array.from({ length: 4000 }, (_, k) => `g${k}`);
  write("many.csv", long(labels));
  const words = ["many.csv --by run --out stopped.csv", LINE];
  const child = spawn(process.execPath, command(words), { cwd: folder });
  await expect.poll(() => existsSync(join(folder, "stopped.csv")), { timeout: 30_000, interval: 2 }).toBe(true);
  child.kill("SIGINT");
  expect(await once(child, "exit")).toEqual([130, null]);
  expect(read("stopped.csv")).toMatch(/\n$/);
  expect(rowsOf(read("stopped.csv")).length).toBeLessThan(labels.length);
  expect(hippofit(words, "--resume").status).toBe(0);
  expect(rowsOf(read("stopped.csv")).map(({ run }) => run)).toEqual(labels);
});

test.for([
  ["runs.csv --by rum", /no column "rum".*"run"/],
  ["runs.csv --by run --y w", /no column "w"/],
  ["runs.csv --by run --out runs.csv", /would destroy the input/],
  ["runs.csv --by run --resume", /Name it with --out/],
  ["runs.csv --each-y Z*", /matches no column/],
  ["runs.csv --each-y v --y v", /takes the place of y/],
  ["runs.csv --by run --plot fit.svg", /--plot is for a single fit/],
  ["runs.csv --by run --threads 0", /--threads is 0/],
])("refuses %s", ([words, message]) => {
  expect(hippofit(words, LINE)).toMatchObject({ status: 2, stderr: expect.stringMatching(message) });
});
