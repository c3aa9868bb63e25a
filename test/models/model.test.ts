import { describe, expect, it } from "vitest";
import { Graph } from "../../src/formula/graph/graph.js";
import { model } from "../../src/models/model.js";
import { withDerivatives } from "./derivatives.js";

const valueOf = (source, values) => withDerivatives(source, Object.keys(values))(Object.values(values)).value;

describe("names", () => {
  it("lists variables and parameters in order, and keeps the formula as written", () => {
    expect(model("a*exp(-t/tau)+c", { x: "t" })).toMatchObject({
      formula: "a*exp(-t/tau)+c",
      expanded: "a*exp(-t/tau)+c",
      names: ["a", "t", "tau", "c"],
      x: ["t"],
    });
  });

  it.each([
    ["gaussian() + lorentzian()", "gaussian(x, area1, mean1, sigma1) + lorentzian(x, area2, center2, gamma2)"],
    ["gaussian() + sigma*x", "gaussian(x, area1, mean1, sigma1) + sigma*x"],
    ["constant()*constant() + offset1", "constant(x, offset2)*constant(x, offset3) + offset1"],
    ["polynomial(1)/polynomial(0)", "polynomial(x, c0_1, c1_1)/polynomial(x, c0_2)"],
    [
      "constant() + sine() - constant()",
      "constant(x, offset1) + sine(x, amplitude, frequency, phase) - constant(x, offset2)",
    ],
    [" linear ", "linear(x, slope, intercept)"],
  ])("expands %s", (written, expanded) => {
    expect(String(model(written))).toBe(expanded);
  });

  it("uses the model's own variables in empty brackets, and keeps parameters clear of them", () => {
    expect(model("linear", { x: "Time (s)" }).expanded).toBe("linear(`Time (s)`, slope, intercept)");
    expect(model("linear", { x: "slope" }).expanded).toBe("linear(slope, slope1, intercept1)");
    expect(model("gaussian_2d", { x: ["u", "v"] }).names.slice(0, 3)).toEqual(["u", "v", "volume"]);
  });

  it("does not offer the parameters that a model brings as columns", () => {
    expect(model("gaussian() + b*t").writtenNames).toEqual(["x", "b", "t"]);
  });

  it("treats a model's name as any other name inside a formula", () => {
    expect(valueOf("gamma*linear + sine", { gamma: 2, linear: 3, sine: 4 })).toBe(10);
    expect(valueOf("linear(linear, gamma, sine)", { gamma: 2, linear: 3, sine: 4 })).toBe(10);
    expect(model("`linear`").names).toEqual(["linear"]);
  });

  it("does not confuse the caller's names with a definition's", () => {
    expect(valueOf("linear(slope, intercept, x)", { slope: 2, intercept: 3, x: 4 })).toBe(10);
  });

  it("is not misled by the names of an object's members", () => {
    const odd = model("gaussian(x, constructor, toString, __proto__)");
    expect(Object.keys(odd.limits)).toEqual(["__proto__"]);
    expect([odd.limits.constructor, odd.start.constructor]).toEqual([undefined, undefined]);
    expect(() => model("breit_wigner()")).toThrow("Write lorentzian()");
    expect(() => model("bump()")).toThrow("hippofit models");
    expect(() => model("constructor(x)")).toThrow('Unknown function "constructor"');
  });
});

describe("what built-in models know", () => {
  it("limits arguments that are bare names, to what all their uses accept", () => {
    expect(model("gaussian(x, a, m, s) + gaussian(x, b, m, 2*w)").limits).toEqual({ s: [0, Infinity] });
    expect(model("gaussian_2d(x, y, 1, 0, 0, 1, s, s)").limits).toEqual({ s: [0, 1] });
  });

  it("lets given limits replace natural ones", () => {
    expect(model("gaussian", { limits: { sigma: [null, 3] } }).limits).toEqual({ sigma: [-Infinity, 3] });
  });

  it("derives quantities in the caller's terms", () => {
    expect(model("lorentzian(x, a, m, u + v)").derived).toEqual({ height: "a/(pi*(u + v))", fwhm: "2*(u + v)" });
  });

  it.each([
    ["exponential() + gaussian() + gaussian()", ["lifetime", "half_life", "height1", "fwhm1", "height2", "fwhm2"]],
    ["gaussian(x, a, m, s) + lorentzian(x, b, m, s)", ["height1", "fwhm1", "height2", "fwhm2"]],
    ["gaussian() + height", ["height1", "fwhm1"]],
    ["gaussian(x, a, m, 2)", ["height"]],
    ["gaussian(x, a, m, s*x)", []],
    ["pdf(gaussian(x, a, m, s))", ["fwhm"]],
  ])("names the derived quantities of %s", (formula, names) => {
    expect(Object.keys(model(formula).derived)).toEqual(names);
  });

  it("tells each parameter's role, variable and component", () => {
    expect(model("sine(t, 1, f, 0) + hill(log(t), a, b, c, n)").roles).toEqual({
      f: { kind: "frequency", along: "t", component: 0, model: "sine" },
      c: { kind: "scale", along: "log(t)", component: 1, model: "hill" },
      n: { kind: "shape", range: [0.3, 5], along: "log(t)", component: 1, model: "hill" },
    });
    expect(model("gaussian_2d", { x: ["u", "v"] }).roles.sigma_y.along).toBe("v");
  });
});

describe("building", () => {
  const graph = new Graph();
  const scope = {
    value: (name) => graph.constant({ x: 2, slope: 3, intercept: 4, a: 5 }[name]),
    variables: [],
    normalise: (density) => graph.divide(density, graph.constant(10)),
  };

  it("leaves pdf to the scope", () => {
    expect(model("a*pdf(linear())").body.outputs[0].build(graph, scope).value).toBe(5);
  });

  it("splits a sum into signed terms", () => {
    const terms = (formula) =>
      model(formula)
        .body.outputs[0].terms()
        .map((term) => [term.label, term.build(graph, scope).value]);
    expect(terms("linear() - a*x + 1")).toEqual([
      ["linear(x, slope, intercept)", 10],
      ["-(a*x)", -10],
      ["1", 1],
    ]);
    expect(terms("a*(x + 1)")).toEqual([["a*(x + 1)", 15]]);
  });
});

describe("options", () => {
  it("are copied, and merged into those of another model", () => {
    const start = { slope: 1 };
    const first = model("linear", { start });
    start.slope = 9;
    const second = model(first, { x: "t", start: { intercept: 2 } });
    expect([first.start, second.start]).toEqual([{ slope: 1 }, { slope: 1, intercept: 2 }]);
    expect(second.expanded).toBe("linear(t, slope, intercept)");
  });

  it("survive JSON", () => {
    const first = model("ramp()", {
      x: "t",
      limits: { k: [0, Infinity] },
      derived: { atTwo: "ramp(2, k)" },
      define: { ramp: { formula: "k*x" } },
    });
    const { formula, ...options } = JSON.parse(JSON.stringify(first));
    expect(model(formula, options)).toMatchObject({
      names: ["t", "k"],
      limits: { k: [0, Infinity] },
      derived: { atTwo: "k*2" },
    });
  });
});

describe("mistakes", () => {
  it.each([
    ["gausian", {}, "unknown-model", /Did you mean "gaussian"/],
    ["gausian() + c", {}, "unknown-function", /Did you mean "gaussian"/],
    ["gaussian(x, m, s)", {}, "wrong-arguments", /takes 4 arguments, not 3.*gaussian\(x, area, mean, sigma\)/s],
    ["a*gamma(x)", {}, "wrong-arguments", /write tgamma\(x\)/],
    ["polynomial", {}, "wrong-arguments", /polynomial\(3\)/],
    ["polynomial(2.5)", {}, "wrong-arguments", /whole degree/],
    ["polynomial(1e9)", {}, "wrong-arguments", /from 0 to 100/],
    ["gaussian_2d()", {}, "wrong-arguments", /Give 2 columns as x/],
    ["pdf(x, 0, 1)", {}, "wrong-arguments", /pdf takes 1 argument/],
    ["linear", { start: { slop: 1 } }, "unknown-parameter", /Did you mean "slope"/],
    ["linear", { derived: { root: "-b/slope" } }, "unknown-parameter", /"b" in derived.root/],
    ["linear", { derived: { slope: "2" } }, "bad-option", /is a name in the model/],
    ["linear", { start: { slope: NaN } }, "bad-option", /start.slope.*finite/],
    ["linear", { limits: { slope: [2, 1] } }, "bad-option", /limits.slope/],
    ["linear", { parameters: ["slope"] }, "bad-option", /Only a function/],
    ["linear", { strat: {} }, "unknown-option", /Did you mean "start"/],
    [undefined, {}, "bad-model", /must be a formula/],
  ])("%s with %j is %s", (source, options, code, message) => {
    expect(() => model(source, options)).toThrow(
      expect.objectContaining({ code, message: expect.stringMatching(message) }),
    );
  });
});
