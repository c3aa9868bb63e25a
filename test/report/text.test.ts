import { stripVTControlCharacters } from "node:util";
import { expect, test } from "vitest";
import { textReport } from "../../src/report/text.js";
import { FAILED, HOSTILE_SUMMARY, SUMMARY } from "./summary.js";

test("the report says what was fitted, what came out and how it ended", () => {
  expect(textReport(SUMMARY)).toBe(`Model       counts = a*exp(-t/tau) + c
Data        decay.csv, 44 of 48 rows; variable t
Cuts        t ≥ 1
Cost        least squares, sigma = err

  a    =   419 ± 21
  tau  =  2.17 ± 0.11
  c    =    25          fixed
  half = 1.506 ± 0.074  derived

Minimum     chi-squared 45.1 on 42 degrees of freedom (reduced 1.07, p = 0.34)
Correlated  a and tau -0.87
Errors      one sigma, from the Jacobian
Stopped     Levenberg-Marquardt, 5 iterations. The step was small.

Valid fit.`);
});

test("a failure is said before the numbers and after them", () => {
  const lines = textReport(FAILED).split("\n");
  expect([lines[0], lines.at(-2)]).toEqual(Array(2).fill("NOT VALID: the fit did not converge."));
  expect(lines.at(-1)).toBe("Warning     Try another start. [not-converged]");
});

test.each([
  [
    { sigma: undefined, minimumName: "sum of squares" },
    { reducedChiSquared: 4 },
    "sum of squares 45.1 on 42 degrees of freedom (scatter 2)",
  ],
  [{ minimumName: "deviance" }, {}, "deviance 45.1 on 42 degrees of freedom\n"],
  [{ loss: "huber", minimumName: "robust cost" }, {}, "robust cost 45.1"],
  [
    { minimumName: "-2 ln L" },
    { pooledChiSquared: 14.1, pooledDof: 17, pValue: 0.66 },
    "-2 ln L = 45.1 (in pooled bins, chi-squared 14.1 on 17",
  ],
  [{ variables: [{ name: "x", column: "day", isDate: true }] }, {}, "variable x = day (seconds since 1970 in UTC)"],
  [
    {
      cuts: [
        { column: "t", min: 1, max: 2, invert: true },
        { column: "u", min: null, max: 3 },
      ],
    },
    {},
    "t not from 1 to 2; u ≤ 3",
  ],
])("the wording follows %j", (change, statistics, text) => {
  expect(textReport({ ...SUMMARY, dataSets: [{ ...SUMMARY.dataSets[0], ...change }], statistics })).toContain(text);
});

test("of the correlations among 300 parameters only the strongest are listed", () => {
  const free = Array.from({ length: 300 }, (_, k) => `p${k}`);
  const correlation = free.map((_, i) => free.map((_, j) => (i + j === 597 ? -0.99 : 0.8)));
  const line = /^Correlated.*/m.exec(textReport({ ...SUMMARY, free, correlation }))[0];
  expect(line).toMatch(/^Correlated {2}p298 and p299 -0.990; .*; 44,844 more pairs above 0.7$/);
});

test("colour and width change no word", () => {
  const coloured = textReport(FAILED, { colour: true });
  expect(coloured).toContain("\x1b[31m");
  expect(stripVTControlCharacters(coloured)).toBe(textReport(FAILED));
  const narrow = textReport(FAILED, { width: 50 });
  expect(Math.max(...narrow.split("\n").map((line) => line.length))).toBeLessThanOrEqual(50);
  expect(narrow.split(/\s+/)).toEqual(textReport(FAILED).split(/\s+/));
});

test("names cannot steer the terminal", () => {
  expect(textReport(HOSTILE_SUMMARY)).not.toContain("\x1b");
  expect(textReport(HOSTILE_SUMMARY)).toContain("\\x1b[2J");
});
