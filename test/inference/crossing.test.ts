import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { readTable } from "../../src/node/index.js";

const dot = (a, b) => a.reduce((sum, entry, k) => sum + entry * b[k], 0);

it("follows the profile of a lifetime past the place where it meets the other", async () => {
  const data = await readTable("test/inference/fixtures/simulated-two-lifetimes.csv");
  const [x, y] = [data.column("x"), data.column("y")];
  // The profile by brute force: the amplitudes by the normal equations, and the other lifetime on a grid.
  const chiSquared = (t, u) => {
    const [p, q] = [t, u].map((tau) => x.map((at) => Math.exp(-at / tau)));
    const [pp, pq, qq, py, qy] = [dot(p, p), dot(p, q), dot(q, q), dot(p, y), dot(q, y)];
    return (dot(y, y) - (qq * py ** 2 - 2 * pq * py * qy + pp * qy ** 2) / (pp * qq - pq ** 2)) / 0.15 ** 2;
  };
  const profile = (t) => Math.min(...Array.from({ length: 8000 }, (_, k) => chiSquared(t, t + 0.1 + k / 1000)));

  const result = fit(data, { model: "a*exp(-x/t) + b*exp(-x/u)", sigma: 0.15 });
  const { lower } = result.interval("u");
  expect(lower).toBeLessThan(result.values.t);
  expect(profile(lower) - result.minimum).toBeCloseTo(1, 3);
});

it("calls an end open where a level profile ends only in an overflow", () => {
  const data = { x: [-3, -2, -1, 1, 2, 3], y: [0.02, -0.03, 0.03, 0.98, 1.04, 0.97] };
  const spec = { model: "exp(k*x)/(1 + exp(k*x))", sigma: 0.05 };
  expect(fit(data, spec).interval("k")).toMatchObject({ upper: Infinity, ends: ["crossing", "open"] });
  expect(fit(data, { ...spec, limits: { k: [0, 5000] } }).interval("k")).toMatchObject({
    upper: 5000,
    ends: ["crossing", "limit"],
  });
});
