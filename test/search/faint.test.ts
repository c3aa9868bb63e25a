// Features of five to ten standard errors, beside which a wrong minimum also leaves residuals that look like noise.
import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { codesOf, simulate } from "../simulate.js";

const seeds = (count) => Array.from({ length: count }, (_, seed) => seed);

/** The seeds for which the fit with no start is not valid, or is worse than the descent from the truth. */
function misses(count, draw, spec, start) {
  return seeds(count).filter((seed) => {
    const data = draw(new Random(seed));
    const [found, reference] = [fit(data, spec), fit(data, { ...spec, start, search: "never" })];
    expect(reference.valid, `the reference fit of seed ${seed}`).toBe(true);
    return !(found.valid && found.minimum < reference.minimum + 4);
  });
}

const PEAK_ON_TAIL = {
  model: "ns*pdf(exp(-((x - m)/s)^2/2)) + nb*pdf(exp(-x/t))",
  cost: "extended",
  range: [100, 160],
};
const TRUTH = { ns: 50, m: 125, s: 1.7, nb: 500, t: 40 };

function events(random) {
  const tail = () => 100 - 40 * Math.log(1 - random.uniform() * (1 - Math.exp(-1.5)));
  return { x: Array.from({ length: 550 }, (_, k) => (k < 50 ? 125 + 1.7 * random.normal() : tail())) };
}

it("a faint peak among events is found", () => {
  expect(misses(40, events, PEAK_ON_TAIL, TRUTH)).toEqual([]);
});

it("a density that runs away through negative values gives way to a valid fit", () => {
  const data = { x: events(new Random(1)).x.filter((x) => x < 158) };
  const start = { ns: 1000, m: 100, s: 35, nb: -450, t: -0.25 };
  const [runaway, rescued] = ["never", "auto"].map((search) => fit(data, { ...PEAK_ON_TAIL, start, search }));
  expect(runaway.minimum).toBeLessThan(rescued.minimum - 100);
  expect([runaway.valid, rescued.valid]).toEqual([false, true]);
  expect(Math.abs(rescued.values.m - TRUTH.m)).toBeLessThan(3 * rescued.errors.m);
});

it("a shared wave that no single group shows is found", () => {
  const draw = (random) => {
    const g = new Float64Array(1000).map((_, row) => row % 20);
    const x = g.map(() => 10 * random.uniform());
    return { g, x, y: x.map((at, row) => 0.13 * Math.sin(7.3 * at + 1) + g[row] + 0.4 * random.normal()) };
  };
  const spec = { model: "a*sin(w*x + p) + c", y: "y", sigma: 0.4, groups: { by: "g", shared: ["a", "w", "p"] } };
  expect(misses(4, draw, spec, { a: 0.13, w: 7.3, p: 1, c: 0 })).toEqual([]);
});

it("a wave found in pure noise is doubted, and a plain one is not, although its cosine part is zero", () => {
  const spec = { model: "a*sin(w*x) + b*cos(w*x) + c" };
  for (const seed of seeds(5)) {
    const noise = fit(
      simulate(() => 1, { rows: 200, seed }),
      spec,
    );
    if (noise.valid)
      expect(noise.warnings).toContainEqual(expect.objectContaining({ code: "faint-feature", parameters: ["w"] }));
    else expect(codesOf(noise)).not.toEqual([]);
    expect(
      codesOf(
        fit(
          simulate((x) => 0.1 * Math.sin(3 * x), { rows: 200, seed }),
          spec,
        ),
      ),
    ).toEqual([]);
  }
});
