import { describe, expect, it } from "vitest";
import { matchedSpectrum, upperTail } from "../../../src/assessment/durbin-watson.js";
import { extendBasis } from "../../../src/assessment/orthonormal-basis.js";
import { fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { stored } from "../../inference/oracles.js";
import { codesOf, expectRelative, simulate } from "../../simulate.js";

const LINE = { model: "a + b*x" };
const numberIn = (message: string, pattern: RegExp) => Number(pattern.exec(message)?.[1]);
const remediesOf = ({ remedies = [] }) => Object.fromEntries(remedies.map(({ key, value }) => [key, value]));

function onlyWarning(data, spec) {
  const { warnings } = fit(data, spec);
  expect(warnings).toHaveLength(1);
  return warnings[0];
}

/** A line with normal noise whose standard deviation is a function of x. */
function uneven(sigma, { rows = 2000, curve = (x) => 1 + x, from = 0, to = 10 } = {}) {
  const { x, y } = simulate(() => 0, { rows, noise: 1, from, to });
  return { x, y: y.map((error, i) => curve(x[i]) + sigma(x[i]) * error) };
}

/** A line with AR(1) noise of unit variance. */
function drifting(correlation, rows) {
  const { x, y } = simulate(() => 0, { rows, noise: 1 });
  for (let i = 1; i < rows; i++) y[i] = correlation * y[i - 1] + Math.sqrt(1 - correlation ** 2) * y[i];
  return { x, y: y.map((error, i) => x[i] + error) };
}

describe("a scatter that changes", () => {
  it.each([2000, 100_000])("is sized as the sandwich formula says, in %i rows", (rows) => {
    // For a line, the slope's variance is Σ(x − x̄)²σ²/(Σ(x − x̄)²)², and the fit takes σ² for its mean.
    const data = uneven((x) => Math.exp(0.4 * x), { rows, curve: () => 0 });
    const mean = (term) => data.x.reduce((sum, x) => sum + term(x), 0) / rows;
    const ratio =
      mean((x) => (x - 5) ** 2 * Math.exp(0.8 * x)) / mean((x) => (x - 5) ** 2) / mean((x) => Math.exp(0.8 * x));
    const { code, message } = onlyWarning(data, LINE);
    expect(code).toBe("uneven-scatter");
    expectRelative(numberIn(message, /too small by a factor of about (\S+) for "b"/), Math.sqrt(ratio), 0.06);
    expectRelative(numberIn(message, /by a factor of about (\S+) \(/), Math.exp(4), 0.15);
  });

  it("is passed over where the errors hardly suffer, or the sandwich has allowed for it", () => {
    expect(
      codesOf(
        fit(
          uneven((x) => 1 + 0.05 * x),
          LINE,
        ),
      ),
    ).toEqual([]);
    expect(
      codesOf(
        fit(
          uneven((x) => Math.exp(0.4 * x)),
          { ...LINE, covariance: "sandwich" },
        ),
      ),
    ).toEqual([]);
  });

  it("is given a formula of its own shape, with names that are free", () => {
    const decay = (x) => 100 * Math.exp(-x / 2) + 10;
    const relative = uneven((x) => 0.05 * decay(x), { curve: decay });
    expect(remediesOf(onlyWarning(relative, { model: "s0*exp(-x/tau) + c" }))).toEqual({
      noise: "hypot(noise_s0, s1*f)",
      covariance: "sandwich",
    });
    const { x: year, y } = uneven((x) => Math.exp(0.4 * (x - 2000)), {
      from: 2000,
      to: 2010,
      curve: (x) => 1e3 * (2020 - x),
    });
    expect(remediesOf(onlyWarning({ year, y }, { model: "a + b*year" })).noise).toBe("s0*exp(s1*(year - 2000))");
  });

  it("is left to the warning about unequal groups, where there is one", () => {
    const { x, y } = uneven((at) => 0.1 * (1 + at), { rows: 200 });
    const g = x.map((_, i) => i % 2);
    const data = { x, g, y: y.map((value, i) => value * (1 + 9 * g[i])) };
    expect(codesOf(fit(data, { ...LINE, groups: { by: "g" } }))).toEqual(["unweighted"]);
  });
});

describe("serial correlation", () => {
  it("has nearly the exact Durbin-Watson probability from the matched spectrum", () => {
    for (const { data, pValue } of stored("bent").each.filter((each) => each.data.x.length >= 20)) {
      const basis: Float64Array[] = [];
      for (const power of [0, 1])
        extendBasis(
          basis,
          Float64Array.from(data.x, (x: number) => x ** power),
        );
      const residuals = fit(data, LINE).residuals();
      expectRelative(upperTail(residuals, residuals.length, matchedSpectrum(basis, residuals.length)), pValue, 0.15);
    }
  });

  it.each([5000, 100_000])("widens the errors of a smooth curve by √((1 + ρ)/(1 − ρ)), in %i rows", (rows) => {
    const { code, message } = onlyWarning(drifting(0.8, rows), LINE);
    expect(code).toBe("poor-fit");
    expectRelative(numberIn(message, /correlation of about (\S+),/), 0.8, 0.04);
    expectRelative(numberIn(message, /too small by a factor of about (\S+) for/), 3, 0.1);
  });

  it("is passed over where it is significant and harmless", () => {
    // A quick wave's neighbours have the correlation cos ω. Here it is 0.1, or 3.2 standard deviations, which leaves
    // the errors 11% too small.
    const x = Float64Array.from({ length: 1000 }, (_, i) => i);
    expect(codesOf(fit({ x, y: x.map((i) => i + Math.sin(Math.acos(0.1) * i)) }, LINE))).toEqual([]);
  });

  it("proposes only what the spec lacks and can take", () => {
    const data = drifting(0.8, 200);
    expect(remediesOf(onlyWarning(data, LINE))).toEqual({ autocorrelation: "memory", noise: "s0" });
    expect(remediesOf(onlyWarning(data, { ...LINE, sigma: 1 }))).toEqual({ autocorrelation: "memory" });
    expect(remediesOf(onlyWarning(data, { ...LINE, loss: "huber" }))).toEqual({});
  });
});

describe("wild rows", () => {
  it("are measured against a fit without them", () => {
    const x = Float64Array.from({ length: 30 }, (_, i) => i);
    const y = x.map((at) => 1 + 2 * at + Math.sin(at * at) + (at === 29 ? 14 : at === 7 ? -9 : 0));
    // numpy's lstsq without the two rows: a scatter of 0.700, which the last is 19.1 times. The errors are 4.33 times
    // smaller, and b is 8.08 of them away. scipy's t.sf gives the second deletion 4·30·2·P = 2.56e-11.
    const warning = onlyWarning({ x, y }, LINE);
    expect(warning.code).toBe("outliers");
    expect(warning.message).toMatch(/row 30: the row is 19 times .* 1 more row .*p = 2.6e-11/);
    expect(warning.message).toMatch(/move "b" by about 8.1 standard errors .* factor of about 4.3/);
    expect(remediesOf(warning)).toEqual({ loss: "cauchy", lossScale: 1.7 });
    expect(codesOf(fit({ x, y }, { ...LINE, ...remediesOf(warning) }))).toEqual([]);
  });

  it("are found anywhere in a long table, if they matter", () => {
    const data = simulate((x) => x, { rows: 100_000, noise: 1 });
    data.y[54_321] += 10;
    expect(codesOf(fit(data, LINE))).toEqual([]);
    data.y[54_321] = -9999;
    expect(onlyWarning(data, LINE).message).toContain("row 54322:");
  });

  it("are not seen in the last digit of coarse readings", () => {
    const { x, y } = simulate(() => 5, { rows: 80, noise: 0.27 });
    expect(codesOf(fit({ x, y: y.map(Math.round) }, LINE))).toEqual([]);
  });

  it("are not taken for a group that scatters more", () => {
    const { x, y } = simulate((at) => at, { rows: 60 });
    y[11] += 3;
    const spec = { ...LINE, groups: { by: "g" } };
    expect(onlyWarning({ x, y, g: x.map((_, i) => i % 2) }, spec).message).toContain('row 12 of group "1"');
  });

  it("are named beside exact data, and in the one warning of a poor fit", () => {
    const exact = simulate((x) => x, { rows: 20, noise: 0 });
    exact.y[4] += 1;
    expect(onlyWarning(exact, LINE).message).toMatch(/row 5: the row is off a curve that fits the rest exactly \(/);
    const data = simulate((x) => x);
    data.y[4] += 2;
    expect(onlyWarning(data, { ...LINE, sigma: 0.1 })).toMatchObject({
      code: "poor-fit",
      message: expect.stringMatching(/48 degrees of freedom.*row 5:/),
    });
  });
});

describe("lack of fit", () => {
  const x = [0, 1, 2, 3, 4, 5];
  const means = [1, -1, 0, 1, -1, 0.5].map((offset, i) => i + offset);
  const [low, mid, high] = [-0.4, 0, 0.4].map((error) => means.map((mean) => mean + error));
  // numpy and scipy: F = 19.58 on 4 and 12 degrees of freedom, p = 3.42e-5. The means' errors are 1.86 times larger.
  const expected = /4\.4 times as far .*p = 3\.4e-5.* about 1\.9 for "a" and "b"/;

  it("is the F test against replicates, in rows or in columns", () => {
    const inRows = onlyWarning({ x: [...x, ...x, ...x], y: [...low, ...mid, ...high] }, LINE);
    const inColumns = onlyWarning({ x, low, mid, high }, { ...LINE, y: ["low", "mid", "high"] });
    for (const warning of [inRows, inColumns])
      expect(warning).toMatchObject({ code: "lack-of-fit", message: expect.stringMatching(expected) });
  });
});

describe("overdispersion", () => {
  const { x } = simulate(() => 0, { rows: 2000 });

  it("of counts that come in pairs is √2, and calls for the negative binomial", () => {
    const random = new Random(1);
    const warning = onlyWarning({ x, y: x.map((at) => 2 * random.poisson(20 + at)) }, { ...LINE, cost: "poisson" });
    expectRelative(numberIn(warning.message, /factor of about (\S+) for/), Math.SQRT2, 0.07);
    expect(remediesOf(warning)).toEqual({ cost: "negative-binomial", errorScale: "scaled" });
  });

  it("of hits calls for scaled errors, which mend it", () => {
    const random = new Random(1);
    const data = { x, y: x.map((at) => 2 * random.binomial(50, 0.3 + 0.02 * at)) };
    const spec = { ...LINE, cost: "binomial", trials: 100, start: { a: 0.3, b: 0.02 } } as const;
    expect(remediesOf(onlyWarning(data, spec))).toEqual({ errorScale: "scaled" });
    expect(codesOf(fit(data, { ...spec, errorScale: "scaled" }))).toEqual([]);
  });
});
