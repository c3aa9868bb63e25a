import { expect, test } from "vitest";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { parametersOf, reachable, substitute } from "../../../src/formula/graph/traverse.js";
import { linearParameters } from "../../../src/formula/structure/linear.js";
import { build, rowsOf, valuesOf } from "../build.js";

test.each([
  ["a*x + b", "b + x*a"],
  ["1*x^1 + 0", "x"],
  ["a - -x", "a + x"],
  ["(2 + 3)*x", "5*x"],
  ["1 < 2 ? a : b", "a"],
])("%s and %s are one node", (first, second) => {
  const { graph, node } = build(first);
  expect(build(second, undefined, graph).node).toBe(node);
});

test("a difference is taken before it is scaled", () => {
  expect(valuesOf([build("(x - a)/b").node], [1.7e9, 3], rowsOf([1.7e9 + 1]))).toEqual([[1 / 3]]);
});

test("substitution, and what a node depends on", () => {
  const { graph, node, parameters } = build("c*exp(a*x)");
  expect(parametersOf([node])).toEqual([0, 2]);
  const replaced = substitute(graph, node, new Map([[graph.column(0), parameters[1]]]));
  expect(replaced).toBe(build("c*exp(a*b)", undefined, graph).node);
  expect([node.hasColumns, replaced.hasColumns, replaced.hasParameters]).toEqual([true, false, true]);
});

test.each([
  ["a + b*x - c*x^2/7", [0, 1, 2]],
  ["a*exp(-b*x) + c", [0, 2]],
  ["a*b*x + c", [0, 2]],
  ["a*(x + b)/c", [0]],
  ["a*a + b/x", [1, 2]],
  ["x < a ? b : c*x", [1, 2]],
  ["abs(a) + max(b, x) + c", [2]],
])("the linear parameters of %s are %j", (text, expected) => {
  const { graph, node } = build(text);
  expect(linearParameters(graph, node, [0, 1, 2])).toEqual(expected);
});

test("a gradient grows in proportion to the number of parameters", () => {
  const size = (count) => {
    const names = Array.from({ length: count }, (_, i) => `p${i}`);
    const { graph, node, parameters } = build(names.map((name) => `sin(${name}*x)`).join("*"), names);
    return reachable(gradient(graph, node, parameters)).length;
  };
  expect(size(400) / size(200)).toBeLessThan(2.1);
});
