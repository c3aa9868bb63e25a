import { describe, expect, it } from "vitest";
import { minimize } from "../../src/index.js";
import { GLOBAL_PROBLEMS } from "./global-problems.js";

const search = "always";
const codes = ({ warnings }) => warnings.map(({ code }) => code);
const { f: rastrigin, limits: box } = GLOBAL_PROBLEMS["Rastrigin, 10"];

describe("minimize with a search", () => {
  it.each(Object.entries(GLOBAL_PROBLEMS))("finds the lowest minimum of %s", (_, { f, limits, lowest }) => {
    let calls = 0;
    const guarded = (x) => {
      calls++;
      if (x.some((entry, j) => !(entry >= limits[j][0] && entry <= limits[j][1]))) throw new Error("out of limits");
      return f(x);
    };
    const result = minimize(guarded, { limits, search });
    expect(Math.abs(result.minimum - lowest)).toBeLessThan(1e-3);
    expect([result.evaluations, result.warnings]).toEqual([calls, []]);
  });

  it("takes a formula with no limits, a maximum and a fixed variable", () => {
    const result = minimize("cos(5*(x - c)) - (x - c)^2/50", { fixed: { c: -20 }, maximize: true, search });
    expect([result.converged, result.warnings]).toEqual([true, []]);
    expect(result.values.x).toBeCloseTo(-20, 7);
  });

  it("looks at every decade of wide limits", () => {
    const result = minimize("-exp(-log(x/1e-4)^2) - exp(-log(x)^2)/2", { limits: { x: [1e-8, 1e8] }, search });
    expect(result.minimum).toBeCloseTo(-1, 9);
  });

  it("keeps to inequalities and equalities", () => {
    // Problem g08 of Runarsson and Yao (2000).
    const g08 = minimize("-sin(2*pi*x)^3*sin(2*pi*y)/(x^3*(x + y))", {
      limits: { x: [0, 10], y: [0, 10] },
      constraints: ["x^2 - y + 1 <= 0", "1 - x + (y - 4)^2 <= 0"],
      search,
    });
    expect(g08.minimum).toBeCloseTo(-0.095825, 6);
    const options = { start: { x: 1, y: 0.1 }, constraints: ["x^2 + y^2 == 1"] };
    expect(minimize("x/2 - x^2", options).minimum).toBeCloseTo(-0.5, 8);
    expect(minimize("x/2 - x^2", { ...options, search }).minimum).toBeCloseTo(-1.5, 8);
  });

  it("leaves a start that has no value, and claims nothing where there is no minimum", () => {
    expect(minimize("sqrt(x - 5) + (x - 7)^2", { limits: { x: [0, 10] }, search }).converged).toBe(true);
    expect(minimize("x^2 - x^3/9", { start: { x: 1 }, search }).termination.reason).toBe("unbounded");
    expect(minimize("log(-1 - x^2)", { search }).termination.reason).toBe("not-finite");
    expect(minimize("x", { constraints: ["x^2 <= -1"], search }).termination.reason).toBe("infeasible");
    expect(minimize("x^2", { fixed: { x: 2 }, search }).minimum).toBe(4);
  });

  it("is repeated by its seed", () => {
    const run = (seed) => minimize("sin(3*x) + sin(2*y) + (x^2 + y^2)/20", { search, seed });
    expect(run(3)).toEqual(run(3));
    expect(run(4).evaluations).not.toBe(run(3).evaluations);
  });

  it("honours its caps, and says that it was cut short", () => {
    const capped = minimize(rastrigin, { limits: box, search, maxEvaluations: 5000 });
    expect(capped.evaluations).toBeLessThanOrEqual(5000);
    expect(codes(capped)).toEqual(["not-computed"]);
    const hurried = minimize(rastrigin, { limits: box, search, timeLimit: 0.002 });
    expect(hurried.evaluations).toBeLessThan(20_000);
    expect(codes(hurried)).toEqual(["search-cut-short"]);
  });

  it("ends when the callback or a bound on the value says so", () => {
    let seen = 0;
    const stopped = minimize(rastrigin, { limits: box, search, onIteration: () => ++seen < 100 });
    expect([seen, stopped.converged, stopped.termination.reason]).toEqual([100, false, "stopped"]);
    expect(minimize(rastrigin, { limits: box, search, lowerBound: 5 }).termination.reason).toBe("target-reached");
  });

  it("warns of a rival minimum that the errors do not cover", () => {
    const result = minimize("25*(x^2 - 1)^2 + x", { start: { x: 1 }, search, errorDef: 1 });
    expect(result.values.x).toBeLessThan(-1);
    expect(result.warnings).toMatchObject([{ code: "rival-minimum", values: { x: expect.closeTo(1, 1) } }]);
  });
});
