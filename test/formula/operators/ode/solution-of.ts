import { Curve } from "../../../../src/fcn/curve/curve.js";
import { gradient } from "../../../../src/formula/graph/derivative.js";
import { Graph } from "../../../../src/formula/graph/graph.js";
import { compile } from "../../../../src/formula/kernel/compile.js";
import { columnsIn } from "../../../../src/formula/operators/sampler.js";
import { model } from "../../../../src/models/model.js";

/** A model of x at some places: its value, its gradient and the lower triangle of its Hessian, each as columns. */
export function solutionOf(formula, parameters, x, { output = 0, backend = "simd", samples } = {}) {
  const variables = [{ column: "x", names: ["x"] }];
  const curve = Curve.of({ model: model(formula), variables, ties: {}, output, samples });
  const graph = new Graph();
  const node = curve.build(graph, []);
  const wrt = Object.keys(parameters).map((name) => graph.parameter(curve.parameters.indexOf(name)));
  const slopes = gradient(graph, node, wrt);
  const values = Float64Array.from(curve.parameters, (name) => parameters[name]);
  const columnsOf = (sums) => {
    const out = new Float64Array(sums.length * x.length);
    compile({ sums }, backend).evaluate(
      values,
      { columns: [Float64Array.from(x)], length: x.length },
      0,
      x.length,
      out,
    );
    return columnsIn(out, sums.length);
  };
  const curvatures = slopes.flatMap((slope, i) => gradient(graph, slope, wrt.slice(0, i + 1)));
  return { value: columnsOf([node])[0], gradient: columnsOf(slopes), hessian: columnsOf(curvatures) };
}

/** The largest error of a column, relative to each entry, or to the `floor` where that is larger. */
export function worstError(actual, expected, floor = 1e-300) {
  return Math.max(...expected.map((value, i) => Math.abs(actual[i] - value) / Math.max(Math.abs(value), floor)));
}
