import { describe, expect, it } from "vitest";
import { FitResult, fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { hippofit } from "../../cli/run.js";
import { codesOf, simulate } from "../../simulate.js";

describe('search: "check"', () => {
  // A Gompertz curve that rises the other way round fits its mirror image well enough to set off no search.
  const truth = { c: 9, a: -6, m: 5, s: -1.2 };
  const data = simulate((x) => 9 - 6 * Math.exp(-Math.exp((x - 5) / 1.2)), { rows: 14, noise: 0.1 });
  const spec = { model: "c + a*exp(-exp((m - x)/s))", start: { c: 3, a: 6, m: 4, s: 1 } };
  const lowest = fit(data, { ...spec, start: truth, search: "never" });

  it("keeps the start's minimum, and names a lower one with its values", () => {
    const [plain, checked] = [fit(data, spec), fit(data, { ...spec, search: "check" })];
    // The wrong minimum shows in the residuals.
    expect(plain.warnings).toMatchObject([{ code: "correlated-residuals" }]);
    expect(checked.values).toEqual(plain.values);
    expect(checked.warnings).toMatchObject([
      { code: "lower-minimum", values: { s: expect.closeTo(lowest.values.s, 5) } },
    ]);
    expect(FitResult.fromJSON(JSON.stringify(checked)).warnings).toEqual(checked.warnings);
  });

  it("says nothing from a start in the lowest minimum", () => {
    expect(fit(data, { ...spec, start: truth, search: "check" }).warnings).toEqual([]);
  });

  it("is the command line's default for one fit", () => {
    const input = `x,y\n${Array.from(data.x, (x, k) => `${x},${data.y[k]}`).join("\n")}\n`;
    const args = ["fit", "-", "--model", spec.model, "--start", "c=3,a=6,m=4,s=1"];
    expect(hippofit(args, { input }).stdout).toMatch(/--search always\. \[lower-minimum\]/);
    expect(hippofit([...args, "--search", "auto"], { input }).stdout).not.toContain("lower-minimum");
  });
});

describe("a dose-response curve with no plateau", () => {
  const noPlateau = (seed) => {
    const random = new Random(seed);
    const x = Array.from({ length: 16 }, (_, k) => -9 + k / 4);
    return { x, y: x.map((at) => 5 + 100 / (1 + 10 ** (-4.6 - at)) + 3 * random.normal()) };
  };
  const spec = { model: "b + (t - b)/(1 + 10^((L - x)*n))", sigma: 3 };

  it("is valid only below its asymptote, and then has an open interval if that is within one sigma", () => {
    const outcomes = new Set();
    for (let seed = 1; seed <= 12; seed++) {
      const data = noPlateau(seed);
      const result = fit(data, spec);
      // As L grows, the model tends to an exponential.
      const asymptote = fit(data, { model: "b + a*10^((x + 5)*n)", sigma: 3 }).minimum;
      const isOpen = asymptote < result.minimum + 1;
      outcomes.add(!result.valid ? "runaway" : isOpen ? "open" : "closed");
      if (!result.valid) expect(result.minimum).toBeLessThan(asymptote + 0.05);
      else {
        expect(result.minimum).toBeLessThan(asymptote);
        expect(Math.abs(result.values.L)).toBeLessThan(10);
        expect(result.interval("L").ends[1]).toBe(isOpen ? "open" : "crossing");
      }
    }
    expect(outcomes).toContain("runaway");
    expect(outcomes).toContain("open");
  }, 60_000);
});

it("warns of two small groups that scatter three times differently", () => {
  const wiggle = [1, -1, 0.5, -1.5, 1.2, 0.3, -0.8, 1.1, -1, 0.2, -0.4, 0.9];
  const rows = [1, 3].flatMap((scatter) =>
    wiggle.map((each, x) => ({ x, y: 2 * x + 0.1 * scatter * each, run: scatter })),
  );
  expect(codesOf(fit(rows, { model: "a + b*x", groups: { by: "run", shared: ["b"] } }))).toContain("unweighted");
});
