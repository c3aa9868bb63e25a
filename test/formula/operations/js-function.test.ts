import { describe, expect, test } from "vitest";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { Graph } from "../../../src/formula/graph/graph.js";
import { compile, evaluateScalars } from "../../../src/formula/kernel/compile.js";
import { build, rowsOf, valuesOf } from "../build.js";

const grid = (from, to, count = 300) => Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const largest = (values) => Math.max(...values.map(Math.abs));

/** For each derivative, the worst error of differences, relative to the largest exact value from the formula. */
function errors(text, fn, point, x, order) {
  const { graph, node, parameters } = build(text);
  const wrt = [graph.column(0), ...parameters];
  const [actual, exact] = [graph.call(fn, wrt), node].map((model) => {
    const first = gradient(graph, model, order === 1 ? wrt : parameters);
    return valuesOf(
      order === 1 ? first : first.flatMap((slope) => gradient(graph, slope, parameters)),
      point,
      rowsOf(x),
    );
  });
  return exact.flatMap((values, k) =>
    largest(values) > 0 ? largest(values.map((value, i) => value - actual[k][i])) / largest(values) : [],
  );
}

const peak = ["a*exp(-0.5*((x - b)/c)^2)", ([x, a, b, c]) => a * Math.exp(-0.5 * ((x - b) / c) ** 2)];
const decay = ["a*exp(-b*x) + c", ([x, a, b, c]) => a * Math.exp(-b * x) + c];
const wave = ["a*sin(b*x) + c", ([x, a, b, c]) => a * Math.sin(b * x) + c];

describe("differences fitted to each argument's scale", () => {
  test.each([
    ["an ordinary peak", ...peak, [3, 5, 1], grid(0, 10)],
    ["an amplitude of 1e-12", ...peak, [1e-12, 5, 1], grid(0, 10)],
    ["a peak of width 10 at 1.7e9", ...peak, [3, 1.7e9, 10], grid(1.7e9 - 200, 1.7e9 + 200)],
    ["a peak of width 1e-9 at 0", ...peak, [3, 0, 1e-9], grid(-5e-9, 5e-9)],
    ["a centre that is nearly 0", ...peak, [3, 1e-17, 2], grid(-9, 9)],
    ["a rate and an offset of 0", ...decay, [1e9, 0, 0], grid(0, 1e6)],
    ["an offset of 0 under tiny values", ...decay, [1e-12, 2, 0], grid(0, 3)],
    ["a small signal on a large offset", ...decay, [1, 2, 1000], grid(0, 3)],
    ["many periods", ...wave, [2, 50, 1], grid(0, 100)],
  ])("%s", (_, text, fn, point, x) => {
    expect(Math.max(...errors(text, fn, point, x, 1))).toBeLessThan(1e-8);
    expect(Math.max(...errors(text, fn, point, x, 2))).toBeLessThan(1e-5);
  });

  test("a frequency of 0 on timestamps", () => {
    expect(Math.max(...errors(...wave, [2, 0, 1], grid(1e9, 2e9), 1))).toBeLessThan(1e-8);
  });

  test.each([
    ["gives NaN", () => NaN],
    [
      "throws",
      () => {
        throw new RangeError("negative");
      },
    ],
  ])("one-sided where the function %s", (_, outside) => {
    const fn = ([x, a, b, c]) => (b < 0 || a > 2 ? outside() : a * a * Math.exp(-b * x) + c);
    expect(Math.max(...errors("a*a*exp(-b*x) + c", fn, [2, 0, 1], grid(0, 3), 1))).toBeLessThan(1e-8);
  });

  test("a fixed step is used as given", () => {
    const graph = new Graph();
    const cube = graph.call(([a]) => a ** 3, [graph.parameter(0)], { steps: [0.5] });
    const out = new Float64Array(1);
    evaluateScalars(gradient(graph, cube, [graph.parameter(0)]))(Float64Array.of(1), out);
    expect(out[0]).toBe(1.5 ** 3 - 0.5 ** 3);
  });
});

test("a function's own error reaches the caller", () => {
  const graph = new Graph();
  const node = graph.call(() => {
    throw new RangeError("mine");
  }, [graph.parameter(0), graph.column(0)]);
  expect(() => valuesOf(gradient(graph, node, [graph.parameter(0)]), [1], rowsOf([1]))).toThrow("mine");
});

test("a function may run the kernel that is calling it", () => {
  const graph = new Graph();
  const rows = rowsOf([1, 2]);
  const total = (depth) => {
    const out = new Float64Array(1);
    if (depth > 0) kernel.accumulate(Float64Array.of(depth), rows, out);
    return out[0];
  };
  const inner = graph.call(([depth]) => total(depth - 1), [graph.parameter(0), graph.column(0)]);
  const kernel = compile({ sums: [graph.add(inner, graph.multiply(graph.parameter(0), graph.column(0)))] });
  expect(kernel.backend).toBe("interpreter");
  // T(n) = 2·T(n − 1) + 3n
  expect(total(3)).toBe(33);
});
