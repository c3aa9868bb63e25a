import { expect, test } from "vitest";
import { FitResult, fit, fitTogether, parseTable } from "../../../src/index.js";
import { expectRefusal } from "../../simulate.js";

// The slope is 2 ± √0.025, and the line passes through the rows' mean.
const data = parseTable("x,y\n0,1.5\n1,2\n2,5\n3,8\n4,8.5", { source: "my line.csv" });
const spec = { model: "a*x + b", sigma: 0.5 };
const result = fit(data, spec);
const listings = (page) => [...page.matchAll(/<pre>(.*?)<\/pre>/gs)].map(([, text]) => text.replaceAll("&quot;", '"'));

test("toHTML is a page with the plot, the command and the spec, or a fragment", () => {
  expect(result.toHTML()).toMatch(/^<!doctype html>.*<svg/s);
  const [command, json] = listings(result.toHTML());
  expect(command).toBe('hippofit fit "my line.csv" --model "a*x + b" --sigma 0.5');
  expect(JSON.parse(json)).toEqual(spec);
  expect(result.toHTML({ fragment: true, plot: { title: "Run 7" } })).toMatch(/^<div.*Run 7/s);
});

test("what flags cannot say goes by a spec file, and what no command can repeat has none", () => {
  const defined = fit(data, { model: "line(x, a)", define: { line: { formula: "k*x" } } });
  expect(listings(defined.toHTML())[0]).toBe('hippofit fit "my line.csv" --spec spec.json');
  expect(fitTogether([{ data }, { data }], spec).toHTML()).not.toContain("hippofit fit");
  expect(fit(data, { model: (x, { a }) => a * x, start: { a: 1 } }).toHTML()).not.toContain("hippofit fit");
});

test("a result opened without its data has a report with no plot", () => {
  const page = FitResult.fromJSON(result.toJSON()).toHTML();
  expect(page).toContain("<td>2.00</td><td>0.16</td>");
  expect(page).not.toContain("<svg");
});

test("tables and pages take intervals, here a ± 1.96 errors", () => {
  expect(result.toTable("markdown", { intervals: 0.95 })).toMatch(/95% interval.*1\.69 to 2\.31/s);
  expect(result.toHTML({ intervals: true })).toContain("1.84 to 2.16");
  expectRefusal(() => result.toTable("tex"), "bad-option", /"latex"/);
});

test("the report states all that was assumed", () => {
  const options = { range: [0, 3], priors: { b: [1, 0.2] }, constraints: ["a <= 5"] };
  expect(String(fit(data, { ...spec, ...options }))).toMatch(/4 of 5 rows.*x from 0 to 3.*b = 1 ± 0\.2.*a <= 5/s);
});

test("derived quantities get intervals too, here twice the slope's", () => {
  const define = { line: { formula: "a*x + b", derived: { twice: "2*a" } } };
  const table = fit(data, { model: "line()", define, sigma: 0.5 }).toTable("markdown", { intervals: 0.95 });
  expect(table).toMatch(/twice.*3\.38 to 4\.62/);
});
