import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { HippofitError } from "../../../src/error.js";
import { gradient } from "../../../src/formula/graph/derivative.js";
import { parse } from "../../../src/formula/syntax/parse.js";
import { namesIn } from "../../../src/formula/syntax/scope.js";
import { formatSyntax } from "../../../src/formula/syntax/syntax.js";
import { BACKENDS, build, formulas, rowsOf, valuesOf } from "../build.js";

describe("reading", () => {
  test.each([
    ["1 + 2*3 - 4/8", 6.5],
    ["10 - 3 - 2", 5],
    ["-2^2", -4],
    ["2^3^2", 512],
    ["2**-1", 0.5],
    ["-2**2*3", -12],
    ["- -+3", 3],
    [".5 + 1. + 1e1 + 2E-1", 11.7],
    ["pi - π", 0],
    ["1 < 2 == 1", 0],
    ["3 > 2 > 1", 1],
    ["0 < 5 < 2", 0],
    ["1 || 0 && 0", 1],
    ["0 ? 1 : 0 ? 2 : 3", 3],
    ["1 + 1 == 2 ? 5 : 6", 5],
    ["max(1, 7, 3) - min(4, 2, 3)", 5],
    ["hypot(3, 4, 12)", 13],
    ["ln(1)", 0],
    ["6 ÷ 2 × 3 − 2·2", 5],
    ["−3² + 2⁻¹", -8.5],
    ["1e−1", 0.1],
    ["(2 ≤ 2) + (1 ≥ 2) + (1 ≠ 2)", 2],
    ["1\u00a0+\n\t2", 3],
  ])("%s is %d", (text, value) => expect(build(text).node.value).toBe(value));

  test("names come in order, without pi and functions", () => {
    expect(namesIn(parse("τ*exp(-`Time (s)`/x₀) + pi*τ + `pi` + __proto__ + e^2"))).toEqual([
      "τ",
      "Time (s)",
      "x₀",
      "pi",
      "__proto__",
      "e",
    ]);
  });

  test.each([
    "a - (b - c)",
    "a/(b*c)",
    "(-a)^2",
    "-a^2",
    "(a^b)^c",
    "`a b` + `pi`*pi",
    "`a``b`",
    "`e`^x",
    "(a ? b : c) ? a : b",
    "f() + g(a, b)",
  ])("%s is written as it was read", (text) => expect(formatSyntax(parse(text))).toBe(text));

  test("formatting keeps the meaning", () => {
    const property = fc.property(formulas(), (text) => {
      const { graph, node } = build(text);
      return build(formatSyntax(parse(text)), undefined, graph).node === node;
    });
    fc.assert(property, { seed: 1, numRuns: 200 });
  });
});

describe("mistakes", () => {
  test("the message shows the place", () => {
    expect(() => parse("a + 2x")).toThrow(
      "An operator is missing in the formula.\n  a + 2x\n       ^\nTo multiply, write 2*x.",
    );
  });

  test.each([
    ["", "empty"],
    ["a*(x + 1", 'no matching ")"'],
    ["a*x)", 'no matching "("'],
    ["a +", "ends too soon"],
    ["a * / x", 'missing before "/"'],
    ["x = 1 ? a : b", '"=="'],
    ["y = a*x", "right-hand side: a*x"],
    ["f(x) = a*x", "right-hand side"],
    ["y ~ a*x", "right-hand side"],
    ["a.*x", "without the dot"],
    ["a*e^(-x)", "exp(x)"],
    ["sin x", "sin(x)"],
    ["1,5*x", "1.5"],
    ["x > 0 ? 1", "both branches"],
    ["a : b", 'no matching "?"'],
    ["`Time", "backtick"],
    ["``", "empty"],
    ["x[0]", "round brackets"],
    ["x > 0 and x < 1", "&&"],
    ["|x|", "abs(x)"],
    ["1e999", "too large"],
    ["expp(x)", 'Did you mean "exp"'],
    ["a(x + 1)", "a*(…)"],
    ["constructor(x)", "Unknown function"],
    ["log(x, 2)", "log(x)/log(b)"],
    ["max(x)", "at least 2"],
    ["exp()", "1 argument, not 0"],
  ])("%j: %s", (text, hint) => {
    expect(() => build(text)).toThrow(HippofitError);
    expect(() => build(text)).toThrow(hint);
  });

  test("control characters do not reach the message", () => {
    expect(() => parse("a\u001b[31m")).toThrow(/^[\n -~]*$/);
  });

  test("any text ends in a formula or a HippofitError", () => {
    const pieces = fc.constantFrom(..."ax1e.+-*/^(),?:<=!&|` ²−\ud800".split(""), "exp(", "max(", "pi");
    const property = fc.property(fc.string({ unit: pieces, maxLength: 12 }), (text) => {
      try {
        return parse(text).source === text;
      } catch (error) {
        return error instanceof HippofitError;
      }
    });
    fc.assert(property, { seed: 2, numRuns: 2000 });
  });
});

describe("limits", () => {
  test.each([
    ["(", ")"],
    ["sin(", ")"],
    ["-", ""],
    ["x^", ""],
    ["x ? 1 : ", ""],
  ])("%j nests 200 deep and no deeper", (open, close) => {
    const nested = (depth) => `${open.repeat(depth)}x${close.repeat(depth)}`;
    expect(valuesOf([build(nested(200)).node], [], rowsOf([1]))[0][0]).toBeGreaterThan(0);
    expect(() => parse(nested(201))).toThrow("200 levels");
  });

  test("length", () => expect(() => parse("x+".repeat(100_001))).toThrow("the limit is 200000"));

  test.each(BACKENDS)("a sum of thousands of terms (%s)", (backend) => {
    const text = Array.from({ length: 6000 }, (_, i) => `${i + 1}*a*x`).join(" + ");
    const { graph, node, parameters } = build(text);
    expect(formatSyntax(parse(text))).toBe(text);
    expect(valuesOf([node, gradient(graph, node, parameters)[0]], [2], rowsOf([1]), backend)).toEqual([
      [6000 * 6001],
      [3000 * 6001],
    ]);
  });
});
