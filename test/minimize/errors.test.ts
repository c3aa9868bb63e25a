import { readFileSync } from "node:fs";
import { describe, expect, it } from "vitest";
import { HippofitError, minimize, prepareMinimize } from "../../src/index.js";
import { formulaProblem } from "../../src/minimize/formula-problem.js";

const { cases } = JSON.parse(readFileSync(new URL("fixtures/minuit.json", import.meta.url), "utf8"));
/** scipy.stats: norm.ppf(0.95), and chi2.ppf(0.6827, 2). */
const [Z95, RISE_2D] = [1.6448536269514722, 2.295748928898636];
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const expectNear = (got, want, tolerance) => expect(Math.abs(got - want)).toBeLessThanOrEqual(tolerance);

/** A formula as a JavaScript function without derivatives, which throws if it is called outside the limits. */
function asFunction(formula, names, limits = {}) {
  const problem = formulaProblem(formula, [], []);
  return (x) => {
    for (const [j, name] of names.entries()) {
      const [lower, upper] = limits[name] ?? [];
      if (x[j] < (lower ?? -Infinity) || x[j] > (upper ?? Infinity)) throw new Error(`${name} = ${x[j]}`);
    }
    return problem.objective.value(Float64Array.from(problem.names, (name) => x[names.indexOf(name)]));
  };
}

/** Each takes a formula with options by name, and gives errors as a list. */
const FORMS = {
  formula(formula, options) {
    const result = minimize(formula, options);
    return { result, errors: Object.values(result.errors), key: (name) => name };
  },
  function(formula, { start, limits = {}, fixed = {}, constraints = [], ...rest }) {
    const names = Object.keys(start);
    const result = minimize(asFunction(formula, names, limits), {
      ...rest,
      start: Object.values(start),
      limits: names.map((name) => limits[name] ?? null),
      fixed: names.map((name) => fixed[name] ?? null),
      constraints: constraints.map((text) => {
        const [left, relation, bound] = text.split(/([<>=]=)/);
        return { value: asFunction(left, names), relation, bound: Number(bound) };
      }),
    });
    return {
      result,
      errors: result.errors,
      key: (name) => (names.includes(name) ? names.indexOf(name) : asFunction(name, names)),
    };
  },
};

describe.each(Object.entries(FORMS))("the errors of a %s", (_, solve) => {
  it.each(Object.entries(cases))("agree with iminuit: %s", (_, { formula, start, errorDef, ...minuit }) => {
    const { result, errors, key } = solve(formula, { start, errorDef });
    const names = Object.keys(start);
    expect([result.valid, result.warnings]).toEqual([true, []]);
    for (const [i, name] of names.entries()) {
      const error = minuit.errors[name];
      expectNear(errors[i], error, 1e-3 * error);
      for (const j of names.keys())
        expectNear(result.covariance[i][j], minuit.covariance[i][j], 2e-3 * error * errors[j]);
      const { lower, upper, warnings } = result.interval(key(name));
      expectNear(lower, minuit.intervals[name][0], 5e-3 * error);
      expectNear(upper, minuit.intervals[name][1], 5e-3 * error);
      expectNear(result.interval(key(name), { side: "upper", level: 0.95 }).upper, minuit.upper95[name], 1e-2 * error);
      expect(warnings).toEqual([]);
    }
    const { points, warnings } = result.contour(key(names[0]), key(names[1]), { points: 100 });
    const scaled = ([x, y]) => [x / errors[0], y / errors[1]];
    for (const point of minuit.contour) expect(distanceToPolygon(scaled(point), points.map(scaled))).toBeLessThan(0.02);
    expect(warnings).toEqual([]);
  });

  // −2 ln L of a normal pair with errors 2 and 3 and correlation ρ.
  const pair = (rho) => `(((x - 5)/2)^2 - 2*${rho}*(x - 5)/2*y/3 + (y/3)^2)/(1 - ${rho}^2)`;

  it.each([0, 0.8, 0.99999999])("are those of a normal pair with correlation %d", (rho) => {
    const { result, errors, key } = solve(pair(rho), { start: { x: 1, y: 1 }, errorDef: 1 });
    expectNear(errors[0], 2, 1e-3);
    expectNear(errors[1], 3, 1e-3);
    expectNear(result.correlation[0][1], rho, 1e-6);
    expectNear(result.interval(key("x")).upper, 7, 1e-5);
    expectNear(result.interval(key("x + y")).upper, 5 + Math.sqrt(13 + 12 * rho), 1e-5);
  });

  it("give a contour on which the cost has risen as two dimensions need", () => {
    const { result, key } = solve(pair(0.8), { start: { x: 1, y: 1 }, errorDef: 1 });
    const f = asFunction(pair(0.8), ["x", "y"]);
    for (const point of result.contour(key("x"), key("y")).points) expectNear(f(point), RISE_2D, 1e-5);
  });

  it("depend neither on units nor on a constant", () => {
    const { errors } = solve("1e6 + ((x - 3e-9)/1e-10)^2 + ((y - 2e8)/5e3)^2", {
      start: { x: 1e-9, y: 1e8 },
      errorDef: 1,
    });
    expectNear(errors[0], 1e-10, 1e-14);
    expectNear(errors[1], 5e3, 0.5);
  });

  it("follow a curved valley", () => {
    const { result, errors, key } = solve("(1 - x)^2 + 100*(y - x^2)^2", { start: { x: -1.2, y: 1 }, errorDef: 1 });
    expectNear(errors[0], 1, 1e-4);
    expectNear(errors[1], Math.sqrt(4.01), 1e-4);
    expectNear(result.interval(key("x")).upper, 2, 1e-6);
  });

  it("take a log-likelihood to maximise, and leave out what is fixed", () => {
    const options = { start: { mu: 1, k: 1 }, fixed: { k: 2 }, maximize: true, errorDef: 0.5 };
    const { result, errors, key } = solve("9*log(k*mu) - k*mu", options);
    expectNear(errors[0], 1.5, 1e-5);
    expect([errors[1], result.free.length, result.covariance.length]).toEqual([0, 1, 1]);
    const { cost, rise } = result.profile(key("mu"), { values: [3] });
    expectNear(cost[0], 9 * Math.log(6) - 6, 1e-12);
    expectNear(rise[0], 2 * (9 * Math.log(1.5) - 3), 1e-9);
    expect(() => result.interval(key("k"))).toThrow(/is fixed at 2/);
  });

  it("are one-sided against a limit, where an upper limit stays above it", () => {
    // No events on a background of 2: −ln L rises as s.
    const { result, errors, key } = solve("s + 2 + (b - 1)^2/2", {
      start: { s: 1, b: 0 },
      limits: { s: [0, null] },
      errorDef: 0.5,
    });
    expectNear(errors[0], 0.5, 1e-6);
    expectNear(errors[1], 1, 1e-6);
    expect([result.valid, codes(result)]).toEqual([true, ["at-limit"]]);
    const limit = result.interval(key("s"), { side: "upper", level: 0.95 });
    expect(limit).toMatchObject({ lower: 0, ends: ["limit", "crossing"], side: "upper", warnings: [] });
    expectNear(limit.upper, Z95 ** 2 / 2, 1e-6);
    expect(codes(result.interval(key("s"), { side: "lower", level: 0.95 }))).toEqual(["interval-at-limit"]);
  });

  it.each([
    [0, "at-limit"],
    [-0.5, "near-limit"],
  ])("ignore a limit at %d that bears no slope, and say so", (lower, code) => {
    const { result, errors } = solve("x^2 + (y - x)^2", {
      start: { x: lower, y: 0 },
      limits: { x: [lower, 9] },
      errorDef: 1,
    });
    expectNear(errors[0], 1, 1e-5);
    expectNear(errors[1], Math.SQRT2, 1e-5);
    expect(codes(result)).toEqual([code]);
  });

  it("lie along an equality, whose curvature counts", () => {
    // On the unit circle the cost is 10 − 6 cos θ.
    const options = { start: { x: 0.5, y: 0.5 }, constraints: ["x^2 + y^2 == 1"], errorDef: 1 };
    const { result, errors, key } = solve("(x - 3)^2 + y^2", options);
    expectNear(errors[0], 0, 1e-6);
    expectNear(errors[1], Math.sqrt(1 / 3), 1e-5);
    expectNear(result.interval(key("y")).upper, Math.sqrt(11) / 6, 1e-6);
    expectNear(result.interval(key("x")).lower, 5 / 6, 1e-6);
    expect(() => result.contour(key("x"), key("y"))).toThrow(/cannot vary independently/);
  });

  it("are held by an active inequality, which intervals and contours may leave", () => {
    const options = { start: { x: 0, y: 0 }, constraints: ["x + y <= 2"], errorDef: 1 };
    const { result, errors, key } = solve("(x - 2)^2 + (y - 2)^2", options);
    expectNear(errors[0], Math.SQRT1_2, 1e-5);
    expect(codes(result)).toEqual(["at-limit"]);
    const sum = result.interval(key("x + y"));
    expectNear(sum.lower, 4 - Math.sqrt(6), 1e-6);
    expectNear(sum.upper, 2, 1e-6);
    expect(sum.ends).toEqual(["crossing", "limit"]);
    for (const [x, y] of result.contour(key("x"), key("y"), { points: 12 }).points)
      expect(Math.min(Math.abs(x + y - 2), Math.abs((x - 2) ** 2 + (y - 2) ** 2 - 2 - RISE_2D))).toBeLessThan(1e-4);
  });

  it.each(["(a + b - 3)^2", "(a*b - 3)^2", "(a/b - 3)^2*1e6"])("are NaN along the level valley of %s", (valley) => {
    const { result, errors, key } = solve(`${valley} + (c - 1)^2/4`, { start: { a: 1, b: 0.7, c: 0 }, errorDef: 1 });
    expect([errors[0], errors[1], result.valid, codes(result)]).toEqual([NaN, NaN, false, ["unidentifiable"]]);
    expectNear(errors[2], 2, 1e-4);
    expect(result.interval(key("a")).upper).toBe(Infinity);
  });

  it.each([
    ["1e6 + 1e10*(a*exp(b) - 3)^2", {}],
    ["1e6 + (a + b - 3)^2/100", { a: [0.9, null], b: [0, null] }],
  ])("do not take rounding for curvature in %s", (formula, limits) => {
    for (const b of [0.6, 0.8, 1, 1.2])
      expect(solve(formula, { start: { a: 0.9, b }, limits, errorDef: 1 }).result.valid).toBe(false);
  });

  it("stay right for a variable beside a level valley that leads to a pole", () => {
    const options = { start: { a: 1.8, b: 0.6, c: 1 }, limits: { a: [1, null], b: [0, null] }, errorDef: 1 };
    expectNear(solve("100 + 1000*(a/b - 3)^2 + (c + a/b - 4)^2", options).errors[2], Math.sqrt(1.001), 1e-3);
  });

  it("are NaN for a variable with no effect", () => {
    const { result, errors } = solve("(a - 1)^2 + 0*b", { start: { a: 0, b: 1 }, errorDef: 1 });
    expectNear(errors[0], 1, 1e-6);
    expect(result.warnings).toMatchObject([{ code: "unidentifiable", parameters: [result.names[1]] }]);
  });

  it.each([
    ["(x - 1)^4", 2],
    ["abs(x - 1) + (x - 1)^2", (1 + Math.sqrt(5)) / 2],
  ])("are NaN for %s, which is no parabola but has an interval", (formula, upper) => {
    const { result, errors, key } = solve(formula, { start: { x: 3 }, errorDef: 1 });
    expect([errors[0], result.valid, codes(result)]).toEqual([NaN, false, ["not-computed"]]);
    expectNear(result.interval(key("x")).upper, upper, 1e-6);
  });

  it("are NaN at a saddle where a bound on the value stopped the run", () => {
    const options = { start: { x: 1e-3, y: 2e-3 }, method: "lbfgsb", lowerBound: 0, errorDef: 1 };
    const { result, errors } = solve("x^2 - y^2 + y^4", options);
    expect([errors, result.valid, codes(result)]).toEqual([[NaN, NaN], false, ["saddle"]]);
  });

  it("leave an interval open where the cost levels off", () => {
    const { result, errors, key } = solve("0.5 - 0.5*exp(-(x - 1)^2)", { start: { x: 0.5 }, errorDef: 1 });
    expectNear(errors[0], Math.SQRT2, 1e-5);
    expect(result.interval(key("x"))).toMatchObject({ lower: -Infinity, upper: Infinity, ends: ["open", "open"] });
  });

  it("report a lower minimum that a profile comes across", () => {
    const { result, key } = solve("(x^2 - 1)^2/4 + x/10", { start: { x: 1 }, errorDef: 1 });
    expect(result.interval(key("x"), { level: 0.95 }).lowerMinimum.minimum).toBeLessThan(-0.1);
  });
});

function distanceToPolygon([x, y], points) {
  const distances = points.map(([ax, ay], k) => {
    const [dx, dy] = points[(k + 1) % points.length].map((end, j) => end - points[k][j]);
    const t = Math.max(0, Math.min(1, ((x - ax) * dx + (y - ay) * dy) / (dx * dx + dy * dy)));
    return Math.hypot(ax + t * dx - x, ay + t * dy - y);
  });
  return Math.min(...distances);
}

describe("errorDef", () => {
  it("uses a gradient that is given", () => {
    const result = minimize(([x]) => x - 4 * Math.log(x), {
      start: [1],
      gradient: ([x]) => [1 - 4 / x],
      errorDef: 0.5,
    });
    expectNear(result.errors[0], 2, 1e-7);
    expect(result.interval("x[0]")).toEqual(result.interval(0));
  });

  it("widens its differences for a noisy function", () => {
    const f = ([x, y]) => 50 + (x - 1) ** 2 + (y - x) ** 2 + 1e-9 * Math.sin(1e9 * x + 7e8 * y * y);
    const { errors } = minimize(f, {
      start: [0, 0],
      differences: { scheme: "central", step: 1e-3 },
      gradientTolerance: 1e-4,
      errorDef: 1,
    });
    expectNear(errors[1], Math.SQRT2, 1e-3);
  });

  it("leaves the result plain data, and counts its evaluations within the cap", () => {
    let calls = 0;
    const counted = prepareMinimize(([x, y]) => (calls++, (x - 1) ** 2 + (y - x) ** 2), { start: [0, 3], errorDef: 1 });
    const result = counted.minimize();
    expect(result.evaluations).toBe(calls);
    expect(structuredClone(result).errors).toEqual(result.errors);
    const capped = counted.minimize({ maxEvaluations: result.evaluations - 1 });
    expect([capped.evaluations, capped.errors, codes(capped)]).toEqual([
      result.evaluations - 1,
      [NaN, NaN],
      ["not-computed"],
    ]);
  });

  it("gives no errors for a run that failed, or below the rounding error", () => {
    const failed = minimize("x", { start: { x: 0 }, errorDef: 1 });
    expect([failed.errors.x, failed.valid]).toEqual([NaN, false]);
    expect(() => failed.interval("x")).toThrow(HippofitError);
    const lost = minimize("1e15 + (x - 1)^2", { start: { x: 0 }, errorDef: 1 });
    expect(lost.warnings[0].message).toMatch(/too small beside the objective's noise/);
  });

  it("refuses bad input", () => {
    expect(() => minimize("x^2", { errorDef: 0 })).toThrow(/errorDef/);
    expect(() => minimize(() => 0, { start: new Float64Array(301), errorDef: 1 })).toThrow(/up to 300/);
    const result = minimize("width^2", { start: { width: 1 }, errorDef: 1 });
    expect(() => result.interval("widht")).toThrow(/"widht" is not a variable.*"width"/);
    expect(() => result.interval("width", { side: "upper", level: 0.5 })).toThrow(/above 0.5/);
    expect(() => minimize(([x]) => x * x, { start: [1], errorDef: 1 }).interval(1)).toThrow(/from 0 to 0/);
  });
});
