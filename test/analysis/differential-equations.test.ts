import { describe, expect, it } from "vitest";
import { fit, FitResult } from "../../src/index.js";
import { Random } from "../../src/math/random.js";

const t = Array.from({ length: 40 }, (_, i) => i / 4);
const noisy = (curve, sd, seed = 1) => {
  const random = new Random(seed);
  return t.map((at) => curve(at) + sd * random.normal());
};
const decay = { t, y: noisy((at) => 5 * Math.exp(-0.4 * at), 0.05) };
const DECAY = "A' = -k*A; A(0) = A0; A";
const CLOSED = "A0*exp(-k*t)";
const messages = ({ warnings }) => warnings.map(({ message }) => message).join("\n");

function expectSameFit(ours, closed) {
  expect(ours.valid).toBe(true);
  for (const name of closed.free) {
    expect(Math.abs(ours.values[name] - closed.values[name]) / closed.errors[name], name).toBeLessThan(1e-3);
    expect(ours.errors[name] / closed.errors[name], name).toBeCloseTo(1, 4);
  }
}

describe("an equation gives the fit of its closed form, with no start", () => {
  const random = new Random(2);
  const counts = { t, y: t.map((at) => random.poisson(80 * Math.exp(-0.4 * at))) };
  const events = { t: Array.from({ length: 200 }, () => -2 * Math.log(random.uniform())).filter((at) => at < 10) };
  it.each([
    ["least squares", decay, {}],
    ["BFGS", decay, { method: "bfgs" }],
    ["a robust loss", decay, { sigma: 0.05, loss: "huber" }],
    ["errors in x", decay, { sigma: 0.05, sigmaX: 0.02 }],
    ["counts", counts, { cost: "poisson" }],
    ["events", events, { cost: "extended", range: [0, 10] }],
    ["bins", events, { x: "t", bins: 20, range: [0, 10] }],
  ])("by %s", (_, data, spec) => {
    expectSameFit(fit(data, { ...spec, model: DECAY }), fit(data, { ...spec, model: CLOSED }));
  });

  it("with the same interval and bootstrap", () => {
    const [ours, closed] = [DECAY, CLOSED].map((model) => fit(decay, { model }));
    expect(ours.interval("k").upper).toBeCloseTo(closed.interval("k").upper, 6);
    const [a, b] = [ours, closed].map((result) => result.bootstrap({ replicates: 20 }).errors.k);
    expect(a / b).toBeCloseTo(1, 4);
  });

  it("on exact data", () => {
    const result = fit({ t, y: t.map((at) => 5 * Math.exp(-0.4 * at)) }, { model: DECAY });
    expect([result.valid, result.warnings]).toEqual([true, []]);
    expect(result.values.k).toBeCloseTo(0.4, 7);
  });
});

describe("doses", () => {
  const subjects = { a: 10, b: 30 };
  const level = (dose, at) =>
    [0, 4].reduce((sum, given) => sum + (at >= given ? (dose / 4) * Math.exp(-0.3 * (at - given)) : 0), 0);
  const rows = Object.entries(subjects).flatMap(([who, dose], k) =>
    noisy((at) => level(dose, at), 0.02, k).map((y, i) => {
      const isDose = t[i] === 0 || t[i] === 4;
      return { who, t: t[i], amt: isDose ? dose : null, y: isDose ? null : y };
    }),
  );
  const spec = {
    model: "A' = -k*A; A(0) = 0; A += amt; A/V",
    groups: { by: "who", shared: ["k", "V"] },
    range: [1, 10],
  };
  const result = fit(rows, spec);

  it("count in their own group, though their rows are cut or have no y", () => {
    expect([result.valid, result.warnings]).toEqual([true, []]);
    expect(Math.abs(result.values.V - 4)).toBeLessThan(3 * result.errors.V);
    expect(result.predict(4, { group: "b", state: "A" }) / 30).toBeCloseTo(1 + Math.exp(-4 * result.values.k), 7);
  });

  it("are kept in a saved result", () => {
    const reopened = FitResult.fromJSON(JSON.parse(JSON.stringify(result)));
    expect(reopened.band([2, 30], { group: "a" })).toEqual(result.band([2, 30], { group: "a" }));
  });

  it("need a column, and an x", () => {
    expect(() => fit(decay, { model: "A' = -k*A; A(0) = 0; A += Amt; A" })).toThrow(/dose of "A" names no column/);
    expect(() => fit([...rows, { who: "a", t: null, amt: 3, y: null }], spec)).toThrow(
      /"t", row 81: the row is a dose/,
    );
  });
});

describe("columns", () => {
  it("must be constant in an initial value", () => {
    expect(() => fit({ ...decay, A0: t }, { model: DECAY, x: "t" })).toThrow(
      /"A0" is in an initial value.*row 1.*row 2/,
    );
  });

  it("are hidden by a state, which is then the default y", () => {
    expectSameFit(fit({ A: decay.y, age: t }, { model: DECAY }), fit(decay, { model: CLOSED }));
  });

  it("draw a warning when t is not the variable", () => {
    const model = "A' = -0.4*A*exp(-t); A(0) = A0; A";
    expect(messages(fit({ hour: t, y: decay.y }, { model, x: "hour" }))).toMatch(/"t" is fitted as a parameter/);
  });
});

describe("a start that cannot be integrated", () => {
  it.each([
    ["B' = 1; B(0) = 0; A' = k*A^2; A(0) = 0.5; A", /beyond t = 2, where "A" is/],
    ["A' = -k*sqrt(A); A(0) = 4; A", /beyond t = 4, where "A" is.*max\(A, 0\)/],
    ["A' = 0.5 - (A > 0 ? k : 0); A(0) = 3; A", /beyond t = 6, where a switch turns on and off/],
    ["u'' = -1e12*k*u; u(0) = 1; u'(0) = 0; u", /cap on steps/],
  ])("of %s says where", (model, message) => {
    const result = fit(decay, { model, start: { k: 1 }, search: "never" });
    expect(result.valid).toBe(false);
    expect(messages(result)).toMatch(message);
  });

  it("gives way to a search, and says why", () => {
    const result = fit(decay, { model: "A' = k*A^2; A(0) = 5; A", start: { k: 1 } });
    expect(result.values.k).toBeLessThan(0);
    expect(messages(result)).toMatch(/From the start, the equations cannot be integrated beyond t = 0.2,/);
  });
});

it("refuses a delay", () => {
  expect(() => fit(decay, { model: "A' = -k*A(t - 1); A(0) = 1; A" })).toThrow(/state at another x/);
});

it("names the parameters that the measured state cannot tell apart", () => {
  expect(messages(fit(decay, { model: "A' = -k*A; A(0) = A0; A/V" }))).toMatch(/cannot tell "A0" and "V" apart/);
});

it.each([0, 1, 2])("takes the slowest of aliased oscillations (seed %i)", (seed) => {
  const y = noisy((at) => 2 * Math.cos(11.5 * at + 1), 0.05, seed);
  const { values } = fit({ t, y }, { model: "u'' = -k*u; u(0) = a; u'(0) = b; u", seed });
  expect(Math.sqrt(values.k)).toBeCloseTo(11.5, 1);
});

it("draws a state that was not measured, and gives it no prediction band", () => {
  const result = fit(decay, { model: "A' = -k*A; made' = k*A; A(0) = A0; made(0) = 0; A" });
  const { k, A0 } = result.values;
  expect(result.predict(30, { state: "made" })).toBeCloseTo(A0 * (1 - Math.exp(-30 * k)), 7);
  expect(result.plot({ states: ["made"] }).svg).toContain(">made<");
  expect(() => result.band(1, { state: "made", kind: "prediction" })).toThrow(/no prediction band/);
  expect(() => result.predict(1, { state: "mad" })).toThrow(/Did you mean "made"/);
});
