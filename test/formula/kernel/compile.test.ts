import fc from "fast-check";
import { afterEach, describe, expect, test, vi } from "vitest";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { Graph } from "../../../src/formula/graph/graph.js";
import { SEGMENT_ROWS, totalCount } from "../../../src/formula/kernel/blocks.js";
import { compile, evaluateScalars } from "../../../src/formula/kernel/compile.js";
import { relativeError } from "../../math/relative-error.js";
import { BACKENDS, build, formulas, rowsOf, valuesOf } from "../build.js";

const range = (length) => [...Array(length).keys()];

function totalsOf(outputs, parameters, rows, backend) {
  const out = new Float64Array(totalCount(outputs.sums.length, outputs.products?.length ?? 0)).fill(NaN);
  compile(outputs, backend).accumulate(Float64Array.from(parameters), rows, out);
  return [...out];
}

describe("SIMD against the interpreter", () => {
  test("correctly rounded operations agree to the bit, on any double", () => {
    const shapes = [
      ..."+ - * / < <= > >= == != && ||".split(" ").map((op) => `(# ${op} #)`),
      "sqrt(#)",
      "abs(#)",
      "sign(#)",
      "(-#)",
      "(#^5)",
      "(# ? # : #)",
      "min(#, #)",
      "max(#, #)",
      "hypot(#, #)",
    ];
    const cell = fc.oneof(fc.double(), fc.constantFrom(0, -0, 1, -2, Infinity, NaN));
    const property = fc.property(
      formulas(shapes),
      fc.array(fc.tuple(cell, cell), { minLength: 1 }),
      fc.tuple(cell, cell, cell),
      (text, cells, point) => {
        const { graph, node, parameters } = build(text);
        const nodes = [node, ...gradient(graph, node, parameters)];
        const rows = rowsOf(
          cells.map(([x]) => x),
          cells.map(([, y]) => y),
        );
        const [simd, interpreted] = BACKENDS.map((backend) => [
          valuesOf(nodes, point, rows, backend),
          totalsOf({ sums: nodes }, point, { ...rows, length: 1 }, backend),
        ]);
        expect(simd).toEqual(interpreted);
      },
    );
    fc.assert(property, { seed: 4, numRuns: 200 });
  });

  test("all operations agree closely, with their derivatives", () => {
    const rows = rowsOf(
      range(131).map((i) => i / 41 - 1.03),
      range(131).map((i) => Math.cos(i + 1)),
    );
    const property = fc.property(formulas(undefined, 2), (text) => {
      const { graph, node, parameters } = build(text);
      const [simd, interpreted] = BACKENDS.map((backend) =>
        valuesOf([node, ...gradient(graph, node, parameters)], [0.7, -0.6, 1.1], rows, backend).flat(),
      );
      return simd.every(
        (value, i) =>
          Object.is(value, interpreted[i]) || Math.abs(value - interpreted[i]) <= 1e-11 * (1 + Math.abs(value)),
      );
    });
    fc.assert(property, { seed: 5, numRuns: 200 });
  });
});

describe.each(BACKENDS)("%s", (backend) => {
  test("is the back end asked for", () => expect(compile({ sums: [build("x").node] }, backend).backend).toBe(backend));

  test.each([
    [0, 1, 0],
    [1, 0, 1],
    [2, 2, 127],
    [3, 3, 128],
    [4, 4, 129],
    [0, 5, 1001],
    [7, 9, 2],
    [1, 100, 3],
  ])("%d sums and %d products of whole numbers over %d rows are exact", (sumCount, productCount, length) => {
    const graph = new Graph();
    const nodes = range(sumCount + productCount).map((k) => build(`(x - ${k})^2 + a`, ["a"], graph).node);
    const total = (term) => range(length).reduce((sum, x) => sum + term((k) => (x - k) ** 2 + 3), 0);
    const sums = range(sumCount).map((k) => total((u) => u(k)));
    const products = range(productCount).flatMap((i) =>
      range(i + 1).map((j) => total((u) => u(sumCount + i) * u(sumCount + j))),
    );
    expect(
      totalsOf(
        { sums: nodes.slice(0, sumCount), products: nodes.slice(sumCount) },
        [3],
        rowsOf(range(length)),
        backend,
      ),
    ).toEqual([...sums, ...products]);
  });

  test("many products keep tiny values and NaN", () => {
    const graph = new Graph();
    const products = ["1e-150*x", ...Array(20).fill("x"), "sqrt(-x)"].map((text) => build(text, [], graph).node);
    const totals = totalsOf({ sums: [], products }, [], rowsOf([1]), backend);
    expect([totals[0], totals[1], totals.at(-1)]).toEqual([1e-150 * 1e-150, 1e-150, NaN]);
  });

  test("outputs may be constants, parameters, columns or repeats", () => {
    const graph = new Graph();
    const nodes = ["2", "a", "x", "x*a", "x*a"].map((text) => build(text, ["a"], graph).node);
    expect(totalsOf({ sums: nodes }, [5], rowsOf([1, 2, 4]), backend)).toEqual([6, 15, 7, 35, 35]);
    expect(totalsOf({ sums: nodes.slice(0, 2) }, [5], { columns: [], length: 3 }, backend)).toEqual([6, 15]);
  });

  test("evaluate writes just the rows asked for", () => {
    const { graph, node } = build("2*x");
    const out = new Float64Array(403).fill(-1);
    compile({ sums: [node], products: [graph.column(0)] }, backend).evaluate(
      new Float64Array(0),
      rowsOf(range(300)),
      7,
      208,
      out,
    );
    const x = range(208).slice(7);
    expect([...out]).toEqual([...x.map((value) => 2 * value), ...x, -1]);
  });

  test("segments added in order give the same bits as one pass", () => {
    const { node } = build("a*sin(x)");
    const x = range(2 * SEGMENT_ROWS + 77);
    const totals = (part) => totalsOf({ sums: [node], products: [node] }, [1.1], rowsOf(part), backend);
    const parts = range(3).map((k) => totals(x.slice(k * SEGMENT_ROWS, (k + 1) * SEGMENT_ROWS)));
    expect(parts.reduce((sum, part) => sum.map((value, k) => value + part[k]))).toEqual(totals(x));
  });

  test("hundreds of parameters", () => {
    const names = range(300).map((i) => `p${i}`);
    const { graph, node, parameters } = build(names.map((name) => `exp(${name}*x)`).join(" + "), names);
    const slopes = valuesOf(
      gradient(graph, node, parameters),
      range(300).map((i) => i / 100),
      rowsOf([2]),
      backend,
    );
    slopes.forEach(([slope], i) => expect(relativeError(slope, 2 * Math.exp(i / 50))).toBeLessThan(1e-15));
  });
});

test("scalars", () => {
  const { graph, node, parameters } = build("a > 0 ? a^2*b - hypot(b, c) : 0");
  const out = new Float64Array(2);
  evaluateScalars([node, gradient(graph, node, parameters)[0]])(Float64Array.of(2, 3, 4), out);
  expect([...out]).toEqual([7, 12]);
});

describe("the interpreter takes over", () => {
  afterEach(() => vi.unstubAllGlobals());

  const forbidden = {
    Memory: WebAssembly.Memory,
    Module: class {
      constructor() {
        throw new WebAssembly.CompileError("Refused by policy");
      }
    },
  };
  test.each([
    ["is missing", undefined],
    ["may not be compiled", forbidden],
  ])("where WebAssembly %s", async (_, replacement) => {
    vi.resetModules();
    const fresh = await import("../../../src/formula/kernel/compile.js");
    vi.stubGlobal("WebAssembly", replacement);
    expect(fresh.compile({ sums: [build("exp(x)").node] }).backend).toBe("interpreter");
  });
});
