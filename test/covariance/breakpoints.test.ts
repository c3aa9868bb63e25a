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

it("the foot of a root is no jump, and an error that it shrinks is warned of", () => {
  const truth = 5.804;
  let far = 0;
  for (let seed = 0; seed < 30; seed++) {
    const data = simulate((x) => 10 + 70 * Math.max(0, 1 - x / truth) ** 0.35, { rows: 61, noise: 3, seed });
    const result = fit(data, { model: "c + (x < k ? a*(1 - x/k)^b : 0)", sigma: 3 });
    expect(codesOf(result), `seed ${seed}`).not.toContain("unidentifiable");
    if (!result.valid || Math.abs(result.values.k - truth) < 10 * result.errors.k) continue;
    far++;
    expect(codesOf(result), `seed ${seed}`).toContain("uneven-error");
  }
  expect(far).toBeGreaterThan(0);
});

it("a lifetime that has run down to nothing is not determined", () => {
  const result = fit({ x: [0, 1, 2, 3, 4, 5], y: [5, 0, 0, 0, 0, 0] }, { model: "a*exp(-x/t)", cost: "poisson" });
  expect([result.valid, result.errors.t]).toEqual([false, NaN]);
  expectRelative(result.values.a, 5, 1e-8);
});
