import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { fit, fitTogether } from "../../../src/index.js";
import { codesOf, expectRefusal, expectRelative } from "../../simulate.js";

// Written by fixtures/costs.py. Each case names the tool that gave its answer.
const cases = JSON.parse(readFileSync(new URL("fixtures/costs.json", import.meta.url), "utf8"));
const named = (name) => cases.find((each) => each.name === name);

function expectAnswer(result, { values, errors, minimum }) {
  expect(result.valid, JSON.stringify(result.warnings)).toBe(true);
  for (const [name, value] of Object.entries(values)) {
    expect(Math.abs(result.values[name] - value) / result.errors[name], name).toBeLessThan(1e-3);
    if (errors) expectRelative(result.errors[name], errors[name], 5e-4, `error of ${name}`);
  }
  if (minimum !== undefined) expect(result.minimum).toBeCloseTo(minimum, 5);
}

describe.each(["lm", "bfgs"])("every cost under %s", (method) => {
  it.each(cases.filter(({ spec }) => spec.model))("$name agrees with $origin", ({ data, spec, expect: answer }) => {
    expectAnswer(fit(data, { ...spec, method, search: "never" }), answer);
  });

  it("joins chi-squared and Poisson data on a shared rate, as iminuit does", () => {
    const { data, spec, expect: answer } = named("mixed costs");
    const parts = [
      { data, model: "a*exp(-k*x) + c", sigma: "dy" },
      { data, model: "n*exp(-k*x)", y: "counts", cost: "poisson" },
    ];
    const result = fitTogether(parts, { ...spec, method });
    expectAnswer(result, answer);
    expect(result.dof).toBe(46);
  });
});

it("counts events into bins, and fits them as iminuit fits numpy's histogram", () => {
  const { spec, expect: answer } = named("a narrow peak within one bin");
  expectAnswer(fit(named("extended").data, { model: spec.model, start: spec.start, bins: 20, range: [0, 10] }), answer);
});

it.each([
  ["gaussian() + exponential()", "unbinned"],
  ["ns*pdf(gaussian()) + nb*pdf(exponential() + constant())", "extended"],
  ["ns*pdf(gaussian()) + nb*pdf(linear())", "extended"],
])("holds one amplitude of the built-ins in %s, and finds iminuit's peak", (model, cost) => {
  const { data, expect: answer } = named("extended");
  const result = fit(data, { model, cost, range: [0, 10] });
  expect(result.valid).toBe(true);
  expect(Math.abs(result.values.mean - answer.values.mu)).toBeLessThan(0.1 * answer.errors.mu);
});

describe("a function as the model", () => {
  it.each(["weighted", "exact Hessian", "errors in x", "huber", "groups"])("gives the same for %s", (name) => {
    const { data, spec, expect: answer } = named(name);
    expectAnswer(fit(data, { ...spec, model: (x, { a, k, c }) => a * Math.exp(-k * x) + c }), answer);
  });

  it("is normalised in an unbinned fit", () => {
    const { data, spec, expect: answer } = named("unbinned sidebands");
    expectAnswer(fit(data, { ...spec, model: (m, { tau }) => Math.exp(m / -tau) }), answer);
  });
});

describe("closed forms", () => {
  const t = [0.3, 1.1, 0.7, 2.9, 0.1, 1.6];

  it("gives the sample mean for a lifetime on an endless range, with error mean/√n", () => {
    const result = fit({ t }, { model: "exp(-t/tau)", cost: "unbinned", range: [0, null], start: { tau: 1 } });
    expectRelative(result.values.tau, 6.7 / 6, 1e-9);
    expectRelative(result.errors.tau, 6.7 / 6 / Math.sqrt(6), 1e-8);
    expectRelative(result.predict(0), 6 / 6.7, 1e-9);
  });

  it("gives n ± √n for an extended yield", () => {
    const result = fit({ t }, { model: "n*pdf(exp(-t))", cost: "extended", start: { n: 100 } });
    expectRelative(result.values.n, 6, 1e-9);
    expectRelative(result.errors.n, Math.sqrt(6), 1e-8);
  });

  it("gives the median's neighbourhood and the sandwich error for a Huber location", () => {
    // Four rows inside the scale and one beyond on each side: the mean of the four, and Σψ²/(Σψ′)²·n/(n − 1).
    const result = fit({ y: [-50, -0.3, -0.1, 0.1, 0.7, 90] }, { model: "c", loss: "huber", start: { c: 0 } });
    expectRelative(result.values.c, 0.1, 1e-8);
    expectRelative(result.errors.c, Math.sqrt((((0.16 + 0.04 + 0 + 0.36 + 2) / 16) * 6) / 5), 1e-8);
  });

  it("says that a factor before a normalised density is not determined, and still finds the rest", () => {
    const result = fit({ t }, { model: "a*exp(-t/tau)", cost: "unbinned", range: [0, null], start: { a: 3, tau: 1 } });
    expect(result.valid).toBe(false);
    expect(result.warnings).toContainEqual(expect.objectContaining({ code: "unidentifiable", parameters: ["a"] }));
    expectRelative(result.values.tau, 6.7 / 6, 1e-8);
  });

  it("holds the area that a built-in brings to an unbinned fit", () => {
    const result = fit(
      { t },
      { model: "gaussian()", cost: "unbinned", range: [null, null], start: { mean: 1, sigma: 1 } },
    );
    expect(result.free).toEqual(["mean", "sigma"]);
    expectRelative(result.values.mean, 6.7 / 6, 1e-8);
  });

  it("stops a background that wants to be negative where an empty row expects nothing", () => {
    const data = { x: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11], y: [0, 0, 0, 0, 2, 9, 8, 3, 0, 0, 0, 0] };
    const spec = { model: "a*exp(-0.5*((x - m)/s)^2) + b", cost: "poisson", start: { a: 9, m: 5, s: 1, b: 0.5 } };
    const free = fit(data, spec);
    expect(free).toMatchObject({ valid: true, warnings: [{ code: "at-limit", parameters: ["b"] }] });
    expect(Math.min(...free.predict(data.x))).toBeCloseTo(0, 6);
    expect(fit(data, { ...spec, limits: { b: [0, null] } })).toMatchObject({ valid: true, values: { b: 0 } });
  });

  it("warns when rows with no sigma are weighed against a prior", () => {
    const result = fit({ y: [1, 2, 3] }, { model: "c", priors: { c: [6, 1] } });
    expectRelative(result.values.c, 3, 1e-12);
    expect(codesOf(result)).toContain("unweighted");
  });
});

describe("bad input is named", () => {
  const data = { x: [1, 2, 3], y: [4, 2, 1], lo: [0, 1, 1.5], hi: [1, 2, 3], bad: [1, -2, 0] };
  const eye = (off) => [0, 1, 2].map((i) => [0, 1, 2].map((j) => (i === j ? 1 : off)));

  it.each([
    [{ cost: "poisson", y: "bad" }, "negative-count", /"bad", row 2: the count is -2/],
    [{ cost: "pearson", y: "bad" }, "negative-count", /row 2/],
    [{ cost: "binomial", trials: 3 }, "hits-above-trials", /row 1: 4 hits are more than the 3 trials/],
    [{ cost: "binomial", trials: "bad" }, "bad-trials", /row 2/],
    [{ cost: "binomial" }, "missing-option", /needs trials/],
    [{ cost: "poisson", sigma: 1 }, "conflicting-options", /no use for sigma/],
    [{ cost: "unbinned", y: "y" }, "conflicting-options", /no y/],
    [{ sigma: "bad" }, "bad-sigma", /"bad", row 2: sigma is -2/],
    [{ sigma: 0 }, "bad-sigma", /sigma is 0/],
    [{ sigma: 1, sigmaX: "bad" }, "bad-sigma", /sigmaX is -2/],
    [{ bins: 2, y: "y" }, "conflicting-options", /combined with y/],
    [{ bins: 2, range: [0, null] }, "conflicting-options", /finite/],
    [{ lossScale: 2 }, "conflicting-options", /without a loss/],
    [{ binEdges: ["lo", "hi"] }, "bad-bins", /row 3: the bin from 1.5 to 3 overlaps the one from 1 to 2/],
    [{ binEdges: ["hi", "lo"] }, "bad-bins", /runs from 1 to 0/],
    [{ yCovariance: eye(-0.9) }, "bad-covariance", /not positive definite/],
    [{ yCovariance: eye(1) }, "bad-covariance", /not positive definite/],
    [{ yCovariance: eye(0).slice(1) }, "bad-covariance", /3 by 3/],
    [{ yCovariance: eye(0).with(0, [1, 0.5, 0]) }, "bad-covariance", /symmetric/],
    [{ yCovariance: eye(0), sigma: 1 }, "conflicting-options", /with sigma/],
    [{ ties: { a: "2*b", b: "a/2" } }, "circular-tie", /a → b → a/],
    [{ ties: { a: "2*bb" } }, "unknown-parameter", /"bb".*Did you mean "b"/],
    [{ ties: { c: "a" } }, "unknown-parameter", /In ties: "c"/],
    [{ ties: { a: "x" } }, "bad-tie", /column/],
    [{ ties: { a: "b" }, limits: { a: [0, 1] } }, "unknown-parameter", /tied to b/],
    [{ priors: { a: [1, 0] } }, "bad-prior", /positive sd/],
    [{ groups: { by: "lo", shared: ["c"] } }, "unknown-parameter", /shares "c"/],
    [{ cost: "unbinned", start: { a: 2.5, b: -1 } }, "negative-density", /-0.500 at x = 3 \(row 3\)/],
  ])("%j", (spec, code, message) => {
    expectRefusal(() => fit(data, { model: "a + b*x", ...spec }), code, message);
  });
});
