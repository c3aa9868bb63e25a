import { describe, expect, test } from "vitest";
import { gradient } from "../../../../src/formula/graph/derivative.js";
import { Graph } from "../../../../src/formula/graph/graph.js";
import { SEGMENT_ROWS } from "../../../../src/formula/kernel/blocks.js";
import { compile, evaluateScalars } from "../../../../src/formula/kernel/compile.js";
import { relativeError } from "../../../math/relative-error.js";
import { BACKENDS, build, rowsOf, valuesOf } from "../../build.js";

function scalars(nodes, parameters = []) {
  const out = new Float64Array(nodes.length);
  evaluateScalars(nodes)(Float64Array.from(parameters), out);
  return [...out];
}

function integralOf(text, low, high) {
  const built = build(text);
  const { graph, node, t } = built;
  return { ...built, node: graph.integral(node, t, graph.constant(low), graph.constant(high)) };
}

function withDerivatives({ graph, node, parameters }) {
  const first = gradient(graph, node, parameters);
  return [node, ...first, ...first.flatMap((slope) => gradient(graph, slope, parameters))];
}

const ROOT_2PI = Math.sqrt(2 * Math.PI);

describe("integrals against closed forms", () => {
  test.each([
    ["t^20", 0, 1, 1 / 21, 1e-14],
    ["t^2", 3, 0, -9, 1e-14],
    ["t", 2, 2, 0, 0],
    ["cos(500*t)", 0, 10, Math.sin(5000) / 500, 1e-9],
    ["exp(-t/1e-9)", 0, 100, 1e-9, 1e-12],
    ["1/sqrt(t)", 0, 1, 2, 1e-11],
    ["t^-0.9", 0, 1, 10, 1e-10],
    ["log(t)", 0, 1, -1, 1e-12],
    ["sqrt(1 - t^2)", -1, 1, Math.PI / 2, 1e-12],
    ["1/sqrt(1 - t^2)", -1, 1, Math.PI, 1e-7],
    ["t < 0.3001 ? 1 : 5", 0, 1, 0.3001 + 5 * 0.6999, 1e-14],
    ["abs(t - 0.123)", 0, 1, (0.123 ** 2 + 0.877 ** 2) / 2, 1e-14],
    ["exp(-0.5*(t - 5)^2)", -Infinity, Infinity, ROOT_2PI, 1e-12],
    ["exp(-0.5*((t - 9000)/20)^2)", 0, Infinity, 20 * ROOT_2PI, 1e-12],
    ["1/(1 + t^2)", -Infinity, 0, Math.PI / 2, 1e-11],
    ["t^-1.5", 1, Infinity, 2, 1e-11],
    ["exp(-0.5*((t - 1.7e9)/10)^2)", 1.7e9 - 200, 1.7e9 + 300, 10 * ROOT_2PI, 1e-8],
  ])("%s from %d to %d", (text, low, high, expected, tolerance) => {
    expect(relativeError(scalars([integralOf(text, low, high).node])[0], expected)).toBeLessThanOrEqual(tolerance);
  });

  test.each([
    ["1/t", 0, 1],
    ["1/(1 - t)", 0, 1],
    ["1/t", 1, Infinity],
    ["sqrt(t)", -1, 1],
    ["t", 0, NaN],
  ])("%s from %d to %d has no value", (text, low, high) => {
    expect(Number.isFinite(scalars([integralOf(text, low, high).node])[0])).toBe(false);
  });

  test("a peak 1/10,000 of the range wide is found anywhere on a background", () => {
    const run = evaluateScalars([integralOf("1 + exp(-0.5*((t - a)/1e-4)^2)", 0, 1).node]);
    const out = new Float64Array(1);
    for (let centre = 0.01; centre < 0.99; centre += 0.00731) {
      run(Float64Array.of(centre), out);
      expect(relativeError(out[0], 1 + 1e-4 * ROOT_2PI)).toBeLessThan(1e-12);
    }
  });

  test("an integrand that is only rounding noise gives a number near 0", () => {
    expect(Math.abs(scalars([integralOf("exp(t)/3 - exp(t)*(1/3)", 0, 1).node])[0])).toBeLessThan(1e-15);
  });

  test("a step inside a JavaScript function is resolved anywhere", () => {
    const graph = new Graph();
    const t = graph.variable();
    const step = graph.call(([x, a]) => (x < a ? 1 : 3), [t, graph.parameter(0)]);
    const node = graph.integral(step, t, graph.constant(0), graph.constant(1));
    for (const edge of [0.25, 0.250001, 0.3, 0.777]) expect(scalars([node], [edge])[0]).toBeCloseTo(3 - 2 * edge, 10);
  });
});

describe("derivatives of integrals, to second order, against those of the closed form", () => {
  test.each([
    ["a*exp(-t/b)", "a*b*(1 - exp(-2/b))"],
    ["t^a", "2^(a + 1)/(a + 1)"],
    ["t < a ? b*t : c", "b*a^2/2 + c*(2 - a)"],
    ["(t < a)*b*t + (t >= a)*c", "b*a^2/2 + c*(2 - a)"],
    ["t < a ? b*t : (t - a)/c >= 0 ? c : 0", "b*a^2/2 + c*(2 - a)"],
    ["abs(t - a) < c ? exp(b*t) : 0", "(exp(b*(a + c)) - exp(b*(a - c)))/b"],
    ["t^2 > a ? b : 0", "b*(2 - sqrt(a))"],
    ["exp(-abs(t - a)/b)", "b*(2 - exp(-a/b) - exp((a - 2)/b))"],
    ["max(0, t - a)*b", "b*(2 - a)^2/2"],
  ])("%s", (integrand, closed) => {
    const point = [0.75, 1.3, 0.4];
    const expected = scalars(withDerivatives(build(closed)), point);
    scalars(withDerivatives(integralOf(integrand, 0, 2)), point).forEach((value, k) =>
      expect(value).toBeCloseTo(expected[k], 9),
    );
  });

  test("a JavaScript function", () => {
    const { graph, parameters, t } = build("0");
    const integrand = graph.call(([x, a, b, c]) => a * Math.exp(-x / b) + c, [t, ...parameters]);
    const node = graph.integral(integrand, t, graph.constant(0), graph.constant(2));
    const expected = scalars(withDerivatives(build("a*b*(1 - exp(-2/b)) + 2*c")), [3, 1.3, 0.4]);
    scalars(withDerivatives({ graph, node, parameters }), [3, 1.3, 0.4]).forEach((value, k) =>
      expect(value).toBeCloseTo(expected[k], k < 4 ? 8 : 5),
    );
  });
});

describe.each(BACKENDS)("integrals over bins (%s)", (backend) => {
  test("a normalised density with a factor from another column", () => {
    const { graph, node: shape, t, parameters } = build("z*exp(-t/a)");
    const inner = build("exp(-t/a)", ["a"], graph);
    const norm = graph.integral(inner.node, inner.t, graph.constant(0), graph.constant(Infinity));
    const node = graph.integral(graph.divide(shape, norm), t, graph.column(0), graph.column(1));
    const closed = build("z*(exp(-x/a) - exp(-y/a))", ["a"], graph).node;
    const rows = rowsOf([0, 1, 2.5, 40], [1, 2.5, 40, Infinity], [1, 2, 3, 4]);
    const [actual, expected] = [node, closed].map((each) =>
      valuesOf([each, ...gradient(graph, each, [parameters[0], graph.column(0)])], [2], rows, backend).flat(),
    );
    actual.forEach((value, i) => expect(relativeError(value, expected[i])).toBeLessThan(1e-11));
  });

  test("an inner integral that uses the outer variable", () => {
    const graph = new Graph();
    const [u, v] = [graph.variable(), graph.variable()];
    const inner = graph.integral(graph.multiply(u, v), v, graph.constant(0), u);
    const node = graph.integral(inner, u, graph.constant(0), graph.column(0));
    expect(valuesOf([node], [], rowsOf([2]), backend)[0][0]).toBeCloseTo(2, 12);
  });

  test("sums and values over more than one segment", () => {
    const { graph, node, t } = build("2*t");
    const bin = graph.integral(node, t, graph.column(0), graph.add(graph.column(0), graph.constant(1)));
    const count = SEGMENT_ROWS + 5;
    const rows = rowsOf([...Array(count).keys()]);
    const out = new Float64Array(2);
    compile({ sums: [bin], products: [graph.constant(1)] }, backend).accumulate(new Float64Array(0), rows, out);
    expect(relativeError(out[0], count ** 2)).toBeLessThan(1e-13);
    expect(out[1]).toBe(count);
    expect(valuesOf([graph.column(0), bin], [], rows, backend)[1].at(-1)).toBeCloseTo(2 * count - 1, 8);
  });
});
