import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { erfcx } from "../../../src/math/special/erf.js";
import { Random } from "../../../src/math/random.js";
import { expectRelative } from "../../simulate.js";

const mean = (values) => values.reduce((sum, value) => sum + value, 0) / values.length;

describe("an exponential ten thousand lifetimes from zero", () => {
  const random = new Random(1);
  const x = Array.from({ length: 200 }, () => 50_000 - 5 * Math.log(1 - random.uniform()));
  // The maximum-likelihood lifetime is the mean time, with the error tau/√n.
  const tau = mean(x) - 50_000;

  it.each(["exp(-x/tau)", "1/exp(x/tau)", "2^(-x/(tau*log(2)))", "sqrt(exp(-2*x/tau))", "pdf(exp(-x/tau))"])(
    "fits as %s",
    (model) => {
      const result = fit({ x }, { model, cost: "unbinned", range: [50_000, 50_400] });
      expect(result.valid).toBe(true);
      expectRelative(result.values.tau, tau, 1e-5);
      expectRelative(result.errors.tau, tau / Math.sqrt(200), 1e-4);
      expectRelative(result.predict(50_000), 1 / tau, 1e-5);
    },
  );
});

describe("a stray count 60 widths from a peak", () => {
  const random = new Random(2);
  const events = [...Array.from({ length: 20_000 }, () => random.normal()), 60];
  const centre = mean(events);
  const width = Math.sqrt(mean(events.map((value) => (value - centre) ** 2)));

  it("gives the sample's mean and standard deviation as single events", () => {
    const { values } = fit({ x: events }, { model: "gaussian()", cost: "unbinned", range: [-70, 70] });
    expect([values.mean, values.sigma]).toEqual([expect.closeTo(centre, 6), expect.closeTo(width, 6)]);
  });

  it("gives the same in narrow bins, over which the model is integrated", () => {
    const { values, valid } = fit({ x: events }, { model: "gaussian()", x: "x", bins: 700, range: [-9, 61] });
    expect([valid, values.area, values.sigma]).toEqual([true, expect.closeTo(20_001, 3), expect.closeTo(width, 2)]);
  });

  it("gives the moments of counts at points", () => {
    const x = Array.from({ length: 141 }, (_, k) => k / 2 - 10);
    const y = x.map((at) => events.filter((value) => Math.round(2 * value) === 2 * at).length);
    const moment = (power) => x.reduce((sum, at, k) => sum + y[k] * at ** power, 0) / 20_001;
    const { values } = fit({ x, y }, { model: "gaussian()", cost: "poisson" });
    expectRelative(values.sigma, Math.sqrt(moment(2) - moment(1) ** 2), 1e-8);
  });
});

describe("a miss where p rounds to 1", () => {
  // One miss in one trial costs −2 ln(1 − p).
  it.each([
    ["1/(1 + exp(-x))", 800, -800],
    ["exp(x)/(1 + exp(x))", 800, -800],
    ["1 - 1/(1 + 10^x)", 400, -400 * Math.LN10],
    ["(1 + exp(-x))^-1", 50, -50],
    ["0.5 + 0.5*tanh(x)", 400, -800],
    ["(1 + erf(x))/2", 30, Math.log(erfcx(30) / 2) - 900],
    ["erfc(-x)/2", 30, Math.log(erfcx(30) / 2) - 900],
    ["1 - exp(-exp(x))", 7, -Math.exp(7)],
    ["expit(x)", 800, -800],
    ["1 - expit(x)", -800, -800],
    ["g + (1 - g)*expit(x)", 800, Math.log(0.75) - 800],
    ["normal_cdf(x*sqrt(2))", 30, Math.log(erfcx(30) / 2) - 900],
    ["1 - sech(x)", 800, Math.LN2 - 800],
    ["sech(x)", 1e-10, Math.log(5e-21)],
    ["exp(-exp(-x))", 60, -60],
    ["g + (1 - g)/(1 + exp(-x))", 100, Math.log(0.75) - 100],
    ["x^n/(1 + x^n)", 1e10, -4 * Math.log(1e10)],
  ])("has its exact cost under %s", (model, x, logOfMiss) => {
    const fixed = Object.fromEntries(
      Object.entries({ g: 0.25, n: 4 }).filter(([name]) => new RegExp(`\\b${name}\\b`).test(model)),
    );
    const { minimum } = fit({ x: [x], y: [0] }, { model, cost: "binomial", trials: 1, fixed });
    expectRelative(minimum, -2 * logOfMiss, 1e-12);
  });

  it("leaves a logistic fit with its score equations met", () => {
    const x = [-3, -2, -1, 0, 1, 2, 3, 90];
    const y = [240, 600, 1350, 2500, 3650, 4400, 4760, 4999];
    const { values, valid } = fit({ x, y }, { model: "1/(1 + exp(-a - b*x))", cost: "binomial", trials: 5000 });
    const residuals = x.map((at, k) => y[k] - 5000 / (1 + Math.exp(-values.a - values.b * at)));
    expect(valid).toBe(true);
    expect(mean(residuals)).toBeCloseTo(0, 6);
    expect(mean(residuals.map((residual, k) => residual * x[k]))).toBeCloseTo(0, 6);
  });
});
