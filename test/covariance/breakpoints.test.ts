import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { codesOf, expectRelative, simulate } from "../simulate.js";

const sum = (values) => values.reduce((total, value) => total + value, 0);

/** With the corner of min(a·x, b) on a row, the model is a·min(x, corner), which is linear in a. */
function onRow({ x, y }, corner) {
  const u = x.map((at) => Math.min(at, corner));
  const a = sum(u.map((each, i) => each * y[i])) / sum(u.map((each) => each ** 2));
  return { a, minimum: sum(u.map((each, i) => (y[i] - a * each) ** 2)) };
}

it("a minimum on a corner that two parameters move is reached", () => {
  let corners = 0;
  for (let seed = 0; seed < 60; seed++) {
    const data = simulate((x) => Math.min(2 * x, 12), { rows: 30, noise: 1, seed });
    const result = fit(data, { model: "min(a*x, b)", sigma: 1, start: { a: 2, b: 12 }, search: "never" });
    expect(result.valid, `seed ${seed}`).toBe(true);
    const corner = data.x.find((at) => Math.abs(result.values.b / result.values.a - at) < 1e-5);
    if (corner === undefined) continue;
    corners++;
    expect(Math.abs(result.values.a - onRow(data, corner).a)).toBeLessThan(2e-3 * result.errors.a);
    expect(result.minimum).toBeCloseTo(onRow(data, corner).minimum, 4);
  }
  expect(corners).toBeGreaterThan(2);
});

it("a threshold has no standard error, and the lifetime's holds it still", () => {
  const random = new Random(2);
  const x = new Float64Array(300).map(() => 5 - 2 * Math.log(1 - random.uniform()));
  const result = fit({ x }, { model: "(x >= t0)*exp(-(x - t0)/tau)", cost: "unbinned", range: [0, null] });
  const tau = sum(x) / 300 - Math.min(...x);
  expect([result.valid, result.errors.t0]).toEqual([false, NaN]);
  expect(result.warnings).toContainEqual(expect.objectContaining({ code: "unidentifiable", parameters: ["t0"] }));
  expectRelative(result.errors.tau, tau / Math.sqrt(300), 1e-3);
  // −2 ln L falls by 2n/tau for each unit that t0 rises, up to the first event.
  expectRelative(Math.min(...x) - result.interval("t0").lower, tau / 600, 0.01);
});

it("a break with no jump keeps its error", () => {
  const data = simulate((x) => 1 + 2 * Math.min(x, 6), { rows: 300, noise: 1 });
  const spec = { sigma: 1, start: { a: 1, b: 2, k: 6 } };
  const [written, smooth] = ["x < k ? a + b*x : a + b*k", "a + b*min(x, k)"].map((model) =>
    fit(data, { ...spec, model }),
  );
  expect(codesOf(written)).toEqual([]);
  expectRelative(written.errors.k, smooth.errors.k, 1e-6);
});

it.each(["x < k ? a : b", "a + (b - a)*(1 + sign(x - k))/2"])("the step %s is placed within its bin", (model) => {
  const low = [0, 1, 2, 3, 4, 5, 6, 7];
  // A step from 50 to 200 at 4.6 puts 0.6·50 + 0.4·200 in the fifth bin.
  const data = { low, high: low.map((edge) => edge + 1), y: [50, 50, 50, 50, 110, 200, 200, 200] };
  for (const start of [undefined, { k: 5, a: 50, b: 200 }]) {
    const result = fit(data, { model, binEdges: ["low", "high"], cost: "poisson", start });
    expect([result.valid, codesOf(result)]).toEqual([true, []]);
    expectRelative(result.values.k, 4.6, 1e-8);
  }
});

it("an onset is sought in the neighbouring bins too", () => {
  const low = Array.from({ length: 20 }, (_, k) => k);
  for (const k of [4.1, 5.178, 6.5, 6.93]) {
    const left = (x) => Math.exp(-Math.max(0, x - k) / 4);
    const data = { low, high: low.map((edge) => edge + 1), y: low.map((x) => 20 + 2000 * (left(x) - left(x + 1))) };
    const spec = { model: "c + (x > k)*a*exp(-(x - k)/t)", binEdges: ["low", "high"], cost: "poisson" };
    expectRelative(fit(data, spec).values.k, k, 1e-6);
  }
});

it("the foot of a root is no jump, and an error that is too small there is warned of", () => {
  const model = "c + (x < k ? a*(1 - x/k)^b : 0)";
  for (let seed = 0; seed < 30; seed++) {
    const data = simulate((x) => 10 + 70 * Math.max(0, 1 - x / 5.804) ** 0.35, { rows: 61, noise: 3, seed });
    const result = fit(data, { model, sigma: 3 });
    expect(codesOf(result), `seed ${seed}`).not.toContain("unidentifiable");
    const isHonest = Math.abs(result.values.k - 5.804) < 5 * result.errors.k;
    expect(isHonest || codesOf(result).length > 0, `seed ${seed}`).toBe(true);
  }
});

it("warns where the cost four errors away has risen by less than 4, and only there", () => {
  // Only the row at x = 4 depends on k. Above k = 4 the cost is 100(k − 4.1)², and below it is level at 1.
  const spec = { model: "max(0, k - x)*(x > 3)", sigma: 0.1, start: { k: 4.5 }, search: "never" };
  const [near, far] = [0.1, 0.9].map((y) => fit({ x: [1, 2, 3, 4], y: [0, 0, 0, y] }, spec));
  expectRelative(near.errors.k, 0.1, 1e-8);
  expect([codesOf(near), codesOf(far)]).toEqual([["uneven-error"], []]);
});

it("a given start does not keep a break point in the wrong gap between rows", () => {
  const model = "x < k ? a : a + b*(x - k)";
  for (let seed = 0; seed < 40; seed++) {
    const data = simulate((x) => 2 + Math.max(0, x - 5), { rows: 15, noise: 0.3, seed });
    const { minimum, values } = fit(data, { model, sigma: 0.3, start: { a: 2, b: 1, k: 5 } });
    // With k fixed the model is linear, so each of these is an exact minimum.
    for (let k = values.k - 1; k < values.k + 1; k += 0.1)
      expect(minimum, `seed ${seed}`).toBeLessThan(fit(data, { model, sigma: 0.3, fixed: { k } }).minimum + 0.011);
  }
});

it("both ends of a uniform density close in on the events", () => {
  const x = [2.5, 3.1, 4.7, 5.2, 6.9, 3.3];
  const spec = { model: "(x >= lo)*(x <= hi)", cost: "unbinned", range: [0, 10], start: { lo: 1, hi: 9 } };
  expect(fit({ x }, spec).values).toEqual({ lo: expect.closeTo(2.5, 6), hi: expect.closeTo(6.9, 6) });
});

it("a threshold from which a density rises smoothly has a standard error", () => {
  const random = new Random(3);
  const x = new Float64Array(100).map(() => 500 + 80 * (-Math.log(1 - random.uniform())) ** (1 / 2.5));
  const result = fit({ x }, { model: "weibull(x - g, 1, k, life)", cost: "unbinned", range: [0, null] });
  expect(result.valid).toBe(true);
  expect(Math.abs(result.values.g - 500)).toBeLessThan(3 * result.errors.g);
});

it("a lifetime that has run down to nothing is not determined", () => {
  const result = fit({ x: [0, 1, 2, 3, 4, 5], y: [5, 0, 0, 0, 0, 0] }, { model: "a*exp(-x/t)", cost: "poisson" });
  expect([result.valid, result.errors.t]).toEqual([false, NaN]);
  expectRelative(result.values.a, 5, 1e-8);
});
