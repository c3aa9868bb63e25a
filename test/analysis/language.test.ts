// Each form of the language against a plain formula for the same curve, through all that follows a fit.
import { describe, expect, it } from "vitest";
import { fit, FitResult } from "../../src/index.js";
import { fitMany } from "../../src/node/index.js";
import { simulate } from "../simulate.js";

const { x, y } = simulate((at) => 3 * Math.exp(-0.4 * at), { to: 6, rows: 13, noise: 0.02 });
// g is a triangle from 0 to 1. The spline through the parabola h is that parabola.
const DATA = { x, y, again: y, g: x.map((at) => Number(at === 0.5)), h: x.map((at) => at * at) };
const DECAY = "a*exp(-k*x)";
const TWICE = { y: ["y", "again"], sigma: 0.02 * Math.SQRT2 };

describe.each([
  ["a local name", { model: "u = k*x; a/exp(u)" }, DECAY],
  ["a list", { model: `A = ${DECAY}; [A, 2*A]`, y: ["y", "2*y"], sigma: [TWICE.sigma, 2 * TWICE.sigma] }, DECAY],
  ["replicates", { model: DECAY, ...TWICE }, DECAY],
  ["a complex curve", { model: "(a + a*1i)*exp(1i*k*x*1i)", ...TWICE }, DECAY],
  ["a root", { model: "solve(log(u/a) == -k*x, u, 0, 2*a)" }, DECAY],
  ["an integral", { model: "integral(a*k*exp(-k*u), u, x, inf)" }, DECAY],
  ["a sum", { model: "a*sum((-k*x)^n/tgamma(n + 1), n, 0, 30)" }, DECAY],
  ["a convolution with a column", { model: `convolve(${DECAY}, g)` }, `${DECAY}*(expm1(k/2)/(k/2))^2`],
  ["a convolution with a formula", { model: `convolve(${DECAY}, exp(-2*x^2))` }, `${DECAY}*exp(k^2/8)`],
  ["an interpolation", { model: "a*exp(-k*sqrt(interp(x, x, h) + 1))" }, "a*exp(-k*sqrt(x^2 + 1))"],
])("%s", (_, own, plainModel) => {
  const spec = { x: "x", y: "y", sigma: 0.02, ...own };
  const plain = fit(DATA, { model: plainModel, y: "y", sigma: 0.02 });
  const choice = { response: 0 };
  const figuresOf = (result) => [result.values.a, result.errors.k, result.band(1.7, choice).upper];
  const close = (values) => values.map((value) => expect.closeTo(value, 7));
  const started = () => fit(DATA, { ...spec, start: plain, search: "never" });

  it("is fitted with no start", () => {
    const result = fit(DATA, spec);
    expect([result.valid, ...figuresOf(result)]).toEqual([true, ...close(figuresOf(plain))]);
  });

  it("has intervals, an exact Hessian, an inverse and a bootstrap", () => {
    const further = (result, from) => [
      result.interval("k").lower,
      result.solveX(1, choice).value,
      fit(DATA, { ...from, start: result, covariance: "hessian", search: "never" }).errors.k,
    ];
    const result = started();
    expect(further(result, spec)).toEqual(close(further(plain, { model: plainModel, y: "y", sigma: 0.02 })));
    // The standard deviation of 30 draws is good to 13%.
    const { errors, failed } = result.bootstrap({ replicates: 30, method: "parametric" });
    expect(failed).toBe(0);
    expect(Math.abs(errors.k / plain.errors.k - 1)).toBeLessThan(0.4);
  });

  it("is saved, and opens with and without its data", () => {
    const result = started();
    const text = JSON.stringify(result);
    expect(figuresOf(FitResult.fromJSON(text))).toEqual(close(figuresOf(plain)));
    expect(String(FitResult.fromJSON(text))).toBe(String(result));
    expect(FitResult.fromJSON(text, DATA).interval("k").upper).toBeCloseTo(plain.interval("k").upper, 7);
  });

  it("comes back from a thread", async () => {
    const [{ result }] = await fitMany([DATA], { ...spec, start: plain.values, search: "never" }, { threads: 2 });
    expect(figuresOf(result)).toEqual(close(figuresOf(plain)));
  });
});
