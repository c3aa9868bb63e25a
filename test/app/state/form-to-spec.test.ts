import { describe, expect, it } from "vitest";
import { edit, editSetting } from "../../../src/app/state/actions.js";
import { column, settingField } from "../../../src/app/state/form.js";
import { fit, parseTable } from "../../../src/index.js";
import { after, opened, tableText } from "../tables.js";

function plan(names, form, settings = {}) {
  const edits = Object.entries(settings).map(
    ([name, setting]) =>
      (state) =>
        editSetting(state, name, setting),
  );
  return after(opened(names), (state) => edit(state, form), ...edits).plan;
}

const typed = (text) => ({ text, isTyped: true });

describe("the spec of a form", () => {
  it("holds what was set, and nothing for names that left the formula", () => {
    const form = { formula: "a*exp(-t/tau) + c", from: "1,5", loss: "huber", errorScale: "scaled" };
    const settings = { a: { start: "1e3" }, c: { start: "−2", isFixed: true }, tau: { lower: "0" }, b: { start: "1" } };
    expect(plan(["t", "n", "err"], form, settings).spec).toEqual({
      ...{ model: "a*exp(-t/tau) + c", x: "t", y: "n", sigma: "err", range: [1.5, null] },
      ...{ loss: "huber", errorScale: "scaled", start: { a: 1000 }, fixed: { c: -2 }, limits: { tau: [0, null] } },
    });
  });

  it("leaves out what a cost has no use for", () => {
    const form = { formula: "x", loss: "tukey", errorScale: "scaled", trials: typed("20") };
    expect(plan(["t", "n", "err"], { ...form, cost: "unbinned" }).spec).toEqual({
      model: "x",
      x: "t",
      cost: "unbinned",
    });
    expect(plan(["t", "n", "err"], { ...form, cost: "binomial" }).spec).toEqual({
      ...{ model: "x", x: "t", y: "n", cost: "binomial", trials: 20, errorScale: "scaled" },
    });
  });

  it("keeps a model's own limit when the other is set", () => {
    const { spec } = plan(["x", "y"], { formula: "gaussian()" }, { sigma: { upper: "3" } });
    expect(spec.limits).toEqual({ sigma: [0, 3] });
  });

  it("tells the column 3 from the number 3", () => {
    const names = ["1", "2", "3"];
    const data = parseTable(tableText(names), { header: true });
    const errorWith = (sigma) => fit(data, plan(names, { formula: "a", sigma }).spec).errors.a;
    // The error of a weighted mean is (Σ 1/σ²)^−½.
    expect(errorWith(typed("3"))).toBeCloseTo(3 / 2, 12);
    expect(errorWith(column("3"))).toBeCloseTo(data.column("3").reduce((sum, s) => sum + s ** -2, 0) ** -0.5, 12);
  });

  it.each([
    [["t", "n"], "a*exp(-t/T)", ["t"], ["a", "T"]],
    [["t", "n"], "a*T + b", ["t"], ["a", "b"]],
    [["t", "n", "p"], "a*x + b*p", ["t", "p"], ["a", "b"]],
    [["t", "n", "p"], "linear() + b*p", ["t", "p"], ["slope", "intercept", "b"]],
    [["x", "y", "p"], "a*x*p", ["x", "p"], ["a"]],
    [["t", "n", "slope"], "linear()", ["t"], ["slope", "intercept"]],
    [["slope", "n"], "linear()", ["slope"], ["slope1", "intercept1"]],
    [["t", "n"], "constructor*x + __proto__", ["t"], ["constructor", "__proto__"]],
  ])("names the parameters that fit finds: %j, %s", (names, formula, variables, parameters) => {
    const { reading, spec } = plan(names, { formula });
    expect(reading).toMatchObject({ variables, parameters });
    expect(fit(parseTable(tableText(names)), spec).free).toEqual(parameters);
  });
});

describe("a mistake in a form", () => {
  it.each([
    [{ formula: "a*x + 2b" }, { field: "formula", span: [7, 8], message: expect.stringContaining("2*b") }],
    [{ formula: " a*sn(x)" }, { field: "formula", span: [3, expect.any(Number)] }],
    [{ formula: "x", from: "1,500" }, { field: "from" }],
    [{ formula: "x", from: "3", to: "2" }, { field: "to" }],
    [{ formula: "x", loss: "huber", lossScale: "2 cm" }, { field: "lossScale" }],
    [{ formula: "x", cost: "binomial" }, { field: "trials" }],
  ])("is laid at its control, and leaves the data to be drawn: %j", (form, problem) => {
    expect(plan(["t", "n"], form)).toMatchObject({ problem, selection: { x: "t", y: "n" } });
    expect(plan(["t", "n"], form).spec).toBeUndefined();
  });

  it.each([
    [{ isFixed: true }, "start"],
    [{ start: "one" }, "start"],
    [{ upper: "-1" }, "upper"],
  ])("is laid at a parameter's control: %j", (setting, key) => {
    const { problem } = plan(["x", "y"], { formula: "gaussian()" }, { sigma: setting });
    expect(problem.field).toBe(settingField("sigma", key));
  });
});

it.each([
  ["u = t - m\na*u # a line", ["m", "a"]],
  ["convolve(a*t, irf)", ["a"]],
  ["a*interp(t - d, t, irf)", ["a", "d"]],
  ["solve(n^3 == a*t, n)", ["a"]],
  ["abs(capacitor())", ["C"]],
])("finds the variable and the parameters of %j as a fit does", (formula, parameters) => {
  const names = ["t", "n", "irf"];
  const { spec, reading } = plan(names, { formula });
  expect(reading).toMatchObject({ variables: ["t"], parameters });
  expect(fit(parseTable(tableText(names)), spec).free).toEqual(parameters);
});
