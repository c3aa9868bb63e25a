import { describe, expect, it } from "vitest";
import { DECAYS } from "../../../src/models/built-in/trends.js";
import { model } from "../../../src/models/model.js";
import { relativeError } from "../../math/relative-error.js";
import { withDerivatives } from "../derivatives.js";
import { PLAIN_MODELS, references } from "./references.js";

const argumentNames = (count) => Array.from({ length: count }, (_, k) => `p${k}`);

const built = new Map();

function evaluate(name, point) {
  const names = argumentNames(point.length);
  const formula = `${name}(${names.join()})`;
  if (!built.has(formula)) built.set(formula, withDerivatives(formula, names));
  return built.get(formula)(point);
}

/** Below this, a product of the factors may underflow on the way. */
const TINY = 1e-280;

/** Models that are undefined for negative x, or that grow there beyond any number. */
const ONLY_FORWARDS = [...Object.keys(DECAYS), "hill", "logistic5", "damped_sine"];

describe.each(PLAIN_MODELS)("%s", (name, definition) => {
  const { points, derived } = references[name];

  it("has the values of its textbook form in mpmath, and of scipy or lmfit", () => {
    for (const { at, value, peer } of points) {
      const ours = evaluate(name, at).value;
      for (const expected of [value ?? peer, peer ?? value]) {
        expect(relativeError(ours, expected, TINY), `at ${at}`).toBeLessThan(5e-12);
      }
    }
  });

  if (points[0].gradient)
    it("has mpmath's first and second derivatives, far into its tails", () => {
      for (const { at, ...expected } of points) {
        const ours = evaluate(name, at);
        for (const [part, tolerance] of [
          ["gradient", 1e-11],
          ["hessian", 1e-8],
        ]) {
          const floor = Math.max(TINY, ...expected[part].map(Math.abs));
          const errors = expected[part].map((entry, k) => relativeError(ours[part][k], entry, floor));
          expect(Math.max(...errors), `${part} at ${at}`).toBeLessThan(tolerance);
        }
      }
    });

  it("stays finite, with its derivatives, over sixty decades of x", () => {
    const [, ...rest] = points[0].at;
    const signs = ONLY_FORWARDS.includes(name) ? [1] : [1, -1];
    for (let power = -30; power <= 30; power += 0.125) {
      for (const x of signs.map((sign) => sign * 10 ** power)) {
        const { value, gradient, hessian } = evaluate(name, [x, ...rest]);
        expect([value, ...gradient, ...hessian].every(Number.isFinite), `at ${x}`).toBe(true);
      }
    }
  });

  if (definition.derived)
    it("derives what is measured on its curve", () => {
      expect(derived).not.toEqual([]);
      for (const { parameters, values } of derived) {
        const formulas = model(name, { x: ["x", "y"] }).derived;
        expect(Object.keys(formulas)).toEqual(Object.keys(values));
        for (const [quantity, expected] of Object.entries(values)) {
          const { value, gradient } = withDerivatives(formulas[quantity], definition.parameters)(parameters);
          expect(relativeError(value, expected), quantity).toBeLessThan(1e-9);
          expect(gradient.every(Number.isFinite)).toBe(true);
        }
      }
    });
});

describe("at x = 0", () => {
  it.each([
    ["stretched_exponential", [3, 2, 0.6], 3, [1, 0, 0]],
    ["power_law", [3, 0.5], 0, [0, 0]],
    ["broken_power_law", [3, 2, 0.5, -1], 0, [0, 0, 0, 0]],
    ["log_parabola", [3, 1, 0.5], 0, [0, 0, 0]],
    ["log_normal", [3, 2, 0.5], 0, [0, 0, 0]],
    ["gamma", [3, 2, 0.5], 0, [0, 0, 0]],
    ["gamma", [3, 1, 0.5], 6, [2, 0, -12]],
    ["weibull", [3, 2, 0.5], 0, [0, 0, 0]],
    ["chi_square", [3, 2], 1.5, [0.5, 0]],
    ["hill", [1, 9, 2, 0.7], 1, [1, 0, 0, 0]],
    ["logistic5", [1, 9, 2, 0.7, 2], 1, [1, 0, 0, 0, 0]],
    ["michaelis_menten", [3, 2], 0, [0, 0]],
  ])("%s(0, %j) takes its limit, with finite derivatives by its parameters", (name, parameters, limit, slopes) => {
    const names = argumentNames(parameters.length);
    const { value, gradient, hessian } = withDerivatives(`${name}(0, ${names.join()})`, names)(parameters);
    expect([value, ...gradient].map((entry) => entry + 0)).toEqual([limit, ...slopes]);
    expect(hessian.filter((entry) => !Number.isFinite(entry))).toEqual([]);
  });
});

it("gives the crystal ball an infinite area when its tail falls too slowly", () => {
  const { derived, names } = model("crystal_ball");
  expect(withDerivatives(derived.area, names.slice(1))([3, 2, 0.8, 1, 0.7]).value).toBe(Infinity);
});

it("puts the Landau peak at its mode", () => {
  expect(evaluate("landau", [2, 3, 2, 0.8]).gradient[0]).toBeCloseTo(0, 14);
});
