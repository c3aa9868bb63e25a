import { describe, expect, it } from "vitest";
import { fit, fitTogether, model, parseTable, prepare } from "../../src/index.js";
import { codesOf, expectRefusal, expectRelative, simulate } from "../simulate.js";

// By the normal equations the line is 0.8 + 2.1t, with a sum of squares of 1.9 out of 46 about the mean.
const line = { t: [0, 1, 2, 3, 4], v: [1, 3, 4, 8, 9] };
const expectLine = ({ values }) => expect(values).toEqual({ a: expect.closeTo(0.8, 12), b: expect.closeTo(2.1, 12) });

describe("a straight line", () => {
  it("needs no start, and scales its errors by the scatter", () => {
    const result = fit(line, { model: "a + b*t" });
    expectLine(result);
    expect(result).toMatchObject({ free: ["a", "b"], dof: 3, rowsUsed: 5, converged: true, valid: true, warnings: [] });
    expectRelative(result.errors.b, Math.sqrt(1.9 / 3 / 10), 1e-12);
    expectRelative(result.covariance[0][1], (-0.2 * 1.9) / 3, 1e-12);
    expectRelative(result.correlation[0][1], -0.2 / Math.sqrt(0.06), 1e-12);
    expectRelative(result.statistics.rSquared, 1 - 1.9 / 46, 1e-12);
    expect(result.statistics.pValue).toBeUndefined();
  });

  it("takes a sigma at face value unless told to scale", () => {
    expectRelative(fit(line, { model: "a + b*t", sigma: 2 }).errors.b, Math.sqrt(0.4), 1e-12);
    expectRelative(
      fit(line, { model: "a + b*t", sigma: 2, errorScale: "scaled" }).errors.b,
      Math.sqrt(1.9 / 30),
      1e-12,
    );
  });

  it("predicts at one place or many, and gives residuals", () => {
    const result = fit(line, { model: "a + b*t" });
    expect(result.predict(10)).toBeCloseTo(21.8, 12);
    expect(result.predict({ t: 10 })).toBeCloseTo(21.8, 12);
    expect([...result.predict([0, 1])]).toEqual([expect.closeTo(0.8, 12), expect.closeTo(2.9, 12)]);
    expect([...result.residuals()]).toEqual([0.2, 0.1, -1, 0.9, -0.2].map((value) => expect.closeTo(value, 12)));
  });

  it("gives a fixed parameter no error, and only evaluates when all are fixed", () => {
    expect(fit(line, { model: "a + b*t", fixed: { a: 0 } })).toMatchObject({ free: ["b"], errors: { a: 0 }, dof: 4 });
    expect(fit(line, { model: "a + b*t", limits: { a: [1, 1] } })).toMatchObject({ free: ["b"], values: { a: 1 } });
    expect(fit(line, { model: "a + b*t", fixed: { a: 1, b: 2 } })).toMatchObject({
      valid: true,
      minimum: 2,
      dof: 5,
      free: [],
    });
  });

  it("reports a tied parameter with its propagated error", () => {
    const result = fit(line, { model: "a + b*t", sigma: 1, ties: { b: "2*a" } });
    expectRelative(result.values.b, (2 * 167) / 165, 1e-12);
    expectRelative(result.errors.b, 2 / Math.sqrt(165), 1e-12);
    expect(result.dof).toBe(4);
  });
});

describe("which names are columns", () => {
  it.each([
    ["rows as objects", line.t.map((t, i) => ({ t, v: line.v[i] })), { model: "a + b*t" }],
    ["x for the first numeric column", { label: ["p", "q", "r", "s", "t"], ...line }, { model: "a + b*x" }],
    ["x for the first column that is not y", { v: line.v, t: line.t }, { model: "a + b*x", y: "v" }],
    ["x for the column named", { other: line.v, ...line }, { model: "a + b*x", x: "t", y: "v" }],
    ["a column named like a parameter, when x is given", { ...line, a: line.t }, { model: "a + b*t", x: "t", y: "v" }],
    ["another case, when nothing else matches", line, { model: "a + b*T" }],
    ["a quoted name", { "Time (s)": line.t, v: line.v }, { model: "a + b*`Time (s)`" }],
    ["a formula for y", { t: line.t, v: line.v.map(Math.exp) }, { model: "a + b*t", y: "log(v)" }],
    ["numbered columns", { 1: line.t, 2: line.v }, { model: "a + b*x", x: "1", y: "2" }],
    ["a model's own variable on another column", line, { model: model("a + b*u", { x: "u" }), x: "t" }],
  ])("%s", (_, data, spec) => expectLine(fit(data, spec)));

  it("keeps T a parameter beside a column t", () => {
    expect(fit(line, { model: "T*t" }).free).toEqual(["T"]);
  });

  it("keeps sigma a parameter beside the column of uncertainties", () => {
    expect(fit({ ...line, sigma: [1, 1, 1, 1, 1] }, { model: "sigma*t", sigma: "sigma" }).free).toEqual(["sigma"]);
  });

  it("takes names that JavaScript objects have as any others", () => {
    const { values } = fit(line, { model: "constructor + __proto__*t" });
    expect(Object.entries(values)).toEqual([
      ["constructor", expect.closeTo(0.8, 12)],
      ["__proto__", expect.closeTo(2.1, 12)],
    ]);
  });

  it("passes several variables to a function as a list", () => {
    const data = { u: [1, 0, 1, 2], w: [0, 1, 1, 5], z: [2, 3, 5, 19] };
    const { values } = fit(data, { model: ([u, w], { a, b }) => a * u + b * w, x: ["u", "w"], start: { a: 0, b: 0 } });
    expect(values).toEqual({ a: expect.closeTo(2, 9), b: expect.closeTo(3, 9) });
  });
});

describe("rows", () => {
  it("are skipped for a gap in a used column, and named", () => {
    const data = parseTable("t,v,note\n0,1,\n1,3,\n1.5,,\n2,4,\n3,8,\n4,9,\n");
    const result = fit(data, { model: "a + b*t", y: "v" });
    expectLine(result);
    expect(result.warnings).toEqual([{ code: "rows-skipped", message: expect.stringContaining("line 4") }]);
  });

  it("are cut inclusively, and a bad row outside the cuts does no harm", () => {
    const data = { t: [-1, ...line.t, 2.5, 9], v: [NaN, ...line.v, 70, Infinity], s: [1, 1, 1, 1, 1, 1, 0, 1] };
    const cuts = [{ column: "t", min: 2.2, max: 2.5, invert: true }];
    const result = fit(data, { model: "a + b*t", sigma: "s", range: [0, 4], cuts });
    expectLine(result);
    expect([result.rowsUsed, result.warnings]).toEqual([5, []]);
  });

  it("are cut by dates", () => {
    const data = { day: line.t.map((k) => new Date(Date.UTC(2024, 2, 1 + k))), v: line.v };
    expect(fit(data, { model: "c", y: "v", cuts: [{ column: "day", min: "2024-03-04" }] }).values.c).toBeCloseTo(
      8.5,
      12,
    );
  });
});

describe("the course of a fit", () => {
  const data = simulate((x) => 5 * Math.exp(-0.6 * x) + 1);
  const spec = { model: "a*exp(-k*x) + c", start: { a: 3, k: 1, c: 0 } };

  it("changes neither argument, and repeats to the bit, prepared or not", () => {
    const [dataBefore, specBefore] = structuredClone([data, spec]);
    const prepared = prepare(spec);
    const results = [fit(data, spec), prepared.fit(data), (prepared.fit(line), prepared.fit(data))];
    for (const result of results) expect(result.toJSON()).toEqual(results[0].toJSON());
    expect([data, spec]).toEqual([dataBefore, specBefore]);
  });

  it("is stopped by the callback or the cap, and is then not valid", () => {
    const stopped = fit(data, { ...spec, onIteration: ({ iteration }) => iteration < 2 });
    const capped = fit(data, { ...spec, maxIterations: 1 });
    expect([stopped.termination.reason, capped.termination.reason]).toEqual(["stopped", "max-iterations"]);
    for (const result of [stopped, capped])
      expect([result.valid, codesOf(result)[0]]).toEqual([false, "not-converged"]);
  });

  it("keeps a trace that ends at the minimum, and is shorter for a loose tolerance", () => {
    const result = fit(data, { ...spec, trace: true });
    expect(result.trace.at(-1)).toMatchObject({ value: result.minimum, x: Object.values(result.values) });
    expect(fit(data, { ...spec, trace: true, tolerance: 1e-2 }).trace.length).toBeLessThan(result.trace.length);
  });

  it("moves a start into its limits, and says so", () => {
    expect(fit(data, { ...spec, limits: { c: [0.5, 2] } }).warnings).toMatchObject([
      { code: "start-moved", parameters: ["c"] },
    ]);
  });

  it("names the row at which the start is not finite", () => {
    const result = fit(data, { model: "a*log(x - b)", start: { a: 1, b: 1 }, search: "never" });
    expect([result.valid, result.errors.a]).toEqual([false, NaN]);
    expect(result.warnings[0].message).toMatch(/NaN at row 1/);
  });

  it("has no errors to scale with as many parameters as rows", () => {
    const result = fit({ x: [0, 1], y: [1, 3] }, { model: "a + b*x" });
    expect([result.values.b, result.errors.b, codesOf(result)]).toEqual([expect.closeTo(2, 12), NaN, ["zero-dof"]]);
  });

  it("refuses to use rows that were overwritten after the fit", () => {
    const reused = structuredClone(data);
    const result = fit(reused, spec);
    reused.y.reverse();
    expectRefusal(() => result.residuals(), "data-changed", /not the data/);
  });
});

describe("joint fits", () => {
  const data = { run: ["p", "q", "p", "q", "p", "q", ""], x: [0, 0, 1, 1, 2, 2, 3], y: [1, 5, 3, 7, 5, 9, 0] };
  const spec = { model: "a + b*x", sigma: 1, groups: { by: "run", shared: ["b"] } };

  it("name each group's parameters, and skip a row with no group", () => {
    const result = fit(data, spec);
    expect(result.values).toEqual({ a_p: expect.closeTo(1, 12), a_q: expect.closeTo(5, 12), b: expect.closeTo(2, 12) });
    expectRelative(result.errors.b, 0.5, 1e-12);
    expect([result.dof, codesOf(result)]).toEqual([3, ["rows-skipped"]]);
    expect(result.predict(3, { group: "q" })).toBeCloseTo(11, 12);
    expectRefusal(() => result.predict(3), "which-curve", /"p" and "q"/);
  });

  it("apply a setting to all groups, unless one has its own", () => {
    expect(fit(data, { ...spec, fixed: { a_q: 4, a: 0 } }).values).toMatchObject({ a_p: 0, a_q: 4 });
  });

  it("tie parameters across data sets, with common keys as defaults", () => {
    const parts = [
      { data: { y: [1, 1] }, model: "a" },
      { data: { y: [4] }, model: "b", ties: { b: "2*a" } },
    ];
    const result = fitTogether(parts, { sigma: 1 });
    expect(result.values).toEqual({ a: expect.closeTo(10 / 6, 12), b: expect.closeTo(20 / 6, 12) });
    expect(result.predict(0, { dataSet: 1 })).toBeCloseTo(20 / 6, 12);
  });

  it("refuse parts that disagree about a parameter", () => {
    const parts = [1, 2].map((a) => ({ data: line, model: "a + b*t", fixed: { a } }));
    expectRefusal(() => fitTogether(parts), "conflicting-options", /fixed about "a"/);
  });
});

describe("bad input", () => {
  it.each([
    [{ sigam: 1 }, "unknown-option", /Did you mean "sigma"/],
    [{ model: undefined }, "missing-option", /"model"/],
    [{ groups: "t" }, "bad-option", /\{ by: … \}/],
    [{ cost: "poison" }, "bad-option", /Did you mean "poisson"/],
    [{ start: { a: "1" } }, "bad-option", /spec.start.a is "1"/],
    [{ limits: { a: [1] } }, "bad-option", /\[lower, upper\]/],
    [{ limits: { a: [2, 1] } }, "reversed-limits", /"a"/],
    [{ range: [2, 1] }, "reversed-range", /2 to 1/],
    [{ start: { bb: 1 } }, "unknown-parameter", /In start.*Did you mean "b"/],
    [{ fixed: { t: 1 } }, "unknown-parameter", /column "t"/],
    [{ fixed: { a: 3 }, limits: { a: [0, 1] } }, "conflicting-options", /outside its limits/],
    [{ y: "vv" }, "unknown-column", /Did you mean "v"/],
    [{ y: "Volts (V)" }, "unknown-column", /columns are "t" and "v"/],
    [{ y: "log(v - 2)" }, "not-finite", /row 1: the value is NaN/],
    [{ model: "a + b*time", y: "v" }, "no-variable", /"t" and "v"/],
    [{ model: "a + b*time" }, "no-y", /"t" and "v"/],
    [{ cuts: [{ column: "t", min: 7 }] }, "no-rows", /runs from 0 to 4/],
    [{ cuts: [{ column: "t", min: 4 }] }, "too-few-rows", /\(1\)/],
    [{ model: "a*exp(b*t)", search: "never" }, "no-start", /"a" and "b"/],
    [{ method: "lm", covariance: "quasi-newton" }, "conflicting-options", /bfgs/],
    [{ method: "lm", constraints: ["a <= b"] }, "conflicting-options", /bfgs/],
  ])("%j", (spec, code, message) => expectRefusal(() => fit(line, { model: "a + b*t", ...spec }), code, message));
});

describe("advice", () => {
  it("asks for backticks where a number in a formula could be a column", () => {
    const numbered = { 1: line.t, 2: line.v };
    const spec = { model: "a + b*x", x: "1", y: "2" };
    expectRefusal(() => fit(numbered, { ...spec, sigma: "0.05*2" }), "ambiguous-column", /0.05\*`2`/);
    expectRefusal(() => fit(numbered, { ...spec, y: "log(2)" }), "ambiguous-column", /backticks/);
    expect(fit(numbered, { ...spec, sigma: "2.0" }).minimum).toBe(fit(numbered, { ...spec, sigma: 2 }).minimum);
  });

  it("names the column that leaves no rows, and shows dates as dates", () => {
    expectRefusal(() => fit({ ...line, v: line.t.map(() => null) }, { model: "a*t" }), "no-rows", /"v" is empty/);
    const gaps = { t: [1, null], v: [null, 2] };
    expectRefusal(() => fit(gaps, { model: "a*t" }), "no-rows", /missing in every row/);
    const days = { t: [new Date("2020-01-01"), new Date("2020-01-03")], v: [1, 2] };
    const spec = { model: "a*t", cuts: [{ column: "t", min: "2021-05-01" }] };
    expectRefusal(() => fit(days, spec), "no-rows", /from 2020-01-01 to 2020-01-03, and the cut keeps 2021-05-01 to/);
  });

  it("is to subtract the offset where an exponential of timestamps runs away", () => {
    const data = simulate((x) => 3 * Math.exp((1.7e9 - x) / 3e4) + 5, { from: 1.7e9, to: 1.7e9 + 1.2e5, noise: 0.02 });
    const result = fit(data, { model: "a*exp(-x/t) + c" });
    expect(result.valid).toBe(false);
    expect(result.warnings.map(({ message }) => message).join()).toContain("(x - 1700000000)");
  });

  it("says when x was one of several columns, and takes no date for y", () => {
    expect(codesOf(fit({ ...line, u: line.t }, { model: "a + b*x", y: "v" }))).toEqual(["x-guessed"]);
    expectLine(fit({ day: line.t.map((k) => new Date(k)), ...line }, { model: "a + b*t" }));
    expectRefusal(() => fit({ t: line.t }, { model: "gaussian()" }), "no-y", /one event/);
  });

  it("names a slip of case, and how many parameters are too many", () => {
    const { warnings } = fit({ time: line.t, v: line.v }, { model: "(a + b + Time)*time" });
    expect(warnings[0].message).toMatch(/Fix 2 of them.*column "time"/);
  });

  it("points to an unused column of uncertainties when the fit is poor", () => {
    const data = simulate(Math.sin);
    expect(fit({ ...data, y_err: data.x.map((x) => 1 + x) }, { model: "a + b*x" }).warnings[0].message).toContain(
      '"y_err" is not used',
    );
  });

  it("is to quote an interval where an error reaches past a limit", () => {
    expect(codesOf(fit(line, { model: "a + b*t", sigma: 2, limits: { a: [0, null], b: [0, null] } }))).toEqual([
      "near-limit",
    ]);
  });

  it("says when x and another name are one column", () => {
    expect(codesOf(fit(line, { model: "a*x + b*t^2" }))).toContain("same-variable");
    expect(codesOf(fit(line, { model: "linear() + b*t^2" }))).not.toContain("same-variable");
    expect(codesOf(fit(line, { model: "linear() + b*x^2", x: "t" }))).not.toContain("same-variable");
  });

  it("says when data sets with no sigma scatter unequally", () => {
    const parts = (noise) =>
      [0.1, noise].map((each, seed) => ({ data: simulate(() => 1, { noise: each, seed }), model: `c${seed}` }));
    expect(codesOf(fitTogether(parts(30)))).toEqual(["unweighted"]);
    expect(codesOf(fitTogether(parts(0.1)))).toEqual([]);
  });

  it("tells a numbered column from a constant sigma", () => {
    const [data, spec] = [
      { 1: [1, 2], 2: [2, 4] },
      { model: "a*x", x: "1", y: "2" },
    ];
    expectRefusal(() => fit(data, { ...spec, sigma: "1" }), "conflicting-options", /write 1.0/);
    expectRelative(fit(data, { ...spec, sigma: "1.0" }).errors.a, 1 / Math.sqrt(5), 1e-12);
  });
});

describe("constraints", () => {
  it("add to dof only as far as they are independent", () => {
    expect(fit(line, { model: "a + b*t", constraints: ["a == 1", "2*a == 2"] }).dof).toBe(4);
  });

  it("hold in every group", () => {
    const { values } = fit(
      { g: "ppqq".split(""), y: [1, 3, 7, 9] },
      { model: "a", groups: { by: "g" }, constraints: ["a <= 5"] },
    );
    expect(values).toEqual({ a_p: expect.closeTo(2, 8), a_q: expect.closeTo(5, 8) });
  });
});

it("says in its report whether the start was searched for", () => {
  const [data, model] = [simulate((x) => 5 * Math.exp(-0.6 * x)), "a*exp(-k*x)"];
  expect(String(fit(data, { model }))).toContain("from a searched start");
  expect(String(fit(data, { model, start: { a: 4, k: 1 } }))).not.toContain("searched");
});
