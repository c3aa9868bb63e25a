import { execFileSync } from "node:child_process";
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { expect, test } from "vitest";
import { scratch } from "../cli/run.js";

/** Executes a notebook in Deno's Jupyter kernel. A cell that throws makes this throw. */
function execute(notebook: string): string {
  const folder = scratch();
  mkdirSync(join(folder, "kernels/deno"), { recursive: true });
  const argv = [resolve("node_modules/.bin/deno"), "jupyter", "--kernel", "--conn", "{connection_file}"];
  writeFileSync(
    join(folder, "kernels/deno/kernel.json"),
    JSON.stringify({ argv, display_name: "Deno", language: "typescript" }),
  );
  const env = { ...process.env, JUPYTER_PATH: folder, DENO_NO_UPDATE_CHECK: "1" };
  return execFileSync("jupyter-nbconvert", ["--to", "notebook", "--execute", "--stdout", notebook], {
    env,
    encoding: "utf8",
    stdio: "pipe",
  });
}

function outputsOf(notebook: string) {
  return JSON.parse(notebook).cells.flatMap(({ outputs = [] }) => outputs);
}

const joined = (lines) => [lines ?? []].flat().join("");
const textOf = (outputs) => outputs.map(({ text, data }) => `${joined(text ?? data["text/plain"])}\n`).join("");
const measurements = (text) => text.match(/\S+ ± \S+|\S+ to \d\S*/g);

test.each([
  ["first-fit", /tau += +(\S+) ± (\S+)/, 2.2],
  ["peak-on-background", /mean += +(\S+) ± (\S+)/, 6],
  ["dose-response", /ec50_B += +(\S+) ± (\S+)/, 0.6],
  ["kinetics", /k2 += +(\S+) ± (\S+)/, 0.045],
])("%s runs as a notebook and as a script, and finds the truth of data/README.md", (name, pattern, truth) => {
  const path = `examples/${name}.ipynb`;
  const outputs = outputsOf(execute(path));
  const [, value, error] = pattern.exec(textOf(outputs));
  expect(Math.abs(Number(value) - truth)).toBeLessThan(3 * Number(error));
  expect(outputs.some(({ data }) => /Valid fit.*<img/s.test(joined(data?.["text/html"])))).toBe(true);
  expect(outputs.some(({ data }) => joined(data?.["image/svg+xml"]).startsWith("<svg"))).toBe(true);

  const cwd = scratch();
  const printed = execFileSync(process.execPath, [resolve(`examples/${name}.mjs`)], { cwd, encoding: "utf8" });
  // The kernel may lose a line that a cell prints as it ends, so the script may have more figures, but no others.
  expect(measurements(printed)).toEqual(expect.arrayContaining(measurements(textOf(outputs))));
  expect(readdirSync(cwd)).toContainEqual(expect.stringMatching(/\.svg$/));
  const stored = textOf(outputsOf(readFileSync(path, "utf8")));
  expect(measurements(stored), "the outputs stored in the notebook").toEqual(measurements(printed));
});
