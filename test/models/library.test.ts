import { describe, expect, it } from "vitest";
import { model } from "../../src/models/model.js";
import { withDerivatives } from "./derivatives.js";

const doublet = {
  formula: "gaussian(x, area, mean, sigma) + gaussian(x, area/2, second, sigma)",
  where: { second: "mean + split" },
  limits: { split: [0, null] },
  derived: { total: "1.5*area", upper: "second" },
  roles: { split: "width" },
};

/** Definitions f0 … fn, each made from the one before by `next`. */
function tower(height, next) {
  const levels = Array.from({ length: height }, (_, k) => [`f${k + 1}`, { parameters: [], ...next(`f${k}`) }]);
  return { f0: { formula: "x + 1" }, ...Object.fromEntries(levels) };
}

describe("define", () => {
  it("makes a model that works as a built-in one does", () => {
    const pair = model("doublet() + doublet()", { define: { doublet } });
    expect(pair.expanded).toBe("doublet(x, area1, mean1, sigma1, split1) + doublet(x, area2, mean2, sigma2, split2)");
    expect(pair.derived).toEqual({
      total1: "1.5*area1",
      upper1: "mean1 + split1",
      total2: "1.5*area2",
      upper2: "mean2 + split2",
    });
    expect(Object.keys(pair.limits).sort()).toEqual(["sigma1", "sigma2", "split1", "split2"]);
    expect([pair.roles.split2.kind, pair.roles.mean2.kind]).toEqual(["width", "location"]);
  });

  it("computes what its formula says", () => {
    const { value } = withDerivatives(model("doublet(x, 2, 0, 1, 1)", { define: { doublet } }), ["x"])([1]);
    expect(value).toBeCloseTo((2 * Math.exp(-0.5) + 1) / Math.sqrt(2 * Math.PI), 15);
  });

  it("may take a built-in model's name, for that model alone", () => {
    expect(model("linear", { define: { linear: { formula: "k*x" } } }).names).toEqual(["x", "k"]);
    expect(model("linear").names).toEqual(["x", "slope", "intercept"]);
  });

  it("allows a model as its own argument", () => {
    expect(withDerivatives("linear(linear(x, 2, 1), 3, 1)", ["x"])([1]).value).toBe(10);
  });

  it.each([
    [{ f: { formula: "g(x)" }, g: { formula: "1 + f(x)" } }, /circular: f → g → f/],
    [{ f: { formula: "a*x + b", parameters: ["a"] } }, /"f" uses "b"/],
    [{ f: { formula: "u", where: { u: "v", v: "x" } } }, /"v"/],
    [{ f: { formula: "x", parameters: ["x"] } }, /"x" twice/],
    [{ f: { formula: "a*x", derived: { d: "a*x" } } }, /derives "d" from the variable "x"/],
    [{ f: { formula: "tau*x", limits: { tua: [0, 1] } } }, /no parameter "tua". Did you mean "tau"/],
    [{ f: { formula: "a*x", roles: { a: "size" } } }, /roles.a/],
    [{ f: { formula: "a*x", roles: { a: { role: "rate", along: "t" } } } }, /no variable "t"/],
    [{ f: { formula: "a*x", derived: { d: "sqr(a)" } } }, /Unknown function "sqr"/],
    [{ f: { formula: "gaussian()" } }, /in full inside a definition/],
    [{ f: { formla: "x" } }, /Did you mean "formula"/],
    [{ f: {} }, /formula/],
    [{ exp: { formula: "x" } }, /cannot be called "exp"/],
  ])("refuses %j", (define, message) => {
    expect(() => model("f()", { define })).toThrow(message);
  });

  it.each([
    ["calls that double", tower(60, (f) => ({ formula: `${f}(x) + ${f}(x)` })), "f60(x)"],
    ["calls inside calls", tower(60, (f) => ({ formula: `${f}(${f}(x))` })), "f60(x)"],
    ["unused abbreviations", tower(60, (f) => ({ formula: "x", where: { a: `${f}(x)`, b: `${f}(x)` } })), "f60(x)"],
    ["arguments that double", { f: { formula: "x*x" } }, `${"f(".repeat(60)}x${")".repeat(60)}`],
    ["a long chain", tower(3000, (f) => ({ formula: `${f}(x)` })), "f3000(x)"],
  ])("stops at %s", (_, define, formula) => {
    expect(() => model(formula, { define })).toThrow(expect.objectContaining({ code: "formula-too-long" }));
  });
});
