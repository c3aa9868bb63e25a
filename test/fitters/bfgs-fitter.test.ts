import { describe, expect, it } from "vitest";
import { BFGSFitter, ChiSquaredFCN, fit, model } from "../../src/index.js";
import { expectRefusal, expectRelative, simulate } from "../simulate.js";

const DECAY = "a*exp(-x/tau) + c";
const decay = simulate((x) => 10 * Math.exp(-x / 2) + 1);

function fitterOn(formula, start, data = decay) {
  const fitter = new BFGSFitter();
  fitter.setFCN(new ChiSquaredFCN({ x: "x", y: "y", sigma: 0.1 }));
  fitter.setDataSource(data);
  fitter.setFunction(model(formula, { x: "x", start }));
  return fitter;
}

const decayFitter = () => fitterOn(DECAY, { a: 3, tau: 6, c: 0 });
const along = (x, alpha, p) => x.map((entry, j) => entry + alpha * p[j]);
const chiSquared = ([a, tau, c]) =>
  decay.x.reduce((sum, x, i) => sum + ((decay.y[i] - a * Math.exp(-x / tau) - c) / 0.1) ** 2, 0);

function expectStrongWolfe(fitter, x, p, alpha) {
  const [slope, moved] = [fitter.gradp(x, p), along(x, alpha, p)];
  expect(alpha).toBeGreaterThan(0);
  expect(chiSquared(moved)).toBeLessThanOrEqual(chiSquared(x) + fitter.iterParam("c1") * alpha * slope);
  expect(Math.abs(fitter.gradp(moved, p))).toBeLessThanOrEqual(-fitter.iterParam("c2") * slope);
}

describe("the pieces of the line search", () => {
  const x = [3, 6, 0];

  it("gives the cost and its derivatives, and moves nothing", () => {
    const fitter = decayFitter();
    const [at, p] = [
      [4, 3, 2],
      [0.3, -1, 0.5],
    ];
    expectRelative(fitter.function(at), chiSquared(at), 1e-13);
    expectRelative(
      fitter.gradp(at, p),
      (chiSquared(along(at, 1e-5, p)) - chiSquared(along(at, -1e-5, p))) / 2e-5,
      1e-8,
    );
    expect(fitter.gradient(at)[1]).toBe(fitter.gradp(at, [0, 1, 0]));
    expect(fitter.fillFreeParameters()).toEqual(x);
    expectRefusal(() => fitter.gradient([1, 2]), "bad-length", /2 values for 3 free/);
  });

  it.each([0.9, 0.1, 0.001])("returns strong Wolfe steps with c2 = %f", (c2) => {
    const fitter = decayFitter();
    fitter.setIterParam("c2", c2);
    for (const length of [1, 1e-2, 1e-4]) {
      const p = fitter.gradient(x).map((slope) => -length * slope);
      expectStrongWolfe(fitter, x, p, fitter.wolfeStep(x, p));
      expectStrongWolfe(fitter, x, p, fitter.zoom(x, p, fitter.function(x), fitter.gradp(x, p), 0, 100));
    }
  });

  it("interpolates exactly where the cost is a parabola", () => {
    const [fitter, p] = [decayFitter(), [0, 0, 1]];
    const meanResidual = decay.x.reduce((sum, at, i) => sum + decay.y[i] - 3 * Math.exp(-at / 6), 0) / 50;
    expectRelative(fitter.interpolate(x, p, 0, 5), meanResidual, 1e-12);
  });

  it("keeps to alpha1, alpha_max and the limits, and goes nowhere uphill", () => {
    const fitter = decayFitter();
    expect(fitter.wolfeStep(x, [0, 0, 1e-6])).toBe(4);
    expect(fitter.wolfeStep(x, [0, 0, -1])).toBe(0);
    fitter.setIterParam("alpha_max", 7);
    expect(fitter.wolfeStep(x, [0, 0, 1e-6])).toBe(7);
    fitter.setIterParam("alpha1", 0.75);
    expect(fitter.wolfeStep(x, [0, 0, 1])).toBe(0.75);
    fitter.setLimits("c", -1, 0.125);
    expect(fitter.wolfeStep(x, [0, 0, 1])).toBe(0.125);
  });
});

describe("calcBestFit", () => {
  function iterations(name, value) {
    const fitter = decayFitter();
    if (name) fitter.setIterParam(name, value);
    return fitter.solve().outcome;
  }

  it("recovers exact data to ten digits, in any units", () => {
    for (const unit of [1, 1e-12, 1e15]) {
      const exact = simulate((x) => 10 * Math.exp(-x / (2 * unit)) + 1, { noise: 0, to: 10 * unit });
      const fitter = fitterOn(DECAY, { a: 3, tau: 6 * unit, c: 0 }, exact);
      expect(fitter.calcBestFit()).toBe(true);
      for (const [k, value] of [10, 2 * unit, 1].entries())
        expectRelative(fitter.fillFreeParameters()[k], value, 1e-10);
    }
  });

  it.each([
    ["grad_cutoff", 1, "small-gradient"],
    ["step_cutoff", 1e-2, "small-step"],
    ["proj_cutoff", 1e-3, "small-change"],
    ["max_iterations", 2, "max-iterations"],
  ])("stops sooner with %s = %f", (name, value, reason) => {
    const outcome = iterations(name, value);
    expect(outcome).toMatchObject({ converged: name !== "max_iterations", termination: { reason } });
    expect(outcome.iterations).toBeLessThan(iterations().iterations);
  });

  it.each([
    ["c1", 0.49],
    ["c2", 0.01],
    ["alpha1", 0.3],
    ["alpha_max", 0.5],
  ])("goes another way to the minimum with %s = %f", (name, value) => {
    const [outcome, usual] = [iterations(name, value), iterations()];
    expect(outcome.evaluations).not.toBe(usual.evaluations);
    expectRelative(outcome.x[1], usual.x[1], 1e-8);
  });

  it("refuses iteration parameters that make no sense", () => {
    expectRefusal(() => decayFitter().setIterParam("c1", 0.95), "bad-option", /0 < c1 < c2 < 1/);
    expectRefusal(() => decayFitter().setIterParam("c2", 1), "bad-option", /0 < c1 < c2 < 1/);
    expectRefusal(() => decayFitter().setIterParam("alpha_max", 0), "bad-option", /positive/);
  });

  it("starts from setInitIter, and remembers it", () => {
    const fitter = decayFitter();
    fitter.setInitIter([9, 2, 1]);
    expect(fitter.objectiveValue()).toBe(fitter.function([9, 2, 1]));
    fitter.calcBestFit();
    expect(fitter.initIter()).toEqual([9, 2, 1]);
    expect(fitter.getParameters().a).not.toBe(9);
  });

  it("bounds the first step by a step size", () => {
    const fitter = decayFitter();
    fitter.setStepSize("a", 1e-3);
    fitter.setIterParam("max_iterations", 1);
    fitter.setIterParam("alpha_max", 1);
    fitter.calcBestFit();
    expect(Math.abs(fitter.getParameters().a - 3)).toBeLessThanOrEqual(1e-3);
  });

  it("leaves a limit that it starts on, and lands exactly on one that holds", () => {
    const fitter = decayFitter();
    fitter.setLimits("c", 0, 0.5);
    expect(fitter.calcBestFit()).toBe(true);
    expect(fitter.getParameters().c).toBe(0.5);
    const slopes = fitter.gradient(fitter.fillFreeParameters());
    expect(slopes.slice(0, 2)).toEqual([expect.closeTo(0, 5), expect.closeTo(0, 5)]);
    expect(slopes[2]).toBeLessThan(0);
  });

  it("fits a JavaScript function", () => {
    const spec = { x: "x", start: { a: 3, tau: 6, c: 0 }, search: "never" };
    const result = fit(decay, {
      ...spec,
      model: (x, { a, tau, c }) => a / Math.exp(x / tau) + c,
      method: "bfgs",
      covariance: "quasi-newton",
    });
    const exact = fit(decay, { ...spec, model: DECAY, method: "lm", covariance: "hessian" });
    expect(result.valid).toBe(true);
    expectRelative(result.values.tau, exact.values.tau, 1e-7);
    expectRelative(result.errors.tau, exact.errors.tau, 1e-3);
  });
});

describe("calcCovariance", () => {
  it("is σ²(XᵀX)⁻¹ for a straight line", () => {
    const fitter = fitterOn("a + b*x", { a: 0, b: 0 }, { x: [0, 1, 2, 3], y: [1, 3, 4, 8] });
    fitter.calcBestFit();
    expect(fitter.calcCovariance()).toEqual(
      [
        [0.007, -0.003],
        [-0.003, 0.002],
      ].map((row) => row.map((entry) => expect.closeTo(entry, 9))),
    );
  });

  it("is twice the inverse of the exact Hessian", () => {
    const fitter = decayFitter();
    fitter.calcBestFit();
    const exact = fitter.calcCovariance("hessian").flat();
    for (const [k, entry] of fitter.calcCovariance().flat().entries()) expectRelative(entry, exact[k], 1e-6);
  });

  it("throws at a saddle, which a fit then leaves", () => {
    const fitter = fitterOn("a*b*x", { a: 0, b: 0 }, { x: [1, 2, 3], y: [2, 4, 6] });
    expectRefusal(() => fitter.calcCovariance(), "saddle", /"a" and "b"/);
    expect(fitter.calcBestFit()).toBe(true);
    expect(fitter.objectiveValue()).toBeLessThan(1e-15);
    expect(fitter.calcCovariance()[0][0]).toBeNaN();
  });
});

describe("constraints in fit", () => {
  // Each row measures one parameter with sigma 1, so a + b = 1 moves both by half the excess, with variance ½.
  const data = { u: [1, 0, 0], v: [0, 1, 0], w: [0, 0, 1], y: [2, 1, 5] };
  const constrained = (constraint, more) =>
    fit(data, { model: "a*u + b*v + c*w", sigma: 1, constraints: [constraint], ...more });
  const close = (value) => expect.closeTo(value, 7);

  it.each(["gauss-newton", "hessian", "quasi-newton"])("projects the %s covariance on an active one", (covariance) => {
    const result = constrained("a + b <= 1", { covariance });
    expect(result.values).toEqual({ a: close(1), b: close(0), c: close(5) });
    expect(result.covariance).toEqual(
      [
        [0.5, -0.5, 0],
        [-0.5, 0.5, 0],
        [0, 0, 1],
      ].map((row) => row.map(close)),
    );
    expect(result.valid).toBe(true);
    expect(result.warnings).toContainEqual({ code: "at-limit", message: expect.stringContaining("a + b <= 1") });
  });

  it("is unmoved by one that is not active", () => {
    expect(constrained("a + b <= 4").errors).toEqual({ a: close(1), b: close(1), c: close(1) });
  });

  it("follows a curved equality", () => {
    expect(constrained("a^2 + b^2 == 1").values).toEqual({
      a: close(2 / Math.sqrt(5)),
      b: close(1 / Math.sqrt(5)),
      c: close(5),
    });
  });

  it("is not valid if they cannot hold", () => {
    const result = constrained("a + b >= 5", { limits: { a: [0, 1], b: [0, 1] } });
    expect([result.valid, result.termination.reason]).toEqual([false, "infeasible"]);
  });
});

describe("a subclass's line search", () => {
  function traced(changes) {
    const calls = { wolfeStep: 0, zoom: 0, interpolate: 0 };
    const fitter = decayFitter();
    fitter.setIterParam("c2", 0.1);
    for (const name of Object.keys(calls)) {
      fitter[name] = (...given) => {
        calls[name]++;
        const inherited = BFGSFitter.prototype[name].apply(fitter, given);
        return changes[name]?.(inherited, ...given) ?? inherited;
      };
    }
    const path = [];
    const { outcome } = fitter.solve({ onIteration: ({ x }) => void path.push(x) });
    return { calls, path, outcome };
  }

  it("is called by calcBestFit, and costs no further evaluations", () => {
    const { calls, outcome } = traced({});
    const plain = decayFitter();
    plain.setIterParam("c2", 0.1);
    expect(Math.min(...Object.values(calls))).toBeGreaterThan(0);
    expect(outcome).toEqual(plain.solve().outcome);
  });

  it.each([
    ["wolfeStep", (alpha) => 0.7 * alpha],
    ["zoom", (alpha) => 0.7 * alpha],
    ["interpolate", (_alpha, _x, _p, a, b) => (a + b) / 2],
  ])("changes the path to the same minimum if %s is replaced", (name, change) => {
    const [usual, changed] = [traced({}), traced({ [name]: change })];
    expect(changed.path).not.toEqual(usual.path);
    expect(changed.outcome.converged).toBe(true);
    expectRelative(changed.outcome.value, usual.outcome.value, 1e-10);
  });

  it("does not converge if it takes no step, and is refused if it gives no number", () => {
    expect(traced({ wolfeStep: () => 0 }).outcome.converged).toBe(false);
    expect(() => traced({ zoom: () => NaN })).toThrow(/zoom returned NaN/);
  });
});

describe("false minima", () => {
  it.each(["lm", "bfgs"])("%s says that an EC50 runs away where the data show no plateau", (method) => {
    // The Hill curve tends to a power law as its EC50 and top grow, and these data curve upwards from one.
    const dose = [1, 2, 4, 8, 16, 32, 64, 128];
    const y = dose.map((at) => 2 + at ** 0.8 + 0.0005 * at ** 2);
    const spec = { model: "bottom + (top - bottom)/(1 + (ec50/x)^n)", sigma: 1, method };
    expect(fit({ x: dose, y }, spec)).toMatchObject({ valid: false });
  });

  const x = Array.from({ length: 25 }, (_, i) => 0.2 + i / 3);

  it("frees a parameter that starts as rounding error for zero", () => {
    const fitter = fitterOn(DECAY, { a: 9, tau: 1, c: 1e-17 }, { x, y: x.map((at) => 10 * Math.exp(-at / 2) + 3) });
    expect(fitter.calcBestFit()).toBe(true);
    expect(fitter.fillFreeParameters()).toEqual([10, 2, 3].map((value) => expect.closeTo(value, 8)));
  });

  it("reaches a limit where the slope is infinite", () => {
    const y = x.map((at) => 5 - at);
    const options = { method: "bfgs", search: "never", start: { a: 1, b: 1 }, limits: { b: [0, null] } };
    const { values, termination } = fit({ x, y }, { model: "a + sqrt(b)*x", ...options });
    // With no slope the best constant is the mean.
    expect(values).toEqual({ a: expect.closeTo(5 - 4.2, 8), b: 0 });
    expect(termination.reason).toMatch(/^small-|rounding-limit/);
  });

  it.each(["gaussian() + c", "lorentzian() + c"])("does not call %s valid as it grows into a parabola", (formula) => {
    // Either peak tends to the parabola as it widens, and no finite one is a parabola.
    const y = x.map((at) => 20 - (at - 4) ** 2 - 0.002 * (at - 4) ** 4);
    expect(fit({ x, y }, { model: formula, method: "bfgs", sigma: 0.2 }).valid).toBe(false);
  });
});
