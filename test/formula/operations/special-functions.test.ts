import { describe, expect, it } from "vitest";
import { relativeError } from "../../math/relative-error.js";
import { withDerivatives } from "../../models/derivatives.js";
import mpmath from "./fixtures/special-functions.json" with { type: "json" };

function call(name, ...point) {
  const names = ["a", "b", "c"].slice(0, point.length);
  return withDerivatives(`${name}(${names.join()})`, names)(point);
}

/** The largest error as a fraction of the largest entry. */
function listError(actual, expected) {
  const size = Math.max(...expected.map(Math.abs));
  return Math.max(...expected.map((entry, k) => relativeError(actual[k], entry, size)));
}

describe("special functions", () => {
  // Far in a Gaussian tail, rounding the argument alone costs its square in ulp.
  it.each([
    ["erf", 5e-16, 1e-15, 1e-15],
    ["erfc", 1e-15, 1e-13, 1e-13],
    ["erfcx", 1e-15, 1e-12, 2e-12],
    ["lgamma", 1e-15, 1e-14, 2e-15],
    ["digamma", 1e-14, 2e-15, 2e-15],
    ["trigamma", 2e-15, 2e-15, 2e-15],
    ["voigt_profile", 2e-13, 1e-12, 3e-10],
    ["voigt_fwhm", 2e-15, 1e-14, 1e-13],
    ["landau_density", 5e-14, 5e-14, 1e-12],
  ])("%s agrees with mpmath to %d, its gradient to %d and its Hessian to %d", (name, ...tolerances) => {
    for (const { at, value, gradient, hessian } of mpmath[name]) {
      const ours = call(name, ...at);
      expect(relativeError(ours.value, value), `value at ${at}`).toBeLessThan(tolerances[0]);
      expect(listError(ours.gradient, gradient), `gradient at ${at}`).toBeLessThan(tolerances[1]);
      expect(listError(ours.hessian, hessian), `Hessian at ${at}`).toBeLessThan(tolerances[2]);
    }
  });

  it("take their limits at the ends of the line, and at poles", () => {
    const values = (name, points) => points.map((x) => call(name, x).value);
    expect(values("erf", [-Infinity, 0, 30, Infinity, NaN])).toEqual([-1, 0, 1, 1, NaN]);
    expect(values("erfc", [-Infinity, 0, 30, Infinity, NaN])).toEqual([2, 1, 0, 0, NaN]);
    expect(values("erfcx", [-Infinity, -30, 0, Infinity, NaN])).toEqual([Infinity, Infinity, 1, 0, NaN]);
    expect(values("lgamma", [-3, 0, Infinity, NaN])).toEqual([Infinity, Infinity, Infinity, NaN]);
    expect(values("lgamma", [1, 2]).map(Math.abs)).toEqual([0, 0]);
    expect(values("digamma", [Infinity, NaN])).toEqual([Infinity, NaN]);
    expect(values("landau_density", [-Infinity, -8.5, Infinity, NaN])).toEqual([0, 0, 0, NaN]);
    expect([Infinity, NaN].map((x) => call("voigt_profile", x, 1, 1).value)).toEqual([0, NaN]);
  });

  it("have derivatives of zero where Landau's density underflows", () => {
    for (const x of [-7.9, -9, -20, -1e4]) {
      const { gradient, hessian } = call("landau_density", x);
      expect([...gradient, ...hessian].map(Math.abs)).toEqual([0, 0]);
    }
  });

  it("give the Lorentzian and its curvature for a Voigt profile of no Gaussian width", () => {
    const { value, gradient, hessian } = call("voigt_profile", 1, 0, 2);
    expect(value).toBeCloseTo(2 / (5 * Math.PI), 15);
    expect(Math.abs(gradient[1])).toBe(0);
    expect(hessian[2]).toBeCloseTo(-4 / (125 * Math.PI), 15);
    expect(call("voigt_fwhm", 0, 2).value).toBeCloseTo(4, 14);
    expect(call("voigt_fwhm", 1, 0).value).toBeCloseTo(Math.sqrt(8 * Math.LN2), 14);
  });
});
