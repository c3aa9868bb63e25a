import { closeSync, copyFileSync, openSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { hippofit, scratch } from "../../run.js";

const FIT = ["--model", "a*exp(-t/tau) + c", "--y", "counts", "--sigma", "err"];
const DECAY = ["fit", "data/decay.csv", ...FIT];

function onTerminal(variables) {
  const pretend = "--import=data:text/javascript,Object.assign(process.stdout,{isTTY:true,columns:70})";
  return hippofit(DECAY, { env: { ...process.env, TERM: "xterm", NO_COLOR: "", NODE_OPTIONS: pretend, ...variables } })
    .stdout;
}

test("a pipe gets plain text and no picture", () => {
  expect(hippofit(DECAY).stdout).toMatch(/^Model [ -~±²\n]*Valid fit\.\n$/);
});

test("a terminal gets colour and a picture, and under NO_COLOR the picture alone", () => {
  expect(onTerminal({})).toContain("\x1b[32mValid fit.");
  const plain = onTerminal({ NO_COLOR: "1" });
  expect(plain).not.toContain("\x1b");
  expect(plain).toMatch(/Valid fit\..*•.*└─/s);
  expect(Math.max(...plain.split("\n").map((line) => line.length))).toBeLessThanOrEqual(70);
});

test("the plot, the report and the table are written beside the JSON", () => {
  const folder = scratch();
  const [plot, report, table] = ["fit.png", "fit.html", "fit.csv"].map((name) => join(folder, name));
  const files = ["--plot", plot, "--report", report, "--table", table];
  const { stdout, status } = hippofit([...DECAY, ...files, "--size", "400x300", "--intervals", "--json"]);
  expect(status).toBe(0);
  const { values, errors, intervals } = JSON.parse(stdout);
  expect(readFileSync(plot).readUInt32BE(16)).toBe(800);
  expect(readFileSync(table, "utf8")).toContain(`tau,${values.tau},${errors.tau},${intervals.tau.lower},`);
  expect(readFileSync(report, "utf8")).toMatch(/<svg.*68\.3% interval.*hippofit fit data\/decay\.csv .*--intervals/s);
});

test("the README's picture is the one that its command draws", () => {
  const path = join(scratch(), "decay.svg");
  hippofit([...DECAY, "--plot", path]);
  expect(readFileSync(path, "utf8")).toBe(readFileSync("docs/images/decay.svg", "utf8"));
});

test.each([
  [["--plot", "fit.pdf"], ".svg or .png"],
  [["--table", "fit.xls"], ".md, .tex or .csv"],
  [["--rows", "rows.xlsx"], "End it in .csv"],
  [["--trace-file", "trace.json"], "End it in .csv"],
  [["--out", "fits.xlsx"], "End it in .csv"],
  [["--report", "fit.pdf"], "End it in .html"],
  [["--rows", "-"], "cannot write to standard output"],
  [["--report", "-"], "cannot write to standard output"],
  [["--table", "in.csv"], "would destroy the input"],
  [["--table", "a.csv", "--rows", "./a.csv"], "Two outputs"],
  [["--report", "none/fit.html"], "folder does not exist"],
  [["--size", "20"], "The width in --size is 20. It must be a number of pixels from 200 to 10000"],
  [["--size", "400x20"], "The height in --size is 20"],
  [["--plot", "fit.svg", "--png-scale", "4"], "no effect without --plot FILE.png"],
  [["--plot", "fit.png", "--png-scale", "99"], "--png-scale is 99"],
])("%j is refused before the fit", (flags, message) => {
  const folder = scratch();
  copyFileSync("data/decay.csv", join(folder, "in.csv"));
  const inFolder = (word) => (word.includes(".") ? `${folder}/${word}` : word);
  const run = hippofit(["fit", inFolder("in.csv"), ...FIT, ...flags.map(inFolder)]);
  expect(run).toMatchObject({ status: 2, stdout: "", stderr: expect.stringContaining(message) });
  expect(readdirSync(folder)).toEqual(["in.csv"]);
});

test.each([
  ["--out", "csv"],
  ["--out", "jsonl"],
  ["--rows", "csv"],
  ["--table", "csv"],
  ["--trace-file", "csv"],
])("%s overwrites an empty .%s file and its own, but not data", (flag, ending) => {
  const path = join(scratch(), `file.${ending}`);
  const run = () => hippofit([...DECAY, flag, path]);
  writeFileSync(path, "t,y\n1,2\n");
  expect(run()).toMatchObject({ status: 2, stderr: expect.stringContaining(`${flag} would overwrite`) });
  expect(readFileSync(path, "utf8")).toBe("t,y\n1,2\n");
  writeFileSync(path, "");
  expect([run().status, run().status]).toEqual([0, 0]);
});

test("a lone row of JSON leads to the saved result", () => {
  expect(hippofit([...DECAY, "--out", join(scratch(), "fit.json")]).stderr).toContain("--json > FILE");
});

test("a file on standard input is an input too", () => {
  const path = join(scratch(), "in.csv");
  copyFileSync("data/decay.csv", path);
  const input = openSync(path, "r");
  const { stderr } = hippofit(["fit", "-", ...FIT, "--table", path], { stdio: [input, "pipe", "pipe"] });
  closeSync(input);
  expect(stderr).toContain("would destroy the file on standard input");
});

test("the parts of the plot have switches, and a PNG a scale", () => {
  const folder = scratch();
  const drawn = (name, flags) => {
    hippofit([...DECAY, "--plot", join(folder, name), ...flags.split(" ")]);
    return readFileSync(join(folder, name));
  };
  expect(String(drawn("a.svg", "--plot-band 2sigma --components --residuals raw"))).toMatch(
    />residual<.*>95\.4% confidence<.*>a\*exp/s,
  );
  expect(String(drawn("b.svg", "--no-plot-band --no-components --residuals none"))).not.toMatch(/confidence|>c<|pull/);
  expect(String(drawn("c.svg", "--no-legend"))).not.toContain("legend");
  expect(drawn("d.png", "--size 400 --png-scale 3").readUInt32BE(16)).toBe(1200);
});

test("the axes take labels", () => {
  const plot = join(scratch(), "fit.svg");
  hippofit([...DECAY, "--plot", plot, "--x-label", "m (GeV)", "--y-label", "Yield"]);
  expect(readFileSync(plot, "utf8")).toContain(">m (GeV)<");
  expect(readFileSync(plot, "utf8")).toContain(">Yield<");
});

test.each([
  ["--weight", /--sigma "1\/sqrt\(w\)"/],
  ["--xerr", /--sigma-x/],
  ["--nonsense", /--help/],
])("the unknown flag %s gets a remedy", (flag, remedy) => {
  const { status, stderr } = hippofit([...DECAY, flag, "w"]);
  expect([status, stderr.split("\n")[0]]).toEqual([2, `hippofit: unknown option '${flag}'`]);
  expect(stderr).toMatch(remedy);
});
