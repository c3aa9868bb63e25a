import { describe, expect, it } from "vitest";
import { maxAbs } from "../../../../src/math/vector.js";
import reference from "./fixtures/reference.json" with { type: "json" };
import { solutionOf, worstError } from "./solution-of.js";

it.each(Object.entries(reference.stiff))("solves %s as scipy's Radau does", (_, { formula, x, outputs }) => {
  outputs.forEach((expected, output) =>
    expect(worstError(solutionOf(formula, {}, x, { output }).value, expected)).toBeLessThan(1e-8),
  );
});

describe.each(Object.entries(reference.closed))("%s", (_, { formula, parameters, x, value, gradient, hessian }) => {
  const sizes = Object.values(parameters).map(Math.abs);
  const products = sizes.flatMap((size, i) => sizes.slice(0, i + 1).map((other) => size * other));
  // A derivative matters in proportion to the curve over its parameters.
  const worstOf = (actual, expected, scales) =>
    Math.max(
      ...expected.map((column, k) =>
        worstError(actual[k], column, Math.max(maxAbs(column), maxAbs(value) / scales[k])),
      ),
    );

  it("has the value and the derivatives of its closed form", () => {
    const ours = solutionOf(formula, parameters, x);
    expect(worstError(ours.value, value)).toBeLessThan(1e-7);
    expect(worstOf(ours.gradient, gradient, sizes)).toBeLessThan(1e-7);
    expect(worstOf(ours.hessian, hessian, products)).toBeLessThan(1e-4);
  });
});

it.each(["an intermediate", "a stiff intermediate", "a switch on a state", "a rectified wave"])(
  "compiles %s to what the interpreter gives",
  (name) => {
    const { formula, parameters, x } = reference.closed[name];
    const [compiled, interpreted] = ["simd", "interpreter"].map((backend) =>
      solutionOf(formula, parameters, x, { backend }),
    );
    expect(worstError(compiled.value, [...interpreted.value])).toBeLessThan(1e-9);
    expect(worstError(compiled.gradient[0], [...interpreted.gradient[0]], 1e-3)).toBeLessThan(1e-9);
  },
);

it("gives the same bits whatever was solved before", () => {
  const { formula, parameters, x } = reference.closed["an intermediate"];
  const first = solutionOf(formula, parameters, x).value;
  for (let k = 1; k < 20; k++) solutionOf(formula, { ...parameters, k }, x);
  solutionOf(formula, parameters, [0.01, 9]);
  expect(solutionOf(formula, parameters, x).value).toEqual(first);
});

it("keeps its accuracy over a trajectory too long to be kept, in any order of asking", () => {
  const formula = "u'' = -w^2*u; u(0) = 1; u'(0) = 0; u";
  for (const x of [
    [1, 4000],
    [1, 3000.5, 4000],
    [1, 2500.25, 4001],
  ])
    expect(worstError(solutionOf(formula, { w: 1 }, x).value, x.map(Math.cos), 1)).toBeLessThan(1e-5);
});

describe("doses and inputs", () => {
  const samples = (name, x, y, dose) => [{ name, x: Float64Array.from(x), y: Float64Array.from(y), dose }];
  const [k, F] = [0.3, 0.8];

  it("adds each dose before its row is observed, in both directions", () => {
    const doses = [
      [-2, 5],
      [0, 1],
      [3, 2],
      [3, 4],
    ];
    const x = [-3, -2, -1, 0, 1, 3, 5];
    const ours = solutionOf("A' = -k*A; A(0) = 10; A += F*amt; A", { k, F }, x, {
      samples: samples(
        "amt",
        doses.map(([at]) => at),
        doses.map(([, amount]) => amount),
        0,
      ),
    });
    const weight = (t, at) => (at < 0 ? -Number(t < at) : Number(t >= at));
    const dosed = (t, factor = () => 1) =>
      doses.reduce((sum, [at, amount]) => sum + weight(t, at) * amount * factor(t - at) * Math.exp(-k * (t - at)), 0);
    expect(
      worstError(
        ours.value,
        x.map((t) => 10 * Math.exp(-k * t) + F * dosed(t)),
      ),
    ).toBeLessThan(1e-8);
    expect(
      worstError(
        ours.gradient[0],
        x.map((t) => -10 * t * Math.exp(-k * t) - F * dosed(t, (age) => age)),
        1,
      ),
    ).toBeLessThan(1e-7);
    expect(
      worstError(
        ours.gradient[1],
        x.map((t) => dosed(t)),
        1,
      ),
    ).toBeLessThan(1e-7);
  });

  it("takes an input as linear between its rows, and constant beyond them", () => {
    const ours = solutionOf("A' = k*u; A(0) = 0; A + u", { k }, [-1, 2, 3, 4, 6], {
      samples: samples("u", [1, 3, 4], [2, 6, 0]),
    });
    const [areas, inputs] = [
      [-2, 5, 10, 13, 13],
      [2, 4, 6, 0, 0],
    ];
    expect(
      worstError(
        ours.value,
        areas.map((area, i) => k * area + inputs[i]),
      ),
    ).toBeLessThan(1e-12);
    expect(worstError(ours.gradient[0], areas)).toBeLessThan(1e-12);
  });
});
