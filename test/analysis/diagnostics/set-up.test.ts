import { expect, it } from "vitest";
import { FitResult, fit, model } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { codesOf, expectRefusal, expectRelative, simulate } from "../../simulate.js";

const data = simulate((x) => 3 * Math.exp(-0.5 * (x - 5) ** 2), { from: 2, to: 8 });

it.each([
  ["gaus", "gaussian()"],
  ["pol2", "polynomial(2)"],
  ["poly3", "polynomial(3)"],
  ["expo", "exponential()"],
  ["exp2", "exponential() + exponential()"],
  ["lin", "linear()"],
  ["gaus + b*x", "gaussian()"],
  ["sin(2*PI*x/10)", "write pi"],
])("fits %s, and says what was probably meant", (formula, meant) => {
  const [first] = fit(data, { model: formula }).warnings;
  expect(first).toMatchObject({ code: "suspect-name", message: expect.stringContaining(meant) });
});

it.each([{ model: "c" }, { model: "a*x^expo" }, { model: "gamma + b*x" }, { model: "Pi*x", start: { Pi: 1 } }])(
  "takes the names of %j for parameters",
  (spec) => expect(codesOf(fit(data, spec))).not.toContain("suspect-name"),
);

it.each([
  ["p0", "start"],
  ["guess", "start"],
  ["bounds", "limits"],
])("points from the key %s to %s", (key, ours) => {
  expectRefusal(() => fit(data, { model: "a*x", [key]: [1] }), "unknown-option", new RegExp(`Here that is ${ours}`));
});

it("derives through built-in models and the user's own, also when reopened", () => {
  const define = { twice: { parameters: ["p"], formula: "2*p*x" } };
  const result = fit(data, { model: "gaussian()", define });
  const { value, error } = result.band(5.5);
  for (const each of [result, FitResult.fromJSON(JSON.stringify(result))]) {
    const derived = each.derive("twice(1, gaussian(5.5, area, mean, sigma))");
    expectRelative(derived.value, 2 * value, 1e-12);
    expectRelative(derived.error, 2 * error, 1e-9);
  }
});

it("says that the yield of a sideband fit leaves out the cut", () => {
  const random = new Random(1);
  const x = Array.from({ length: 500 }, () => 10 * random.uniform());
  const spec = { model: "n*pdf(exp(-k*x))", cost: "extended", range: [0, 10] };
  const result = fit({ x }, { ...spec, cuts: [{ column: "x", min: 4, max: 6, invert: true }] });
  expectRelative(result.values.n, x.filter((value) => value < 4 || value > 6).length, 1e-8);
  expect(codesOf(result)).toEqual(["sidebands"]);
  expect(codesOf(fit({ x }, spec))).toEqual([]);
});

it.each([(fn) => fn, (fn) => model(fn)])("calls a function model only within the data and its limits", (wrap) => {
  const [xs, rates] = [[], []];
  const compound = (x, p) => {
    xs.push(x);
    rates.push(p.rate);
    let total = x < p.change ? p.first : p.second;
    for (let year = 0; year < x; year++) total *= 1 + p.rate;
    return total;
  };
  const x = [3, 4, 5, 6, 7, 8, 9, 10];
  const y = x.map((at) => (at < 6.5 ? 2 : 5) * 1.1 ** at);
  const { values } = fit({ x, y }, { model: wrap(compound), fixed: { change: 6.5 }, limits: { rate: [0.01, 0.5] } });
  expect(values).toMatchObject({
    first: expect.closeTo(2, 6),
    second: expect.closeTo(5, 6),
    rate: expect.closeTo(0.1, 7),
  });
  expect(new Set(xs)).toEqual(new Set(x));
  expect(rates.slice(0, 20).every((rate) => rate >= 0.01 && rate <= 0.5)).toBe(true);
});
