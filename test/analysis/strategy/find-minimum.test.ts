import { describe, expect, it, vi } from "vitest";
import { fit, prepare } from "../../../src/index.js";
import { bell, expectRecovered } from "../../search/reaching.js";
import { codesOf, expectRefusal, simulate } from "../../simulate.js";

const model = "a*exp(-((x - m)/s)^2/2) + c";
const truth = { a: 3, m: 7, s: 0.3, c: 1 };
const peak = (options = {}) => simulate((x) => 3 * bell(x, 7, 0.3) + 1, { rows: 100, ...options });
const data = peak();
const far = { a: 1, m: 2, s: 0.2, c: 0 };

describe("a bad start", () => {
  it.each([
    ["all zeros", { a: 0, m: 0, s: 0, c: 0 }],
    ["a peak on the wrong rows", far],
    ["a peak far from all rows", { a: 1, m: 500, s: 1, c: 0 }],
    ["a partial one", { m: 2, s: 0.2 }],
  ])("is abandoned: %s", (_, start) => {
    const result = fit(data, { model, start });
    expectRecovered(result, truth);
    expect(codesOf(result)).toEqual(["start-abandoned"]);
  });

  it("is noticed among few rows with no sigma", () => {
    const few = simulate((t) => 2 * Math.sin(1.3 * t) + 0.5 * t, { rows: 12 });
    expectRecovered(fit(few, { model: "a*sin(w*x) + b*x", start: { a: 1, w: 3, b: 1 } }), { a: 2, w: 1.3 });
  });

  it("is noticed when the peak that it missed is a few rows among many", () => {
    const long = simulate((x) => 2 * bell(x, 7, 1e-3) + x, { rows: 20_000 });
    const result = fit(long, { model: "a*exp(-((x - m)/s)^2/2) + b*x", start: { a: 1, m: 3, s: 0.05, b: 1 } });
    expectRecovered(result, { a: 2, m: 7 });
  });

  it('is kept under search "never", which needs a whole start', () => {
    expect(fit(data, { model, start: far, search: "never" }).values.m).toBeLessThan(6);
    expectRefusal(() => fit(data, { model, start: { a: 1 }, search: "never" }), "no-start", /"m"/);
  });

  it.each([
    ["max-iterations", { maxIterations: 1 }],
    ["stopped", { onIteration: () => false }],
    ["time-limit", { timeLimit: 1e-9 }],
  ])("is not rescued past the user's wish: %s", (reason, wish) => {
    const onSearch = vi.fn();
    expect(fit(data, { model, start: far, onSearch, ...wish }).termination.reason).toBe(reason);
    expect(onSearch).not.toHaveBeenCalled();
  });
});

describe("a good start", () => {
  it("sets off no search", () => {
    const onSearch = vi.fn();
    const prepared = prepare({ model, start: { a: 2, m: 6.8, s: 0.4, c: 0.5 }, onSearch });
    for (let seed = 0; seed < 300; seed++) prepared.fit(peak({ seed }));
    expect(onSearch).not.toHaveBeenCalled();
  });

  it('is searched around under "always", and kept without a word', () => {
    const onSearch = vi.fn();
    const result = fit(data, { model, start: truth, search: "always", onSearch });
    expect(onSearch).toHaveBeenLastCalledWith(1);
    expect(result.values).toEqual(fit(data, { model, start: truth }).values);
    expect(result.warnings).toEqual([]);
  });

  it("is completed without a word when it is partial", () => {
    const result = fit(data, { model, start: { m: 7.1 } });
    expectRecovered(result, truth);
    expect(result.warnings).toEqual([]);
  });

  it("for a jump ends in the middle of its gap", () => {
    const step = simulate((x) => Number(x > 4.1), { rows: 41 });
    const result = fit(step, { model: "x < edge ? a : b", start: { edge: 4.01, a: 0, b: 1 } });
    expect(result.values.edge).toBeCloseTo(4.125, 12);
    expect(codesOf(result)).not.toContain("start-abandoned");
  });
});

describe("the search", () => {
  it("repeats exactly", () => {
    expect(fit(data, { model }).values).toEqual(fit(data, { model }).values);
  });

  it.each([[{}], [{ start: { m: 2, s: 0.2 } }]])("reports progress that rises from 0 to 1", (extra) => {
    const shares = [];
    fit(data, { model, onSearch: (done) => shares.push(done), ...extra });
    expect([shares[0], shares.at(-1)]).toEqual([0, 1]);
    expect(shares.length).toBeGreaterThan(3);
    expect(shares).toEqual(shares.toSorted((a, b) => a - b));
  });

  it("says when a time limit cut it short", () => {
    expect(codesOf(fit(data, { model, timeLimit: 1e-9 }))).toContain("search-cut-short");
  });

  it("leaves a redundant model unidentifiable", () => {
    const result = fit(data, { model: "gain*a*exp(-((x - m)/s)^2/2) + c" });
    expect(codesOf(result)).toEqual(["unidentifiable"]);
    expectRecovered(result, { m: 7, s: 0.3 });
  });

  it("leaves a poor model a poor fit", () => {
    const twoPeaks = simulate((x) => 3 * bell(x, 7, 0.3) + 2 * bell(x, 2, 0.3), { rows: 100 });
    const result = fit(twoPeaks, { model, sigma: 0.1, start: truth });
    expect([result.valid, codesOf(result)]).toEqual([true, ["poor-fit"]]);
  });

  it("ends with a plain statement where the model is nowhere finite", () => {
    const result = fit(data, { model: "a*log(-exp(k*x))" });
    expect([result.valid, result.termination.reason]).toEqual([false, "not-finite"]);
  });
});
