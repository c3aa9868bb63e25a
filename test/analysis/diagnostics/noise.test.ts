import { expect, it } from "vitest";
import { WRONG_NOISE } from "../../../bench/noise/scenarios.js";
import { FitResult, fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { fitMany } from "../../../src/node/index.js";
import { codesOf } from "../../simulate.js";

const { spec, draw } = WRONG_NOISE["hypot(0.5, 0.08*f), 50 rows"];
const table = () => draw(new Random(1));

it("gives the warnings about the noise however they are first read", async () => {
  const { warnings } = fit(table(), spec);
  expect(warnings).toMatchObject([{ code: "uneven-scatter" }]);
  expect(FitResult.fromJSON(JSON.stringify(fit(table(), spec))).warnings).toEqual(warnings);
  expect(structuredClone(fit(table(), spec)).warnings).toEqual(warnings);
  expect(String(fit(table(), spec))).toContain("The scatter grows");
  for (const threads of [1, 2]) {
    const outcomes = await fitMany([table(), table()], spec, { threads });
    expect(outcomes.map(({ result }) => result?.warnings)).toEqual([warnings, warnings]);
  }
});

it("tests the rows that were fitted, although their arrays are overwritten before the warnings are read", () => {
  const data = table();
  const result = fit(data, spec);
  data.y.fill(0);
  expect(result.warnings).toEqual(fit(table(), spec).warnings);
});

it("never calls a function model after the fit", () => {
  let calls = 0;
  const model = (x, { a, tau, c }) => (calls++, a * Math.exp(-x / tau) + c);
  const result = fit(table(), { ...spec, model });
  const before = calls;
  expect([codesOf(result), calls]).toEqual([["uneven-scatter"], before]);
});

it("sets off no search", () => {
  let reports = 0;
  const result = fit(table(), { ...spec, search: "auto", onSearch: () => reports++ });
  expect([codesOf(result), reports]).toEqual([["uneven-scatter"], 0]);
});
