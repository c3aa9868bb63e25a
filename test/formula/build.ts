import fc from "fast-check";
import { Graph } from "../../src/formula/graph/graph.js";
import { lower } from "../../src/formula/graph/lower.js";
import { compile } from "../../src/formula/kernel/compile.js";
import { parse } from "../../src/formula/syntax/parse.js";

export const BACKENDS = ["simd", "interpreter"] as const;

/** A formula in a graph. `x`, `y` and `z` are columns, `t` is a dummy, and the `names` are parameters. */
export function build(text, names = ["a", "b", "c"], graph = new Graph(), t = graph.variable()) {
  const parameters = names.map((_, i) => graph.parameter(i));
  const known = new Map([...names.map((name, i) => [name, parameters[i]]), ["t", t]]);
  const value = (name) => known.get(name) ?? graph.column(["x", "y", "z"].indexOf(name));
  return { graph, parameters, t, node: lower(graph, parse(text), { value }) };
}

export function rowsOf(...columns) {
  return { columns: columns.map((column) => Float64Array.from(column)), length: columns[0].length };
}

/** Each node's value on each row. */
export function valuesOf(nodes, parameters, rows, backend?) {
  const out = new Float64Array(nodes.length * rows.length);
  compile({ sums: nodes }, backend).evaluate(Float64Array.from(parameters), rows, 0, rows.length, out);
  return nodes.map((_, k) => Array.from(out.subarray(k * rows.length, (k + 1) * rows.length)));
}

const ANY_SHAPE = [
  ..."+ - * / ^ < <= > >= == != && ||".split(" ").map((operator) => `(# ${operator} #)`),
  ..."exp log log10 log1p expm1 sqrt abs sign sin cos tan atan tanh".split(" ").map((name) => `${name}(#)`),
  ...["(-#)", "(#^2)", "(#^-3)", "(# ? # : #)", "min(#, #)", "max(#, #)", "hypot(#, #)"],
];

/** Random formulas, made by filling each # of a shape with another. */
export function formulas(shapes = ANY_SHAPE, depth = 3) {
  const leaf = fc.constantFrom("x", "y", "a", "b", "c", "x", "0", "1", "2.5");
  if (depth === 0) return leaf;
  const part = fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: formulas(shapes, depth - 1), weight: 3 });
  return fc
    .tuple(fc.constantFrom(...shapes), part, part, part)
    .map(([shape, ...parts]) => shape.replaceAll("#", () => parts.pop()));
}
