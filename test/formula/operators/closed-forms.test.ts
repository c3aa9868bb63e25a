import { describe, expect, it } from "vitest";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { curveOf } from "./curve-of.js";
import mpmath from "./fixtures/closed-forms.json" with { type: "json" };

/** Relative to the largest value, first derivative or second derivative on any row. */
const TOLERANCE = 1e-12;

describe.each(Object.entries(mpmath))("%s", (_, cases) => {
  it.each(cases)("$name has the value and derivatives of its closed form", (each) => {
    const { graph, node, wrt, evaluate } = curveOf(each.formula, each.parameters, each.columns);
    const axes = [...wrt, graph.column(0)];
    const slopes = gradient(graph, node, axes);
    const orders = [[node], slopes, slopes.flatMap((slope, i) => gradient(graph, slope, axes.slice(0, i + 1)))];
    let first = 0;
    for (const [order, nodes] of orders.entries()) {
      const expected = nodes.flatMap((_, k) => each.expected.map((row) => row[first + k]));
      const size = Math.max(...expected.map(Math.abs)) || 1;
      const errors = evaluate(nodes, each.x)
        .flat()
        .map((value, k) => Math.abs(value - expected[k]) / size);
      expect(Math.max(...errors), `order ${order}`).toBeLessThan(TOLERANCE);
      first += nodes.length;
    }
  });
});
