import { describe, expect, it } from "vitest";
import { fit, model } from "../../../src/index.js";
import { codesOf, expectRefusal } from "../../simulate.js";
import { valuesAt } from "../operators/curve-of.js";

const t = [1, 2, 3, 4];
const DATA = { t, y: t.map((at) => 2 * at), v: t.map((at) => 3 * at) };
const slopeOf = (formula, spec = {}) => fit(DATA, { model: formula, ...spec }).values.a;
const listOf = (length, entry) => Array.from({ length }, (_, k) => entry(k));

describe("statements", () => {
  it.each([
    ["u = x - 1; u^2", 4],
    ["w = u + 1; u = 2*x; w*u", 42],
    ["u = x - 1\nw = u^2\nw + u", 6],
    ["u = x - 1\r\n(u + 1)*2", 6],
    ["u = x\n  + 1\nu^2", 16],
    ["u = exp\n(x - 3); u", 1],
    ["# first\nu = x # second; u = 0\n;; 2*u; # third", 6],
    ["`a b` = x; 2*`a b`", 6],
    ["u = 10; sum(u, u, 1, 3) + u", 16],
    ["term = k*x; sum(term, k, 1, 2) + sum(term, k, 100, 100)", 309],
  ])("%j is %d at x = 3", (formula, expected) => {
    expect(fit({ x: [3, 3], y: [0, 0] }, { model: formula }).predict(3)).toBe(expected);
  });

  it("leave their local and bound names out of the parameters", () => {
    expect(model("u = (x - m)/s; a*integral(exp(-v^2), v, 0, u)").names).toEqual(["x", "m", "s", "a"]);
  });

  it("hide a column behind a local name", () => {
    expect(slopeOf("v = t/2; a*v")).toBeCloseTo(4, 12);
  });

  it.each([
    ["v = a*t", 3],
    ["v ~ a*t", 3],
    ["v(q) = a*q", 3],
    ["f(t) = a*t", 2],
  ])("take y from the left side of %j, if that is a column", (formula, slope) => {
    expect(slopeOf(formula)).toBeCloseTo(slope, 12);
    expect(slopeOf(formula, { y: "2*y" })).toBeCloseTo(4, 12);
  });

  it("warn of a name that is defined and not used", () => {
    expect(codesOf(fit(DATA, { model: "k = 2; a*t" }))).toContain("suspect-name");
  });

  it("compute a shared name once, however often it is used", () => {
    const doublings = listOf(200, (k) => `u${k + 1} = u${k} + u${k}`).join("; ");
    expect(slopeOf(`u0 = t/2^200; ${doublings}; a*u200`)).toBeCloseTo(2, 12);
  });
});

describe("a mistake shows its cause, its place and a remedy", () => {
  it.each([
    ["u = u + 1; u", "formula-syntax", /circular: u → u\.\n.*\n {6}\^\n.*solve/],
    ["p = q; q = p; p", "formula-syntax", /circular: p → q → p/],
    ["u = 1; u = 2; u", "formula-syntax", /"u" is defined twice.\n.*\n {9}\^+\nGive each/],
    ["a*x; b*x", "formula-syntax", /Only the last statement.*\n.*\n {2}\^{3}\n.*\[f, g\]/],
    ["f(q) = q; f(x)", "formula-syntax", /Only the last statement[^]*define/],
    ["y = a*x + y", "formula-syntax", /"y" is the curve[^]*solve/],
    ["pi = 3; pi*x", "formula-syntax", /pi is a constant/],
    ["2*[a, b]", "formula-syntax", /list of responses cannot stand here[^]*round brackets/],
    ["[a, b", "formula-syntax", /no matching "\]"/],
    ["solve(u = x, u)", "formula-syntax", /Write "=="/],
    ["solve(u - x, u)", "wrong-arguments", /needs an equation[^]*left == right/],
    ["solve(v == x, u)", "wrong-arguments", /does not contain "u"/],
    ["solve(u == x, u, 0)", "wrong-arguments", /2 or 4 arguments, not 3/],
    ["integral(u, 0, x, u)", "wrong-arguments", /name of its variable[^]*integral\(f, u, low, high\)/],
    ["sum(k, k, 0, n)", "wrong-arguments", /whole numbers.\n.*\n {15}\^\n/],
    ["sum(k, k, 0, inf)", "wrong-arguments", /whole numbers/],
    ["interp(x, x, 2*v)", "wrong-arguments", /names of columns/],
    ["np.interp(x, x, v)", "formula-syntax", /NumPy's interp[^]*Leave out the prefix/],
    ["erf(1i*x)", "complex-value", /"erf" does not take a complex number[^]*re, im, abs or arg/],
    ["1i*x > 0", "complex-value", /does not take a complex number/],
    ["integral(u, u, 0, 1i)", "complex-value", /argument of integral cannot be complex/],
  ])("in %j", (formula, code, message) => {
    expectRefusal(() => model(formula), code, message);
  });
});

describe("the limits", () => {
  const chain = (length, step) =>
    `u0 = x; ${listOf(length, (k) => `u${k + 1} = ${step(`u${k}`)}`).join("; ")}; u${length}`;
  const nested = (depth) => listOf(depth, (k) => k).reduce((f, k) => `integral(${f}, u${k}, 0, u${k + 1})`, "u0");
  const at = (formula, x) => fit({ x: [x, x], y: [0, 0] }, { model: formula }).predict(x);

  it("are 500 statements", () => {
    const flat = (count) => `${listOf(count - 1, (k) => `u${k} = x`).join("; ")}; u0`;
    expect(at(flat(500), 3)).toBe(3);
    expectRefusal(() => model(flat(501)), "formula-too-long", /more than 500 statements/);
  });

  it("are 1000 levels with the local names written out", () => {
    const step = (u) => `1 + 1*${u}`;
    expect(at(chain(330, step), 3)).toBe(333);
    expectRefusal(() => model(chain(340, step)), "formula-too-deep", /more than 1000 levels/);
  });

  it("are 2000 terms in all sums together", () => {
    expect(valuesAt("sum(k*x, k, 1, 2000)", [1])).toEqual([2_001_000]);
    for (const formula of ["sum(k, k, 0, 2000)", "sum(sum(j*k, j, 1, 50), k, 1, 50)", "sum(k, k, 1, 1e15)"])
      expectRefusal(() => model(formula), "formula-too-long", /more than 2000 terms/);
  });

  it("are 3 operators inside one another", () => {
    expect(at(`u3 = x; ${nested(3)}`, 2)).toBeCloseTo(2 ** 4 / 24, 12);
    expectRefusal(() => model(nested(4)), "formula-too-deep", /More than 3 integrals/);
  });
});

describe("a formula without the new forms", () => {
  const NAMES = "i j inf sum re im arg floor mod solve integral convolve interp parallel np bspline sinc".split(" ");

  it.each(NAMES)("may call a parameter, a column or its own model %s", (name) => {
    expect(fit(DATA, { model: `${name}*t` }).values[name]).toBeCloseTo(2, 12);
    expect(fit({ [name]: t, y: DATA.y }, { model: `a*${name}` }).values.a).toBeCloseTo(2, 12);
    expect(slopeOf(`${name}(t, a)`, { define: { [name]: { formula: "q*x/2" } } })).toBeCloseTo(4, 12);
  });

  it.each(["a*t\n-t", "a*t -\nt", "\na*abs\n(t)\r\n- t\n"])("reads the line breaks of %j as spaces", (formula) => {
    expect(slopeOf(formula)).toBeCloseTo(3, 12);
  });
});

it.each([
  ["np.exp(x) + numpy.pi + math.e", Math.exp(0.5) + Math.PI + Math.E],
  ["Math.sqrt(x)*Math.PI", Math.SQRT1_2 * Math.PI],
  ["np.arctan2(x, x) + arcsin(x)", Math.PI / 4 + Math.PI / 6],
  ["np.sinc(x)", 2 / Math.PI],
  ["math.gamma(x)", Math.sqrt(Math.PI)],
  ["sum(x, k, 3, 2)", 0],
])("%s is %d at x = 0.5", (formula, expected) => {
  expect(valuesAt(`${formula} + 1`, [0.5])[0]).toBeCloseTo(expected + 1, 14);
});
