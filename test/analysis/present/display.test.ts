import { inspect } from "node:util";
import { expect, test } from "vitest";
import { DataSource, FitResult, fit, model } from "../../../src/index.js";
import { HOSTILE } from "../../report/summary.js";

const display = (shown) => shown[Symbol.for("Jupyter.display")]();
const result = fit({ x: [0, 1, 2, 3, 4], y: [1.5, 2, 5, 8, 8.5] }, { model: "a*x + b", sigma: 0.5 });

test("a result shows its report, and in a notebook its plot too", () => {
  expect(inspect(result)).toBe(String(result));
  expect(inspect(result, { colors: true })).toContain("\x1b[1m");
  expect(display(result)).toEqual({
    "text/plain": String(result),
    "text/html": expect.stringContaining(Buffer.from(result.plot().svg).toString("base64")),
  });
  expect(display(FitResult.fromJSON(result.toJSON()))["text/html"]).not.toContain("<img");
});

test("a plot is a picture in a notebook, and one line on a console", () => {
  expect(display(result.plot())["image/svg+xml"]).toBe(result.plot().svg);
  expect(inspect(result.plot())).toMatch(/^\[Plot: Fit of y\b.*\]$/);
});

test("a table shows its size and its two ends", () => {
  const data = DataSource.from({ n: Array.from({ length: 1000 }, (_, k) => k / 3), run: Array(1000).fill("a") });
  const lines = inspect(data)
    .split("\n")
    .map((line) => line.trim().replace(/ +/g, " "));
  expect(lines.slice(0, 4)).toEqual(["Table: 1,000 rows, 2 columns", "n run", "0 a", "0.3333333333 a"]);
  expect([lines.length, lines[7], lines.at(-1)]).toEqual([13, "… …", "333 a"]);
  expect(display(data)["text/html"]).toContain("<td>333</td><td>a</td>");
});

test("a model shows its formula, limits and derived quantities", () => {
  expect(inspect(model("gaussian"))).toMatch(
    /^Model +gaussian\(x, area, mean, sigma\)\nLimits +0 ≤ sigma\nDerived .*fwhm = /,
  );
  expect(display(model("x < a"))["text/html"]).toContain("x &lt; a");
});

test("cells and names stay text", () => {
  const data = DataSource.from({ [HOSTILE]: [1, 2, 3], y: [1, 2, 4], g: Array(3).fill(HOSTILE) });
  for (const shown of [data, fit(data, { model: "a*x", x: HOSTILE, groups: { by: "g" } })]) {
    expect(display(shown)["text/html"]).not.toContain("<script");
    expect(Object.values(display(shown)).join()).not.toContain("\x1b");
  }
});
