import { describe, expect, it } from "vitest";
import { COST_NAMES, COSTS } from "../../../src/fcn/likelihoods/registry.js";
import { BFGSFitter, ChiSquaredFCN, ExtendedFCN, LMFitter, model, PoissonFCN, StatedFCN } from "../../../src/index.js";

const x = [0.3, 0.9, 1.4, 2.2, 3.1, 3.7];
const data = { x, y: [9, 7, 4, 5, 2, 1] };
const covariance = x.map((a) => x.map((b) => Math.exp(-Math.abs(a - b))));

function custom(cost) {
  return new (class extends StatedFCN {
    name = "custom";
    rowCost = () => cost;
  })();
}

function fromRegistry(name) {
  const { FCN, keys } = COSTS[name];
  return new FCN({ ...(keys.includes("trials") && { trials: 12 }), ...(!keys.includes("y") && { x: "x" }) });
}

const PROPORTIONAL = { residual: "(y - f)/(0.3*f)", term: "r^2 + 2*log(0.3*f)" };
const COSTS_TO_CHECK = [
  ...COST_NAMES.map((name) => [name, () => fromRegistry(name)]),
  ...["huber", "soft_l1", "cauchy", "tukey"].map((loss) => [loss, () => new ChiSquaredFCN({ loss, lossScale: 5 })]),
  ["errors in x", () => new ChiSquaredFCN({ sigma: 0.5, sigmaX: 0.2 })],
  ["correlated rows", () => new ChiSquaredFCN({ yCovariance: covariance })],
  ["a noise formula", () => new ChiSquaredFCN({ noise: "hypot(s, 0.3*f)" })],
  ["autocorrelation", () => new ChiSquaredFCN({ noise: "s*sqrt(f)", autocorrelation: "memory" })],
  ["censored rows", () => new ChiSquaredFCN({ noise: "s*(1 + f)", censored: "(x > 3) - (x < 1)" })],
  ["orthogonal distances", () => new ChiSquaredFCN({ sigma: 0.5, sigmaX: 0.2, xErrors: "orthogonal" })],
  ["weighted counts", () => new PoissonFCN({ weightsSquared: "0.7*y" })],
  ["templates", () => new PoissonFCN({ templates: ["x"] })],
  ["weighted events", () => new ExtendedFCN({ x: "x", weights: "y - 3" })],
  ["censored events", () => new ExtendedFCN({ x: "x", range: [0, 5], censored: "(x > 3) - (x < 1)" })],
  ["a prior", () => new ChiSquaredFCN({ sigma: 0.5, priors: { k: [0.2, 0.1] } })],
  ["a term in r and f", () => custom(PROPORTIONAL)],
  ["a term in f, where r is f", () => custom({ residual: "f", term: "2*(y/f + log(r))", weight: "1/f^2" })],
  ["a product of r and f", () => custom({ residual: "y - f", term: "r^2/f + log(f)", weight: "1/f" })],
  ["a term in the slope", () => custom({ residual: "y - f", term: "r^2 + 3*slope^2" })],
];

describe.each(COSTS_TO_CHECK)("the derivatives of %s", (_, create) => {
  const fcn = create();
  fcn.setFunction(model("a*exp(-k*x) + c", { start: { a: 0.7, k: 0.4, c: 0.15 } }));
  fcn.setDataSource(data);
  for (const { name } of fcn.freeParameters().slice(3)) fcn.setParameters({ [name]: 0.8 });
  const { objective, x: at, normal } = fcn.linearize();
  const n = at.length;
  const gradientAt = (point) => {
    const out = new Float64Array(n);
    objective.gradient(point, out);
    return out;
  };
  const difference = (f, j) => (f(at.with(j, at[j] + 1e-6)) - f(at.with(j, at[j] - 1e-6))) / 2e-6;
  const expectClose = (actual, expected) =>
    expect(Math.abs(actual - expected)).toBeLessThan(1e-6 * (1 + Math.abs(expected)));

  it("agree with central differences in the gradient, the normal equations and their QR form", () => {
    const triangle = new Float64Array((n + 1) ** 2);
    objective.triangularize(at, triangle);
    for (let j = 0; j < n; j++) {
      const expected = difference((point) => objective.value(point), j);
      expectClose(gradientAt(at)[j], expected);
      expectClose(2 * normal.halfGradient(j), expected);
      expectClose(
        2 * at.reduce((sum, _, i) => sum + triangle[(n + 1) * i + j] * triangle[(n + 1) * i + n], 0),
        expected,
      );
    }
  });

  it("agree with central differences in the Hessian", () => {
    const [gram, secondOrder] = [normal.matrix(), objective.secondOrderTerm(at)];
    for (let k = 0; k < n * n; k++) {
      const expected = difference((point) => gradientAt(point)[k % n], Math.floor(k / n));
      expectClose(2 * (gram[k] + secondOrder[k]), expected);
    }
  });
});

it.each([LMFitter, BFGSFitter])("%o finds the minimum of a term that uses f", (Method) => {
  const fitter = new Method();
  fitter.setFCN(custom(PROPORTIONAL));
  fitter.setDataSource(data);
  fitter.setFunction(model("m", { start: { m: 3 } }));
  expect(fitter.calcBestFit()).toBe(true);
  // Setting the derivative to zero gives 0.09 m² + mean(y) m − mean(y²) = 0.
  const [mean, meanSquare] = [28 / 6, 176 / 6];
  expect(fitter.getParameters().m).toBeCloseTo((Math.sqrt(mean ** 2 + 0.36 * meanSquare) - mean) / 0.18, 7);
});
