import { describe, expect, it } from "vitest";
import {
  ChiSquaredFCN,
  FitResult,
  Fitter,
  fit,
  fitTogether,
  LMFitter,
  model,
  PoissonFCN,
  StatedFCN,
  TupleCut,
} from "../../../src/index.js";
import { codesOf, expectRefusal, expectRelative, simulate } from "../../simulate.js";

/** Exponentially distributed y. The private field would be lost in a shallow copy. */
class WhittleFCN extends StatedFCN {
  name = "whittle";
  #term = "2*(y/r + log(r))";
  rowCost() {
    return { residual: "f", term: this.#term, weight: "1/r^2", pull: "y/f - 1", variance: "f^2" };
  }
}

/** Tries each parameter up and down, and halves the step when neither helps. */
class CompassFitter extends Fitter {
  name = "compass";
  runs = 0;
  calcBestFit() {
    this.runs++;
    const costAt = (x) => (this.getFCN().setFreeParameters(x), this.objectiveValue());
    let [best, step] = [this.fillFreeParameters(), 1];
    for (let i = 0; i < this.iterParam("max_iterations") && step > 1e-9; i++) {
      const trials = best.flatMap((value, k) => [best.with(k, value + step), best.with(k, value - step)]);
      const better = trials.find((trial) => costAt(trial) < costAt(best));
      if (better) best = better;
      else step /= 2;
    }
    costAt(best);
    return step <= 1e-9;
  }
}

describe("a StatedFCN as the cost", () => {
  const spectrum = { x: [1, 2, 3, 4, 5, 6], y: [9.1, 1.7, 1.4, 0.5, 0.1, 0.4] };
  // For f = a/x², the estimate is the mean of y x², with the error a/√n.
  const a = spectrum.y.reduce((sum, y, i) => sum + y * spectrum.x[i] ** 2, 0) / 6;

  it("gives the closed form with no start, with an interval, a plot and a report", () => {
    const result = fit(spectrum, { model: "a/x^2", cost: new WhittleFCN() });
    expect(result.valid).toBe(true);
    expectRelative(result.values.a, a, 1e-9);
    expectRelative(result.errors.a, a / Math.sqrt(6), 1e-8);
    const { lower, upper } = result.interval("a");
    for (const end of [lower, upper]) expect(12 * (a / end + Math.log(end / a) - 1)).toBeCloseTo(1, 4);
    expect(String(result.plot())).toContain("<svg");
    expect(String(result)).toContain("whittle");
    expect(result.toHTML()).toContain("whittle");
  });

  it("searches for a peak", () => {
    const data = simulate((x) => 1 + 30 * Math.exp(-((x - 7) ** 2) / 0.18), { rows: 120, noise: 0.05 });
    const result = fit(data, { model: "b + h*exp(-(x - m)^2/(2*s^2))", cost: new WhittleFCN() });
    expect(result.values.m).toBeCloseTo(7, 1);
  });

  it("is saved whole", () => {
    const result = fit(spectrum, { model: "a/x^2", cost: new WhittleFCN() });
    const opened = FitResult.fromJSON(JSON.stringify(result), spectrum);
    expect(opened.interval("a")).toEqual(result.interval("a"));
    expect(fit(spectrum, result.toJSON().spec).values).toEqual(result.values);
  });

  it("joins other data sets", () => {
    const result = fitTogether([
      { data: spectrum, model: "a/x^2", cost: new WhittleFCN() },
      { data: { x: [1, 2], y: [3, 5], e: [1, 1] }, model: "c + 0*x", y: "y", cost: new ChiSquaredFCN({ sigma: "e" }) },
    ]);
    expectRelative(result.values.a, a, 1e-8);
    expectRelative(result.errors.c, Math.SQRT1_2, 1e-8);
  });

  it("refuses what its formulas cannot tell, in place of assuming normal noise", () => {
    const result = fit(spectrum, { model: "a/x^2", cost: new WhittleFCN() });
    expect(result.statistics.pValue).toBeUndefined();
    expect(() => result.bootstrap({ method: "parametric" })).toThrow(/whittle/);
    expect(() => result.band(2, { kind: "prediction" })).toThrow(/whittle/);
  });

  it("keeps its parent's statistics under another name, but not under other formulas", () => {
    const counts = { x: [0, 1, 2, 3, 4, 5], y: [90, 61, 35, 25, 11, 9] };
    const spec = { model: "a*exp(-k*x)" };
    class Renamed extends PoissonFCN {
      name = "photons";
    }
    class Changed extends PoissonFCN {
      rowCost = () => new WhittleFCN().rowCost();
    }
    const [renamed, builtIn] = [new Renamed(), "poisson"].map((cost) => fit(counts, { ...spec, cost }));
    expect(renamed.statistics).toEqual(builtIn.statistics);
    expect(renamed.statistics.pValue).toBeGreaterThan(0);
    expect(renamed.band(1, { kind: "prediction" })).toEqual(builtIn.band(1, { kind: "prediction" }));
    expect(fit(counts, { ...spec, cost: new Changed() }).statistics.pValue).toBeUndefined();
  });

  it("takes options from its constructor and from the spec, which wins", () => {
    const data = { t: [1, 2], v: [3, 5] };
    const cost = new ChiSquaredFCN({ y: "v", sigma: 2 });
    expectRelative(fit(data, { model: "c + 0*t", cost }).errors.c, Math.SQRT2, 1e-12);
    expectRelative(fit(data, { model: "c + 0*t", cost, sigma: 1 }).errors.c, Math.SQRT1_2, 1e-12);
  });

  it("refuses a class, a key that it has no use for, and settings that a spec would ignore", () => {
    const spec = { model: "a/x^2", cost: new WhittleFCN() };
    expectRefusal(() => fit(spectrum, { ...spec, cost: WhittleFCN }), "bad-option", /new WhittleFCN\(\)/);
    expectRefusal(() => fit(spectrum, { ...spec, sigma: 1 }), "conflicting-options", /no use for sigma/);
    spec.cost.setFitCut(new TupleCut("x", 2, 5));
    expectRefusal(() => fit(spectrum, spec), "conflicting-options", /setFitCut/);
  });
});

describe("a Fitter as the method", () => {
  const line = { x: [-1, 0, 1], y: [1, 3, 5.6] };

  it("solves a linear fit with no start, and is left as it was", () => {
    const method = new CompassFitter();
    const result = fit(line, { model: "a + b*x", sigma: 1, method, maxIterations: 500 });
    expect([result.valid, method.runs, method.iterParam("max_iterations")]).toEqual([true, 1, 2000]);
    expect(result.values.a).toBeCloseTo(3.2, 6);
    expect(result.interval("b").upper).toBeCloseTo(2.3 + Math.SQRT1_2, 4);
    expect(String(result)).toContain("compass");
    expect(FitResult.fromJSON(JSON.stringify(result), line).values).toEqual(result.values);
    expectRefusal(() => method.getFCN(), "no-fcn", /no cost/);
  });

  it("finishes what the search finds", () => {
    const data = simulate((x) => 2 * Math.sin(3.1 * x), { noise: 0.01 });
    const result = fit(data, { model: "a*sin(w*x)", method: new CompassFitter() });
    expect(result.valid).toBe(true);
    expect(Math.abs(result.values.w)).toBeCloseTo(3.1, 2);
  });

  it("is not believed when it claims success away from the minimum", () => {
    class Idle extends Fitter {
      name = "idle";
      calcBestFit = () => true;
    }
    const result = fit(line, { model: "a + b*x", start: { a: 0, b: 0 }, method: new Idle() });
    expect([result.valid, codesOf(result)[0]]).toEqual([false, "not-converged"]);
  });
});

it("needsIntegrated sees a pdf() inside a definition", () => {
  const fitter = new LMFitter();
  fitter.setFCN(new ChiSquaredFCN());
  const define = { bump: { parameters: ["m"], formula: "pdf(exp(-(x - m)^2))" } };
  fitter.setFunction(model("n*bump(x, m)", { define }));
  expect(fitter.needsIntegrated()).toBe(true);
  fitter.setFunction("n*exp(-(x - m)^2)");
  expect(fitter.needsIntegrated()).toBe(false);
});
