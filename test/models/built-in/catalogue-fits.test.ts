import { describe, expect, it } from "vitest";
import { fit } from "../../../src/index.js";
import { Random } from "../../../src/math/random.js";
import { model } from "../../../src/models/model.js";
import { withDerivatives } from "../derivatives.js";
import { PLAIN_MODELS, references } from "./references.js";

const x = Array.from({ length: 81 }, (_, i) => i / 10);
const gaussian = (at, mean, sigma) => Math.exp(-0.5 * ((at - mean) / sigma) ** 2) / (sigma * Math.sqrt(2 * Math.PI));
const near = (values) => Object.fromEntries(Object.entries(values).map(([name, v]) => [name, expect.closeTo(v, 6)]));

describe("a fit from a start that is 10% off", () => {
  it.each(PLAIN_MODELS.map(([name]) => name))("recovers %s", (name) => {
    const data = { u: x.map((at) => at + 0.05), v: x.map((_, i) => (i % 5) - 3) };
    const variables = name === "gaussian_2d" ? ["u", "v"] : ["u"];
    const fitted = model(name === "polynomial" ? "polynomial(3)" : name, { x: variables });
    const values = references[name].points[0].at.slice(variables.length);
    const parameters = fitted.names.slice(variables.length);
    const curve = withDerivatives(fitted, fitted.names);
    const y = x.map((_, i) => curve([...variables.map((column) => data[column][i]), ...values]).value);
    const scaled = (factor) => Object.fromEntries(parameters.map((parameter, k) => [parameter, factor * values[k]]));
    const result = fit({ ...data, y }, { model: fitted, sigma: 0.01, start: scaled(1.1), search: "never" });
    expect(result.valid).toBe(true);
    expect(result.values).toEqual(near(scaled(1)));
  });
});

describe("in a fit", () => {
  it("natural limits allow a dip, and derived quantities have errors", () => {
    const y = x.map((at) => 5 - 2 * gaussian(at, 4, 0.5));
    const start = { area: -1, mean: 4.2, sigma: 0.7, offset: 4 };
    const result = fit({ x, y }, { model: "gaussian() + constant()", sigma: 0.1, start });
    expect(result.values).toEqual(near({ area: -2, mean: 4, sigma: 0.5, offset: 5 }));
    expect(result.derive("fwhm").error).toBeCloseTo(Math.sqrt(8 * Math.LN2) * result.errors.sigma, 12);
  });

  it.each([
    ["voigt", { area: 1, center: 4.1, sigma: 0.4, gamma: 0.2 }, "gamma"],
    ["emg", { area: 1, center: 4.1, sigma: 0.4, tau: 0.2 }, "tau"],
    ["novosibirsk", { height: 1, mode: 4.1, sigma: 0.4, tail: 0.2 }, "tail"],
  ])("%s is the Gaussian when its last parameter is fixed at 0", (name, { ...start }, last) => {
    delete start[last];
    const result = fit({ x, y: x.map((at) => gaussian(at, 4, 0.5)) }, { model: name, start, fixed: { [last]: 0 } });
    expect(result.values.sigma).toBeCloseTo(0.5, 9);
  });

  it("pdf(gaussian()) gives the sample's mean and standard deviation", () => {
    const random = new Random(1);
    const events = Array.from({ length: 500 }, () => 3 + random.normal());
    const mean = events.reduce((sum, event) => sum + event) / 500;
    const sigma = Math.sqrt(events.reduce((sum, event) => sum + (event - mean) ** 2, 0) / 500);
    const spec = { model: "pdf(gaussian())", cost: "unbinned", range: [-20, 20], start: { mean: 2, sigma: 2 } };
    expect(fit({ x: events }, spec).values).toEqual(near({ mean, sigma }));
  });

  it("columns and parameters may be named like models, or like the parameters that models bring", () => {
    const data = { linear: x, slope: x.map(Math.sin), y: x.map((at) => 2 * at + 1) };
    expect(fit(data, { model: "gamma*linear + sine", start: { gamma: 1, sine: 0 } }).values).toEqual(
      near({ gamma: 2, sine: 1 }),
    );
    expect(fit(data, { model: "linear", start: { slope: 1, intercept: 0 } }).values).toEqual(
      near({ slope: 2, intercept: 1 }),
    );
  });
});
