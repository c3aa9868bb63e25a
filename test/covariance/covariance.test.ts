import { describe, expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { codesOf, expectRelative, simulate } from "../simulate.js";

const decay = (x) => 5 * Math.exp(-0.6 * x) + 1;
const warning = (code, parameters) => expect.objectContaining({ code, parameters });

describe.each(["lm", "bfgs"])("under %s", (method) => {
  const run = (data, spec) => fit(data, { method, search: "never", ...spec });

  it("one-sigma errors cover the truth 68% of the time", () => {
    const truth = { a: 5, k: 0.6, c: 1 };
    const covered = { a: 0, k: 0, c: 0 };
    const covariance = method === "bfgs" ? "quasi-newton" : "gauss-newton";
    for (let seed = 0; seed < 1500; seed++) {
      const { values, errors } = run(simulate(decay, { seed }), {
        model: "a*exp(-k*x) + c",
        sigma: 0.1,
        start: { a: 4, k: 1, c: 0 },
        covariance,
      });
      for (const name of Object.keys(truth))
        covered[name] += Number(Math.abs(values[name] - truth[name]) <= errors[name]);
    }
    // Three binomial standard deviations of 1,500 trials.
    for (const count of Object.values(covered)) expect(Math.abs(count / 1500 - 0.6827)).toBeLessThan(0.036);
  });

  it("does not depend on units", () => {
    const { x, y } = simulate(decay);
    const plain = run({ x, y }, { model: "a*exp(-k*x) + c", start: { a: 4, k: 1, c: 0 } });
    const scaled = run(
      { x: x.map((v) => v * 1e9), y: y.map((v) => v * 1e-15) },
      { model: "a*exp(-k*x) + c", start: { a: 4e-15, k: 1e-9, c: 0 } },
    );
    expectRelative(scaled.values.k, plain.values.k * 1e-9, 1e-8);
    expectRelative(scaled.errors.a, plain.errors.a * 1e-15, 1e-7);
  });

  it("names the parameters that cannot be told apart, and keeps the error of the one that can", () => {
    const data = simulate(decay);
    const whole = run(data, { model: "a*exp(-k*x) + c", sigma: 0.1, start: { a: 4, k: 1, c: 0 } });
    const result = run(data, { model: "g*n*exp(-k*x) + c", sigma: 0.1, start: { g: 2, n: 2, k: 1, c: 0 } });
    expect(result.valid).toBe(false);
    expect(result.warnings).toContainEqual(warning("unidentifiable", ["g", "n"]));
    expect([result.errors.g, result.errors.n]).toEqual([NaN, NaN]);
    expectRelative(result.errors.k, whole.errors.k, 1e-6);
  });

  it.each([
    ["a*exp(b - k*x) + c", { a: 2, b: 1, k: 1, c: 0 }],
    ["(a*x + b)/(c*x + d)", { a: 0, b: 6, c: 1, d: 1 }],
    ["a*exp(-k*x) + c*b/(b + 2*b)", { a: 4, k: 1, c: 3, b: 0.37 }],
    ["a*exp(-k*x) + c + d", { a: 4, k: 1, c: 0.5, d: 0.5 }],
    ["a*(1 - exp(-k*(x + 1)))", { a: 2, k: 363 }],
    [(x, p) => p.g * p.n * Math.exp(-p.k * x), { g: 2, n: 3, k: 1 }],
  ])("never calls %s valid", (model, start) => {
    expect(run(simulate(decay), { model, start }).valid).toBe(false);
  });

  it("names a saddle between two equal peaks", () => {
    const twins = simulate((x) => Math.exp(-((x - 2) ** 2)) + Math.exp(-((x + 2) ** 2)), {
      from: -5,
      to: 5,
      rows: 41,
      noise: 0,
    });
    const result = run(twins, { model: "a*exp(-(x - m)^2)", start: { a: 0.27, m: 0 } });
    if (Math.abs(result.values.m) < 1) expect(result.warnings).toContainEqual(warning("saddle", ["m"]));
    expect(result.valid).toBe(Math.abs(result.values.m) > 1);
  });

  it("names a parameter on its limit", () => {
    const result = run(simulate(decay), {
      model: "a*exp(-k*x) + c",
      start: { a: 4, k: 1, c: 2 },
      limits: { c: [1.2, null] },
    });
    expect(result.values.c).toBe(1.2);
    expect(result.warnings).toContainEqual(warning("at-limit", ["c"]));
    expect(result.valid).toBe(true);
  });

  it("holds a background that empty bins press against its limit", () => {
    // With c = 0 the width's error is s/√(2n); the cost rises by about 2 for each unit of c and bin left empty by the peak.
    const y = [0, 0, 0, 0, 0, 0, 0, 0, 1, 2, 9, 14, 8, 3, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0];
    const spec = {
      model: "a*exp(-0.5*((x - m)/s)^2) + c",
      cost: "poisson",
      limits: { c: [0, null] },
      start: { a: 9, m: 11, s: 1, c: 1 },
    };
    const { values, errors, valid } = run({ x: [...y.keys()], y }, spec);
    expect([valid, values.c]).toEqual([true, 0]);
    expectRelative(errors.s, values.s / Math.sqrt(2 * 38), 1e-4);
    expect(errors.c).toBeGreaterThan(1 / 48);
    expect(errors.c).toBeLessThan(1 / 24);
  });

  it("gives a mean of all-zero counts the distance to a rise of 1, which is 1/2n", () => {
    const result = run(
      { y: new Float64Array(20) },
      { model: "c", cost: "poisson", limits: { c: [0, null] }, start: { c: 1 } },
    );
    expectRelative(result.errors.c, 1 / 40, 1e-6);
    expect(codesOf(result)).toContain("at-limit");
  });

  it("does not take a parameter near 0 for idle where the cost falls to one side", () => {
    const result = run(simulate(decay), { model: "a*exp(-k*x) + c", start: { a: 5, k: 1, c: 0 }, maxIterations: 0 });
    expect(codesOf(result)).not.toContain("unidentifiable");
  });

  it("does not call it a minimum where a parameter runs out of the doubles", () => {
    const years = simulate((x) => 3 * Math.exp(0.3 * (x - 1980)), { from: 1980, to: 2019 });
    const result = run(years, { model: "a*x^b", start: { a: 3e-146, b: 45.5 } });
    expect([result.valid, result.converged]).toEqual([false, false]);
  });

  it.each([undefined, { s: [0, null] }])("finds s = 0 in s², where J has no slope (limits %j)", (limits) => {
    // The cost is Σ(y − s²x)², whose curvature at 0 is −4Σxy, so the variance is 1/(−2Σxy) = 1/28.
    const result = run({ x: [1, 2, 3], y: [-1, -2, -3] }, { model: "s^2*x", sigma: 1, start: { s: 0.7 }, limits });
    expect(result.valid, codesOf(result).join()).toBe(true);
    expect(result.values.s).toBeCloseTo(0, 7);
    expectRelative(result.errors.s, 1 / Math.sqrt(28), 1e-6);
  });
});

it("keeps the errors of a parabola in raw timestamps", () => {
  // For five evenly spaced rows the quadratic orthogonal polynomial is (2, −1, −2, −1, 2), of squared length 14.
  const x = [-2, -1, 0, 1, 2].map((k) => 1.7e9 + 3600 * k);
  const result = fit({ x, y: [4, 1, 0, 1, 4] }, { model: "a + b*x + c*x^2", sigma: 1 });
  expect(result.valid).toBe(true);
  expectRelative(result.values.c, 1 / 3600 ** 2, 1e-3);
  expectRelative(result.errors.c, 1 / Math.sqrt(14) / 3600 ** 2, 1e-3);
});

it("converges on a break point whose minimum lies right on a row", () => {
  // The dip at x = 5 pulls the break there from both sides; by symmetry the rest is a line in |x − 5|.
  const { x, y } = simulate((at) => Math.abs(at - 5) - (at === 5 ? 1 : 0), { rows: 11, noise: 0 });
  const line = fit({ x: x.map((at) => Math.abs(at - 5)), y }, { model: "c + a*x" });
  const result = fit({ x, y }, { model: "c + a*abs(x - m)", start: { c: 0.5, a: 0.7, m: 4.3 }, search: "never" });
  expect(result.valid).toBe(true);
  expect(result.values.m).toBeCloseTo(5, 6);
  expectRelative(result.values.a, line.values.a, 1e-7);
});

it("says that an empty group's mean is at the edge of the cost, with no limit given", () => {
  const spec = { model: "mu", cost: "poisson", groups: { by: "g" }, start: { mu: 1 } };
  const result = fit({ y: [0, 0, 0, 3, 5, 4], g: "aaabbb".split("") }, spec);
  expect(result.warnings).toContainEqual(warning("at-limit", ["mu_a"]));
  expectRelative(result.errors.mu_a, 1 / 6, 1e-3);
  expectRelative(result.errors.mu_b, Math.sqrt(4 / 3), 1e-8);
});

it("gives a lone row its own sigma in the sandwich", () => {
  const result = fit(
    { y: [5, 1, 3, 2, 4], g: "abbbb".split("") },
    { model: "mu", sigma: 1, groups: { by: "g" }, covariance: "sandwich" },
  );
  expectRelative(result.errors.mu_a, 1, 1e-12);
  expectRelative(result.errors.mu_b, Math.sqrt(((5 / 16) * 5) / 3), 1e-12);
});

it("takes errors in x alone as the regression of x on y", () => {
  // x = 0.04 + 0.5y with a slope's error of 0.1/√40, and b is the slope's reciprocal.
  const result = fit(
    { x: [1.1, 1.9, 3.2, 3.9, 5.1], y: [2, 4, 6, 8, 10] },
    { model: "a + b*x", sigmaX: 0.1, start: { a: 0, b: 1 } },
  );
  expectRelative(result.values.b, 2, 1e-9);
  expectRelative(result.errors.b, 0.4 / Math.sqrt(40), 1e-8);
});
