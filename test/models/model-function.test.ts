import { describe, expect, it } from "vitest";
import { gradient } from "../../src/formula/graph/derivative.js";
import { Graph } from "../../src/formula/graph/graph.js";
import { compile } from "../../src/formula/kernel/compile.js";
import { model } from "../../src/models/model.js";

/** The value on one row, then the derivative by each parameter. */
function evaluate(source, row, values, steps) {
  const graph = new Graph();
  const names = Object.keys(values);
  const wrt = names.map((_, k) => graph.parameter(k));
  const variables = row.map((_, k) => graph.column(k));
  const node = source.body.outputs[0].build(graph, { value: (name) => wrt[names.indexOf(name)], variables, steps });
  const out = new Float64Array(1 + names.length);
  const rows = { columns: row.map((x) => Float64Array.of(x)), length: 1 };
  compile({ sums: [node, ...gradient(graph, node, wrt)] }).evaluate(
    Float64Array.from(Object.values(values)),
    rows,
    0,
    1,
    out,
  );
  return [...out];
}

describe("a function's parameters", () => {
  it("are those that it reads, in either branch of a condition", () => {
    expect(model((x, { a, b }) => a * x + b).names).toEqual(["a", "b"]);
    expect(new Set(model((x, p) => (x < p.edge ? p.low : p.high)).names)).toEqual(new Set(["edge", "low", "high"]));
    expect(model(([u, v], p) => p.a * u + p.b * v).names).toEqual(["a", "b"]);
  });

  it("are found though it throws at some x", () => {
    const picky = (x, p) => {
      if (x < 5) throw new RangeError("x is too small");
      return p.a;
    };
    expect(model(picky).names).toEqual(["a"]);
  });

  it("include those of the start", () => {
    expect(model((x, p) => Object.values(p)[0] * x, { start: { k: 1 } }).names).toEqual(["k"]);
  });

  it("may be listed, and then it is not called", () => {
    let calls = 0;
    const listed = model(() => ++calls, { parameters: ["b", "a"], x: "t" });
    expect([String(listed), listed.formula, calls]).toEqual(["f(t; b, a)", undefined, 0]);
  });
});

describe("a function in a graph", () => {
  const near = (list) => list.map((entry) => expect.closeTo(entry, 7));

  it("gets a number for one variable and an array for several", () => {
    const line = model((x, { a, b }) => a * x + b);
    const plane = model((x, { a }) => a * x[0] - x[1]);
    expect(evaluate(line, [2], { b: 1, a: 3 })).toEqual(near([7, 1, 2]));
    expect(evaluate(plane, [2, 5], { a: 3 })).toEqual(near([1, 2]));
  });

  it("is differentiated with the steps that the scope gives", () => {
    const cube = model((_, { a }) => a ** 3);
    expect(evaluate(cube, [0], { a: 1 }, { a: 0.5 })).toEqual([1, 3.25]);
  });

  it("may have parameters named like an object's members", () => {
    const odd = model((x, p) => p.constructor * x + p.__proto__);
    expect(evaluate(odd, [2], JSON.parse('{ "constructor": 3, "__proto__": 1 }'))[0]).toBe(7);
  });
});

describe("mistakes in a function", () => {
  it("names a parameter that the trial calls missed", () => {
    const hidden = model((x, p) => (x === 77 ? p.rare : p.a));
    expect(() => evaluate(hidden, [77], { a: 1 })).toThrow(/reads "rare".*Give "rare" a start/);
  });

  it.each([
    [async (_, p) => p.a, /returned an object \(Promise\)/],
    [(x, p) => (x > 5 ? p.a : undefined), /returned undefined/],
    [(x, p) => (p.a * x).toFixed(1), /returned the text "1.0"/],
  ])("refuses what is not a number", (fn, message) => {
    expect(() => evaluate(model(fn), [1], { a: 1 })).toThrow(message);
  });

  it("explains how parameters are passed", () => {
    expect(() => model((x, a, b) => a * x + b)).toThrow(/come as one object/);
    expect(() => model((x, [a, b]) => a * x + b).names).toThrow(/threw before it read any parameter/);
  });
});
