import { expect, it } from "vitest";
import { fit } from "../../src/index.js";
import { Random } from "../../src/math/random.js";
import { codesOf } from "../simulate.js";
import { expectReached, expectRecovered } from "./reaching.js";

const SEEDS = [1, 2, 3];
const list = (length, make) => Array.from({ length }, (_, k) => make(k));

it.each(SEEDS)("seeks a period as short as its limits ask, on sparse nights (seed %i)", (seed) => {
  const random = new Random(seed);
  const t = list(35, () => 2_450_000 + random.integer(1500) + 0.3 * random.uniform());
  const y = t.map((at) => 30 * Math.sin((2 * Math.PI * at) / 0.731) + 4 * random.normal());
  expectRecovered(fit({ t, y }, { model: "K*sin(2*pi*t/P + phase) + c", limits: { P: [0.4, 50] } }), { P: 0.731 });
});

it.each([2, 4, 6])("takes the low frequency on even rows rounded to %i decimals", (decimals) => {
  for (const seed of SEEDS) {
    const random = new Random(seed);
    const x = list(150, (k) => Number((k / 7).toFixed(decimals)));
    const y = list(150, (k) => 2 * Math.exp(-k / 100) * Math.sin(0.2 * k + 1) + 0.1 * random.normal());
    expectRecovered(fit({ x, y }, { model: "a*exp(-x/tau)*sin(w*x + p)" }), { w: 1.4 });
  }
});

it.each([
  ["w*u*v", (u, v) => 2.7 * u * v],
  ["5*w*u/v", (u, v) => (13.5 * u) / v],
  ["30*w/u", (u) => 81 / u],
])("finds a wave in %s", (phase, angle) => {
  const random = new Random(1);
  const [u, v] = [0, 1].map(() => list(150, () => 1 + 5 * random.uniform()));
  const y = u.map((each, k) => Math.sin(angle(each, v[k]) + 1) + 0.2 * random.normal());
  expectRecovered(fit({ u, v, y }, { model: `a*sin(${phase} + p)` }), { w: 2.7 });
});

function twoRuns(gap, noise, seed) {
  const random = new Random(seed);
  const x = list(100, (k) => (k < 50 ? 0 : gap) + 10 * random.uniform());
  return { x, y: x.map((at) => Math.sin(3.1 * at + 1) + noise * random.normal()) };
}

it.each(SEEDS)("finds the right fringe of two runs far apart (seed %i)", (seed) => {
  const result = fit(twoRuns(400, 0.02, seed), { model: "a*sin(w*x + p)" });
  expectRecovered(result, { w: 3.1 });
  expect(codesOf(result)).toEqual([]);
});

it("names the neighbouring fringe where the data cannot tell", () => {
  const result = expectReached(twoRuns(5000, 0.2, 1), { model: "a*sin(w*x + p)" }, { a: 1, w: 3.1, p: 1 });
  const rival = result.warnings.find(({ code }) => code === "rival-minimum");
  expect(Math.abs(rival.values.w - result.values.w) / ((2 * Math.PI) / 5000)).toBeCloseTo(1, 1);
});
