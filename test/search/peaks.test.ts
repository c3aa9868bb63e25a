import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { simulate } from "../simulate.js";
import { bell, expectReached, expectRecovered } from "./reaching.js";

const lorentz = (x, centre, width) => 1 / (1 + ((x - centre) / width) ** 2);
const total = (terms) => terms.reduce((sum, term) => sum + term, 0);

it.each([1, -1])(
  "places eight overlapping peaks of sign %i",
  (sign) => {
    const random = new Random(3);
    const peaks = Array.from({ length: 8 }, (_, k) => ({
      h: sign * (2 + 6 * random.uniform()),
      c: 1.2 + k + 0.5 * random.uniform(),
      w: 0.2 + 0.15 * random.uniform(),
    }));
    const data = simulate((x) => 1 + total(peaks.map(({ h, c, w }) => h * bell(x, c, w))), { rows: 300, noise: 0.05 });
    const model = `b + ${peaks.map((_, k) => `h${k}*exp(-((x - c${k})/w${k})^2/2)`).join(" + ")}`;
    const truth = Object.fromEntries(
      peaks.flatMap((peak, k) => Object.entries(peak).map(([name, value]) => [name + k, value])),
    );
    expectReached(data, { model, sigma: 0.05 }, { b: 1, ...truth });
  },
  60_000,
);

it("places a sextet by its three shared constants", () => {
  const lines = [
    [-0.5, 1],
    [-0.29, -1],
    [-0.08, -1],
    [0.08, -1],
    [0.29, -1],
    [0.5, 1],
  ];
  const curve = (x) =>
    total(lines.map(([split, side], k) => (2 + (k % 3)) * lorentz(x, 5.2 + 6.5 * split + 0.1 * side, 0.07)));
  const model = lines.map(([split, side], k) => `h${k}/(1 + ((x - (d + ${split}*B + ${side}*q))/w)^2)`).join(" + ");
  const heights = Object.fromEntries(lines.map((_, k) => [`h${k}`, 2 + (k % 3)]));
  expectReached(
    simulate(curve, { rows: 400, noise: 0.05 }),
    { model },
    { d: 5.2, B: 6.5, q: 0.1, w: 0.07, ...heights },
  );
}, 60_000);

it("places diffraction peaks by a lattice constant", () => {
  const orders = [3, 4, 8, 11];
  const angle = (order) => (360 / Math.PI) * Math.asin((0.77 * Math.sqrt(order)) / 4.05);
  const data = simulate((x) => total(orders.map((order) => lorentz(x, angle(order), 0.2))), {
    from: 25,
    to: 90,
    rows: 600,
    noise: 0.02,
  });
  const model = orders.map((order) => `h${order}/(1 + ((x - 360/pi*asin(0.77*sqrt(${order})/a))/w)^2)`).join(" + ");
  expectRecovered(fit(data, { model }), { a: 4.05 });
}, 60_000);

it.each([1, 2, 3])(
  "finds two tangents with poles among the rows (seed %i)",
  (seed) => {
    const random = new Random(seed);
    const [x, v] = [0, 1].map(() => Array.from({ length: 120 }, () => 6 * random.uniform()));
    const y = x.map((at, k) => Math.tan(1.1 * at + 0.3) + 0.7 * Math.tan(1.9 * v[k] - 0.2) + 0.1 * random.normal());
    const spec = { model: "a*tan(w*x + p) + b*tan(u*v + q)", sigma: 0.1 };
    expectReached({ x, v, y }, spec, { a: 1, w: 1.1, p: 0.3, b: 0.7, u: 1.9, q: -0.2 });
  },
  60_000,
);

it.each([1, 2, 4])(
  "gives the sound minimum of a mixture read in steps of %i",
  (step) => {
    const random = new Random(step);
    const reading = () => (random.uniform() < 0.4 ? 54 + 5 * random.normal() : 76 + 6 * random.normal());
    const x = Array.from({ length: 150 }, () => step * Math.round(reading() / step));
    const model = "f*pdf(gaussian(x, 1, m1, s1)) + (1 - f)*pdf(gaussian(x, 1, m2, s2))";
    const { values, valid } = fit({ x }, { model, cost: "unbinned", range: [10, 120] });
    expect(valid).toBe(true);
    expect(Math.min(values.s1, values.s2)).toBeGreaterThan(3);
  },
  60_000,
);

it.each([1, 2, 3])(
  "puts an edge on a background at the best of the events near it (seed %i)",
  (seed) => {
    const random = new Random(seed);
    const draw = () => (random.uniform() < 0.4 ? 10 * random.uniform() : 3 - 1.2 * Math.log(1 - random.uniform()));
    const x = Array.from({ length: 200 }, draw).filter((value) => value < 10);
    const spec = {
      model: "f*pdf(x >= t0 ? exp(-(x - t0)/tau) : 0) + (1 - f)*pdf(1)",
      cost: "unbinned",
      range: [0, 10],
    };
    const result = fit({ x }, spec);
    // The likelihood rises towards each event and then drops, so its maximum is at one of them.
    const atEvents = x
      .filter((t0) => Math.abs(t0 - 3) < 0.3)
      .map((t0) => fit({ x }, { ...spec, fixed: { t0 }, start: { f: 0.6, tau: 1.2 }, search: "never" }).minimum);
    expect(result.converged).toBe(true);
    expect(result.minimum).toBeLessThan(Math.min(...atEvents) + 1e-3);
    expect(result.interval("t0").ends).toEqual(["crossing", "crossing"]);
  },
  60_000,
);
