import { describe, expect, it } from "vitest";
import { fittedDataSets } from "../../src/fcn/fitted-data-set.js";
import { fit, fitTogether, prepare } from "../../src/index.js";
import { serialCorrelation } from "../../src/assessment/serial-correlation.js";
import { Random } from "../../src/math/random.js";
import { codesOf, expectRefusal, expectRelative, simulate } from "../simulate.js";
import { expectAllNear, oracle, stored } from "../inference/oracles.js";

const LINE = { model: "a + b*x" };
const DECAY = { model: "a*exp(-x/tau) + c", start: { a: 10, tau: 2, c: 1 }, search: "never" } as const;
const decay = (x) => 10 * Math.exp(-x / 2) + 1;
const isPoor = (result) => codesOf(result).includes("poor-fit");
const events = (count, draw) => ({ x: Float64Array.from({ length: count }, draw) });

/** Kolmogorov's distance from the uniform distribution, times √n. Chance exceeds 1.95 once in a thousand. */
function distanceFromUniform(pValues) {
  const sorted = Float64Array.from(pValues).sort();
  return Math.sqrt(sorted.length) * Math.max(...sorted.map((p, k) => Math.abs(p - (k + 0.5) / sorted.length)));
}

describe("structure in the residuals", () => {
  it("has the exact Durbin-Watson probability, for few rows closely", () => {
    for (const { data, pValue } of stored("bent").each) {
      const ratio = serialCorrelation(fittedDataSets(fit(data, LINE).fcn())).pValue / pValue;
      expect(ratio).toBeGreaterThan(0.9);
      expect(ratio).toBeLessThan(data.x.length <= 40 ? 1.15 : 2);
    }
  });

  it.each([10, 30, 300, 100_000])("shows a missing term in %i rows of any order", (rows) => {
    const { x, y } = simulate((at) => at ** 2, { rows, noise: 0.3 });
    const shuffle = (column) => column.map((_, i) => column[(i * 7919) % rows]);
    expect(fit({ x: shuffle(x), y: shuffle(y) }, LINE).warnings).toMatchObject([
      { code: "poor-fit", message: expect.stringContaining('long stretches along "x"') },
    ]);
  });

  it("shows a quick wave in a long table, a second variable, and which group it is in", () => {
    expect(
      isPoor(
        fit(
          simulate((x) => Math.sin(3000 * x), { rows: 100_000 }),
          LINE,
        ),
      ),
    ).toBe(true);
    const { x, y } = simulate((at) => at ** 2, { rows: 60 });
    const u = x.map((_, i) => (i * 37) % 60);
    expect(fit({ u, x, y }, { model: "c*u + a + b*x" }).warnings[0].message).toMatch(/along "x"/);
    const g = Array.from(x, (_, i) => (i % 2 ? "odd" : "even"));
    const mixed = y.map((value, i) => (i % 2 ? value : value - x[i] ** 2));
    expect(fit({ g, x, y: mixed }, { ...LINE, groups: { by: "g" } }).warnings[0].message).toMatch(/of group "odd"/);
  });

  it.each([12, 100])("gives false alarms at the stated rate in %i rows", (rows) => {
    const prepared = prepare(DECAY);
    const fits = Array.from({ length: 2000 }, (_, seed) => prepared.fit(simulate(decay, { rows, seed })));
    const pValues = fits.map((result) => serialCorrelation(fittedDataSets(result.fcn())).pValue);
    // Means of 4 and 0.2, which chance exceeds so far once in a thousand.
    expect(pValues.filter((p) => p < 2e-3).length).toBeLessThan(12);
    expect(fits.filter(isPoor).length).toBeLessThan(3);
  });

  it.each(["huber", "soft_l1", "cauchy", "tukey"] as const)(
    "is seen through outliers by %s, and not made by them",
    (loss) => {
      const robust = (curve, noise) => {
        const { x, y } = simulate(curve, { rows: 100, noise });
        return fit({ x, y: y.map((value, i) => value + (i % 13 === 5 ? 40 : 0)) }, { ...LINE, loss, lossScale: 3 });
      };
      expect([0, 0.01, 1].filter((noise) => isPoor(robust((x) => 1 + x, noise)))).toEqual([]);
      expect(isPoor(robust((x) => 0.3 * x ** 2, 0.3))).toBe(true);
    },
  );

  it("is silent on exact data, unequal scatter, replicates sorted by y, and noise that is declared correlated", () => {
    for (const method of ["lm", "bfgs"] as const)
      expect(codesOf(fit(simulate(decay, { noise: 0 }), { ...DECAY, method }))).toEqual([]);
    const relative = Array.from({ length: 200 }, (_, seed) => {
      const { x, y } = simulate(() => 1, { rows: 100, noise: 0.05, seed });
      return fit({ x, y: y.map((factor, i) => factor * decay(x[i])) }, DECAY);
    });
    expect(relative.filter(isPoor).length).toBeLessThan(3);

    const { y } = simulate(() => 0, { rows: 200 });
    for (let k = 0; k < 200; k += 50) y.subarray(k, k + 50).sort();
    expect(codesOf(fit({ x: y.map((_, i) => Math.floor(i / 50)), y }, LINE))).toEqual([]);

    const steps = simulate(() => 0, { rows: 80, noise: 1 });
    const walk = { x: steps.x, y: steps.y.map((_, i) => steps.y.subarray(0, i + 1).reduce((sum, step) => sum + step)) };
    const yCovariance = Array.from(steps.x, (_, i) => Array.from(steps.x, (_, j) => 1 + Math.min(i, j)));
    expect([isPoor(fit(walk, LINE)), isPoor(fit(walk, { ...LINE, yCovariance }))]).toEqual([true, false]);
  });
});

describe("the p-value", () => {
  it("warns when the uncertainties are too small", () => {
    const result = fit(simulate(decay), { ...DECAY, sigma: 0.04 });
    expect(result.warnings).toMatchObject([
      { code: "poor-fit", message: expect.stringMatching(/47 degrees of freedom.*"scaled"/) },
    ]);
    expect(result.valid).toBe(true);
  });

  it("is Pearson's on pooled bins for small counts", () => {
    // Runs of 16 bins expect 8 each and hold 4, 12, 8 and 8. On 4 degrees of freedom the tail is (1 + x/2)·exp(−x/2).
    const y = [4, 12, 8, 8].flatMap((count) => Array.from({ length: 16 }, (_, i) => Number(i < count)));
    const data = { x: y.map((_, i) => i), y };
    const { statistics } = fit(data, { model: "a + 0*x", cost: "poisson", fixed: { a: 0.5 } });
    expect(statistics).toMatchObject({
      pooledChiSquared: expect.closeTo(4, 12),
      pooledDof: 4,
      pValue: expect.closeTo(3 * Math.exp(-2), 12),
    });
    expect(statistics.reducedChiSquared).toBeUndefined();
  });

  it("is the deviance's for a short table of trials", () => {
    const data = { x: [0, 1, 2, 3, 4, 5, 0, 1, 2, 3, 4, 5], y: [1, 4, 9, 13, 18, 20, 0, 2, 6, 10, 12, 16] };
    const { statistics } = fit(data, { model: "1/(1 + exp(-a - b*x))", cost: "binomial", trials: 20 });
    // R: m <- glm(cbind(y, 20 - y) ~ x, binomial); pchisq(deviance(m), 10, lower.tail = FALSE)
    expectRelative(statistics.pValue, 0.0747180437, 1e-6);
  });

  it.each([40, 400])("sees %i counts that alternate, which pooling evens out", (rows) => {
    const y = Array.from({ length: rows }, (_, i) => (i % 2 ? 0 : 6));
    const result = fit({ x: y.map((_, i) => i), y }, { ...LINE, cost: "poisson" });
    expect(result.statistics.pValue).toBeLessThan(1e-6);
    expect(result.statistics.pooledChiSquared).toBeUndefined();
    expect(result.warnings).toMatchObject([{ code: "poor-fit", message: expect.stringContaining("from row to row") }]);
  });

  it.each([
    // Four times the rows times R's ppois(15, 2, lower.tail = FALSE), pbinom(9, 10, 0.1, FALSE) and dpois(0, 25).
    [{ cost: "poisson", fixed: { a: 2 } }, [2, 1, 3, 0, 2, 4, 1, 2, 3, 2], 16, 4.7997e-10],
    [{ cost: "binomial", trials: 10, fixed: { a: 0.1 } }, [1, 0, 2, 1, 0, 1, 3, 0, 1, 1], 10, 1e-10],
    [{ cost: "poisson", fixed: { a: 25 } }, [25, 20, 30, 22, 28, 25, 18, 32, 24, 26], 0, Math.exp(-25)],
  ] as const)("names one count that chance cannot give, for %j", (spec, usual, odd, tail) => {
    const y = Array.from({ length: 1000 }, (_, i) => (i === 17 ? odd : usual[i % 10]));
    const [{ message }] = fit({ x: y.map((_, i) => i), y }, { model: "a + 0*x", ...spec }).warnings;
    expect(message).toContain(`row 18: the count is ${odd} where`);
    expectRelative(Number(/p = (\S+)/.exec(message)?.[1]), 4000 * tail, 0.05);
  });

  it("is not misled by trials that are sorted by their outcome", () => {
    const x = Float64Array.from({ length: 800 }, (_, i) => Math.floor(i / 200));
    const y = x.map((dose, i) => Number(i % 200 < 40 + 40 * dose));
    const { statistics } = fit({ x, y }, { model: "a + b*x", cost: "binomial", trials: 1, start: { a: 0.3, b: 0.1 } });
    expect(statistics).toMatchObject({ pooledChiSquared: expect.closeTo(0, 9), pooledDof: 2 });
  });

  const random = new Random(11);
  const x = Float64Array.from({ length: 300 }, (_, i) => i / 30);
  const waiting = () => -2 * Math.log(1 - random.uniform());
  const peaked = () => (random.uniform() < 0.3 ? 5 + 0.3 * random.normal() : 10 * random.uniform());
  const nulls = {
    "sparse counts": [
      { model: "a*exp(-x/tau)", cost: "poisson", start: { a: 3, tau: 2 } },
      () => ({ x, y: x.map((at) => random.poisson(3 * Math.exp(-at / 2))) }),
    ],
    "large counts": [
      { model: "a + b*x", cost: "poisson", start: { a: 50, b: 1 } },
      () => ({ x, y: x.map((at) => random.poisson(50 + at)) }),
    ],
    "single trials": [
      { model: "1/(1 + exp(a - b*x))", cost: "binomial", trials: 1, start: { a: 2, b: 0.5 } },
      () => ({ x, y: x.map((at) => random.binomial(1, 1 / (1 + Math.exp(2 - 0.4 * at)))) }),
    ],
    "events without end": [
      { model: "exp(-x/tau)", cost: "unbinned", range: [0, null], start: { tau: 2 } },
      () => events(150, waiting),
    ],
    "an extended fit": [
      {
        model: "s*pdf(exp(-0.5*((x - m)/w)^2)) + b/10",
        cost: "extended",
        range: [0, 10],
        start: { s: 90, b: 210, m: 5, w: 0.3 },
      },
      () => events(random.poisson(300), peaked),
    ],
  };

  it.each(Object.keys(nulls))("is uniform for a right model of %s", (name) => {
    const [spec, draw] = nulls[name];
    const prepared = prepare({ ...spec, search: "never" });
    const fits = Array.from({ length: 300 }, () => prepared.fit(draw()));
    expect(distanceFromUniform(fits.map(({ statistics }) => statistics.pValue))).toBeLessThan(1.95);
    expect(fits.filter(isPoor).length).toBeLessThan(3);
  });

  it("finds a peak that a density lacks, also in a joint fit", () => {
    const part = { model: "exp(k*x)", cost: "unbinned", range: [0, 10], start: { k: 0.1 } } as const;
    const data = events(500, peaked);
    expect(fit(data, part).warnings).toMatchObject([
      { code: "poor-fit", message: expect.stringContaining("pooled bins") },
    ]);
    expect(
      isPoor(
        fitTogether([
          { data, ...part },
          { data: simulate((at) => at), ...LINE, sigma: 0.1 },
        ]),
      ),
    ).toBe(true);
  });
});

describe("other doubts", () => {
  it("says where a fitted density is negative", () => {
    const random = new Random(2);
    const data = events(200, () => 8 * (1 - Math.sqrt(random.uniform())));
    const spec = {
      model: "1 - k*x + 0.001*x^2",
      cost: "unbinned",
      start: { k: 0.1 },
      limits: { k: [0, 0.125] },
    } as const;
    expect(fit(data, { ...spec, range: [0, 10] }).warnings).toContainEqual({
      code: "negative-density",
      message: expect.stringMatching(/near 9\.\d/),
    });
    expect(codesOf(fit(data, { ...spec, range: [0, 8] }))).not.toContain("negative-density");
  });

  it("says that a loss does nothing in small units, although its outliers have pulled the fit", () => {
    const data = simulate((x) => 1e-6 * x, { noise: 1e-6, rows: 40 });
    for (let row = 3; row < 40; row += 6) data.y[row] += 4e-5;
    expect(codesOf(fit(data, { ...LINE, loss: "huber" }))).toContain("loss-scale");
  });

  it("says when a loss's scale does not suit the scatter", () => {
    const data = simulate((x) => x, { noise: 20, rows: 200 });
    data.y[7] += 500;
    const robust = (lossScale) => fit(data, { ...LINE, loss: "huber", lossScale });
    expect(robust(1).warnings).toContainEqual(
      expect.objectContaining({
        code: "loss-scale",
        message: expect.stringMatching(/far below.*about lossScale: 2\d suits/),
      }),
    );
    expect(codesOf(robust(27))).toEqual([]);
    expect(robust(1000).warnings).toMatchObject([
      { code: "loss-scale", message: expect.stringMatching(/count in full/) },
    ]);
    expectRelative(robust(27).band(5, { kind: "prediction" }).error, 20, 0.2);
  });
});

describe("residuals and leverage", () => {
  it.each(["line", "weighted", "counts", "hits", "correlated"])("match the stored ones of %s", (name) => {
    const { result, standardised, leverage } = oracle(name);
    expectAllNear(result.residuals({ kind: "standardised" }), standardised, 1e-6);
    expectAllNear(result.rowTable().standardised, standardised, 1e-6);
    if (leverage) expectAllNear(result.leverage(), leverage, 1e-6);
  });

  it("have leverages that add up to the free parameters over all groups", () => {
    const { x, y } = simulate(decay);
    const result = fit({ x, y, g: x.map((_, i) => i % 3) }, { ...DECAY, groups: { by: "g", shared: ["tau"] } });
    expect(result.leverage().reduce((sum, each) => sum + each)).toBeCloseTo(7, 9);
  });

  it("are y less the fit by default, and do not exist for events", () => {
    const result = fit({ x: [1, 2, 3], y: [1, 2, 6] }, { model: "a + 0*x", sigma: 2 });
    expectAllNear([...result.residuals(), ...result.residuals({ kind: "pull" })], [-2, -1, 3, -1, -0.5, 1.5], 1e-12);
    expectRefusal(
      () => fit({ x: [1, 2, 4] }, { model: "exp(-x/t)", cost: "unbinned", start: { t: 3 } }).residuals(),
      "no-residuals",
      /histogram/,
    );
  });
});
