import { expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { codesOf, expectRelative, simulate } from "../../simulate.js";

const rows = 200_000;
const bell = (x, mean, sigma) => Math.exp(-0.5 * ((x - mean) / sigma) ** 2);
const PEAK = "a*exp(-0.5*((x-m)/s)^2) + c";

/** The fit, and the plain descent over all rows that it must agree with. */
function bothWays(data, spec) {
  const [quick, plain] = ["auto", "never"].map((search) => fit(data, { ...spec, search, trace: true }));
  expect([quick.valid, codesOf(quick)]).toEqual([true, []]);
  for (const name of plain.free) {
    expect(Math.abs(quick.values[name] - plain.values[name]), name).toBeLessThan(1e-5 * plain.errors[name]);
    expectRelative(quick.errors[name], plain.errors[name], 1e-6, name);
  }
  return { quick, plain };
}

it.each([{}, { sigma: 0.1 }, { sigma: 0.1, loss: "huber" }, { method: "bfgs" }])(
  "a long table takes fewer steps over all its rows with %o",
  (more) => {
    const data = simulate((x) => 3 * bell(x, 4, 0.7) + 1, { rows });
    const { quick, plain } = bothWays(data, { model: PEAK, start: { a: 2, m: 4.8, s: 1, c: 0 }, ...more });
    expect(quick.trace.length).toBeLessThan(plain.trace.length);
  },
);

it("a subsample of events keeps their number", () => {
  const random = new Random(3);
  const t = new Float64Array(rows).map(() => -2 * Math.log(1 - random.uniform()));
  const spec = { model: "n*pdf(exp(-t/tau))", cost: "extended", range: [0, 200], start: { n: 1000, tau: 7 } };
  const { quick, plain } = bothWays({ t }, spec);
  expect(quick.trace.length).toBeLessThan(plain.trace.length);
  expectRelative(quick.values.n, rows, 1e-8);
  expectRelative(quick.values.tau, t.reduce((sum, each) => sum + each) / rows, 1e-8);
});

it.each([1, 2, 3, 4, 5, 6])("a start at a peak that a subsample hardly shows is kept (seed %i)", (seed) => {
  const [m, s] = [3 + seed / 7, 2e-4];
  const narrow = simulate((x) => 0.5 * bell(x, m, s) + 1, { rows, seed });
  const { quick, plain } = bothWays(narrow, { model: PEAK, start: { a: 0.4, m: m + s / 3, s: 1.2 * s, c: 1.1 } });
  expect(quick.trace).toEqual(plain.trace);
});
