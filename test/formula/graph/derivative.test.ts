import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { compile } from "../../../src/formula/kernel/compile.js";
import { BACKENDS, build, formulas, rowsOf, valuesOf } from "../build.js";

/** Smooth, and of moderate size, whatever fills them. */
const SMOOTH = [
  ...[
    "(# + #)",
    "(# - #)",
    "(#*#)",
    "(#/(2 + #^2))",
    "(-#)",
    "(2 + sin(#))^cos(#)",
    "(2 + cos(#))^-1.5",
    "hypot(#, 2)",
    "atan2(#, 2 + sin(#))",
    "(x > 1 ? # : #)",
  ],
  ..."sin cos atan tanh".split(" ").map((name) => `${name}(#)`),
  ..."exp expm1 log1p tan asin acos sinh cosh".split(" ").map((name) => `${name}(sin(#)/2)`),
  ..."log log2 log10 sqrt abs".split(" ").map((name) => `${name}(1 + #^2)`),
  ...["max(sin(#), cos(#) - 3)", "min(sin(#) + 3, cos(#))"],
];

function derivatives(text) {
  const { graph, node, parameters } = build(text);
  const first = gradient(graph, node, parameters);
  return { graph, node, first, second: first.map((slope) => gradient(graph, slope, parameters)) };
}

test("first and second derivatives agree with five-point differences", () => {
  const rows = rowsOf([0.3, 1.2], [0.9, -0.4]);
  const step = 2e-4;
  const property = fc.property(formulas(SMOOTH, 2), fc.integer({ min: 0, max: 2 }), (text, k) => {
    const { node, first, second } = derivatives(text);
    const at = (nodes, shift) =>
      valuesOf(
        nodes,
        [0.7, -0.6, 1.1].map((value, i) => value + (i === k ? shift * step : 0)),
        rows,
        "interpreter",
      ).flat();
    const [far, near, back, farBack] = [2, 1, -1, -2].map((shift) => at([node, ...first], shift));
    at([first[k], ...second.map((row) => row[k])], 0).forEach((exact, i) => {
      const difference = (8 * (near[i] - back[i]) - (far[i] - farBack[i])) / (12 * step);
      expect(Math.abs(exact - difference)).toBeLessThan(1e-8 * (1 + Math.abs(exact)));
    });
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("by a column and by an inner node", () => {
  const { graph, node } = build("(a*x)^3");
  expect(valuesOf(gradient(graph, node, [graph.column(0), node.args[0]]), [2], rowsOf([1]))).toEqual([[24], [12]]);
});

describe.each(BACKENDS)("limits at x = 0 (%s)", (backend) => {
  test.each([
    ["a*x^b + c", [0, 0, 1]],
    ["a*(x/c)^b", [0, 0, 0]],
    ["a/(1 + (x/c)^b)", [1, 0, 0]],
    ["a/(1 + (c/x)^b)", [0, 0, 0]],
    ["a/(1 + exp(400*c - b*x))", [0, 0, 0]],
    ["a*exp(-b/x)", [0, 0, 0]],
    ["a*exp(-1/(b*x))", [0, 0, 0]],
    ["sqrt(a*x) + b", [0, 1, 0]],
    ["x > 0 ? a*log(b*x) : c", [0, 0, 1]],
    ["x < c ? a : sqrt(x - c)*b", [1, 0, 0]],
    ["a*exp(-(x/c)^b)", [1, 0, 0]],
    ["hypot(a*x, b*x)", [0, 0, 0]],
    ["a*exp(-(log(x) - b)^2/c)", [0, 0, 0]],
  ])("%s", (text, slopes) => {
    const { first, second } = derivatives(text);
    const expected = [...slopes, ...Array(9).fill(0)];
    const nodes = [...first, ...second.flat()];
    const point = [3, 0.5, 2];
    expect(valuesOf(nodes, point, rowsOf([0]), backend).map(([value]) => value + 0)).toEqual(expected);
    const kernel = compile({ sums: nodes }, backend);
    for (const pass of [new Float64Array(12), new Float64Array(12)]) {
      kernel.accumulate(Float64Array.from(point), rowsOf([0]), pass);
      expect([...pass]).toEqual(expected);
    }
  });

  test.each([
    "a/(1 + exp(-b*(x - c)))",
    "a*exp(-b*exp(-c*x))",
    "a/(1 + 10^((c - x)*b))",
    "a/(1 + exp(-b*(x - c)))^c",
    "a/cosh(b*(x - c))^2",
    "a/(exp(b*abs(x)/c) - 1)",
    "a*tanh(b*(x - c))",
  ])("%s has finite derivatives all the way to overflow and beyond", (text) => {
    const { first, second } = derivatives(text);
    const x = Array.from({ length: 4000 }, (_, i) => i - 1999.7);
    const values = valuesOf([...first, ...second.flat()], [3, 1.5, 2], rowsOf(x), backend);
    expect(x.filter((_, row) => !values.every((column) => Number.isFinite(column[row])))).toEqual([]);
  });

  test("a limit is taken before a comparison can hide its absence", () => {
    const { graph, first } = derivatives("sqrt(a*x)");
    const out = new Float64Array(1);
    compile({ sums: [graph.apply("<", first[0], graph.constant(1))] }, backend).accumulate(
      Float64Array.of(1),
      rowsOf([0]),
      out,
    );
    expect(out[0]).toBe(1);
  });
});
