import { describe, expect, it } from "vitest";
import { BFGSFitter, ChiSquaredFCN, Fitter, LMFitter, model } from "../../src/index.js";

// The least-squares line through these rows is 0.8 + 2.1 x, with a residual sum of squares of 1.9.
const data = { x: [0, 1, 2, 3, 4], y: [1, 3, 4, 8, 9] };

function setUp(fitter, options = {}, rows = data) {
  fitter.setFCN(new ChiSquaredFCN(options));
  fitter.setDataSource(rows);
  fitter.setFunction(model("a + b*x", { start: { a: 0, b: 1 } }));
  return fitter;
}

/** Jumps to the given values, and claims what it is told to. */
class Oracle extends Fitter {
  readonly name = "oracle";

  constructor(
    private readonly values: number[],
    private readonly claim = true,
  ) {
    super();
  }

  calcBestFit(): boolean {
    this.getFCN().setFreeParameters(this.values);
    return this.claim;
  }
}

describe("a user's fitter", () => {
  it("has converged if it ends at the minimum", () => {
    const { outcome, point } = setUp(new Oracle([0.8 + 1e-5, 2.1])).solve();
    expect(outcome.converged).toBe(true);
    expect(outcome.value).toBeCloseTo(1.9, 8);
    expect([...point.x]).toEqual([0.8 + 1e-5, 2.1]);
  });

  it("has converged if it ends near an exact fit", () => {
    const exact = { x: data.x, y: data.x.map((x) => 1 + 2 * x) };
    expect(setUp(new Oracle([1 + 1e-9, 2]), {}, exact).solve().outcome.converged).toBe(true);
    expect(setUp(new Oracle([1.001, 2]), {}, exact).solve().outcome.converged).toBe(false);
  });

  it("is not believed elsewhere", () => {
    const { converged, termination } = setUp(new Oracle([1, 2.1])).solve().outcome;
    expect(converged).toBe(false);
    expect(termination.message).toContain("lowers the cost by 2.0e-1");
  });

  it("has not converged if it says so", () => {
    expect(setUp(new Oracle([0.8, 2.1], false)).solve().outcome.converged).toBe(false);
  });

  it("is judged within the limits", () => {
    const fitter = setUp(new Oracle([1, 5]));
    fitter.setLimits("b", 0, 2);
    expect(fitter.solve().outcome).toMatchObject({ converged: true, x: Float64Array.of(1, 2) });
  });

  it("must meet the constraints", () => {
    const options = { constraints: ["b <= 2"] };
    expect(setUp(new Oracle([0.8, 2.1]), options).solve().outcome.termination.reason).toBe("infeasible");
    expect(setUp(new Oracle([1, 2]), options).solve().outcome.converged).toBe(true);
    expect(setUp(new Oracle([1, 1.5]), options).solve().outcome.converged).toBe(false);
  });
});

describe.each([LMFitter, BFGSFitter])("a subclass of %o", (Method) => {
  it("keeps the solver's outcome if it only calls it", () => {
    class Plain extends Method {
      override calcBestFit(): boolean {
        return super.calcBestFit();
      }
    }
    expect(setUp(new Plain()).solve().outcome).toEqual(setUp(new Method()).solve().outcome);
  });

  it("is checked if it then moves the values", () => {
    class Rounding extends Method {
      override calcBestFit(): boolean {
        const converged = super.calcBestFit();
        this.getFCN().setFreeParameters(this.fillFreeParameters().map(Math.round));
        return converged;
      }
    }
    const { outcome, point } = setUp(new Rounding()).solve();
    expect(outcome).toMatchObject({ converged: false, x: Float64Array.of(1, 2), value: 2 });
    expect(point.value).toBe(2);
  });

  it("is checked if it then releases a parameter", () => {
    class Holding extends Method {
      override calcBestFit(): boolean {
        this.setFixedFlags({ a: true });
        const converged = super.calcBestFit();
        this.setFixedFlags({ a: false });
        return converged;
      }
    }
    expect(setUp(new Holding()).solve().outcome.converged).toBe(false);
  });

  it("obeys the controls of one run only, and so does its clone", () => {
    const fitter = setUp(new Method());
    fitter.setFunction(model("a*exp(b*x)", { start: { a: 1, b: 1 } }));
    expect(fitter.solve({ onIteration: () => false }).outcome.termination.reason).toBe("stopped");
    const stoppedAt = fitter.getParameters();
    expect(fitter.clone().calcBestFit()).toBe(true);
    expect(fitter.getParameters()).toEqual(stoppedAt);
    expect(fitter.calcBestFit()).toBe(true);
  });
});
