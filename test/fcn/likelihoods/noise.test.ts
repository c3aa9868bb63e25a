import { describe, expect, it } from "vitest";
import { compare, FitResult, fit, parseTable } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { expectRefusal, expectRelative, simulate } from "../../simulate.js";
import { NOISE_KINDS } from "./noise-kinds.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);
const lazy = (make) => {
  let made;
  return () => (made ??= make());
};

describe.each(Object.entries(NOISE_KINDS))("%s", (_, { spec, truth, draw, name = "tau", at = 2 }) => {
  const data = draw(new Random(3));
  const fitted = lazy(() => fit(data, spec));

  it("needs no start", () => {
    expect(fitted().valid).toBe(true);
    expect(fitted().minimum).toBeLessThan(fit(data, { ...spec, start: truth }).minimum + 1e-6);
  });

  it("opens again with the same report and prediction band", () => {
    const options = { kind: "prediction", ...(spec.range && !spec.bins && { binWidth: 0.5 }) };
    const [band, opened] = [fitted().band(at, options), FitResult.fromJSON(JSON.stringify(fitted()))];
    expect(band.upper - band.lower).toBeGreaterThan(2 * fitted().band(at).error);
    expect(opened.band(at, options)).toEqual(band);
    expect(String(opened)).toBe(String(fitted()));
  });

  it("has a parametric bootstrap that agrees with its errors", () => {
    const { errors } = fitted().bootstrap({ method: "parametric", replicates: 100 });
    expectRelative(errors[name], fitted().errors[name], 0.25);
  });

  it("has a test of a nested model that agrees with its errors", () => {
    const { values, errors } = fitted();
    const simpler = fit(data, { ...spec, start: values, fixed: { [name]: values[name] + 0.3 * errors[name] } });
    expectRelative(compare(simpler, fitted()).statistic, 0.09, 0.2);
  });

  it.skipIf(spec.bins)("gives groups that share nothing their own results", () => {
    const other = draw(new Random(4));
    const both = Object.fromEntries(Object.keys(data).map((key) => [key, [...data[key], ...other[key]]]));
    const run = Object.values(both)[0].map((_, row) => (row < Object.values(data)[0].length ? "p" : "q"));
    const { values, errors } = fit({ ...both, run }, { ...spec, groups: { by: "run", shared: [] } });
    expectRelative(values[`${name}_p`], fitted().values[name], 1e-5);
    expectRelative(errors[`${name}_p`], fitted().errors[name], 1e-3);
  });

  it("is drawn", () => {
    const { svg } = fitted().plot();
    expect(svg).toContain(">fit<");
    expect(svg).not.toContain("NaN");
  });
});

describe("closed forms", () => {
  const y = [3.1, 4.7, 2.2, 5.9, 4.4, 3.8];
  const mean = sum(y) / y.length;

  it("a constant noise is the root mean square of the residuals", () => {
    const { values, errors } = fit({ y }, { model: "m", noise: "s" });
    const s = Math.sqrt(sum(y.map((each) => (each - mean) ** 2)) / y.length);
    expectRelative(values.s, s, 1e-8);
    expectRelative(errors.m, s / Math.sqrt(y.length), 1e-7);
    expectRelative(errors.s, s / Math.sqrt(2 * y.length), 1e-7);
  });

  it("autocorrelation of a known memory is generalised least squares", () => {
    const x = [0, 2.5, 1, 7, 3, 4.2];
    const yCovariance = x.map((a) => x.map((b) => 4 * Math.exp(-Math.abs(a - b) / 1.5)));
    const dense = fit({ x, y }, { model: "a + b*x", yCovariance });
    const chain = fit({ x, y }, { model: "a + b*x", sigma: 2, autocorrelation: "m", fixed: { m: 1.5 } });
    expectRelative(chain.values.b, dense.values.b, 1e-8);
    expectRelative(chain.errors.b, dense.errors.b, 1e-8);
  });

  it("a censored lifetime is the total time over the number of deaths", () => {
    const spec = { model: "exp(-t/tau)", x: "t", cost: "unbinned", range: [0, null], censored: "alive" };
    const { values, errors } = fit({ t: y, alive: [0, 1, 0, 1, 0, 0] }, spec);
    expectRelative(values.tau, sum(y) / 4, 1e-7);
    expectRelative(errors.tau, sum(y) / 8, 1e-6);
  });

  it("a yield of weighted events is the sum of the weights, with the root of their squares as its error", () => {
    const w = [1, 2, -0.5, 0.3, 1.2, 0.7];
    const { values, errors } = fit(
      { x: y, w },
      { model: "n*pdf(x^0)", x: "x", cost: "extended", range: [0, 9], weights: "w" },
    );
    expectRelative(values.n, sum(w), 1e-8);
    expectRelative(errors.n, Math.hypot(...w), 1e-7);
  });

  it("an orthogonal line is Deming's", () => {
    const x = [1.2, 2.9, 0.4, 4.1, 2.2, 2.6];
    const [dx, dy] = [x.map((at) => at - sum(x) / 6), y.map((each) => each - mean)];
    const [xx, yy, xy] = [
      [dx, dx],
      [dy, dy],
      [dx, dy],
    ].map(([a, b]) => sum(a.map((each, i) => each * b[i])));
    const slope = (yy - 4 * xx + Math.hypot(yy - 4 * xx, 4 * xy)) / (2 * xy);
    expectRelative(
      fit({ x, y }, { model: "a + b*x", sigma: 0.2, sigmaX: 0.1, xErrors: "orthogonal" }).values.b,
      slope,
      1e-8,
    );
  });

  it("a correlated normal density has the slope of least squares", () => {
    const m = [1.2, 2.9, 0.4, 4.1, 2.2, 2.6];
    const { values } = fit(
      { x: y, m },
      {
        ...{ model: "exp(-0.5*(m - b*x)^2)", x: ["x", "m"], cost: "unbinned" },
        ...{ range: { x: [0, 7], m: [-12, 16] }, start: { b: 0.5 } },
      },
    );
    expectRelative(values.b, sum(y.map((x, i) => x * m[i])) / sum(y.map((x) => x * x)), 1e-7);
  });

  it("a limit far in the tail costs what the asymptotic series of ln Φ says", () => {
    const { minimum } = fit(
      { y: [100, 0], flag: [0, -1] },
      { model: "m", y: "y", sigma: 1, censored: "flag", fixed: { m: 100 } },
    );
    expectRelative(minimum, 1e4 + Math.log(2 * Math.PI * 1e4) - 2 * Math.log(1 - 1e-4 + 3e-8), 1e-13);
  });
});

it.each([
  ["a noise formula", {}],
  ["autocorrelation", {}],
  ["the negative binomial", { cost: "poisson" }],
])("the advice on data that need %s leads there", (kind, plain) => {
  const { spec, draw } = NOISE_KINDS[kind];
  const [data, first] = [draw(new Random(1)), { model: spec.model, ...plain }];
  const [{ remedies }] = fit(data, first).warnings;
  const advised = remedies.filter(({ key }) => key in spec).map(({ key, value }) => [key, value]);
  expectRelative(fit(data, { ...first, ...Object.fromEntries(advised) }).minimum, fit(data, spec).minimum, 1e-9);
});

describe("hard cases", () => {
  it("reads limits from the cells of a file", () => {
    const spec = { model: "a + b*x", x: "x", y: "y", noise: "s" };
    const cells = fit(parseTable("x,y\n0,<0.5\n1,< 0.5\n2,1.4\n3,2.9\n4,3.3\n5,4.8\n6,>5\n"), spec);
    const [x, y, flag] = [
      [0, 1, 2, 3, 4, 5, 6],
      [0.5, 0.5, 1.4, 2.9, 3.3, 4.8, 5],
      [-1, -1, 0, 0, 0, 0, 1],
    ];
    expectRelative(cells.minimum, fit({ x, y, flag }, { ...spec, censored: "flag" }).minimum, 1e-9);
  });

  it("takes a noise parameter to zero, and keeps the other errors", () => {
    const { x, y } = simulate((at) => 1 + 2 * at, { noise: 0.1 });
    const result = fit({ x, y }, { model: "a + b*x", noise: "hypot(0.2, s)" });
    expect(result.valid).toBe(true);
    expect(result.values.s).toBeLessThan(1e-4);
    expectRelative(result.errors.b, fit({ x, y }, { model: "a + b*x", sigma: 0.2 }).errors.b, 1e-6);
  });

  it.each([9, 10, 59])("leaves the saddle where a floor of the noise is zero, with seed %d", (seed) => {
    const { spec, truth, draw } = NOISE_KINDS["a noise formula"];
    const data = draw(new Random(78, seed));
    const { minimum } = fit(data, { ...spec, start: truth, search: "never" });
    for (const start of [undefined, { ...truth, s0: 0 }])
      expectRelative(fit(data, { ...spec, start }).minimum, minimum, 1e-9);
  });

  it("finds variances, which have no natural limit, as it does standard deviations", () => {
    const { spec, draw } = NOISE_KINDS["a noise formula"];
    const data = draw(new Random(1));
    expectRelative(fit(data, { ...spec, noise: "sqrt(v0 + v1*f^2)" }).minimum, fit(data, spec).minimum, 1e-9);
  });

  it("has no answer if every row is below its limit", () => {
    const data = { x: [1, 2, 3, 4], y: [1, 1, 1, 1], flag: [-1, -1, -1, -1] };
    expect(fit(data, { model: "a + b*x", x: "x", y: "y", sigma: 1, censored: "flag" }).valid).toBe(false);
  });

  it("finds no memory in residuals that alternate", () => {
    const x = Array.from({ length: 40 }, (_, i) => i);
    const data = { x, y: x.map((at) => at + (-1) ** at * (1 + Math.sin(at) / 2)) };
    const result = fit(data, { model: "a + b*x", noise: "s", autocorrelation: "memory" });
    expect(result.valid).toBe(true);
    expectRelative(result.errors.b, fit(data, { model: "a + b*x", noise: "s" }).errors.b, 1e-4);
  });

  it("finds no dispersion in counts that scatter less than Poisson's", () => {
    const data = { y: [20, 21, 19, 22, 20, 18, 21, 19] };
    const result = fit(data, { model: "m", cost: "negative-binomial" });
    expect([result.valid, result.values.dispersion]).toEqual([true, 0]);
    expectRelative(result.errors.m, Math.sqrt(20 / 8), 1e-6);
  });

  it.each([1e-9, 1e9])("finds the same memory with x times %d", (unit) => {
    const { spec, draw } = NOISE_KINDS.autocorrelation;
    const data = draw(new Random(5));
    const { values } = fit({ ...data, x: data.x.map((at) => at * unit) }, spec);
    expectRelative(values.memory, unit * fit(data, spec).values.memory, 1e-5);
  });

  it("does not call a fit valid whose negative weight makes the cost unbounded", () => {
    const data = { x: [4.9, 5, 5.1, 5.05, 4.95, 9], w: [1, 1, 1, 1, 1, -1] };
    const result = fit(data, {
      model: "exp(-0.5*((x - mu)/s)^2)",
      x: "x",
      cost: "unbinned",
      range: [0, 10],
      weights: "w",
      start: { mu: 5, s: 1 },
      maxIterations: 100,
      search: "never",
    });
    expect(result.valid).toBe(false);
    expect(result.warnings[0].message).toMatch(/negative weights/);
  });

  const line = { x: [1, 2, 2, 4, 5], y: [1.1, 2.3, 1.8, 4.2, 4.9], flag: [0, 0, 0, 2, 0] };
  it.each([
    [{ noise: "s", autocorrelation: "m" }, "bad-data", /is 2 in both/],
    [{ autocorrelation: "m" }, "missing-option", /autocorrelation needs/],
    [{ noise: "s", sigma: 1 }, "conflicting-options", /noise cannot be combined with sigma/],
    [{ noise: "s", loss: "huber" }, "conflicting-options", /noise cannot be combined with loss/],
    [{ sigma: 1, autocorrelation: "m", censored: "flag" }, "conflicting-options", /autocorrelation.*censored/],
    [{ sigma: 1, censored: "flag" }, "bad-data", /the flag is 2/],
    [{ weights: "flag" }, "conflicting-options", /sigma as "1\/sqrt\(w\)"/],
    [{ noise: "s", cost: "poisson" }, "conflicting-options", /no use for noise/],
    [{ xErrors: "orthogonal", sigma: 1 }, "conflicting-options", /without sigmaX/],
  ])("refuses %j", (options, code, message) => {
    expectRefusal(() => fit(line, { model: "a*x", x: "x", y: "y", ...options }), code, message);
  });
});
