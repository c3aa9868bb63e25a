import { gradient } from "../../src/formula/graph/derivative.js";
import { Graph } from "../../src/formula/graph/graph.js";
import { evaluateScalars } from "../../src/formula/kernel/compile.js";
import { model } from "../../src/models/model.js";

/** A function from the values of `names` to a formula's value, its gradient and the lower triangle of its Hessian. */
export function withDerivatives(formula, names) {
  const graph = new Graph();
  const wrt = names.map((_, k) => graph.parameter(k));
  const node = model(formula).body.outputs[0].build(graph, {
    value: (name) => wrt[names.indexOf(name)],
    variables: [],
    fractionOfRange: (position) => position,
  });
  const slopes = gradient(graph, node, wrt);
  const nodes = [node, ...slopes, ...slopes.flatMap((slope, i) => gradient(graph, slope, wrt.slice(0, i + 1)))];
  const evaluate = evaluateScalars(nodes);
  return (point) => {
    const out = new Float64Array(nodes.length);
    evaluate(Float64Array.from(point), out);
    const [value, ...rest] = out;
    return { value, gradient: rest.slice(0, names.length), hessian: rest.slice(names.length) };
  };
}
